"""The words on a map's axes. js/src/map/wording.ts has the browser's twin."""

from ca_widgets.analysis.internal import core_of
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
    if not (core.method.of_records and core.method.has_shares):
        return titles
    inertia = analysis.inertia
    author = next(
        (name for name in ("Greenacre", "Benzécri") if f"{name} percent" in inertia), None
    )
    if author is None or (inertia[f"{author} percent"] - inertia["percent"]).abs().max() < 1e-9:
        return titles
    return [
        f"{title.removesuffix(')')}; {author}-corrected {percent:.1f}%)"
        for title, percent in zip(titles, inertia[f"{author} percent"], strict=False)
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
