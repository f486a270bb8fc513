"""The map of the rows and the columns."""

import inspect
from dataclasses import replace
from typing import Any

import altair as alt

from ca_widgets.analysis.dimensions import Dims
from ca_widgets.analysis.internal import core_of, revision_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.charts.layers import stacked
from ca_widgets.present.charts.primitives import chart_layers
from ca_widgets.present.drawing.frame import pixels
from ca_widgets.present.map.framing import Size
from ca_widgets.present.map.layout import WIDTH, lay_out
from ca_widgets.present.map.plotted import MOST_POINTS, without_multitude
from ca_widgets.present.view import MAP_OPTIONS, view_of


def map(
    result: Analysis | Revision,
    scaling: str = "symmetric",
    dims: Dims = None,
    *,
    width: int = WIDTH,
    height: int | None = None,
    **options: Any,
) -> alt.LayerChart:
    """The map of an analysis, or of a revision with the trails of its points.

    One unit has the same length on both axes. The first two of `dims` make the map; a single one
    makes a one-dimensional map. The sets are called "rows" and "columns": `join`, `ellipses` and
    `hide` name them, and `fade` ("cos2" or "contribution"), `min_cos2`, `min_contribution` and
    `magnify` take one value for both or a mapping by set. `ellipses=True` chooses the sets that
    have them. `zoom` is (left, right, bottom, top).
    `label_offsets` gives, by set and label, pixels right and down from the point. `height` suits
    the points unless it is given. For a size in millimetres, use `Explorer.save_figure`.

    `title`, `axis_names`, `set_names` and `labels` give the map your own words, and `title=""`
    removes the title. `colors` sets the colour of a set or a group, and `palette="grey"` is for
    print.

    `color_by` gives the points of one set groups: it is a variable's name, a Series, a mapping or a
    clustering. Each has a mean point and, by `outlines`, a concentration ellipse or a hull.

    A set of more than 20,000 points is thinned, and a note under the map says so. That many
    individuals are left out instead, unless they are coloured or selected.

    >>> import ca_widgets as caw
    >>> chart = caw.plot.map(caw.ca(caw.datasets.doctorates()), join="columns", flip=1)
    >>> chart.width
    640
    """
    revision = revision_of(result, "plot.map")
    view = view_of(core_of(revision), dims=dims, scaling=scaling, **options)
    size = Size(pixels("width", width), None if height is None else pixels("height", height))
    layout = lay_out(revision, without_multitude(revision, view), MOST_POINTS, size)
    frame = replace(layout.frame, own_titles=not layout.frame.has_plain_titles)
    layers = chart_layers(frame, layout.layers, layout.legend)
    lower = max(frame.title_room[1] - 36, 0)
    return stacked(layers, frame.width, frame.height, layout.title, layout.notes, lower)


def _shown_default(default: Any) -> Any:
    return default if isinstance(default, bool | str) else None


def _with_options(signature: inspect.Signature) -> inspect.Signature:
    """A keyword for each option of a view, so that help and completion list them."""
    *named, rest = signature.parameters.values()
    options = [
        inspect.Parameter(name, rest.KEYWORD_ONLY, default=_shown_default(each.default))
        for name, each in MAP_OPTIONS.items()
        if name not in signature.parameters
    ]
    return signature.replace(parameters=[*named, *options])


map.__signature__ = _with_options(inspect.signature(map))  # type: ignore[attr-defined]
