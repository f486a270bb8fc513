"""The words on a map's axes. js/src/map/wording.ts has the browser's twin."""

import numpy as np

from ca_widgets.analysis.internal import core_of, corrected_percentages
from ca_widgets.analysis.result import Analysis
from ca_widgets.present.drawing.frame import AxisTitle
from ca_widgets.present.map.plane import turned_title
from ca_widgets.present.view import View
from ca_widgets.present.words import dimension_title


def dimension_titles(analysis: Analysis) -> list[str]:
    """Such as 'Dimension 1 (9.9%; Greenacre-corrected 55.5%)'.

    The raw percentages of a multiple analysis understate what its map shows.
    """
    core = core_of(analysis)
    titles = [dimension_title(core, dim) for dim in range(1, len(core.singular) + 1)]
    if (corrected := corrected_percentages(analysis)) is None:
        return titles
    author, percentages = corrected
    # The adjusted method's own percentages are Greenacre's already.
    if np.allclose(list(percentages)[: len(titles)], 100 * core.singular**2 / core.total_inertia):
        return titles
    return [
        f"{title.removesuffix(')')}; {author}-corrected {percent:.1f}%)"
        for title, percent in zip(titles, percentages, strict=False)
    ]


def axis_titles(analysis: Analysis, view: View) -> list[AxisTitle]:
    """Of the map's axes. One that is turned is no dimension, and has none of its names."""
    usual, titles = dimension_titles(analysis), []
    for axis, dim in enumerate(view.dims[:2]):
        if turned := turned_title(core_of(analysis), view, axis):
            titles.append(AxisTitle(turned))
            continue
        given = view.axis_names.get(dim, "")
        words = (given, "", "") if isinstance(given, str) else ("", *given)[-3:]
        name, low, high = words
        if dim in view.flip:
            low, high = high, low
        text = f"{name} · {usual[dim - 1]}" if name else usual[dim - 1]
        titles.append(AxisTitle(text, low and f"← {low}", high and f"{high} →"))
    return titles
