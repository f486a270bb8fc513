"""Write the map."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from pathlib import Path
from typing import Literal

import ca_widgets as caw
from ca_widgets.cli.analysis import add_input_flags, analysis_of, flag_for, given
from ca_widgets.errors import InputError, quote
from ca_widgets.present.view import MAP_OPTIONS

USAGE = "%(prog)s FILE -o OUT [options]"
_PICTURES: dict[str, Literal["svg", "png", "pdf"]] = {".svg": "svg", ".png": "png", ".pdf": "pdf"}
_VIEW_FLAGS = {name: option.flag for name, option in MAP_OPTIONS.items() if option.flag}


def add_flags(parser: ArgumentParser) -> None:
    flag = parser.add_argument_group("the map").add_argument
    kinds = "an interactive .html page, or an .svg, .png or .pdf"
    flag("-o", "--output", type=Path, required=True, metavar="OUT", help=kinds)
    for name, keywords in _VIEW_FLAGS.items():
        flag(flag_for(name), default=None, **keywords)
    flag("--width", type=int, metavar="PIXELS", help="of a picture's plotting area (default: 640)")
    flag("--height", type=int, metavar="PIXELS", help="likewise (default: to suit the points)")
    flag(
        "--page-records",
        action=BooleanOptionalAction,
        help="whether a survey's page holds its records (default: it does, with a warning)",
    )
    add_input_flags(parser)


def run(flags: Namespace) -> None:
    output: Path = flags.output
    kind, size = output.suffix.lower(), given(flags, "width", "height")
    if kind not in (".html", *_PICTURES):
        raise InputError(f"Cannot write {quote(output.name)}. End it in .html, .svg, .png or .pdf.")
    if not output.parent.is_dir():
        raise InputError(f"There is no folder {quote(str(output.parent))}. Make it first.")
    if kind == ".html" and size:
        raise InputError("A page fits its window. Leave out --width and --height.")
    if kind != ".html" and flags.page_records is not None:
        raise InputError(
            "--page-records and --no-page-records are for a page. For a picture of a survey's "
            "categories alone, give --hide rows."
        )
    needed = max([0, *(flags.dims or []), *(flags.flip or [])])
    result, view = analysis_of(flags, needed), given(flags, *_VIEW_FLAGS)
    if kind == ".html":
        caw.explore(result, **view).save_html(output, records=flags.page_records)
    else:
        chart = caw.plot.map(result, **view, **size)
        chart.save(output, format=_PICTURES[kind], scale_factor=2 if kind == ".png" else 1)
