"""The Save button, which writes beside the notebook and replaces no file but its own."""

import hashlib
import os
import re
from itertools import count
from pathlib import Path

from ca_widgets.errors import InputError
from ca_widgets.present.files import write_atomically
from ca_widgets.widgets.keeping.messages import SavedMessage


class SaveButton:
    def __init__(self) -> None:
        self._own: tuple[Path, bytes] | None = None

    def adopt(self, path: Path, content: bytes) -> None:
        """Save to this file from now on, unless something else changes what it holds."""
        self._own = path.expanduser().resolve(), _digest(content)

    def save(self, text: str, title: str) -> SavedMessage:
        path = self._own_path() or _unused_path(title)
        try:
            write_atomically(path, text)
        except InputError as error:
            failure = getattr(error.__cause__, "strerror", None) or str(error)
            line = f"caw.explore({path.name!r})"
            return {"name": path.name, "line": line, "failure": failure, "text": text}
        self.adopt(path, text.encode())
        here = Path.cwd()
        name = (path.relative_to(here) if path.is_relative_to(here) else path).as_posix()
        return {"name": path.name, "line": f"caw.explore({name!r})", "failure": None, "text": None}

    def _own_path(self) -> Path | None:
        if self._own is None:
            return None
        path, digest = self._own
        try:
            return path if _digest(path.read_bytes()) == digest else None
        except OSError:
            return None


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()


def _unused_path(title: str) -> Path:
    stem = "-".join(re.findall(r"[^\W_]+", title)).lower()[:60] or "map"
    names = (f"{stem}-{number}.json" if number > 1 else f"{stem}.json" for number in count(1))
    return next(path for name in names if not (path := _notebook_folder() / name).exists())


def _notebook_folder() -> Path:
    """Jupyter names the notebook in a variable. Other hosts start the kernel in its folder."""
    notebook = Path(os.environ.get("JPY_SESSION_NAME", ""))
    return notebook.parent if notebook.is_absolute() and notebook.is_file() else Path.cwd()
