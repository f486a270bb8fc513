"""Draws primitives as Altair layers."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from ca_widgets.present.charts.layers import LEGEND, given, lines, marks, numbered, tooltips
from ca_widgets.present.charts.lettering import text_layers
from ca_widgets.present.drawing.frame import INK, Frame
from ca_widgets.present.drawing.primitives import LegendItem, Lines, Primitive, Symbols
from ca_widgets.present.drawing.text import FONT, text_width

#: The tooltip's lines, with their number formats.
_FORMATS = {"point": None, "x": ".4~g", "y": ".4~g", "mass": ".3~g"}
_FORMATS |= {"contribution": ".1%", "cos²": ".3f"}


def chart_layers(
    frame: Frame, primitives: Sequence[Primitive], legend: Sequence[LegendItem]
) -> list[alt.Chart]:
    layers = []
    for each in primitives:
        if isinstance(each, Lines):
            layers += _lines(frame, each)
        elif isinstance(each, Symbols):
            layers.append(_symbols(frame, each, legend if each.name == "Points" else ()))
        else:
            layers += text_layers(frame, each)
    return [*layers, _axis_titles(frame)] if frame.own_titles else layers


def _axis_titles(frame: Frame) -> alt.Chart:
    places = {name: alt.value(alt.ExprRef(f"datum.{name}")) for name in "xy"}
    text = marks([each._asdict() for each in frame.title_words]).mark_text(
        align=alt.ExprRef("datum.align"),
        angle=alt.ExprRef("datum.upright ? 270 : 0"),
        baseline="middle",
        color=INK,
        font=FONT,
        fontSize=12,
    )
    chart: alt.Chart = text.encode(**places, text="text:N")
    return chart


def _lines(frame: Frame, layer: Lines) -> list[alt.Chart]:
    style = layer.style
    drawn = lines(
        frame,
        layer.paths,
        strokeWidth=style["width"],
        strokeOpacity=style["opacity"],
        strokeDash=style["dash"],
        fillOpacity=style["fill"],
        description=layer.name,
    )
    return [each.encode(fill=given("colour")) if style["fill"] else each for each in drawn]


def _symbols(frame: Frame, layer: Symbols, legend: Sequence[LegendItem]) -> alt.Chart:
    # A record holds only the number of its shape and colours. The legend's come first.
    kinds = [(look.shape, look.fill, look.edge) for _, look in legend]
    numbers = {kind: number for number, kind in enumerate(kinds)}
    records = []
    for (x, y), look, facts in zip(layer.places.tolist(), layer.looks, layer.facts, strict=True):
        if (kind := (look.shape, look.fill, look.edge)) not in numbers:
            numbers[kind] = len(kinds)
            kinds.append(kind)
        size, opacity = round(4 * float(look.radius) ** 2, 1), round(look.opacity, 3)
        record = {"x": x, "y": y, "key": numbers[kind], "size": size, "opacity": opacity}
        record |= {"angle": look.angle} if look.angle else {}
        records.append({**record, "outline": look.edge_width, **facts})

    channels: dict[str, Any] = {
        channel: {
            "field": "key",
            "type": "nominal",
            "scale": {"domain": list(range(len(kinds))), "range": list(values)},
            "legend": _legend(legend, frame.width) if legend else None,
        }
        for channel, values in zip(
            ("shape", "fill", "stroke"), zip(*kinds, strict=True), strict=True
        )
    }
    used = {name for record in records for name in record}
    # A mark at the edge is not where its point is, and a map on a line has no heights.
    used -= {"x", "y"} if layer.name == "Beyond the frame" else set()
    used -= set() if frame.y_title else {"y"}
    if "point" in used:
        channels["description"] = "point:N"
        channels["tooltip"] = tooltips(**{n: spec for n, spec in _FORMATS.items() if n in used})
    mark = marks(records).mark_point(
        clip=True,
        strokeWidth=alt.ExprRef("datum.outline"),
        strokeJoin="round",
        angle=alt.ExprRef("datum.angle || 0"),
        description=layer.name,
    )
    sizes = {name: given(name, "quantitative") for name in ("size", "opacity")}
    chart: alt.Chart = mark.encode(**frame.channels(), **channels, **sizes)
    return chart


def _legend(items: Sequence[LegendItem], width: int) -> dict[str, Any]:
    texts = [item.text for item in items]
    fits = sum(text_width(text, 12) + 32 for text in texts) <= width
    return {
        **LEGEND,
        "values": list(range(len(texts))),
        "labelExpr": numbered(texts),
        "orient": "top" if fits else "right",
        "offset": 6 if fits else 14,
        "columnPadding": 14,
        "symbolSize": 70,
        "symbolStrokeWidth": 1.4,
    }
