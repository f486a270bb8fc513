"""The dendrogram of a clustering."""

from typing import Any

import altair as alt
import numpy as np

from ca_widgets.analysis.core import Core, Side
from ca_widgets.analysis.groups.clustering import Clustering, cluster, hierarchy_of, summary_of
from ca_widgets.analysis.groups.ward import Tree
from ca_widgets.analysis.internal import core_of, revision_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import whole_number
from ca_widgets.present.charts.layers import given, lines, marks, stacked, tooltips
from ca_widgets.present.colouring import PALETTES
from ca_widgets.present.drawing.frame import GREY, INK, Frame, Path, pixels
from ca_widgets.present.drawing.text import FONT
from ca_widgets.present.source import anonymous
from ca_widgets.present.words import printable
from ca_widgets.tables.table import Positions

_STEP = 15


def tree(
    clusters: Clustering | Analysis | Revision,
    *,
    most: int = 30,
    width: int = 440,
    height: int | None = None,
    title: str | None = None,
) -> alt.LayerChart:
    """The top of a clustering's tree, down to `most` branches, with the cut as a dashed line.

    An analysis or a revision stands for `cluster(result)`.

    >>> import ca_widgets as caw
    >>> caw.plot.tree(caw.cluster(caw.ca(caw.datasets.authors()), 4)).width
    440
    """
    if not isinstance(clusters, Clustering):
        clusters = cluster(revision_of(clusters, "plot.tree"))
    hierarchy, count = hierarchy_of(clusters), clusters.count
    core, side, whole = core_of(hierarchy.revision), hierarchy.side, hierarchy.tree
    top = whole.top(whole_number("most", most, 2, 500))
    leaves, place = len(top.parents), _places(top)
    width = pixels("width", width)
    height = max(_STEP * leaves, 100) if height is None else pixels("height", height)
    frame = Frame(width, height, (0, 1.03 * top.gains[1]), (leaves - 0.4, -0.6), "Inertia", None)

    palette = PALETTES[side]
    homes = Tree(np.arange(leaves), top.parents, top.gains).cut(min(count, leaves))
    colours = [palette[home % len(palette)] for home in homes]
    # Going up from the leaves, each cluster's branch ends at the last merge that it has had.
    ends, paths, roots = np.column_stack([np.zeros(leaves), place]), [], []
    for child in range(leaves - 1, 0, -1):
        if child == count - 1:
            roots = ends[:count].tolist()
        parent, gain = top.parents[child], top.gains[child]
        for own in (parent, child):
            joint = [gain, (ends[parent, 1] + ends[child, 1]) / 2]
            colour = colours[own] if child >= count else GREY
            paths.append(Path(np.array([ends[own], [gain, ends[own, 1]], joint]), colour))
        ends[parent] = joint
    layers = lines(frame, paths, strokeWidth=1.5, description="Branches")

    text: dict[str, Any] = {"font": FONT, "baseline": "middle"}
    notes = summary_of(clusters)
    if roots:
        level = (top.gains[count - 1] + np.append(whole.gains, 0)[count]) / 2
        cut = Path(np.array([[level, frame.y[0]], [level, frame.y[1]]]), INK)
        layers += lines(frame, [cut], strokeWidth=1, strokeDash=[4, 3], description="Cut")
        badges: list[dict[Any, Any]] = [
            {"x": level, "y": y, "colour": colours[own], "cluster": own + 1, **size}
            for own, ((_, y), size) in enumerate(
                zip(roots, clusters.sizes.to_dict("records"), strict=True)
            )
        ]
        tooltip = tooltips(cluster="d", points=",d", mass=".1%")
        layers += [
            marks(badges)
            .mark_point(size=260, fill="white", opacity=1, strokeWidth=1.5)
            .encode(**frame.channels(), stroke=given("colour"), tooltip=tooltip),
            marks(badges)
            .mark_text(**text, color=INK, fontSize=10, fontWeight="bold", dy=0.5)
            .encode(**frame.channels(), text="cluster:N"),
        ]
    else:
        notes.append(f"The cut lies below these {leaves} branches.")

    names = [
        {"x": 0, "y": y, "name": _name(core, side, np.flatnonzero(top.leaves == leaf))}
        for leaf, y in enumerate(place.tolist())
    ]
    size = min(12.0, height / leaves)
    layers.append(
        marks(names)
        .mark_text(**text, color=INK, fontSize=size, align="right", dx=-5)
        .encode(**frame.channels(), text="name:N")
    )
    return stacked(layers, width, height, core.title if title is None else title, notes)


def _places(top: Tree) -> Positions:
    """Each leaf's line. A cluster splits off just beneath its parent, so no branches cross."""
    order = [0]
    for child, parent in enumerate(top.parents.tolist()[1:], 1):
        order.insert(order.index(parent) + 1, child)
    return np.argsort(order)


def _name(core: Core, side: Side, members: Positions) -> str:
    """A branch is named for its heaviest point."""
    points, rest = core.point_set(side), len(members) - 1
    if rest and anonymous(core, side):
        return f"{len(members):,} {core.names[side]}"
    chief = printable(points.labels[members[np.argmax(points.mass[members])]], 36)
    return (
        f"{chief} and {rest:,} more" if rest else f"No. {chief}" if anonymous(core, side) else chief
    )
