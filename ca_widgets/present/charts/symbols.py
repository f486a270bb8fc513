"""The layers that draw a map's marks."""

from itertools import chain
from math import isnan
from operator import itemgetter
from typing import Any

import altair as alt
import numpy as np

from ca_widgets.analysis.core import ONE
from ca_widgets.present.charts.layers import given, marks, tooltips
from ca_widgets.present.charts.legend import legend_of
from ca_widgets.present.drawing.frame import INK, Frame
from ca_widgets.present.map.marks import Marks
from ca_widgets.present.map.means import MeanPoint
from ca_widgets.present.map.style import shape_of
from ca_widgets.present.view import View
from ca_widgets.present.words import printable
from ca_widgets.tables.table import Positions

#: The tooltip's lines, with their number formats.
_FIGURES = {"point": None, "x": ".4~g", "y": ".4~g", "mass": ".3~g"}
_FIGURES |= {"contribution": ".1%", "cos²": ".3f"}


def point_layer(frame: Frame, view: View, sets: list[Marks]) -> alt.Chart:
    channels, keys = legend_of([each.plotted for each in sets], frame.width)
    by_set = [_records(each, view, key) for each, key in zip(sets, keys, strict=True)]
    behind = by_set.pop(0) if sets and sets[0].plotted.points.individuals else []
    # Drawn last, a small mark stays in sight on a large one, and a strong one on a crowd.
    order = (lambda r: -r["size"]) if view.size_by_mass else itemgetter("opacity", "outline")
    records = [*sorted(behind, key=order), *sorted(chain(*by_set), key=order)]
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
    figures = {
        "x": plotted.at[:, 0],
        "y": plotted.at[:, 1],
        "key": keys,
        "size": np.round(4 * each.radius**2, 1),
        "opacity": each.opacity.round(3),
        "outline": np.where(np.arange(len(keys)) < points.active, 0, 1.4),
        "mass": points.mass,
        "contribution": points.contribution(view.dims[:2]),
        "cos²": points.quality(view.dims[:2]),
    }
    one, placed = ONE[points.side], points.active + points.passive
    nouns = one.capitalize(), f"Passive {one}", f"Supplementary {one}"
    lines = zip(*(values[seen].tolist() for values in figures.values()), strict=True)
    return [
        {
            **{name: cell for name, cell in zip(figures, line, strict=True) if not isnan(cell)},
            "point": f"{nouns[(i >= points.active) + (i >= placed)]} {printable(label, 200)}",
        }
        for i, label, line in zip(seen.tolist(), points.labels[seen], lines, strict=True)
    ]


def mean_layers(frame: Frame, means: list[MeanPoint]) -> list[alt.Chart]:
    """Each group's own mark, large and edged."""
    records = [
        {
            **dict(zip("xy", mean.at.tolist(), strict=True)),
            "colour": mean.colour,
            "shape": shape_of(mean.side, mean.code),
            "point": f"Mean of {mean.name}",
        }
        for mean in means
    ]
    if not records:
        return []
    channels = {**frame.channels(), "shape": given("shape")}
    style: dict[str, Any] = {"clip": True, "opacity": 1, "size": 200, "strokeJoin": "round"}
    halo = marks(records).mark_point(stroke="white", strokeWidth=5, aria=False, **style)
    mark = marks(records).mark_point(stroke=INK, strokeWidth=1.3, **style)
    tooltip = tooltips(point=None, x=".4~g", **{"y": ".4~g"} if frame.y_title else {})
    return [
        halo.encode(**channels),
        mark.encode(**channels, fill=given("colour"), description="point:N", tooltip=tooltip),
    ]


def outlines(frame: Frame, chosen: list[tuple[Marks, Positions]], ghosts: bool) -> list[alt.Chart]:
    """Ghosts where these points started, or else rings around them."""
    records = [
        {
            "x": float(place[0]),
            "y": float(place[1]),
            "size": float(4 * (each.radius[i] + (0 if ghosts else 3.5)) ** 2),
            "shape": shape_of(each.plotted.side, each.plotted.entry(i).get("group", -1))
            if ghosts
            else "circle",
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
