"""The `ca-widgets` command."""

import argparse
import os
import re
import shutil
import sys
import warnings
from collections.abc import Hashable, Iterable, Sequence
from importlib import import_module, metadata, util
from io import TextIOWrapper
from pathlib import Path
from typing import Any, Literal, NoReturn

import pandas as pd

import ca_widgets as caw
from ca_widgets.analysis.core import SIDES
from ca_widgets.analysis.dimensions import DEFAULT_DIMENSIONS, JOINT_DIMENSIONS
from ca_widgets.analysis.scalings import SCALINGS
from ca_widgets.errors import InputError, InputWarning, label_text, quote
from ca_widgets.present.report.document import LEVELS
from ca_widgets.present.words import printable
from ca_widgets.tables.reading.bounds import RECORDS_REMEDY

_PACKAGE = Path(__file__).parent
_FIRST_LESSON = "01-drag-to-revise.ipynb"
_PICTURES: dict[str, Literal["svg", "png", "pdf"]] = {".svg": "svg", ".png": "png", ".pdf": "pdf"}

_READING = ("sep", "decimal", "thousands", "encoding", "sheet", "cells", "header_rows")
_TABLE = ("totals", "label_columns", "corner")
_VIEW = ("scaling", "dims", "flip", "size_by_mass", "join", "ellipses", "hide", "color_by")
_FOR_RECORDS = (
    "If each line is one record, or one pair of categories with its count, give --crosstab ROWS "
    "COLUMNS or --analysis mca, with --weights for a count."
)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status. Every error and warning is one line."""
    words = list(sys.argv[1:] if argv is None else argv)
    split = words.index("--") if words[:1] == ["lab"] and "--" in words else len(words)
    options = _parser().parse_args(words[:split], argparse.Namespace(rest=words[split + 1 :]))
    if isinstance(sys.stdout, TextIOWrapper):
        # On Windows, a pipe has a code page that may lack a label's letters.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: _say("warning", message)
            options.run(options)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has all it wants. Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        _say("error", _cause(error))
        return 1
    return 0


def _say(kind: str, message: object) -> None:
    """The library's remedies name its keywords, for which this command has flags."""
    keywords = "|".join([*_READING, *_TABLE, "method", "weights"])
    text = str(message).replace(RECORDS_REMEDY, _FOR_RECORDS)
    text = text.replace("table.fillna(0)", "--empty-as-zero")
    text = re.sub(rf"(?<![\w'-])({keywords})=", lambda found: f"{_flag(found[1])}=", text)
    print(f"ca-widgets: {kind}: {printable(text)}", file=sys.stderr)


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _cause(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    return f"{type(error).__name__}: {error}"


def _report(options: argparse.Namespace) -> None:
    given = _given(options, "level", "dimensions", "precision", "sections")
    print(caw.report(_analysis(options, options.dimensions or 0), **given))


def _export(options: argparse.Namespace) -> None:
    output: Path = options.output
    kind, size = output.suffix.lower(), _given(options, "width", "height")
    if kind not in (".html", *_PICTURES):
        raise InputError(f"Cannot write {quote(output.name)}. End it in .html, .svg, .png or .pdf.")
    if not output.parent.is_dir():
        raise InputError(f"There is no folder {quote(str(output.parent))}. Make it first.")
    if kind == ".html" and size:
        raise InputError("A page fits its window. Leave out --width and --height.")
    needed = max([0, *(options.dims or []), *(options.flip or [])])
    result, view = _analysis(options, needed), _given(options, *_VIEW)
    if kind == ".html":
        caw.explore(result, **view).save_html(output)
    else:
        chart = caw.plot.map(result, **view, **size)
        chart.save(output, format=_PICTURES[kind], scale_factor=2 if kind == ".png" else 1)


def _analysis(options: argparse.Namespace, needed: int) -> caw.Analysis:
    """The analysis that the flags ask for, with at least `needed` dimensions if it has them."""
    _refuse_idle_flags(options)
    reading = _given(options, *_READING)
    common = _given(options, "title")
    usual = JOINT_DIMENSIONS if options.method == "joint" else DEFAULT_DIMENSIONS
    common["dimensions"] = needed if needed > usual else None
    if options.analysis == "mca":
        records = caw.read_records(options.file, **reading)
        return caw.mca(records, **common, **_given(options, "method", "supplementary", "weights"))
    if options.crosstab:
        records = caw.read_records(options.file, **reading)
        table = caw.crosstab(records, *options.crosstab, **_given(options, "weights"))
    else:
        table = caw.read_table(options.file, **reading, **_given(options, *_TABLE))
        table = table.fillna(0) if options.empty_as_zero else table
    if options.analysis == "cca":
        sites = caw.read_records(options.constraints)
        # A first column with no name, as R writes it, has become the index already.
        if isinstance(sites.index, pd.RangeIndex):
            sites.index = pd.Index(sites.pop(sites.columns[0]).map(label_text))
        return caw.cca(table.rename(index=label_text), sites, **common)
    if options.analysis == "nsca":
        return caw.nsca(table, **common, **_given(options, "response"))
    aside: dict[str, Any] = {
        name: _typed(axis, getattr(options, name) or [])
        for name, axis in zip(
            ("supplementary_rows", "supplementary_columns"), table.axes, strict=True
        )
    }
    return caw.ca(table, **common, **aside)


def _typed(labels: Iterable[Hashable], words: list[str]) -> list[Hashable]:
    """The labels that were typed, which in the table may be numbers or have several levels."""
    by_text = {label_text(label): label for label in labels} if words else {}
    return [by_text.get(word, word) for word in words]


def _refuse_idle_flags(options: argparse.Namespace) -> None:
    kind, records = options.analysis, options.analysis == "mca" or options.crosstab
    needs = {
        "supplementary_rows": (kind == "ca", "--analysis ca"),
        "supplementary_columns": (kind == "ca", "--analysis ca"),
        "response": (kind == "nsca", "--analysis nsca"),
        "method": (kind == "mca", "--analysis mca"),
        "supplementary": (kind == "mca", "--analysis mca"),
        "crosstab": (kind != "mca", "an analysis other than mca"),
        "weights": (records, "--crosstab or --analysis mca"),
        "constraints": (kind == "cca", "--analysis cca"),
        **dict.fromkeys([*_TABLE, "empty_as_zero"], (not records, "a table, not records")),
    }
    for name in _given(options, *needs):
        if not needs[name][0]:
            raise InputError(f"{_flag(name)} needs {needs[name][1]}.")
    if kind == "cca" and options.constraints is None:
        raise InputError("--analysis cca needs --constraints, a file with a line for each site.")


def _given(options: argparse.Namespace, *names: str) -> dict[str, Any]:
    """The flags that were typed, so that the defaults stay the library's own."""
    return {name: value for name in names if (value := getattr(options, name)) is not None}


def _lab(options: argparse.Namespace) -> None:
    if util.find_spec("jupyterlab") is None:
        raise InputError(
            "JupyterLab is not installed. It comes with the lab extra: in the project's folder, "
            'run pip install ".[lab]".'
        )
    folder: Path = options.folder.expanduser().resolve()
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{quote(str(options.folder))} is a file. Name a folder for the lessons.")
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
    import_module("jupyterlab.labapp").main([str(folder), start, *options.rest])


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        _say("error", f"{message}. See {self.prog} --help.")
        self.exit(2)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="ca-widgets", description="Correspondence analysis of a file.")
    parser.add_argument("--version", action="version", version=metadata.version("ca-widgets"))
    commands = parser.add_subparsers(required=True, metavar="{report,export,lab}")

    def command(name: str, run: Any, purpose: str, **more: Any) -> argparse.ArgumentParser:
        each = commands.add_parser(name, help=purpose, description=purpose, **more)
        each.set_defaults(run=run)
        return each

    report = command("report", _report, "Print the report.", usage="%(prog)s FILE [options]")
    flag = report.add_argument_group("the report").add_argument
    flag("--level", choices=LEVELS, help="how much to print (default: normal)")
    flag("--sections", nargs="+", metavar="NAME", help="print these sections instead")
    flag("--dimensions", type=int, metavar="N", help="how many to report on (default: 3)")
    flag("--precision", type=int, metavar="N", help="decimals (default: 4)")
    _add_input(report)

    export = command("export", _export, "Write the map.", usage="%(prog)s FILE -o OUT [options]")
    flag = export.add_argument_group("the map").add_argument
    kinds = "an interactive .html page, or an .svg, .png or .pdf"
    flag("-o", "--output", type=Path, required=True, metavar="OUT", help=kinds)
    flag("--scaling", choices=SCALINGS, metavar="NAME", help=", ".join(SCALINGS))
    flag("--dims", type=int, nargs="+", metavar="N", help="the dimensions (default: 1 2)")
    flag("--flip", type=int, nargs="+", metavar="N", help="dimensions to reverse")
    flag("--size-by-mass", action="store_true", default=None, help="draw heavy points larger")
    sets: dict[str, Any] = {"choices": SIDES, "metavar": "SET"}
    flag("--join", nargs="+", **sets, help="join the rows or columns in the table's order")
    flag("--ellipses", nargs="+", **sets, help="sampling ellipses for the rows or columns")
    flag("--hide", **sets, help="leave out the rows or columns")
    flag("--color-by", metavar="VARIABLE", help="colour the individuals of an MCA")
    flag("--width", type=int, metavar="PIXELS", help="of a picture's plotting area (default: 640)")
    flag("--height", type=int, metavar="PIXELS", help="likewise (default: to suit the points)")
    _add_input(export)

    usage = "%(prog)s [FOLDER] [-- arguments for JupyterLab]"
    lab = command("lab", _lab, "Copy the lessons, and open them in JupyterLab.", usage=usage)
    where = "where they go (default: lessons); nothing in it is overwritten"
    lab.add_argument(
        "folder", type=Path, nargs="?", default="lessons", metavar="FOLDER", help=where
    )
    return parser


