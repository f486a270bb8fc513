"""The layers that draw labels and their leader lines."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from ca_widgets.present.charts.frame import Frame, Path
from ca_widgets.present.charts.labels import SIZE, PlacedLabel
from ca_widgets.present.charts.layers import given, lines, marks
from ca_widgets.present.charts.text import FONT


def label_layers(frame: Frame, labels: Sequence[PlacedLabel | None], halo: bool) -> list[alt.Chart]:
    """With `halo`, the letters have a white edge, by which they can be read over a crowd."""
    records, leaders = [], []
    for label in filter(None, labels):
        x, y = frame.to_data(label.centre).tolist()
        style = {"colour": label.colour, "opacity": label.opacity, "bold": label.bold}
        records.append({"x": x, "y": y, "label": label.text, **style})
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
    text = marks(records).mark_text(align="center", baseline="middle", aria=False, **font, **style)
    layer: alt.Chart = text.encode(**frame.channels(), text="label:N")
    return layer
