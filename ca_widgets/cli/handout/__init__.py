"""Write the students' copies of the lessons, or of your own notebooks, with their data."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from ca_widgets.cli.handout import notebook
from ca_widgets.cli.handout.data import files_used
from ca_widgets.cli.lessons import destination, files_in, shipped_lessons, write_new
from ca_widgets.errors import InputError, quote, quote_all, warn

USAGE = "%(prog)s FOLDER [--lessons N ...] [--from PATH ...] [--with-solutions]"


def add_flags(parser: ArgumentParser) -> None:
    flag = parser.add_argument
    flag("folder", type=Path, metavar="FOLDER", help="where they go; nothing in it is overwritten")
    flag("--lessons", type=int, nargs="+", metavar="N", help="only these (default: all)")
    own = "your own notebooks, or folders of them"
    flag("--from", dest="own", type=Path, nargs="+", metavar="PATH", help=own)
    flag("--with-solutions", action="store_true", help="write the teacher's copies instead")


def run(flags: Namespace) -> None:
    folder = destination(flags.folder)
    files: dict[Path, bytes | Path] = {}
    sources: dict[Path, Path] = {}
    # Everything is read first, so that a fault in one notebook leaves no half of a handout.
    for root, path in [*_lessons(flags), *_own_notebooks(flags.own or [], folder)]:
        copy = notebook.without_outputs(notebook.read(path))
        if not flags.with_solutions:
            copy = notebook.without_solutions(copy, path.name)
        for source in (path, *files_used(copy, path, root)):
            name = source.relative_to(root)
            if sources.setdefault(name, source) != source:
                raise InputError(
                    f"{sources[name]} and {source} would both be {quote(str(name))}. Rename one."
                )
            files[name] = notebook.as_bytes(copy) if source == path else source

    taken = write_new(folder, files)
    whose = "Teacher's" if flags.with_solutions else "Students'"
    written = len(files) - len(taken)
    print(f"{whose} copies in {folder}: {written} written, {len(taken)} left as they were.")
    if data := [name.as_posix() for name in files if name.suffix != ".ipynb"]:
        print(f"Their data: {quote_all(data, 20)}.")
    if not flags.with_solutions:
        _warn_of_solutions_in(folder)


def _lessons(flags: Namespace) -> list[tuple[Path, Path]]:
    if flags.own and not flags.lessons:
        return []
    root = shipped_lessons()
    lessons = dict(enumerate(sorted(root.glob("*.ipynb")), 1))
    for number in flags.lessons or []:
        if number not in lessons:
            raise InputError(f"There is no lesson {number}. Choose from 1 to {len(lessons)}.")
    return [(root, lessons[number]) for number in flags.lessons or lessons]


def _own_notebooks(typed: list[Path], folder: Path) -> Iterator[tuple[Path, Path]]:
    """Each notebook, after the folder whose layout the handout keeps."""
    for each in typed:
        path = each.expanduser().resolve()
        root = path if path.is_dir() else path.parent
        if root == folder:
            raise InputError(
                f"The copies of {quote(str(each))} would go where the originals are. Name another "
                "folder for them."
            )
        if not path.is_dir():
            yield root, path
            continue
        found = [file for file in files_in(root) if file.suffix == ".ipynb"]
        if root in folder.parents:  # An earlier handout is not among the teacher's notebooks.
            found = [file for file in found if folder not in file.parents]
        if not found:
            raise InputError(f"There is no notebook in {quote(str(each))}. Check the path.")
        yield from ((root, file) for file in found)


def _warn_of_solutions_in(folder: Path) -> None:
    notebooks = (path for path in files_in(folder) if path.suffix == ".ipynb")
    if found := [path.name for path in notebooks if notebook.has_solutions(path)]:
        warn(
            f"The folder already held {quote_all(found)}, with solutions. Move them away before "
            "you hand it out, and run this again."
        )
