"""A map written straight as SVG: a widget's picture, and a figure of a given size.

Every display of a widget waits for its picture, so these do without Altair and Vega.
"""

import os
import re
from pathlib import Path
from typing import Any

from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError, quote
from ca_widgets.present.drawing.fonts import warn_of_lacking
from ca_widgets.present.drawing.labels import SIZE
from ca_widgets.present.drawing.svg import Margins, Svg, by_mime_type
from ca_widgets.present.files import write_atomically
from ca_widgets.present.map.framing import Size
from ca_widgets.present.map.layout import WIDTH, MapLayout, lay_out
from ca_widgets.present.map.plotted import MOST_POINTS, without_multitude
from ca_widgets.present.map.sizes import FIGURES, FigureSize, Trim, checked_size
from ca_widgets.present.view import View

_MOST_POINTS = 2000
_MM_PER_INCH, _POINTS_PER_INCH = 25.4, 72


def map_picture(revision: Revision, view: View) -> dict[str, bytes | str]:
    """The map of `plot.map`, with few enough points to be drawn on every display."""
    return by_mime_type(_drawn(lay_out(revision, view, _MOST_POINTS, Size(WIDTH))).finished())


def save_figure(
    path: str | os.PathLike[str],
    revision: Revision,
    view: View,
    size: Any,
    font_size: Any = None,
    notes: bool = True,
) -> str | None:
    """Returns the notes, if they are left out of the figure."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"A figure needs the path of a file, not a {type(path).__name__}.")
    kind, page = Path(path).suffix.lower(), checked_size(size, font_size)
    if kind not in (".svg", ".png", ".pdf"):
        raise InputError(f"Cannot write {quote(Path(path).name)}. End it in .svg, .png or .pdf.")
    svg, layout = _figure(revision, without_multitude(revision, view), page, notes)
    write_atomically(path, svg if kind == ".svg" else _converted(svg, kind, page["width"]))
    return None if notes else " ".join(layout.notes)


def _figure(revision: Revision, view: View, page: FigureSize, notes: bool) -> tuple[str, MapLayout]:
    """The words around a frame depend on its size, and take their room from it. So it is laid out
    again until they fit, and made taller if its height is free and some labels lack room."""
    mm_per_pixel = page["font_size"] / SIZE * _MM_PER_INCH / _POINTS_PER_INCH
    width = page["width"] / mm_per_pixel
    height = page["height"] and page["height"] / mm_per_pixel
    trim = FIGURES["trims"][1 if width > FIGURES["large"] else 0]
    # To begin with, the room of a single line of title beside the frame.
    margins, tall = Margins(55 + trim["edge"], 0, 6 + trim["edge"], 0), False
    while True:
        across = int(width - margins.left - margins.right)
        up = int(FIGURES["shares"][1] * across) if tall else None
        if height:
            up = int(height - margins.top - margins.bottom)
        if min(across, across if up is None else up) < FIGURES["least_frame"]:
            raise InputError(
                "The title, legend and notes leave the map no room at this size. Choose a larger "
                "size or a smaller font_size, or leave out the notes."
            )
        layout = lay_out(revision, view, MOST_POINTS, Size(across, up, FIGURES["shares"]))
        svg = _drawn(layout, notes, trim)
        needed = Margins(*map(max, margins, svg.margins))
        if up is None and not layout.all_labelled and layout.frame.y_title:
            tall = True
        elif needed.left == margins.left and (not height or needed == margins):
            whole = svg.margins.top + layout.frame.height + svg.margins.bottom
            return svg.finished((width, height or whole), mm_per_pixel), layout
        margins = needed


def _drawn(layout: MapLayout, notes: bool = True, trim: Trim = FIGURES["trims"][0]) -> Svg:
    svg = Svg(layout.frame, trim["edge"])
    svg.axes()
    svg.draw(layout.layers)
    svg.legend(layout.legend)
    svg.title(layout.title, trim["title"])
    svg.notes(layout.notes if notes else layout.key)
    return svg


def _converted(svg: str, kind: str, millimetres: float) -> bytes:
    try:
        import vl_convert
    except ImportError:
        raise InputError(
            "PNG and PDF need vl-convert. Run pip install vl-convert-python, or save as SVG."
        ) from None
    warn_of_lacking(svg, kind[1:].upper())
    if kind == ".pdf":
        return vl_convert.svg_to_pdf(_in_points(svg))
    # Line art needs 600 dots to the inch in print, and a slide 4K.
    return vl_convert.svg_to_png(_in_points(svg), ppi=288 if millimetres > 180 else 600)


def _in_points(svg: str) -> str:
    """The converter takes a pixel for a point, and so would enlarge a size in millimetres."""

    def points(size: re.Match[str]) -> str:
        return f'="{float(size[1]) / _MM_PER_INCH * _POINTS_PER_INCH:.4f}"'

    return re.sub(r'="([\d.]+)mm"', points, svg, count=2)
