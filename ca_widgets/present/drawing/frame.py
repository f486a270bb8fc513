"""The rectangle in which a chart is drawn, and the way between data and pixels."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ca_widgets.errors import whole_number
from ca_widgets.present.drawing.text import FONT, text_width, wrapped
from ca_widgets.tables.table import Matrix

INK = "#222222"
GREY = "#666666"
FAINT = "#c4c4c4"

AXIS: dict[str, Any] = {
    "grid": False,
    "domainColor": FAINT,
    "tickColor": FAINT,
    "labelColor": GREY,
    "labelFont": FONT,
    "labelFontSize": 11,
    "labelFlush": False,
    "titleColor": INK,
    "titleFont": FONT,
    "titleFontSize": 12,
    "titleFontWeight": "normal",
    "titlePadding": 8,
}


def pixels(name: str, value: object) -> int:
    return whole_number(name, value, 100, 10_000)


@dataclass(frozen=True)
class Path:
    """A line through some points, in data coordinates."""

    points: Matrix
    colour: str


class AxisTitle(NamedTuple):
    """The title of an axis, or one line of it."""

    text: str
    #: The names of its left or lower end, and of the other.
    low: str = ""
    high: str = ""

    def lines(self, length: float) -> list["AxisTitle"]:
        """Along an axis of this length. The ends share the last line if they have room."""
        *first, last = [AxisTitle(line) for line in wrapped(self.text, 12, length) or [""]]
        text, low, high = (text_width(each, 12) for each in (last.text, self.low, self.high))
        if not (low or high) or text + 2 * max(low, high) + 24 <= length:
            return [*first, self._replace(text=last.text)]
        if low + high + 12 <= length:
            return [*first, last, self._replace(text="")]
        return [*first, last, AxisTitle("", self.low), AxisTitle("", "", self.high)]


class Words(NamedTuple):
    """Text beside a frame, by the pixel of its start, middle or end, halfway up its letters."""

    text: str
    x: float
    y: float
    align: str
    #: Whether it reads upwards.
    upright: bool


#: Pixels from a frame to the titles under it and left of it, and from one line to the next.
_UNDER, _BESIDE, _TITLE_LINE = 22, 41, 14


@dataclass(frozen=True)
class Frame:
    width: int
    height: int
    x: tuple[float, float]
    y: tuple[float, float]
    x_title: str
    #: Without one there is no vertical axis.
    y_title: str | None
    #: Settings of the horizontal axis that differ from the usual.
    x_axis: dict[str, Any] = field(default_factory=dict)
    #: The names of the ends of each axis.
    x_ends: tuple[str, str] = ("", "")
    y_ends: tuple[str, str] = ("", "")
    #: Whether the chart writes `title_words` in place of Vega's titles.
    own_titles: bool = False

    @cached_property
    def _title_lines(self) -> tuple[list[AxisTitle], list[AxisTitle]]:
        up = AxisTitle(self.y_title, *self.y_ends).lines(self.height) if self.y_title else []
        return AxisTitle(self.x_title, *self.x_ends).lines(self.width), up

    @property
    def title_room(self) -> tuple[float, float]:
        """The pixels that the ticks and titles take, left of the frame and under it."""
        across, up = self._title_lines
        return _BESIDE + _TITLE_LINE * len(up) if up else 8, _UNDER + _TITLE_LINE * len(across)

    @property
    def title_words(self) -> list[Words]:
        (across, up), aligns = self._title_lines, (("center", 0.5), ("left", 0), ("right", 1))
        words = []
        for n, line in enumerate(across):
            y = self.height + _UNDER + _TITLE_LINE * (n + 0.5)
            for text, (align, along) in zip(line, aligns, strict=True):
                words.append(Words(text, along * self.width, y, align, False))
        for n, line in enumerate(up):
            x = _TITLE_LINE * (n + 0.5) - self.title_room[0]
            for text, (align, along) in zip(line, aligns, strict=True):
                words.append(Words(text, x, (1 - along) * self.height, align, True))
        return [each for each in words if each.text]

    @property
    def has_plain_titles(self) -> bool:
        """Whether Vega's own titles will do. Those have one line, and cannot safely hold a '<'."""
        lines = [line for each in self._title_lines for line in each]
        wraps = any(len(each) > 1 for each in self._title_lines)
        return not wraps and not any(line.low or line.high or "<" in line.text for line in lines)

    def to_pixels(self, points: Matrix) -> Matrix:
        """Pixels right and down from the top left corner."""
        return (points - self._corner) * self._pixels_per_unit

    def to_data(self, points: Matrix) -> Matrix:
        return points / self._pixels_per_unit + self._corner

    def holds(self, points: Matrix) -> Any:
        at = self.to_pixels(points)
        return ((at >= 0) & (at <= (self.width, self.height))).all(axis=1)

    def channels(self) -> dict[str, Any]:
        """The x and y of a layer. Fixed domains keep a user's own layer from changing them."""
        x_axis = {**AXIS, "tickCount": self.width // 80, **self.x_axis}
        y_axis = {**AXIS, "tickCount": self.height // 60} if self.y_title else None
        return {
            "x": _channel("x", self.x, None if self.own_titles else self.x_title, x_axis),
            "y": _channel("y", self.y, None if self.own_titles else self.y_title, y_axis),
        }

    @property
    def _corner(self) -> Matrix:
        return np.array([self.x[0], self.y[1]])

    @property
    def _pixels_per_unit(self) -> Matrix:
        return np.array(
            [self.width / (self.x[1] - self.x[0]), self.height / (self.y[0] - self.y[1])]
        )


def zero_paths(frame: Frame) -> list[Path]:
    across = np.array([[frame.x[0], 0], [frame.x[1], 0]])
    upright = np.array([[0, frame.y[0]], [0, frame.y[1]]])
    return [Path(points, FAINT) for points in ([across, upright] if frame.y_title else [upright])]


def _channel(name: str, domain: tuple[float, float], title: Any, axis: Any) -> Any:
    scale = {"domain": list(domain), "nice": False, "zero": False}
    return {"field": name, "type": "quantitative", "scale": scale, "axis": axis, "title": title}


def padded(low: float, high: float, length: float, margin: float) -> tuple[float, float]:
    """A domain of `length` pixels that leaves `margin` of them free at each end."""
    margin = min(margin, length / 4)
    room = (high - low or 1.0) * margin / (length - 2 * margin)
    return float(low - room), float(high + room)
