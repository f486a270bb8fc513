"""The Altair layers from which every chart is stacked."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

import altair as alt

from ca_widgets.present.drawing.frame import GREY, INK, Frame, Path, zero_paths
from ca_widgets.present.drawing.text import FONT, wrapped
from ca_widgets.present.words import printable

LEGEND: dict[str, Any] = {
    "title": None,
    "labelColor": INK,
    "labelFont": FONT,
    "labelFontSize": 12,
    "labelLimit": 0,
    "symbolOpacity": 1,
}


def _script_safe(value: object) -> str:
    """JSON, which is also a Vega expression, without a '<'.

    Altair pastes a chart into a <script> unescaped, where '</script>' in a label would end it.
    """
    return json.dumps(value, ensure_ascii=False).replace("<", r"\u003c")


def numbered(texts: Sequence[str], number: str = "datum.value") -> str:
    """A Vega expression that labels 0, 1, 2… of an axis or a legend with these texts."""
    # Vega reads the strings "if" and "constructor" as names, unless something comes before them.
    return f"slice({_script_safe([' ' + text for text in texts])}[{number}], 1)"


def marks(records: list[dict[str, Any]]) -> alt.Chart:
    """A chart of inline records, to which Altair's limit of 5,000 rows does not apply."""
    if any("<" in cell for each in records for cell in each.values() if isinstance(cell, str)):
        return alt.Chart({"values": _script_safe(records), "format": {"type": "json"}})
    return alt.Chart({"values": records})


def given(field: str, kind: str = "nominal") -> dict[str, Any]:
    """A channel whose field holds the very colour, size or opacity, and so needs no scale."""
    return {"field": field, "type": kind, "scale": None}


def tooltips(**formats: str | None) -> list[alt.Tooltip]:
    """A line for each field, with its number format or `None` for text."""
    return [
        alt.Tooltip(field=field, type="nominal")
        if spec is None
        else alt.Tooltip(field=field, type="quantitative", format=spec)
        for field, spec in formats.items()
    ]


def lines(frame: Frame, paths: Sequence[Path], **style: Any) -> list[alt.Chart]:
    records = [
        {"x": x, "y": y, "path": number, "step": step, "colour": path.colour}
        for number, path in enumerate(paths)
        for step, (x, y) in enumerate(path.points.tolist())
    ]
    if not records:
        return []
    line = marks(records).mark_line(clip=True, strokeJoin="round", **style)
    channels = {"detail": "path:N", "order": "step:Q", "stroke": given("colour")}
    return [line.encode(**frame.channels(), **channels)]


def zero_lines(frame: Frame) -> list[alt.Chart]:
    return lines(frame, zero_paths(frame), strokeWidth=1, description="Zero")


def stacked(
    layers: Iterable[alt.Chart],
    width: int,
    height: int,
    title: object,
    notes: Sequence[str],
    lower: float = 0,
) -> alt.LayerChart:
    """The layers under a title and over their notes, which can be set so many pixels `lower`.

    It sets no `config`, as Altair would then refuse to layer or concatenate it.
    """
    layers = list(layers)
    if text := wrapped(" ".join(notes), 11, width):
        caption = marks([{"note": "\n".join(text)}]).mark_text(
            align="left", baseline="top", color=GREY, font=FONT, fontSize=11, lineBreak="\n"
        )
        layers.append(
            caption.encode(x=alt.value(0), y=alt.value(height + 52 + lower), text="note:N")
        )
    # Scales of their own leave a user's layer free to use these channels.
    own = dict.fromkeys(("fill", "stroke", "shape", "strokeDash"), "independent")
    return alt.LayerChart(
        layer=layers, width=width, height=height, title=_title(title, width), resolve={"scale": own}
    )


def _title(title: object, width: int) -> Any:
    parts = [] if title is None else wrapped(printable(title), 15, width)
    if not parts:
        return alt.Undefined
    text: Any = parts[0] if len(parts) == 1 else parts
    if "<" in "".join(parts):
        text = alt.ExprRef("split({}, '\\n')".format(_script_safe("\n".join(parts))))
    return alt.Title(
        text, anchor="start", frame="group", color=INK, font=FONT, fontSize=15, offset=10
    )
