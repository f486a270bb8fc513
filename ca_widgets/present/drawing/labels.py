"""The labels of a chart, and where they go."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ca_widgets.present.drawing.frame import GREY, Frame, Path
from ca_widgets.present.drawing.placement import FAR, Anchor, Spot, Surroundings
from ca_widgets.present.drawing.spots import find_spots, with_user_spots
from ca_widgets.present.drawing.text import text_width
from ca_widgets.present.drawing.wrapping import label_forms
from ca_widgets.tables.table import Matrix, Vector

SIZE, LINE_HEIGHT = 12, 13
#: Several lines keep so much more room around them, or they would read as one with a neighbour.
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
    italic: bool = False
    #: Pixels right and down from the point to the label's centre, if the user has placed it.
    offset: tuple[float, float] | None = None
    #: The longest leader that it may have, and whether it must have one.
    reach: float = FAR
    led: bool = False
    #: Whether the user has singled its point out. It is then placed even if it has no reach.
    pinned: bool = False
    #: What to write if the text has no room.
    cut: str | None = None


@dataclass(frozen=True)
class PlacedLabel:
    """In pixels, right and down from the frame's top left corner."""

    #: On one line or several.
    text: str
    #: The middle of its left edge, of itself or of its right edge, as it is aligned.
    at: Vector
    align: Literal["left", "center", "right"]
    leader: Matrix | None
    colour: str
    opacity: float
    bold: bool
    italic: bool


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
    around = Surroundings(
        size=np.array([frame.width, frame.height]),
        marks=np.column_stack([frame.to_pixels(marks[:, :2]), marks[:, 2]]),
        dots=frame.to_pixels(dots[:, :2]),
        clutter=np.vstack([frame.to_pixels(clutter[:, :2]), level, upright, *drawn]),
    )
    forms = [label_forms(label.text, label.cut) for label in labels]
    anchors = [
        Anchor(
            frame.to_pixels(label.at),
            label.radius,
            [_size(text, label.bold) for text in texts],
            label.reach,
            label.led,
        )
        for label, texts in zip(labels, forms, strict=True)
    ]
    # The labels are placed first as if the user had chosen nothing, so that no choice upsets them.
    spots = find_spots(anchors, around)
    by_hand = {
        i: _kept_in(anchors[i], Spot(label.offset), around.size)
        for i, label in enumerate(labels)
        if label.offset is not None
    }
    pinned = {i for i, label in enumerate(labels) if label.pinned}
    spots = with_user_spots(anchors, around, spots, by_hand, pinned)
    return [
        spot and _placed(label, texts[spot.form], anchor, spot)
        for label, texts, anchor, spot in zip(labels, forms, anchors, spots, strict=True)
    ]


def leaders_of(frame: Frame, labels: Sequence[PlacedLabel]) -> list[Path]:
    return [Path(frame.to_data(each.leader), GREY) for each in labels if each.leader is not None]


def _size(text: str, bold: bool) -> tuple[float, float]:
    lines = text.split("\n")
    width = max(text_width(line, SIZE) for line in lines) * (1.1 if bold else 1)
    return width, LINE_HEIGHT * len(lines) + (_APART if len(lines) > 1 else 0)


def _kept_in(anchor: Anchor, spot: Spot, size: Vector) -> Spot:
    half = anchor.half(spot.form)
    right, down = (np.clip(anchor.at + spot.offset, half, size - half) - anchor.at).tolist()
    return Spot((right, down), spot.form)


def _placed(label: Label, text: str, anchor: Anchor, spot: Spot) -> PlacedLabel:
    """Several lines are set flush on the side of their point."""
    right, half = spot.offset[0], anchor.sizes[spot.form][0] / 2
    flush = np.sign(right) if "\n" in text and abs(right) > half / 2 else 0
    return PlacedLabel(
        text,
        anchor.at + spot.offset - (flush * half, 0),
        "left" if flush > 0 else "right" if flush < 0 else "center",
        anchor.leader(spot),
        label.colour,
        label.opacity,
        label.bold,
        label.italic,
    )


def _along(path: Matrix, step: float) -> Matrix:
    """Points on a path, about `step` pixels apart."""
    reached = np.append(0, np.hypot(*np.diff(path, axis=0).T).cumsum())
    stops = np.linspace(0, reached[-1], min(int(reached[-1] / step) + 1, 2000))
    return np.column_stack([np.interp(stops, reached, axis) for axis in path.T])
