"""A widget's picture, for a notebook that is read without a kernel.

Every display of a widget waits for it, so it does without Altair and Vega.
"""

from collections.abc import Iterator

import numpy as np

from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.colouring import PALETTES
from ca_widgets.present.drawing.frame import INK, zero_paths
from ca_widgets.present.drawing.svg import Look, Svg, by_mime_type
from ca_widgets.present.map.layout import lay_out
from ca_widgets.present.map.marks import Marks
from ca_widgets.present.map.style import STROKES, shape_of
from ca_widgets.present.view import View
from ca_widgets.tables.table import Positions

_MOST_POINTS = 2000


def map_picture(revision: Revision, view: View) -> dict[str, bytes | str]:
    """The map of `plot.map`, with few enough points to be drawn on every display."""
    layout = lay_out(revision, view, _MOST_POINTS)
    svg = Svg(layout.frame)
    svg.axes()
    svg.lines(zero_paths(layout.frame))
    for kind, paths in layout.lines.items():
        svg.lines(paths, **STROKES[kind])
    for each, some in layout.followed:
        ghosts = (look._replace(opacity=0.22) for look in _looks(each, some))
        svg.marks(each.plotted.start[some], ghosts)
    for each in layout.marks:
        chosen = each.seen[each.plotted.selected[each.seen]]
        rings = (Look("circle", radius + 3.5, INK, True) for radius in each.radius[chosen].tolist())
        svg.marks(each.plotted.at[chosen], rings)
        # Drawn last, a strong mark stays in sight on a crowd.
        order = each.seen[np.argsort(each.opacity[each.seen], kind="stable")]
        svg.marks(each.plotted.at[order], _looks(each, order))
    for mean in layout.means:
        look = Look(shape_of(mean.side, mean.code), 7, mean.colour)
        svg.marks(mean.at[None].repeat(2, axis=0), [look._replace(radius=8.3, colour=INK), look])
    svg.labels(layout.labels, halo=layout.crowded)
    svg.legend(
        (each.plotted.colouring.legend[entry]["text"], _entry_look(each, entry))
        for each in layout.marks
        for entry in np.unique(each.plotted.colouring.entries[each.plotted.drawn])
    )
    return by_mime_type(svg.finished(core_of(revision).title, layout.notes))


def _entry_look(each: Marks, number: int) -> Look:
    side, entry = each.plotted.side, each.plotted.colouring.legend[number]
    shape = shape_of(side, entry.get("group", -1))
    return Look(shape, 4.2, PALETTES[side][entry["colour"]], entry["hollow"])


def _looks(each: Marks, some: Positions) -> Iterator[Look]:
    figures = each.plotted.colouring.entries, each.radius, each.opacity
    for entry, radius, opacity in zip(*(values[some].tolist() for values in figures), strict=True):
        yield _entry_look(each, entry)._replace(radius=radius, opacity=opacity)
