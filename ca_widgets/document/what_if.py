"""Changes that suppose other counts, and that accept them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ca_widgets.document.changes import with_options
from ca_widgets.document.document import Document
from ca_widgets.document.fit import Fit, Moves, fit_of
from ca_widgets.document.supposed import MARK, Supposed, drawn_axes, supposed_fit, supposed_recipe
from ca_widgets.errors import InputError
from ca_widgets.present.wording import with_ends_swapped

#: The options that name dimensions.
_BY_DIMENSION = ("dims", "flip", "plane", "axis_names")


def with_supposed(document: Document, supposed: Supposed) -> Document:
    """Replace what is supposed, once it is known to give a map. It takes the place of any moves."""
    if not supposed.points:
        return replace(document, supposed=Supposed())
    supposed_fit(document.fit, supposed)
    return replace(document, supposed=supposed, moves=Moves(document.moves.weighted))


def as_drawn(document: Document) -> Document:
    """The document whose own analysis is the one on show, with any supposed counts as its edits."""
    if not document.supposed.points:
        return document
    drawn = _on_axes_of(document, supposed_fit(document.fit, document.supposed))
    title = document.options["title"]
    return drawn if title is None else with_options(drawn, {"title": MARK + title})


def with_supposed_accepted(document: Document) -> Document:
    """Write the supposed counts into the table. Whole numbers stay whole."""
    if not document.supposed.points:
        raise InputError("No counts are supposed. Choose What if, and drag a point.")
    recipe = supposed_recipe(document.fit, document.supposed, whole_numbers=True)
    return _on_axes_of(document, fit_of(document.source, recipe, document.fit))


def on_observed_axes(document: Document, values: Mapping[str, Any]) -> dict[str, Any]:
    """Options that were given for the analysis on show, as the document holds them."""
    values, given = dict(values), set(values) & set(_BY_DIMENSION)
    if document.supposed.points and isinstance(values.get("title"), str):
        values["title"] = values["title"].removeprefix(MARK)
    if not (given and document.supposed.points):
        return values
    shown = with_options(as_drawn(document), {name: values[name] for name in given})
    drawn = drawn_axes(document.fit, shown.fit, document.supposed.axes)
    back = {abs(to): dim if to > 0 else -dim for dim, to in drawn.items()}
    return {**values, **_renumbered(shown.options, back, document.fit)}


def _on_axes_of(document: Document, fit: Fit) -> Document:
    """The same picture, named by the dimensions of the new fit."""
    drawn = drawn_axes(document.fit, fit, document.supposed.axes)
    after = replace(document, fit=fit, supposed=Supposed(), mirrored=frozenset(), notes=())
    return with_options(after, _renumbered(document.options, drawn, fit))


def _renumbered(options: Mapping[str, Any], to: Mapping[int, int], fit: Fit) -> dict[str, Any]:
    """Each dimension becomes `to` of it in another fit, where a negative one is reversed."""
    dims = tuple(abs(to[dim]) for dim in options["dims"] if dim in to)
    flip = sorted(abs(new) for dim, new in to.items() if (new < 0) != (dim in options["flip"]))
    plane = None
    if options["plane"] and all(dim in to for dim in options["dims"]):
        plane = np.zeros((len(fit.core.singular), 2))
        axis_signs = np.sign([to[dim] for dim in options["dims"][:2]])
        for dim, new in to.items():
            plane[abs(new) - 1] = np.sign(new) * axis_signs * options["plane"][dim - 1]
    names = with_ends_swapped(options["axis_names"], [dim for dim, new in to.items() if new < 0])
    names = {abs(to[dim]): words for dim, words in names.items() if dim in to}
    return {"dims": dims or None, "flip": flip, "plane": plane, "axis_names": names}