def _add_input(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a text file or a workbook")
    flag = parser.add_argument_group("reading (detected unless given)").add_argument
    flag("--sep", metavar="MARK", help="the character between cells, or 'tab' or 'space'")
    flag("--decimal", metavar="MARK", help="the decimal mark")
    flag("--thousands", metavar="MARK", help="the mark between thousands")
    flag("--encoding", metavar="NAME", help="such as utf-8 or cp1252")
    flag("--sheet", metavar="NAME", help="a workbook's sheet")
    flag("--cells", metavar="RANGE", help="where the table is, such as B3:F9")
    flag("--header-rows", type=int, metavar="N", help="how many lines hold column labels")
    flag("--label-columns", type=int, metavar="N", help="how many columns hold row labels")
    flag("--corner", type=_truth, metavar="{true,false}", help="if the header has a corner cell")
    flag("--empty-as-zero", action="store_true", default=None, help="an empty cell means zero")
    flag("--totals", choices=("drop", "keep"), help="what to do with rows and columns of totals")

    flag = parser.add_argument_group("the analysis").add_argument
    kinds = "simple (the default), non-symmetric or canonical, of a table; multiple, of records"
    flag("--analysis", choices=("ca", "nsca", "cca", "mca"), default="ca", help=kinds)
    flag("--title", metavar="TEXT", help="the heading")
    flag("--crosstab", nargs=2, metavar=("ROWS", "COLUMNS"), help="count records by two variables")
    flag("--weights", metavar="VARIABLE", help="the variable that holds each record's count")
    labels: dict[str, Any] = {"nargs": "+", "metavar": "LABEL"}
    flag("--supplementary-rows", **labels, help="ca: place these without letting them shape it")
    flag("--supplementary-columns", **labels, help="ca: likewise")
    flag("--supplementary", nargs="+", metavar="VARIABLE", help="mca: likewise")
    flag("--method", choices=("indicator", "burt", "adjusted", "joint"), help="mca: the variant")
    flag("--constraints", type=Path, metavar="FILE", help="cca: variables, with the sites first")
    flag("--response", choices=SIDES, help="nsca: the set that is explained (default: columns)")


def _truth(word: str) -> bool:
    if word.lower() not in ("true", "false"):
        raise argparse.ArgumentTypeError(f"choose true or false, not {word!r}")
    return word.lower() == "true"
