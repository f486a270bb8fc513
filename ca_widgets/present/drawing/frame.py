"""The rectangle in which a chart is drawn, and the way between data and pixels."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ca_widgets.errors import whole_number
from ca_widgets.present.drawing.text import FONT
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
            "x": _channel("x", self.x, self.x_title, x_axis),
            "y": _channel("y", self.y, self.y_title, y_axis),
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
