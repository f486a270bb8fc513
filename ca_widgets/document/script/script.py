"""A Python script that repeats a document: its reading, roles, edits, moves and view."""

import inspect
import math
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import ONE, Core
from ca_widgets.analysis.internal import core_of
from ca_widgets.document.document import Document
from ca_widgets.document.fit import Moves
from ca_widgets.document.opening import opened
from ca_widgets.document.recipe import counting_call
from ca_widgets.document.script.data import write_data, write_edits, write_source
from ca_widgets.document.script.literals import Code, Writer
from ca_widgets.document.supposed import supposed_cells
from ca_widgets.document.what_if import as_drawn
from ca_widgets.errors import InputError
from ca_widgets.present.groups import ColorBy
from ca_widgets.survey.doubts import count_codes
from ca_widgets.tables.table import Table


def script(document: Document) -> str:
    fit, writer = document.fit, Writer()
    if reason := fit.core.recipe.why_not:
        raise InputError(f"This analysis cannot be written as code. {reason}")
    written = write_source(writer, document.source)
    if fit.survey is not None and document.recipe.pair:
        _write_analysis(writer, "survey", core_of(fit.survey), written.title)
        method, arguments, keywords = counting_call(document.recipe.pair)
        name = "tables" if "by" in keywords else "table"
        writer.assign(name, writer.call(f"survey.{method}", *arguments, **keywords))
        brings_title = (method, name) == ("crosstab", "table")
        written = written._replace(title=fit.core.title if brings_title else None)
    if fit.table is not None and document.recipe.edits:
        write_edits(writer, fit.table, document.recipe.edits, written)
    if fit.table is not None and document.supposed.points:
        writer.comment("What if: from here on the counts are supposed, not observed.")
        if cells := supposed_cells(fit, document.supposed):
            write_edits(writer, fit.table, cells, written)
        document = as_drawn(document)
        fit = document.fit
    _write_analysis(writer, "result", fit.core, written.title)
    shown = "result" if fit.core.immovable else _write_moves(writer, document.moves)

    defaults = opened(fit.analysis).options
    options = {
        name: value.write(writer, fit.core) if isinstance(value, ColorBy) else value
        for name, value in document.options.items()
        if value != defaults[name]
    }
    if "plane" in options:
        options["plane"] = _plane_as_written(writer, document)
    writer.assign("w", writer.call("caw.explore", Code(shown), **options))
    writer.lines.append("w")
    return writer.text()


def _plane_as_written(writer: Writer, document: Document) -> Any:
    """A turn by a round angle is written as that angle, and any other plane as its figures."""
    plane, dims = document.options["plane"], document.options["dims"][:2]
    cos, sin = plane[dims[0] - 1]
    angle = round(math.degrees(math.atan2(sin, cos)), 1)
    if not np.allclose(document.analysis.plane(dims, angle=angle), plane, rtol=0, atol=1e-12):
        return plane
    return writer.call("result.plane", *([] if dims == (1, 2) else [dims]), angle=angle)


def _write_analysis(writer: Writer, name: str, core: Core, title: str | None) -> None:
    """Assign the call that makes an analysis, with the keywords that make a difference.

    `title` is the one that the data bring with them.
    """
    function, arguments = core.recipe.value.function, core.recipe.value.arguments
    defaults = {key: each.default for key, each in inspect.signature(function).parameters.items()}
    del defaults["title"]
    defaults["title"] = title  # It is written last.
    data, *others = arguments
    keywords: dict[str, Any] = {}
    for key in sorted(others, key=list(defaults).index):
        value = arguments[key]
        if isinstance(value, pd.DataFrame | pd.Series | Table):
            write_data(writer, key, value)
            keywords[key] = Code(key)
        elif key == "multiple" and value and not any(value.values()):
            keywords[key] = list(value)
        elif isinstance(value, list | dict) and not value:
            if key == "categorical" and _has_numbers_like_codes(core, arguments[data]):
                keywords[key] = value  # It confirms that they are no codes.
        elif value is not None and value != defaults[key]:
            keywords[key] = value
    writer.assign(name, writer.call(f"caw.{core.method.name}", Code(data), **keywords))


def _has_numbers_like_codes(core: Core, records: pd.DataFrame) -> bool:
    measures = core.survey.measures if core.survey else []
    return any(count_codes(records[measure.name]) for measure in measures)


def _write_moves(writer: Writer, moves: Moves) -> str:
    """Returns the name of what the explorer is to show."""
    if not (moves.gestures or moves.weighted):
        return "result"
    weighted = {"weighted": True} if moves.weighted else {}
    writer.assign("revision", writer.call("caw.revise", Code("result"), **weighted))
    for gesture in moves.gestures:
        if len(gesture.places) > 1:
            call = writer.call(f"revision.move_{gesture.side}", gesture.places)
        else:
            ((label, to),) = gesture.places.items()
            call = writer.call(f"revision.move_{ONE[gesture.side]}", label, to)
        writer.assign("revision", call)
    return "revision"
