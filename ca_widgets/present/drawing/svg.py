"""A chart written straight as SVG, for when Altair and Vega would take too long to start."""

from collections.abc import Iterable, Sequence
from html import escape
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np

from ca_widgets.present.drawing.frame import FAINT, GREY, INK, Frame, Path
from ca_widgets.present.drawing.labels import LINE_HEIGHT, SIZE, PlacedLabel
from ca_widgets.present.drawing.text import FONT, text_width, wrapped
from ca_widgets.present.words import printable
from ca_widgets.tables.table import Matrix, Vector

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
}


class Look(NamedTuple):
    shape: str
    radius: float
    colour: str
    hollow: bool = False
    opacity: float = 1


class Svg:
    """Each call draws over what was drawn before. Places are in data coordinates."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._inside: list[str] = []
        self._outside: list[str] = []
        #: How far the drawing reaches above and below the frame's top, in pixels.
        self._top, self._bottom = 0.0, float(frame.height)

    def lines(
        self,
        paths: Iterable[Path],
        strokeWidth: float = 1,
        opacity: float = 1,
        strokeDash: Sequence[int] = (),
    ) -> None:
        """The keywords are Vega's."""
        style = {"stroke_width": strokeWidth, "stroke_opacity": opacity}
        dashes = " ".join(map(str, strokeDash)) or "none"
        for path in paths:
            pixels = self._frame.to_pixels(path.points)
            self._inside.append(_line(pixels, path.colour, stroke_dasharray=dashes, **style))

    def marks(self, places: Matrix, looks: Iterable[Look]) -> None:
        pixels = self._frame.to_pixels(places).tolist()
        self._inside += [_mark(x, y, look) for (x, y), look in zip(pixels, looks, strict=True)]

    def labels(self, labels: Iterable[PlacedLabel | None], halo: bool = False) -> None:
        for label in filter(None, labels):
            if label.leader is not None:
                self._inside.append(_line(label.leader, label.colour, stroke_width=0.7))
            style: dict[str, Any] = {"fill_opacity": label.opacity}
            style |= {"font_weight": "bold"} if label.bold else {}
            style |= {"stroke": "white", "stroke_width": 3, "paint_order": "stroke"} if halo else {}
            lines = label.text.split("\n")
            for n, line in enumerate(lines):
                y = label.at[1] + LINE_HEIGHT * (n - (len(lines) - 1) / 2)
                text = _text(line, label.at[0], y, SIZE, label.colour, label.align, **style)
                self._inside.append(text)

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

    def legend(self, entries: Iterable[tuple[str, Look]]) -> None:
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


def _line(pixels: Any, colour: str, **style: Any) -> str:
    return _element("polyline", points=_points(pixels), fill="none", stroke=colour, **style)


def _mark(x: float, y: float, look: Look) -> str:
    shape, radius, colour, hollow, opacity = look
    paint: dict[str, Any] = {"fill": colour, "fill_opacity": opacity}
    if hollow:
        paint = {"fill": "white", "stroke": colour, "stroke_width": 1.4, "stroke_opacity": opacity}
    if shape == "circle":
        return _element("circle", cx=x, cy=y, r=radius, **paint)
    corners = complex(x, y) + radius * _CORNERS[shape]
    return _element("polygon", points=_points(corners.view(float).reshape(-1, 2)), **paint)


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
