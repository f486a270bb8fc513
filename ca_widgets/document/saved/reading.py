"""From a saved file's content to its document. Damage may raise any of `content.DAMAGE`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ca_widgets.analysis.core import SIDES
from ca_widgets.analysis.revision import Gesture
from ca_widgets.document.changes import with_moves
from ca_widgets.document.document import Document
from ca_widgets.document.fit import Fit, Moves, fit_of
from ca_widgets.document.options import ANNOTATIONS, checked
from ca_widgets.document.recipe import Recipe
from ca_widgets.document.saved.axes import agreement
from ca_widgets.document.saved.codec import decode, decoded
from ca_widgets.document.saved.content import CannotOpenError
from ca_widgets.document.saved.earlier import earlier_document
from ca_widgets.document.source import Reading, Source
from ca_widgets.document.supposed import Supposed, Supposition
from ca_widgets.document.what_if import with_supposed
from ca_widgets.present.groups import ColorBy


def document_in(content: Mapping[str, Any]) -> Document:
    if content["version"] < 3:
        return earlier_document(content)
    require_explorer_work(content)
    about = content["source"]
    if "data" not in content and "call" in content:
        reading = reading_in(about)
        data = repr(reading.name) if reading and reading.kind == "path" else "data"
        raise CannotOpenError(
            "holds your work, but not its data, which are large or could not be written. Resume "
            f"it with the call that made it, such as explore({data}, remember={{name}})."
        )
    source = Source(
        decoded(content["data"]),
        reading_in(about),
        decode(about["identifier"]),
        decode(about["reasons"]),
    )
    document = _map_in(content, source, None)
    others = tuple(_map_in(each, source, document.fit) for each in content["other_maps"])
    return replace(document, other_maps=others)


def require_explorer_work(content: Mapping[str, Any]) -> None:
    if content.get("widget") in ("steps", "triangle"):
        widget = content["widget"]
        raise CannotOpenError(
            f"holds the work of {widget}, which {widget}(table, remember={{name}}) resumes."
        )


def reading_in(about: Mapping[str, Any]) -> Reading | None:
    if (saved := about["reading"]) is None:
        return None
    options = decoded(saved["options"])
    return Reading(saved["kind"], str(saved["name"]), options, bool(saved["empty_as_zero"]))


def _map_in(saved: Mapping[str, Any], source: Source, known: Fit | None) -> Document:
    return map_on(saved, fit_of(source, recipe_in(saved), known).completed())


def map_on(saved: Mapping[str, Any], fit: Fit) -> Document:
    """A saved map's annotations, moves, supposed counts and view on this fit."""
    document = unmoved_in(saved, fit)
    document = with_moves(document, moves_in(saved, document))
    return with_supposed(document, supposed_in(saved, document))


def recipe_in(saved: Mapping[str, Any]) -> Recipe:
    recipe = saved["recipe"]
    return Recipe(
        recipe["method"],
        decoded(recipe["arguments"]),
        decode(recipe["pair"]),
        decoded(recipe["crosstab_arguments"]),
        {(row, column): count for row, column, count in decode(recipe["edits"])},
    )


def unmoved_in(saved: Mapping[str, Any], fit: Fit) -> Document:
    """A saved map's annotations and view on this fit, which is drawn facing as the map did."""
    choices = decoded(saved["annotations"]) | decoded(saved["view"])
    if "color_by" in choices:
        choices["color_by"] = ColorBy.from_plain(choices["color_by"])
    reversed_now = np.flatnonzero(agreement(fit, decoded(saved["axes"])) < 0) + 1
    document = Document(
        fit,
        annotations={name: each for name, each in choices.items() if name in ANNOTATIONS},
        view={name: each for name, each in choices.items() if name not in ANNOTATIONS},
        mirrored=frozenset(map(int, saved["mirrored"])) ^ set(reversed_now.tolist()),
    )
    for name in choices:
        checked(fit.core, name, document.options.get(name))
    return document


def moves_in(saved: Mapping[str, Any], document: Document) -> Moves:
    """A saved map's moves, on the axes of the document that `unmoved_in` gave."""
    gestures = []
    for gesture in saved["moves"]["gestures"]:
        if gesture["side"] not in SIDES:
            raise ValueError("a move is of neither the rows nor the columns")
        gestures.append(Gesture(gesture["side"], decode(gesture["places"])))
    moves = Moves(bool(saved["moves"]["weighted"]), tuple(gestures))
    return moves.reversed_on(document.mirrored ^ set(saved["mirrored"]))


def supposed_in(saved: Mapping[str, Any], document: Document) -> Supposed:
    """A saved map's supposed counts, likewise."""
    content = saved.get("supposed", {"points": [], "axes": []})
    points = tuple(Supposition(**decoded(each)) for each in content["points"])
    if any(each.side not in SIDES for each in points):
        raise ValueError("a supposed point is of neither the rows nor the columns")
    supposed = Supposed(points, tuple(map(int, content["axes"])))
    return supposed.reversed_on(document.mirrored ^ set(saved["mirrored"]))
