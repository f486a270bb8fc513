"""The labels of a chart, with their leader lines."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt
import numpy as np

from ca_widgets.present.charts.frame import Frame
from ca_widgets.present.charts.layers import Path, given, lines, marks
from ca_widgets.present.charts.placement import Placement
from ca_widgets.present.charts.text import FONT, text_width
from ca_widgets.tables.table import Matrix, Vector

SIZE = 12
#: Over more points than this, labels need a white edge to be read.
_HALO_FROM = 200


@dataclass(frozen=True)
class Label:
    text: str
    #: The point that it names, in data coordinates, and the radius of its mark in pixels.
    at: Vector
    radius: float
    colour: str
    opacity: float = 1.0
    bold: bool = False
    #: Pixels right and down from the point to the label's centre, if the user has placed it.
    offset: tuple[float, float] | None = None


def label_layers(
    frame: Frame, labels: Sequence[Label], crowd: Matrix, paths: Sequence[Path]
) -> tuple[list[alt.Chart], Any]:
    """Layers for the labels, and whether each found room. Earlier labels choose first.

    No label covers a point that asks for one. It covers the `crowd` of other points, or the
    `paths`, only for want of a better place.
    """
    if not labels:
        return [], np.zeros(0, dtype=bool)
    widths = [text_width(label.text, SIZE) * (1.1 if label.bold else 1) for label in labels]
    drawn = [_along(frame.to_pixels(path.points), 3) for path in paths]
    level = _along(frame.to_pixels(np.array([[x, 0] for x in frame.x])), 30)
    upright = _along(frame.to_pixels(np.array([[0, y] for y in frame.y])), 13)
    placement = Placement(
        size=np.array([frame.width, frame.height]),
        anchors=frame.to_pixels(np.array([label.at for label in labels])),
        radii=np.array([label.radius for label in labels]),
        halves=np.column_stack([np.array(widths) / 2 + 1.5, np.full(len(labels), 6.75)]),
        clutter=np.vstack([frame.to_pixels(crowd), level, upright, *drawn]),
    )
    for i, label in enumerate(labels):
        if label.offset is not None:
            placement.put(i, placement.anchors[i] + label.offset)
    placement.arrange([i for i, label in enumerate(labels) if label.offset is None])

    placed = ~np.isnan(placement.centres[:, 0])
    records, leaders = [], []
    for i in np.flatnonzero(placed).tolist():
        label, (x, y) = labels[i], frame.to_data(placement.centres[i]).tolist()
        style = {"colour": label.colour, "opacity": label.opacity, "bold": label.bold}
        records.append({"x": x, "y": y, "label": label.text, **style})
        if not np.isnan(placement.leaders[i]).any():
            leaders.append(Path(frame.to_data(placement.leaders[i]), label.colour))
    layers = lines(frame, leaders, strokeWidth=0.7, opacity=0.6, description="Leader")
    if len(crowd) > _HALO_FROM:
        halo = {"stroke": "white", "strokeWidth": 3, "strokeJoin": "round", "opacity": 0.85}
        layers.append(_text(frame, records, **halo))
    colours = {"fill": given("colour"), "opacity": given("opacity", "quantitative")}
    return [*layers, _text(frame, records).encode(**colours)], placed


def _text(frame: Frame, records: list[dict[str, Any]], **style: Any) -> alt.Chart:
    weight = alt.ExprRef("datum.bold ? 'bold' : 'normal'")
    font: dict[str, Any] = {"font": FONT, "fontSize": SIZE, "fontWeight": weight}
    text = marks(records).mark_text(align="center", baseline="middle", aria=False, **font, **style)
    layer: alt.Chart = text.encode(**frame.channels(), text="label:N")
    return layer


def _along(path: Matrix, step: float) -> Matrix:
    """Points on a path, about `step` pixels apart."""
    reached = np.append(0, np.hypot(*np.diff(path, axis=0).T).cumsum())
    stops = np.linspace(0, reached[-1], min(int(reached[-1] / step) + 1, 2000))
    return np.column_stack([np.interp(stops, reached, axis) for axis in path.T])
