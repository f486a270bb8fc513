"""The colours, shapes and strokes of charts, whether Altair or `svg.py` draws them."""

from typing import Any

from ca_widgets.analysis.core import Side
from ca_widgets.present.colouring import PALETTES

COLOURS: dict[Side, str] = {side: palette[0] for side, palette in PALETTES.items()}
SHAPES: dict[Side, str] = {"rows": "circle", "columns": "triangle-up"}
#: The shapes that a set's groups take in turn, after its own. js/src/draw/shapes.ts has the same.
_GROUP_SHAPES: dict[Side, list[str]] = {
    "rows": ["square", "diamond", "cross"],
    "columns": ["triangle-right", "triangle-down", "triangle-left"],
}

#: How each kind of line is drawn.
STROKES: dict[str, dict[str, Any]] = {
    "Axis": {"strokeWidth": 1},
    "Correlation of 1": {"strokeWidth": 0.8},
    "Sampling region": {"strokeWidth": 1, "opacity": 0.55},
    "Outline of a group": {"strokeWidth": 1.2, "opacity": 0.8},
    "Joined points": {"strokeWidth": 1.2, "opacity": 0.55},
    "Trail": {"strokeWidth": 1, "opacity": 0.6, "strokeDash": [3, 3]},
    "Arrow": {"strokeWidth": 1.2, "opacity": 0.85},
}


def shape_of(side: Side, group: int) -> str:
    """A point in no group, which is −1, has its set's own."""
    return [*_GROUP_SHAPES[side], SHAPES[side]][group % 4]
