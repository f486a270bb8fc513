"""A chart written straight as SVG, for when Altair and Vega would take too long to start."""

from collections.abc import Iterable, Sequence
from html import escape
from importlib.util import find_spec
from typing import Any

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

_LEFT, _EDGE = 64, 12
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


class Svg:
    """Each call draws over what was drawn before. Places are in data coordinates."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._inside: list[str] = []
        self._outside: list[str] = []
        #: How far the drawing reaches above and below the frame's top, in pixels.
        self._top, self._bottom = 0.0, float(frame.height)

    def draw(self, layers: Iterable[Primitive]) -> None:
        for layer in layers:
            if isinstance(layer, Lines):
                shapes = self._lines(layer)
            elif isinstance(layer, Symbols):
                pixels = self._frame.to_pixels(layer.places).tolist()
                shapes = [_mark(*at, look) for at, look in zip(pixels, layer.looks, strict=True)]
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
        add(_line([[0, height], [width, height]], FAINT))
        for value, text in _ticks(frame.x, width // 80):
            x = frame.to_pixels(np.array([value, 0]))[0]
            add(_line([[x, height], [x, height + 5]], FAINT))
            add(_text(text, x, height + 13, 11, GREY, "center"))
        add(_text(frame.x_title, width / 2, height + 33, 12, INK, "center"))
        self._bottom += 44
        if frame.y_title:
            add(_line([[0, 0], [0, height]], FAINT))
            for value, text in _ticks(frame.y, height // 60):
                y = frame.to_pixels(np.array([0, value]))[1]
                add(_line([[-5, y], [0, y]], FAINT) + _text(text, -7, y, 11, GREY, "right"))
            add(_text(frame.y_title, -height / 2, -48, 12, INK, "center", transform="rotate(-90)"))

    def legend(self, entries: Iterable[LegendItem]) -> None:
        """Above the frame."""
        x, line, placed = 0.0, 0, []
        for text, look in entries:
            width = text_width(text, 12) + 28
            if x and x + width > self._frame.width:
                x, line = 0, line + 1
            placed.append((x, line, text, look))
            x += width
        self._top -= 17 * (line + 1) + 4
        for x, line, text, look in placed:
            y = self._top + 17 * line + 8
            self._outside += [_mark(x + 5, y, look), _text(text, x + 14, y, 12, INK)]

    def finished(self, title: str | None, notes: Sequence[str] = ()) -> str:
        """The document, under a title and over its notes."""
        width, height = self._frame.width, self._frame.height
        heading = wrapped(printable(title or ""), 15, width)
        caption = wrapped(" ".join(notes), 11, width)
        top, bottom = self._top - 19 * len(heading) - 4, self._bottom + 14 * len(caption) + _EDGE
        texts = [
            *(
                _text(t, 0, top + 19 * n + 8, 15, INK, font_weight="bold")
                for n, t in enumerate(heading)
            ),
            *(_text(t, 0, self._bottom + 14 * n + 12, 11, GREY) for n, t in enumerate(caption)),
        ]
        box = {"x": -_LEFT, "y": top - _EDGE, "width": _LEFT + width + 2 * _EDGE}
        box["height"] = bottom - box["y"]
        surround = "M{x} {y}h{width}v{height}H{x}z".format(**box) + f"M0 0H{width}V{height}H0z"
        content = [
            _element("rect", fill="white", **box),
            *self._inside,
            # A white surround hides what leaves the frame. Clipping takes twice as long to draw.
            _element("path", d=surround, fill="white", fill_rule="evenodd"),
            *self._outside,
            *texts,
        ]
        return _element(
            "svg",
            "".join(content),
            xmlns="http://www.w3.org/2000/svg",
            width=box["width"],
            height=box["height"],
            viewBox=" ".join(map(str, box.values())),
            font_family=FONT,
            stroke_linejoin="round",
        )


def by_mime_type(svg: str) -> dict[str, bytes | str]:
    """A PNG if one can be made: JupyterLab hides the SVG of a notebook that it does not trust."""
    if find_spec("vl_convert") is None:
        return {"image/svg+xml": svg}
    import vl_convert

    return {"image/png": vl_convert.svg_to_png(svg)}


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
    text: str, x: float, y: float, size: int, colour: str, align: str = "left", **style: Any
) -> str:
    """Its middle is at the height `y`."""
    place = {"x": x, "y": y + 0.35 * size, "text_anchor": _ANCHORS[align]}
    return _element("text", escape(text), **place, font_size=size, fill=colour, **style)


def _ticks(domain: tuple[float, float], count: int) -> list[tuple[float, str]]:
    """About so many round values, each as it is written."""
    rough = (domain[1] - domain[0]) / count
    steps: Vector = 10.0 ** np.floor(np.log10(rough)) * np.array([1, 2, 5, 10])
    step = steps[np.abs(np.log(steps / rough)).argmin()]
    places = max(0, -int(np.floor(np.log10(step) + 1e-9)))
    values = step * np.arange(int(np.ceil(domain[0] / step)), int(np.floor(domain[1] / step)) + 1)
    return [(value, f"{value:.{places}f}".replace("-", "−")) for value in values.tolist()]
