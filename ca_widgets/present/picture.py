"""The map as a PNG, for a notebook that is read without a kernel."""

import vl_convert

from ca_widgets.analysis.revision import Revision
from ca_widgets.present.charts.map import draw_map
from ca_widgets.present.view import View

_MOST_POINTS = 2000


def picture(revision: Revision, view: View) -> bytes:
    """The map of `plot.map`, with few enough points to be drawn on every display."""
    chart = draw_map(revision, view, most=_MOST_POINTS)
    return vl_convert.vegalite_to_png(chart.to_dict(validate=False))
