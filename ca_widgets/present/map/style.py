"""The layers of a map, in order, and its colours and shapes. The explorer is sent the layers."""

from typing import Literal, TypeAlias

from ca_widgets.analysis.core import Side
from ca_widgets.present.colouring import PALETTES
from ca_widgets.present.drawing.primitives import Style, style

COLOURS: dict[Side, str] = {side: palette[0] for side, palette in PALETTES.items()}
SHAPES: dict[Side, str] = {"rows": "circle", "columns": "triangle-up"}
#: The shapes that a set's groups take in turn, after its own. js/src/draw/shapes.ts has the same.
_GROUP_SHAPES: dict[Side, list[str]] = {
    "rows": ["square", "diamond", "cross"],
    "columns": ["triangle-right", "triangle-down", "triangle-left"],
}

LayerName: TypeAlias = Literal[
    "Zero",
    "Axis",
    "Correlation of 1",
    "Sampling region",
    "Outline of a group",
    "Joined points",
    "Joined levels",
    "Way to the average",
    "Weighted averages",
    "Trail",
    "Before the moves",
    "Leader",
    "Selected",
    "Points",
    "Beyond the frame",
    "Change within sampling",
    "Change",
    "Arrow",
    "Means",
    "Labels",
]
#: Back to front. `layers.py` fills each for a chart, and js/src/map/drawing.tsx for the explorer.
LAYERS: dict[LayerName, Style] = {
    "Zero": style(dash=(2, 3)),
    "Axis": style(),
    "Correlation of 1": style(0.8),
    "Sampling region": style(0.9, 0.55, fill=0.07),
    "Outline of a group": style(1.1, 0.8, fill=0.05),
    "Joined points": style(1.2, 0.55),
    "Joined levels": style(1.3, 0.8),
    "Way to the average": style(0.7, 0.5),
    "Weighted averages": style(1.1),
    "Trail": style(1, 0.55, dash=(2, 2.5)),
    "Before the moves": style(opacity=0.25),
    "Leader": style(0.6, 0.8),
    "Selected": style(1.4),
    "Points": style(),
    "Beyond the frame": style(),
    "Change within sampling": style(1, 0.45),
    "Change": style(2),
    # Over the points, since a short arrow would be lost under those near the origin.
    "Arrow": style(1.1, 0.85),
    "Means": style(1.3),
    "Labels": style(),
}


def shape_of(side: Side, group: int) -> str:
    """A point in no group, which is −1, has its set's own."""
    return [*_GROUP_SHAPES[side], SHAPES[side]][group % 4]
