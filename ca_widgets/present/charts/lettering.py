"""The layers that draw labels and their leader lines."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from ca_widgets.present.charts.layers import given, lines, marks
from ca_widgets.present.drawing.frame import Frame
from ca_widgets.present.drawing.labels import LINE_HEIGHT, SIZE, PlacedLabel, leaders_of
from ca_widgets.present.drawing.primitives import Texts
from ca_widgets.present.drawing.text import FONT


def label_layers(frame: Frame, labels: Sequence[PlacedLabel | None], halo: bool) -> list[alt.Chart]:
    """The labels that found room, over their leaders."""
    if not (placed := [label for label in labels if label]):
        return []
    leaders = lines(frame, leaders_of(frame, placed), strokeWidth=0.6, description="Leader")
    return leaders + text_layers(frame, Texts("Labels", placed, halo))


def text_layers(frame: Frame, texts: Texts) -> list[alt.Chart]:
    records = []
    for label in texts.labels:
        # Vega centres the first line on the place given.
        x, y = frame.to_data(label.at - (0, LINE_HEIGHT / 2 * label.text.count("\n"))).tolist()
        style = {"colour": label.colour, "opacity": label.opacity}
        style |= {"bold": label.bold, "italic": label.italic}
        records.append({"x": x, "y": y, "label": label.text, "align": label.align, **style})
    edge = {"stroke": "white", "strokeWidth": 3, "strokeJoin": "round", "opacity": 0.85}
    halo = [_text(frame, records, **edge)] if texts.halo else []
    colours = {"fill": given("colour"), "opacity": given("opacity", "quantitative")}
    return [*halo, _text(frame, records, description=texts.name).encode(**colours)]


def _text(frame: Frame, records: list[dict[str, Any]], **style: Any) -> alt.Chart:
    font: dict[str, Any] = {
        "font": FONT,
        "fontSize": SIZE,
        "fontWeight": alt.ExprRef("datum.bold ? 'bold' : 'normal'"),
        "fontStyle": alt.ExprRef("datum.italic ? 'italic' : 'normal'"),
        "align": alt.ExprRef("datum.align"),
        "lineBreak": "\n",
        "lineHeight": LINE_HEIGHT,
    }
    text = marks(records).mark_text(baseline="middle", aria=False, **font, **style)
    layer: alt.Chart = text.encode(**frame.channels(), text="label:N")
    return layer
