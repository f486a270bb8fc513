"""Writing files."""

import io
import os
import secrets
import shutil
from pathlib import Path
from typing import IO, Any, TypeAlias

from ca_widgets.errors import InputError

#: A path, or a file that is open for text or for bytes.
File: TypeAlias = str | os.PathLike[str] | IO[Any]


def write_text(file: File, text: str) -> None:
    if isinstance(file, str | os.PathLike):
        write_atomically(file, text)
        return
    if not hasattr(file, "write"):
        raise InputError(f"Give a path or an open file, not a {type(file).__name__}.")
    try:
        # A temporary file wraps its stream, and so is known only by its mode.
        mode = getattr(file, "mode", "")
        binary = isinstance(file, io.RawIOBase | io.BufferedIOBase) or "b" in str(mode)
        file.write(text.encode() if binary else text)
        file.flush()
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot write to the open file ({error}). Open it with mode 'wb', or give a path."
        ) from error


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write a file so that a failure leaves the old one whole."""
    target = Path(path).expanduser().resolve()
    draft = target.parent / f".{secrets.token_hex(8)}.part"
    try:
        try:
            with draft.open("xb") as file:
                file.write(content.encode() if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"Cannot write {os.fspath(path)!r}: {error.strerror}. Choose another place."
        ) from error
