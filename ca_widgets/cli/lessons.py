"""Where the shipped lessons are, and copying them without loss of anyone's work."""

import os
from collections.abc import Mapping
from pathlib import Path

from ca_widgets.errors import InputError, quote
from ca_widgets.present.files import write_atomically

FIRST_LESSON = "01-drag-to-revise.ipynb"
_PACKAGE = Path(__file__).parents[1]


def shipped_lessons() -> Path:
    # An editable install runs from the checkout, where the package has no lessons of its own.
    shipped = _PACKAGE / "lessons"
    folder = shipped if shipped.is_dir() else _PACKAGE.parent / "notebooks"
    if not (folder / FIRST_LESSON).is_file():
        raise InputError("This copy of ca-widgets has no lessons. Install it again.")
    return folder


def files_in(folder: Path) -> list[Path]:
    """The files at any depth, without hidden ones, checkpoints and caches."""
    found = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return [
        path
        for path in found
        if not any(part.startswith((".", "__pycache__")) for part in path.relative_to(folder).parts)
    ]


def destination(typed: Path) -> Path:
    folder = typed.expanduser().resolve()
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{quote(str(typed))} is a file. Name a folder for the lessons.")
    return folder


def write_new(folder: Path, files: Mapping[Path, bytes | Path]) -> list[Path]:
    """Write each content, or copy each file, under its name. Returns the names that were taken."""
    taken = [name for name in files if os.path.lexists(folder / name)]
    for name, content in files.items():
        if name not in taken:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            # Half a file would be taken for a student's work the next time.
            write_atomically(
                folder / name, content.read_bytes() if isinstance(content, Path) else content
            )
    return taken
