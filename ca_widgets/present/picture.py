"""A widget's picture, for a notebook that is read without a kernel.

Every display of a widget waits for it, so it does without Altair and Vega.
"""

from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.drawing.svg import Svg, by_mime_type
from ca_widgets.present.map.layout import lay_out
from ca_widgets.present.view import View

_MOST_POINTS = 2000


def map_picture(revision: Revision, view: View) -> dict[str, bytes | str]:
    """The map of `plot.map`, with few enough points to be drawn on every display."""
    layout = lay_out(revision, view, _MOST_POINTS)
    svg = Svg(layout.frame)
    svg.axes()
    svg.draw(layout.layers)
    svg.legend(layout.legend)
    return by_mime_type(svg.finished(core_of(revision).title, layout.notes))
