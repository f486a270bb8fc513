"""The marks of a map, and the labels that they ask for."""

from dataclasses import dataclass
from math import isnan
from typing import Any

import altair as alt
import numpy as np

from ca_widgets.analysis.core import ONE
from ca_widgets.present.charts.frame import INK, Frame
from ca_widgets.present.charts.labels import Label
from ca_widgets.present.charts.layers import SHAPES, given, marks, tooltips
from ca_widgets.present.charts.legend import legend_of
from ca_widgets.present.charts.plotted import PlottedSet
from ca_widgets.present.description import RULES, short_labels
from ca_widgets.present.view import View
from ca_widgets.present.words import printable
from ca_widgets.tables.table import Positions, Vector

#: The tooltip's lines, with their number formats.
_FIGURES = {"point": None, "x": ".4~g", "y": ".4~g", "mass": ".3~g"}
_FIGURES |= {"contribution": ".1%", "cos²": ".3f"}


@dataclass(frozen=True, eq=False)
class Marks:
    """A set as it looks in a frame."""

    plotted: PlottedSet
    #: The points that the frame holds. The other arrays have a value for every point.
    seen: Positions
    radius: Vector
    #: The opacity that suits a point's crowd, which is 1 if it is in none.
    density: Vector
    fade: Vector


def marks_of(plotted: PlottedSet, view: View, frame: Frame) -> Marks:
    points, seen = plotted.points, plotted.seen(frame)
    active = np.arange(len(points.labels)) < points.active
    peers = np.where(active, np.sum(active[seen]), np.sum(~active[seen]))
    crowds = [peers > 2500, peers > RULES["crowd"], active & points.anonymous]
    radius = np.select(crowds, [1.5, 2.5, 3], 4) * (1.2 if points.side == "columns" else 1)
    if view.size_by_mass:
        sized = RULES["largest"] * radius * np.sqrt(points.mass / points.mass[active].max())
        radius = np.where(active, np.maximum(sized, 1.5), radius)
    fade = np.ones(len(active))
    if view.fade.get(points.side) == "cos2":
        fade = np.fmin(points.quality(view.dims[:2]), 1)
    if view.fade.get(points.side) == "contribution":
        fade[active] = plotted.priority[active] / (plotted.priority[active].max() or 1)
    return Marks(plotted, seen, radius, np.select(crowds, [0.3, 0.45, 0.45], 1), fade)


def point_layer(frame: Frame, view: View, sets: list[Marks]) -> alt.Chart:
    channels, keys = legend_of([each.plotted for each in sets], frame.width)
    records = [r for each, key in zip(sets, keys, strict=True) for r in _records(each, view, key)]
    # Drawn last, a small mark stays in sight on a large one, and a hollow one on a crowd.
    records.sort(key=lambda record: -record["size"] if view.size_by_mass else record["outline"])
    used = {name for record in records for name in record if name != "y" or frame.y_title}
    layer: alt.Chart = (
        marks(records)
        .mark_point(clip=True, strokeWidth=alt.ExprRef("datum.outline"))
        .encode(
            **frame.channels(),
            **channels,
            size=given("size", "quantitative"),
            opacity=given("opacity", "quantitative"),
            description="point:N",
            tooltip=tooltips(**{name: spec for name, spec in _FIGURES.items() if name in used}),
        )
    )
    return layer


def _records(each: Marks, view: View, keys: Positions) -> list[dict[str, Any]]:
    plotted, points, seen = each.plotted, each.plotted.points, each.seen
    faded = each.density * (RULES["palest"] + (1 - RULES["palest"]) * each.fade)
    figures = {
        "x": plotted.at[:, 0],
        "y": plotted.at[:, 1],
        "key": keys,
        "size": np.round(4 * each.radius**2, 1),
        "opacity": np.where(plotted.selected, 1, faded).round(3),
        "outline": np.where(np.arange(len(keys)) < points.active, 0, 1.4),
        "mass": points.mass,
        "contribution": points.contribution(view.dims[:2]),
        "cos²": points.quality(view.dims[:2]),
    }
    nouns = ONE[points.side].capitalize(), f"Supplementary {ONE[points.side]}"
    lines = zip(*(values[seen].tolist() for values in figures.values()), strict=True)
    return [
        {
            **{name: cell for name, cell in zip(figures, line, strict=True) if not isnan(cell)},
            "point": f"{nouns[i >= points.active]} {printable(label, 200)}",
        }
        for i, label, line in zip(seen.tolist(), points.labels[seen], lines, strict=True)
    ]


def outlines(frame: Frame, chosen: list[tuple[Marks, Positions]], ghosts: bool) -> list[alt.Chart]:
    """Ghosts where these points started, or else rings around them."""
    records = [
        {
            "x": float(place[0]),
            "y": float(place[1]),
            "size": float(4 * (each.radius[i] + (0 if ghosts else 3.5)) ** 2),
            "shape": SHAPES[each.plotted.side] if ghosts else "circle",
            "colour": each.plotted.colour(i) if ghosts else INK,
        }
        for each, some in chosen
        for i, place in zip(
            some, (each.plotted.start if ghosts else each.plotted.at)[some], strict=True
        )
    ]
    if not records:
        return []
    mark = marks(records).mark_point(
        clip=True,
        filled=ghosts,
        opacity=0.22 if ghosts else 1,
        strokeWidth=0 if ghosts else 1.2,
        description="Before the moves" if ghosts else "Selected",
    )
    channels = {"size": given("size", "quantitative"), "shape": given("shape")}
    channels["fill" if ghosts else "stroke"] = given("colour")
    return [mark.encode(**frame.channels(), **channels)]


def wanted_labels(each: Marks, view: View, some: Positions) -> list[tuple[float, Label]]:
    """The labels of some points, each with its priority."""
    plotted = each.plotted
    labels, offsets = plotted.points.labels[some].tolist(), view.label_offsets.get(plotted.side, {})
    bold = plotted.selected | plotted.moved
    return [
        (
            float(plotted.priority[i] + bold[i] + 2 * (label in offsets)),
            Label(
                text=text,
                at=plotted.at[i],
                radius=float(each.radius[i] + 3.5 * plotted.selected[i]),
                colour=plotted.colour(i),
                opacity=1.0 if bold[i] else float(0.35 + 0.65 * each.fade[i]),
                bold=bool(bold[i]),
                offset=offsets.get(label),
            ),
        )
        for i, label, text in zip(some, labels, short_labels(map(printable, labels)), strict=True)
    ]
