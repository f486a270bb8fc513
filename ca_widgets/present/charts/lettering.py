"""The layers that draw labels and their leader lines."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from ca_widgets.present.charts.layers import given, lines, marks
from ca_widgets.present.drawing.frame import Frame, Path
from ca_widgets.present.drawing.labels import LINE_HEIGHT, SIZE, PlacedLabel
from ca_widgets.present.drawing.text import FONT


def label_layers(frame: Frame, labels: Sequence[PlacedLabel | None], halo: bool) -> list[alt.Chart]:
    """With `halo`, the letters have a white edge, by which they can be read over a crowd."""
    records, leaders = [], []
    for label in filter(None, labels):
        # Vega centres the first line on the place given.
        x, y = frame.to_data(label.at - (0, LINE_HEIGHT / 2 * label.text.count("\n"))).tolist()
        style = {"colour": label.colour, "opacity": label.opacity, "bold": label.bold}
        records.append({"x": x, "y": y, "label": label.text, "align": label.align, **style})
        if label.leader is not None:
            leaders.append(Path(frame.to_data(label.leader), label.colour))
    if not records:
        return []
    layers = lines(frame, leaders, strokeWidth=0.7, opacity=0.8, description="Leader")
    if halo:
        edge = {"stroke": "white", "strokeWidth": 3, "strokeJoin": "round", "opacity": 0.85}
        layers.append(_text(frame, records, **edge))
    colours = {"fill": given("colour"), "opacity": given("opacity", "quantitative")}
    return [*layers, _text(frame, records).encode(**colours)]


def _text(frame: Frame, records: list[dict[str, Any]], **style: Any) -> alt.Chart:
    weight = alt.ExprRef("datum.bold ? 'bold' : 'normal'")
    font: dict[str, Any] = {"font": FONT, "fontSize": SIZE, "fontWeight": weight}
    font |= {"align": alt.ExprRef("datum.align"), "lineBreak": "\n", "lineHeight": LINE_HEIGHT}
    text = marks(records).mark_text(baseline="middle", aria=False, **font, **style)
    layer: alt.Chart = text.encode(**frame.channels(), text="label:N")
    return layer
