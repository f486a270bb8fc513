"""The labels of a chart, and where they go."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ca_widgets.present.drawing.frame import Frame, Path
from ca_widgets.present.drawing.placement import FAR, Placement, Surroundings
from ca_widgets.present.drawing.text import text_width
from ca_widgets.tables.table import Matrix, Vector

SIZE, LINE_HEIGHT = 12, 13
#: Two lines keep so much more room around them, or they would read as one with their neighbours.
_APART = 4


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
    #: The longest leader that it may have, and whether it must have one.
    reach: float = FAR
    led: bool = False


@dataclass(frozen=True)
class PlacedLabel:
    """In pixels, right and down from the frame's top left corner."""

    #: One line or two.
    text: str
    #: The middle of its left edge, of itself or of its right edge, as it is aligned.
    at: Vector
    align: Literal["left", "center", "right"]
    leader: Matrix | None
    colour: str
    opacity: float
    bold: bool


def place_labels(
    frame: Frame,
    labels: Sequence[Label],
    clutter: Matrix | None = None,
    paths: Sequence[Path] = (),
    marks: Matrix | None = None,
    dots: Matrix | None = None,
) -> list[PlacedLabel | None]:
    """A place for each label that finds room. Earlier labels choose first.

    `marks` are rows of x, y and radius; with `dots` and `clutter`, they are as in `Surroundings`,
    but placed in data coordinates. The `paths` count as clutter.
    """
    if not labels:
        return []
    none = np.empty((0, 3))
    clutter, marks, dots = (none if each is None else each for each in (clutter, marks, dots))
    drawn = [_along(frame.to_pixels(path.points), 3) for path in paths]
    level = _along(frame.to_pixels(np.array([[x, 0] for x in frame.x])), 30)
    upright = _along(frame.to_pixels(np.array([[0, y] for y in frame.y])), 13)
    placement = Placement(
        Surroundings(
            size=np.array([frame.width, frame.height]),
            marks=np.column_stack([frame.to_pixels(marks[:, :2]), marks[:, 2]]),
            dots=frame.to_pixels(dots[:, :2]),
            clutter=np.vstack([frame.to_pixels(clutter[:, :2]), level, upright, *drawn]),
        ),
        anchors=frame.to_pixels(np.array([label.at for label in labels])),
        radii=np.array([label.radius for label in labels]),
        halves=np.array([_size(label) for label in labels]) / 2 + (1.5, 0.25),
        reaches=np.array([label.reach for label in labels]),
        led=[label.led for label in labels],
    )
    for i, label in enumerate(labels):
        if label.offset is not None:
            placement.put(i, placement.anchors[i] + label.offset)
    placement.arrange([i for i, label in enumerate(labels) if label.offset is None])
    found = zip(labels, placement.anchors, placement.centres, placement.leaders, strict=True)
    return [_placed(*each) for each in found]


def _size(label: Label) -> tuple[float, float]:
    lines = label.text.split("\n")
    width = max(text_width(line, SIZE) for line in lines) * (1.1 if label.bold else 1)
    return width, (LINE_HEIGHT + _APART) * len(lines) - _APART


def _placed(label: Label, anchor: Vector, centre: Vector, leader: Matrix) -> PlacedLabel | None:
    """Two lines are set flush on the side of their point."""
    if np.isnan(centre[0]):
        return None
    right, half = centre[0] - anchor[0], _size(label)[0] / 2
    flush = np.sign(right) if "\n" in label.text and abs(right) > half / 2 else 0
    return PlacedLabel(
        label.text,
        centre - (flush * half, 0),
        "left" if flush > 0 else "right" if flush < 0 else "center",
        None if np.isnan(leader).any() else leader,
        label.colour,
        label.opacity,
        label.bold,
    )


def _along(path: Matrix, step: float) -> Matrix:
    """Points on a path, about `step` pixels apart."""
    reached = np.append(0, np.hypot(*np.diff(path, axis=0).T).cumsum())
    stops = np.linspace(0, reached[-1], min(int(reached[-1] / step) + 1, 2000))
    return np.column_stack([np.interp(stops, reached, axis) for axis in path.T])
