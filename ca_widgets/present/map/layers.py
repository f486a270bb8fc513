"""A map's points, rings and ghosts as primitives, and the order of all its layers."""

from collections.abc import Mapping
from math import isnan
from typing import Any

import numpy as np

from ca_widgets.analysis.core import ONE
from ca_widgets.present.colouring import entry_text
from ca_widgets.present.drawing.frame import INK, Path
from ca_widgets.present.drawing.primitives import (
    ARROWHEAD,
    LegendItem,
    Lines,
    Look,
    Primitive,
    Symbols,
    Texts,
)
from ca_widgets.present.map.description import RULES
from ca_widgets.present.map.marks import Marks
from ca_widgets.present.map.means import MeanPoint
from ca_widgets.present.map.plane import basis_of
from ca_widgets.present.map.plotted import PlottedSet
from ca_widgets.present.map.style import LAYERS, LayerName, shape_of
from ca_widgets.present.view import View
from ca_widgets.present.words import printable
from ca_widgets.tables.table import Positions, Vector

#: A symbol's place, its look and its tooltip.
_Symbol = tuple[Vector, Look, dict[str, Any]]


def in_order(lines: Mapping[LayerName, list[Path]], rest: list[Symbols | Texts]) -> list[Primitive]:
    """Back to front, without the layers that are empty."""
    layers: dict[str, Primitive] = {
        name: Lines(name, paths, LAYERS[name]) for name, paths in lines.items() if paths
    }
    for each in rest:
        if each.looks if isinstance(each, Symbols) else each.labels:
            layers[each.name] = each
    return [layers[name] for name in LAYERS if name in layers]


def legend_of(sets: list[PlottedSet], view: View) -> list[LegendItem]:
    return [
        LegendItem(
            entry_text(each.colouring.legend[entry], view.set_names.get(each.side)),
            _entry_look(each, entry),
        )
        for each in sets
        for entry in each.listed.tolist()
    ]


def symbols_of(
    view: View, marks: list[Marks], followed: list[Positions], means: list[MeanPoint]
) -> list[Symbols]:
    """`followed` has, by set, the points that leave a ghost where they started."""
    pale, ring = LAYERS["Before the moves"]["opacity"], LAYERS["Selected"]["width"]
    found: dict[LayerName, list[_Symbol]] = {
        "Before the moves": [
            (each.plotted.start[i], look._replace(opacity=pale), {})
            for each, some in zip(marks, followed, strict=True)
            for i, look in zip(some, _looks(each, some), strict=True)
        ],
        "Weighted averages": [symbol for each in marks for symbol in _averages(each.plotted)],
        "Selected": [
            (each.at[i], Look("circle", each.radius[i] + RULES["ring"], "none", INK, ring), {})
            for each in marks
            for i in each.seen[each.plotted.selected[each.seen]]
        ],
        "Points": _points(view, marks),
        "Beyond the frame": [
            (
                each.at[i],
                Look.of(ARROWHEAD, 5, each.plotted.colour(i))._replace(angle=angle),
                {"point": f"{_name(each.plotted, i)}, beyond the frame"},
            )
            for each in marks
            for i, angle in each.beyond.items()
        ],
        "Means": [symbol for mean in means for symbol in _mean(mean)],
    }
    return [
        Symbols(name, np.array([s[0] for s in all]), [s[1] for s in all], [s[2] for s in all])
        for name, all in found.items()
    ]


def _points(view: View, marks: list[Marks]) -> list[_Symbol]:
    """Crowds lie behind, and then come the rows and the columns in the table's order.

    Where sizes differ, the larger marks lie behind, so that the smaller stay in sight.
    """
    crowds: list[_Symbol] = []
    front: list[_Symbol] = []
    for each in marks:
        plotted, some = each.plotted, np.setdiff1d(each.seen, list(each.beyond)).astype(np.intp)
        is_large, named = len(plotted.points.labels) > RULES["crowd"], set(each.named)
        figures = some.tolist(), _looks(each, some), _facts(plotted, some, view)
        for i, look, facts in zip(*figures, strict=True):
            in_crowd = is_large and i not in named and not plotted.selected[i]
            (crowds if in_crowd else front).append((each.at[i], look, facts))
    if view.size_by_mass:
        for symbols in (crowds, front):
            symbols.sort(key=lambda symbol: -symbol[1].radius)
    return crowds + front


def _averages(plotted: PlottedSet) -> list[_Symbol]:
    if plotted.averages is None:
        return []
    radius, width = RULES["least_radius"], LAYERS["Weighted averages"]["width"]
    return [
        (
            plotted.averages[i],
            Look("circle", radius, "white", plotted.colour(i), width),
            {"point": f"Weighted average of {printable(plotted.points.labels[i], 200)}"},
        )
        for i in plotted.drawn.tolist()
    ]


def _mean(mean: MeanPoint) -> list[_Symbol]:
    """A group's own mark, large and edged, on a white halo."""
    if mean.is_centroid:
        look = Look("cross", RULES["centroid_radius"], INK, "white", 0.8)
        return [(mean.at, look, {"point": f"Centroid of {mean.name}"})]
    shape, radius = shape_of(mean.side, mean.code), RULES["mean_radius"] - 1
    look = Look(shape, radius, mean.colour, INK, LAYERS["Means"]["width"])
    halo = Look(shape, radius, "white", "white", 5)
    return [(mean.at, halo, {}), (mean.at, look, {"point": f"Mean of {mean.name}"})]


def _entry_look(plotted: PlottedSet, number: int) -> Look:
    side, entry = plotted.side, plotted.colouring.legend[number]
    shape = shape_of(side, entry.get("group", -1))
    return Look.of(shape, 4.2, plotted.palette[entry["colour"]], entry["hollow"])


def _looks(each: Marks, some: Positions) -> list[Look]:
    colouring = each.plotted.colouring
    by_entry = [_entry_look(each.plotted, n) for n in range(len(colouring.legend))]
    figures = (values[some].tolist() for values in (colouring.entries, each.radius, each.opacity))
    return [
        by_entry[entry]._replace(radius=radius, opacity=opacity)
        for entry, radius, opacity in zip(*figures, strict=True)
    ]


def _facts(plotted: PlottedSet, some: Positions, view: View) -> list[dict[str, Any]]:
    points = plotted.points
    basis = basis_of(view, len(points.scale))
    figures = {
        "mass": points.mass,
        "contribution": points.contribution(basis),
        "cos²": points.quality(basis),
    }
    lines = zip(*(values[some].tolist() for values in figures.values()), strict=True)
    return [
        {"point": _name(plotted, i)}
        | {name: cell for name, cell in zip(figures, line, strict=True) if not isnan(cell)}
        for i, line in zip(some.tolist(), lines, strict=True)
    ]


def _name(plotted: PlottedSet, i: int) -> str:
    """Such as "Row Physics"."""
    points = plotted.points
    noun: str = ONE[plotted.side]
    if i >= points.active:
        noun = f"passive {noun}" if i < points.active + points.passive else f"supplementary {noun}"
    return f"{noun.capitalize()} {printable(points.labels[i], 200)}"
