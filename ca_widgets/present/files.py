"""Writing files."""

import os
import secrets
import shutil
from pathlib import Path
from typing import IO, Any, TypeAlias

from ca_widgets.errors import InputError

#: A path, or a file that is open for text or for bytes.
File: TypeAlias = str | os.PathLike[str] | IO[Any]


def write_text(file: File, content: str | bytes) -> None:
    """Write to a path or an open file. Text goes to a file of bytes as UTF-8."""
    if isinstance(file, str | os.PathLike):
        write_atomically(file, content)
        return
    if not hasattr(file, "write"):
        raise InputError(f"Give a path or an open file, not a {type(file).__name__}.")
    try:
        _write_to_stream(file, content)
    except BrokenPipeError:
        raise  # The reader has gone, and no other mode would help.
    except (OSError, TypeError, ValueError) as error:
        raise InputError(
            f"Cannot write to the open file ({error}). Open it with mode 'wb', or give a path."
        ) from error


def _write_to_stream(file: IO[Any], content: str | bytes) -> None:
    # Neither its class nor its mode tells what a file takes: one from codecs.open has the mode
    # "wb", and takes text.
    try:
        file.write("")
    except TypeError:
        content = _as_bytes(content)
    file.write(content)
    if hasattr(file, "flush"):
        file.flush()


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write a file so that a failure leaves the old one whole."""
    target = Path(path).expanduser()
    try:
        if target.exists() and not target.is_file():
            # A pipe or a device must be written to, since a new file would take its place.
            target.write_bytes(_as_bytes(content))
        else:
            _replace(target.resolve(), _as_bytes(content))
    except OSError as error:
        raise InputError(
            f"Cannot write {os.fspath(path)!r}: {error.strerror}. Choose another place."
        ) from error


def _replace(target: Path, content: bytes) -> None:
    draft = target.parent / f".{secrets.token_hex(8)}.part"
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _as_bytes(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content
