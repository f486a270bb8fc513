"""A chart written straight as SVG, for when Altair and Vega would take too long to start."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from html import escape
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np

from ca_widgets.present.drawing.frame import FAINT, GREY, INK, Frame
from ca_widgets.present.drawing.labels import LINE_HEIGHT, SIZE
from ca_widgets.present.drawing.primitives import (
    ARROWHEAD,
    LegendItem,
    Lines,
    Look,
    Primitive,
    Symbols,
    Texts,
)
from ca_widgets.present.drawing.text import FONT, text_width, wrapped
from ca_widgets.present.words import printable
from ca_widgets.tables.table import Vector

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
#: The corners of Vega's shapes, for a radius of 1, as x + iy.
_TRIANGLE = np.array([-0.866j, -1 + 0.866j, 1 + 0.866j])
_SQUARE = np.array([1, 1j, -1, -1j])
_CORNERS = {
    "square": _SQUARE * (1 + 1j),
    "diamond": _SQUARE,
    "cross": np.outer(_SQUARE, [1 - 0.4j, 1 + 0.4j, 0.4 + 0.4j]).ravel(),
    "triangle-up": _TRIANGLE,
    "triangle-right": _TRIANGLE * 1j,
    "triangle-down": -_TRIANGLE,
    "triangle-left": _TRIANGLE * -1j,
    ARROWHEAD: np.array([1.2, -0.8 - 1.1j, -0.3, -0.8 + 1.1j]),
}


class Margins(NamedTuple):
    """Pixels from a frame to the edges of its drawing."""

    left: float
    top: float
    right: float
    bottom: float


class Svg:
    """Each call draws over what was drawn before. Places are in data coordinates."""

    def __init__(self, frame: Frame, edge: float = 6) -> None:
        """`edge` is the white around the drawing, in pixels."""
        self._frame, self._edge = frame, edge
        self._inside: list[str] = []
        self._outside: list[str] = []
        #: How far the drawing reaches left of the frame, above it and below it.
        self._left = self._top = self._bottom = 0.0

    @property
    def margins(self) -> Margins:
        # The last tick's figure may stand out on the right.
        edge = self._edge
        return Margins(self._left + edge, self._top + edge, 6 + edge, self._bottom + edge)

    def draw(self, layers: Iterable[Primitive]) -> None:
        for layer in layers:
            if isinstance(layer, Lines):
                shapes = self._lines(layer)
            elif isinstance(layer, Symbols):
                pixels = self._frame.to_pixels(layer.places).tolist()
                shapes = [
                    _mark(x, y, look) for (x, y), look in zip(pixels, layer.looks, strict=True)
                ]
            else:
                shapes = _texts(layer)
            self._inside.append(_element("g", "".join(shapes), data_layer=layer.name))

    def _lines(self, layer: Lines) -> list[str]:
        style = layer.style
        stroke: dict[str, Any] = {
            "stroke_width": style["width"],
            "stroke_opacity": style["opacity"],
            "stroke_dasharray": " ".join(map(str, style["dash"])) or "none",
            "fill_opacity": style["fill"],
        }
        return [
            _line(self._frame.to_pixels(path.points), path.colour, fill=path.colour, **stroke)
            for path in layer.paths
        ]

    def axes(self) -> None:
        frame, add = self._frame, self._outside.append
        width, height = frame.width, frame.height
        add(_element("rect", width=width, height=height, fill="none", stroke=FAINT))
        # The same count for each pixel gives both axes the same step.
        for value, text in _ticks(frame.x, max(width / 80, 2)):
            x = frame.to_pixels(np.array([value, 0]))[0]
            add(_line([[x, height], [x, height + 4]], FAINT))
            add(_text(text, x, height + 12, SIZE, GREY, "center"))
        for value, text in _ticks(frame.y, max(height / 80, 2)) if frame.y_title else ():
            y = frame.to_pixels(np.array([0, value]))[1]
            add(_line([[-4, y], [0, y]], FAINT) + _text(text, -6, y, SIZE, GREY, "right"))
        for text, x, y, align, upright in frame.title_words:
            if upright:
                add(_text(text, -y, x, SIZE, INK, align, transform="rotate(-90)"))
            else:
                add(_text(text, x, y, SIZE, INK, align))
        self._left, self._bottom = frame.title_room

    def legend(self, entries: Iterable[LegendItem]) -> None:
        """Above the frame."""
        start, room = self._text_span()
        x, line, placed = 0.0, 0, []
        for text, look in entries:
            width = text_width(text, SIZE) + 14
            if x and x + width > room:
                x, line = 0, line + 1
            placed.append((start + x, line, text, look))
            x += width + 14
        self._top += 16 * (line + 1) + 3
        for x, line, text, look in placed:
            y = 16 * line + 8 - self._top
            self._outside += [_mark(x + 5, y, look), _text(text, x + 14, y, SIZE, INK)]

    def title(self, text: str | None, size: float = 15) -> None:
        """Above all else."""
        start, room = self._text_span()
        # Bold letters are wider.
        lines = wrapped(printable(text or ""), 1.1 * size, room)
        self._top += 1.35 * size * len(lines)
        for n, line in enumerate(lines):
            y = size * (1.35 * n + 0.55) - self._top
            self._outside.append(_text(line, start, y, size, INK, font_weight="bold"))

    def notes(self, notes: Sequence[str]) -> None:
        """Below all else."""
        start, room = self._text_span()
        for n, line in enumerate(wrapped(" ".join(notes), SIZE, room)):
            self._bottom += 14 if n else 20
            y = self._frame.height + self._bottom - 7
            self._outside.append(_text(line, start, y, SIZE, GREY))

    def _text_span(self) -> tuple[float, float]:
        """The start and the length of lines of text. A narrow frame cannot spare its margin."""
        start = 0 if self._frame.width > 500 else -self._left
        return start, self._frame.width - start

    def finished(
        self, size: tuple[float, float] | None = None, millimetres_per_pixel: float | None = None
    ) -> str:
        """The document. A `size` in pixels pads it, and `millimetres_per_pixel` sizes it."""
        (left, top, right, bottom), frame = self.margins, self._frame
        width, height = size or (left + frame.width + right, top + frame.height + bottom)
        box = {"x": -left, "y": -top, "width": width, "height": height}
        inside = f"M0 0H{frame.width}V{frame.height}H0z"
        surround = "M{x} {y}h{width}v{height}H{x}z".format(**box) + inside
        content = [
            _element("rect", fill="white", **box),
            *self._inside,
            # A white surround hides what leaves the frame. Clipping takes twice as long to draw.
            _element("path", d=surround, fill="white", fill_rule="evenodd"),
            *self._outside,
        ]
        scale, unit = (millimetres_per_pixel, "mm") if millimetres_per_pixel else (1, "")
        return _element(
            "svg",
            "".join(content),
            xmlns="http://www.w3.org/2000/svg",
            width=f"{width * scale:.6g}{unit}",
            height=f"{height * scale:.6g}{unit}",
            viewBox=" ".join(f"{each:.7g}" for each in box.values()),
            font_family=FONT,
            stroke_linejoin="round",
        )


def by_mime_type(svg: str) -> dict[str, bytes | str]:
    """A PNG if one can be made: JupyterLab hides the SVG of a notebook that it does not trust."""
    if find_spec("vl_convert") is None:
        return {"image/svg+xml": svg}
    return {"image/png": _png_of(svg)}


@lru_cache(maxsize=4)
def _png_of(svg: str) -> bytes:
    """A cell that runs again mostly draws the same picture, and converting it is the slow part."""
    import vl_convert

    return vl_convert.svg_to_png(svg)


def _element(name: str, content: str = "", /, **attributes: Any) -> str:
    written = (
        f'{key.replace("_", "-")}="{round(value, 2) if isinstance(value, float) else value}"'
        for key, value in attributes.items()
    )
    return f"<{name} {' '.join(written)}>{content}</{name}>"


def _points(pixels: Any) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in np.asarray(pixels).tolist())


def _line(pixels: Any, colour: str, fill: str = "none", **style: Any) -> str:
    return _element("polyline", points=_points(pixels), fill=fill, stroke=colour, **style)


def _mark(x: float, y: float, look: Look) -> str:
    paint: dict[str, Any] = {"fill": look.fill, "fill_opacity": look.opacity}
    if look.edge_width:
        paint |= {"stroke": look.edge, "stroke_width": look.edge_width}
        paint["stroke_opacity"] = look.opacity
    if look.shape == "circle":
        return _element("circle", cx=x, cy=y, r=look.radius, **paint)
    turn = np.exp(1j * np.radians(look.angle))
    corners = complex(x, y) + look.radius * turn * _CORNERS[look.shape]
    return _element("polygon", points=_points(corners.view(float).reshape(-1, 2)), **paint)


def _texts(layer: Texts) -> list[str]:
    halo = {"stroke": "white", "stroke_width": 3, "paint_order": "stroke"} if layer.halo else {}
    texts = []
    for label in layer.labels:
        style: dict[str, Any] = {"fill_opacity": label.opacity, **halo}
        style |= {"font_weight": "bold"} if label.bold else {}
        style |= {"font_style": "italic"} if label.italic else {}
        lines = label.text.split("\n")
        for n, line in enumerate(lines):
            y = label.at[1] + LINE_HEIGHT * (n - (len(lines) - 1) / 2)
            texts.append(_text(line, label.at[0], y, SIZE, label.colour, label.align, **style))
    return texts


def _text(
    text: str, x: float, y: float, size: float, colour: str, align: str = "left", **style: Any
) -> str:
    """Its middle is at the height `y`."""
    place = {"x": x, "y": y + 0.35 * size, "text_anchor": _ANCHORS[align]}
    return _element("text", escape(text), **place, font_size=size, fill=colour, **style)


def _ticks(domain: tuple[float, float], count: float) -> list[tuple[float, str]]:
    """About so many round values, each as it is written."""
    rough = (domain[1] - domain[0]) / count
    steps: Vector = 10.0 ** np.floor(np.log10(rough)) * np.array([1, 2, 5, 10])
    step = steps[np.abs(np.log(steps / rough)).argmin()]
    places = max(0, -int(np.floor(np.log10(step) + 1e-9)))
    values = step * np.arange(int(np.ceil(domain[0] / step)), int(np.floor(domain[1] / step)) + 1)
    return [(value, f"{value:.{places}f}".replace("-", "−")) for value in values.tolist()]
