"""Copy the lessons, and open them in JupyterLab."""

from argparse import ArgumentParser, Namespace
from importlib import import_module, util
from pathlib import Path
from urllib.parse import quote as quote_for_url

from ca_widgets.cli.handout.notebook import is_students_copy
from ca_widgets.cli.lessons import FIRST_LESSON, destination, files_in, shipped_lessons, write_new
from ca_widgets.errors import InputError

USAGE = "%(prog)s [FOLDER] [-- arguments for JupyterLab]"


def add_flags(parser: ArgumentParser) -> None:
    where = "where they go (default: lessons); nothing is overwritten, or added to a handout"
    parser.add_argument(
        "folder", type=Path, nargs="?", default="lessons", metavar="FOLDER", help=where
    )


def run(flags: Namespace) -> None:
    if util.find_spec("jupyterlab") is None:
        raise InputError(
            "JupyterLab is not installed. It comes with the lab extra: in the project's folder, "
            'run pip install ".[lab]".'
        )
    folder = destination(flags.folder)
    # The lessons have their solutions, which a teacher who made a handout has kept back.
    handed_out = [path for path in sorted(folder.glob("*.ipynb")) if is_students_copy(path)]
    if handed_out:
        first = handed_out[0].name
        print(f"Opening the handout in {folder}.", flush=True)
    else:
        first, source = FIRST_LESSON, shipped_lessons()
        lessons = {path.relative_to(source): path for path in files_in(source)}
        kept = len(write_new(folder, lessons))
        copied = len(lessons) - kept
        print(f"Lessons in {folder}: {copied} copied, {kept} left as they were.", flush=True)
    # In this process, so that Ctrl+C and signals reach the server itself.
    start = f"--LabApp.default_url=/lab/tree/{quote_for_url(first)}"
    import_module("jupyterlab.labapp").main([str(folder), start, *flags.rest])
