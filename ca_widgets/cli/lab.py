"""Copy the lessons, and open them in JupyterLab."""

import os
import shutil
from argparse import ArgumentParser, Namespace
from importlib import import_module, util
from pathlib import Path

from ca_widgets.errors import InputError, quote

USAGE = "%(prog)s [FOLDER] [-- arguments for JupyterLab]"
_PACKAGE = Path(__file__).parents[1]
_FIRST_LESSON = "01-drag-to-revise.ipynb"


def add_flags(parser: ArgumentParser) -> None:
    where = "where they go (default: lessons); nothing in it is overwritten"
    parser.add_argument(
        "folder", type=Path, nargs="?", default="lessons", metavar="FOLDER", help=where
    )


def run(flags: Namespace) -> None:
    if util.find_spec("jupyterlab") is None:
        raise InputError(
            "JupyterLab is not installed. It comes with the lab extra: in the project's folder, "
            'run pip install ".[lab]".'
        )
    folder: Path = flags.folder.expanduser().resolve()
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{quote(str(flags.folder))} is a file. Name a folder for the lessons.")
    # An editable install runs from the checkout, where the package has no lessons of its own.
    shipped = _PACKAGE / "lessons"
    source = shipped if shipped.is_dir() else _PACKAGE.parent / "notebooks"
    if not (source / _FIRST_LESSON).is_file():
        raise InputError("This copy of ca-widgets has no lessons. Install it again.")
    lessons = [path.relative_to(source) for path in source.rglob("*") if path.is_file()]
    lessons = [path for path in lessons if not any(part[0] in "._" for part in path.parts)]
    new = [lesson for lesson in lessons if not os.path.lexists(folder / lesson)]
    for lesson in new:
        (folder / lesson).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source / lesson, folder / lesson)
    kept = len(lessons) - len(new)
    print(f"Lessons in {folder}: {len(new)} copied, {kept} left as they were.", flush=True)
    # In this process, so that Ctrl+C and signals reach the server itself.
    start = f"--LabApp.default_url=/lab/tree/{_FIRST_LESSON}"
    import_module("jupyterlab.labapp").main([str(folder), start, *flags.rest])
