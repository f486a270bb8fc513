"""Write the map of a data file or of saved work, or a page of all the work in a folder."""

import re
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from pathlib import Path
from typing import Any, Literal

import ca_widgets as caw
from ca_widgets.cli.analysis import add_input_flags, analysis_of, flag_for, given
from ca_widgets.cli.saved_work import widget_in, write_other_work
from ca_widgets.errors import InputError, quote
from ca_widgets.present.view import MAP_OPTIONS
from ca_widgets.widgets.explore import is_file_of_work
from ca_widgets.widgets.explorer import Explorer

USAGE = "%(prog)s FILE -o OUT [options]"
_PICTURES: dict[str, Literal["svg", "png", "pdf"]] = {".svg": "svg", ".png": "png", ".pdf": "pdf"}
_VIEW_FLAGS = {name: option.flag for name, option in MAP_OPTIONS.items() if option.flag}


def add_flags(parser: ArgumentParser) -> None:
    flag = parser.add_argument_group("the map").add_argument
    kinds = "an interactive .html page, or an .svg, .png or .pdf"
    flag("-o", "--output", type=Path, required=True, metavar="OUT", help=kinds)
    for name, keywords in _VIEW_FLAGS.items():
        flag(flag_for(name), default=None, **keywords)
    each: dict[str, Any] = {"action": "append"}
    about = "a dimension, then its name, or those of its two ends, or all three"
    flag("--axis-names", **each, nargs="+", metavar=("N", "NAME"), help=about)
    flag("--set-names", nargs=2, metavar=("ROWS", "COLUMNS"), help="their names in the legend")
    flag("--labels", **each, nargs=3, metavar=("SET", "LABEL", "TEXT"), help="the text to show")
    flag("--colors", **each, nargs=2, metavar=("NAME", "COLOR"), help="of a set or a group")
    sizes = "slide, column, two-columns, or millimetres such as 120x80 or 120"
    flag("--size", type=_size, metavar="SIZE", help=sizes)
    flag("--font-size", type=float, metavar="POINTS", help="with --size, of the smallest type")
    flag("--notes", action=BooleanOptionalAction, help="with --size, the notes under the map")
    flag("--width", type=int, metavar="PIXELS", help="of a picture's plotting area (default: 640)")
    flag("--height", type=int, metavar="PIXELS", help="likewise (default: to suit the points)")
    flag("--question", nargs="+", metavar="TEXT", help="ask this above a page's map, part by part")
    flag(
        "--page-records",
        action=BooleanOptionalAction,
        help="whether a survey's page holds its records (default: it does, with a warning)",
    )
    add_input_flags(parser)


def _size(text: str) -> str | tuple[float, float | None]:
    sides = re.fullmatch(r"(\d+\.?\d*)(?:[x×](\d+\.?\d*))?(?:mm)?", text)
    return (float(sides[1]), float(sides[2]) if sides[2] else None) if sides else text


def _wording(flags: Namespace) -> dict[str, Any]:
    """The options whose flags take several words, in the form that the library takes."""
    options = given(flags, "set_names")
    for dim, *names in flags.axis_names or ():
        options.setdefault("axis_names", {})[dim] = names[0] if len(names) == 1 else names
    for side, label, text in flags.labels or ():
        options.setdefault("labels", {}).setdefault(side, {})[label] = text
    if flags.colors:
        options["colors"] = dict(flags.colors)
    return options


def _refuse_unsuited_flags(flags: Namespace) -> None:
    output: Path = flags.output
    kind, size = output.suffix.lower(), given(flags, "width", "height")
    if kind not in (".html", *_PICTURES):
        raise InputError(f"Cannot write {quote(output.name)}. End it in .html, .svg, .png or .pdf.")
    if not output.parent.is_dir():
        raise InputError(f"There is no folder {quote(str(output.parent))}. Make it first.")
    if kind == ".html" and size:
        raise InputError("A page fits its window. Leave out --width and --height.")
    page = given(flags, "size", "font_size", "notes")
    if page and (kind == ".html" or size):
        raise InputError(
            "--size, --font-size and --notes are for a picture, and take the place of --width "
            "and --height. Leave one kind out."
        )
    if page and flags.size is None:
        raise InputError("--font-size and --notes need a --size, such as --size column.")
    if kind != ".html" and flags.page_records is not None:
        raise InputError(
            "--page-records and --no-page-records are for a page. For a picture of a survey's "
            "categories alone, give --hide rows."
        )
    if kind != ".html" and flags.question:
        raise InputError("--question is for a page. End the output in .html.")


def _refuse_input_flags(flags: Namespace) -> None:
    add_input_flags(parser := ArgumentParser())
    for name, default in vars(parser.parse_args(["FILE"])).items():
        if name not in ("file", "title") and getattr(flags, name) != default:
            raise InputError(f"Saved work holds its own analysis. Leave out {flag_for(name)}.")


def run(flags: Namespace) -> None:
    _refuse_unsuited_flags(flags)
    output: Path = flags.output
    kind, size = output.suffix.lower(), given(flags, "width", "height")
    page = given(flags, "size", "font_size", "notes")
    view = given(flags, *_VIEW_FLAGS) | _wording(flags)
    if flags.file.is_dir() or is_file_of_work(flags.file):
        _refuse_input_flags(flags)
        view |= given(flags, "title")
        saved = None if flags.file.is_dir() else widget_in(flags.file)
        if not isinstance(saved, Explorer):
            if view or size or page or flags.question:
                raise InputError("The map's flags are for one explorer's work. Leave them out.")
            write_other_work(saved or flags.file, output)
            return
        for name, value in view.items():
            saved.set_trait(name, value)
        explorer = saved
    else:
        result = analysis_of(flags, max([0, *(flags.dims or []), *(flags.flip or [])]))
        if kind != ".html" and not page:
            _save_chart(caw.plot.map(result, **view, **size), output)
            return
        explorer = caw.explore(result, **view)
    if kind == ".html":
        explorer.save_html(output, records=flags.page_records, question=flags.question)
    elif page:
        explorer.save_figure(output, **page)
    else:
        _save_chart(explorer.chart(**size), output)


def _save_chart(chart: Any, output: Path) -> None:
    kind = _PICTURES[output.suffix.lower()]
    chart.save(output, format=kind, scale_factor=2 if kind == "png" else 1)
