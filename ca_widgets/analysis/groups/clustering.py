"""Ward's clustering of the rows or the columns, and its result."""

from dataclasses import dataclass, replace
from functools import cached_property
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Side
from ca_widgets.analysis.dimensions import Dims, checked_dims
from ca_widgets.analysis.groups.description import describe
from ca_widgets.analysis.groups.kmeans import (
    centres_of,
    consolidated,
    distinct_points,
    small_clusters,
    squared_offsets,
)
from ca_widgets.analysis.groups.membership import Grouping, Partition, check_side
from ca_widgets.analysis.groups.ward import Tree, ward
from ca_widgets.analysis.internal import core_of, revision_of
from ca_widgets.analysis.points import html_table
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError, whole_number
from ca_widgets.tables.table import Matrix, Vector

#: Up to this many distinct points, the tree is exact.
MOST_EXACT = 10_000
#: The tree of more points than that starts from this many k-means centres.
CENTRES = 1000
#: The most clusters that are chosen without being asked for.
MOST_CHOSEN = 10
#: How many members of each cluster are listed as typical of it.
_TYPICAL = 5


@dataclass(frozen=True, eq=False)
class Hierarchy:
    """All of a clustering that does not depend on the cut."""

    revision: Revision
    side: Side
    dims: tuple[int, ...]
    #: Its `leaves` are of the active points.
    tree: Tree
    #: The inertia within each leaf, if the leaves are k-means clusters; otherwise empty.
    within_leaves: Vector


class Clustering(Partition):
    """The result of `cluster`. Clusters are numbered from 1, and every attribute gives a copy."""

    def __init__(self, hierarchy: Hierarchy, count: int | None, consolidate: bool) -> None:
        core, side, tree = core_of(hierarchy.revision), hierarchy.side, hierarchy.tree
        self._hierarchy, self._chosen, self._consolidate = hierarchy, count is None, consolidate
        self._count = _where_gains_drop(tree.gains[1:]) if count is None else count
        if self._count > len(tree.parents):
            what = "k-means centres" if len(hierarchy.within_leaves) else "distinct points"
            raise InputError(
                f"The {core.names[side]} make only {len(tree.parents):,} {what} on these "
                f"dimensions, too few for {self._count:,} clusters. Ask for fewer."
            )
        self._points = core.point_set(side)
        self._codes = tree.cut(self._count)
        if consolidate:
            self._codes = consolidated(self._cloud(), self._points.weight, self._codes, self._count)
        placed = len(core.supplements[side].labels) if side in core.supplements else 0
        codes = np.append(self._codes, np.full(placed, -1))
        groups = pd.Categorical.from_codes(codes, self._index().rename(None))
        super().__init__(core, Grouping(side, groups, "cluster"))

    @property
    def count(self) -> int:
        """The number of clusters."""
        return self._count

    @property
    def labels(self) -> pd.Series:
        """Each active point's cluster."""
        return pd.Series(self._codes + 1, self._points.labels.copy(), name="cluster")

    @property
    def gains(self) -> pd.Series:
        """The inertia of each merge, largest first. They sum to the inertia that was clustered.

        Identical points are one from the start. A k-means centre counts as a single merge.
        """
        gains = np.sort(np.append(self._hierarchy.tree.gains[1:], self._hierarchy.within_leaves))
        return pd.Series(gains[::-1], pd.RangeIndex(1, len(gains) + 1, name="split"), name="gain")

    @property
    def between(self) -> float:
        """The share of the inertia on these dimensions that lies between the clusters."""
        centres, mass, _ = self._spread
        offsets = centres - mass @ centres / mass.sum()
        return min(float(mass @ np.sum(offsets**2, axis=1) / self.gains.sum()), 1.0)

    @property
    def sizes(self) -> pd.DataFrame:
        """Each cluster's number of `points`, and its `mass`."""
        mass = np.bincount(self._codes, self._points.mass)
        return pd.DataFrame({"points": np.bincount(self._codes), "mass": mass}, self._index())

    @property
    def centres(self) -> pd.DataFrame:
        """Each cluster's mean point, in principal coordinates."""
        dims = pd.Index(self._hierarchy.dims, name="dimension")
        return pd.DataFrame(self._spread[0], self._index(), dims, copy=True)

    @property
    def typical(self) -> pd.DataFrame:
        """The five members of each cluster that are nearest its centre, with their `distance`."""
        squares, chosen = self._spread[2], []
        ends = np.cumsum(np.bincount(self._codes))[:-1]
        by_cluster = np.argsort(self._grouping.groups.codes[: len(squares)], kind="stable")
        for members in np.split(by_cluster, ends):
            last = min(_TYPICAL, len(members)) - 1
            limit = np.partition(squares[members], last)[last]
            near = members[squares[members] <= limit]
            chosen.append(near[np.argsort(squares[near], kind="stable")[:_TYPICAL]])
        at = np.concatenate(chosen)
        levels = [self._codes[at] + 1, self._points.labels[at].to_flat_index()]
        index = pd.MultiIndex.from_arrays(levels, names=["cluster", "member"])
        return pd.DataFrame({"distance": np.sqrt(squares[at])}, index)

    def describe(self) -> pd.DataFrame:
        """What sets each cluster apart, as `describe` gives it."""
        return describe(self._hierarchy.revision, self)

    def cut(self, count: int) -> "Clustering":
        """The same tree, cut into another number of clusters."""
        return Clustering(self._hierarchy, whole_number("count", count, 2), self._consolidate)

    @cached_property
    def _spread(self) -> tuple[Matrix, Vector, Vector]:
        """The centres, their weights, and each point's squared distance from its own."""
        cloud = self._cloud()
        centres, mass = centres_of(cloud, self._points.weight, self._codes, self._count)
        return centres, mass, squared_offsets(cloud, centres, self._codes)

    def _cloud(self) -> Matrix:
        return _principal(self._hierarchy.revision, self._hierarchy.side, self._hierarchy.dims)

    def _index(self) -> pd.Index:
        return pd.Index(np.arange(1, self._count + 1), name="cluster")

    def __repr__(self) -> str:
        return "\n".join([*summary_of(self), self.sizes.to_string(max_rows=30)])

    def _repr_html_(self) -> str:
        return f"<p>{escape(' '.join(summary_of(self)))}</p>{html_table(self.sizes)}"


def cluster(
    result: Analysis | Revision,
    count: int | None = None,
    side: Side = "rows",
    dims: Dims = None,
    *,
    consolidate: bool = False,
) -> Clustering:
    """Ward's clustering of the active rows or columns, weighted by mass.

    It uses the principal coordinates on `dims`, by default all that were kept; those of a revision
    follow its moves. Without `count`, it makes from 2 to 10 clusters: the number at which the last
    split made gains most, as a multiple of the next. `consolidate` then refines them by k-means.
    Past 10,000 distinct points, the tree starts from 1,000 seeded k-means centres.

    >>> import ca_widgets as caw
    >>> clusters = caw.cluster(caw.ca(caw.datasets.authors(), 11), 4)
    >>> clusters.sizes["points"].sum().item(), round(clusters.between, 2)
    (12, 0.59)
    """
    revision = revision_of(result, "cluster")
    core, side = core_of(revision), check_side(side)
    count = None if count is None else whole_number("count", count, 2)
    if not core.point_sets[side].defined:
        raise InputError(
            "The records stayed in their lazy frame, so there are none to cluster. Collect them or "
            "a sample of them, or cluster the categories with side='columns'."
        )
    kept = len(core.singular)
    chosen = checked_dims(dims, kept, default=kept)
    cloud, weights = _principal(revision, side, chosen), core.point_set(side).weight
    firsts, which = distinct_points(cloud, weights)
    if len(firsts) < 2:
        raise InputError(f"The {core.names[side]} all lie in one place. Choose other dimensions.")
    cloud, weights = cloud.take(firsts, axis=0), np.bincount(which, weights).astype(float)
    within: Vector = np.empty(0)
    if len(cloud) > MOST_EXACT:
        codes = small_clusters(cloud, weights, CENTRES)
        centres, mass = centres_of(cloud, weights, codes, int(codes.max()) + 1)
        within = np.bincount(codes, weights * squared_offsets(cloud, centres, codes)).astype(float)
        cloud, weights, which = centres, mass, codes[which]
    tree = ward(cloud, weights)
    hierarchy = Hierarchy(revision, side, chosen, replace(tree, leaves=tree.leaves[which]), within)
    return Clustering(hierarchy, count, bool(consolidate))


def hierarchy_of(clustering: Clustering) -> Hierarchy:
    return clustering._hierarchy


def arguments_of(clustering: Clustering) -> dict[str, Any]:
    """Plain keywords with which `cluster` repeats it, without those that are at their default."""
    hierarchy = clustering._hierarchy
    every = tuple(range(1, len(clustering._core.singular) + 1))
    return {
        "count": clustering.count,
        **({"side": hierarchy.side} if hierarchy.side != "rows" else {}),
        **({"dims": list(hierarchy.dims)} if hierarchy.dims != every else {}),
        **({"consolidate": True} if clustering._consolidate else {}),
    }


def summary_of(clustering: Clustering) -> list[str]:
    """What was done, in sentences."""
    hierarchy, points = clustering._hierarchy, len(clustering._codes)
    dims, kept = hierarchy.dims, len(clustering._core.singular)
    if len(dims) == 1:
        where = f"dimension {dims[0]}"
    elif len(dims) == kept:
        where = f"the {kept} kept dimensions"
    else:
        where = f"dimensions {', '.join(map(str, dims))}"
    if hierarchy.revision.moves:
        where += ", as revised"
    sentences = [
        f"Ward's method made {clustering.count:,} clusters of the {points:,} "
        f"{clustering._core.names[hierarchy.side]}, on {where}.",
        f"{clustering.between:.1%} of the inertia there lies between them.",
    ]
    if clustering._chosen:
        sentences.append("The tree was cut where its gains drop most.")
    if centres := len(hierarchy.within_leaves):
        sentences.append(f"It starts from {centres:,} k-means centres, so it is approximate.")
    if clustering._consolidate:
        sentences.append("The clusters were then refined by k-means.")
    return sentences


def _principal(revision: Revision, side: Side, dims: tuple[int, ...]) -> Matrix:
    points, chosen = core_of(revision).point_set(side), np.array(dims) - 1
    standard = revision._state(side)[:, 1:] if revision.moves else points.standard
    if not np.array_equal(chosen, np.arange(standard.shape[1])):
        standard = standard[:, chosen]
    return np.ascontiguousarray(standard * points.scale[chosen])


def _where_gains_drop(gains: Vector) -> int:
    """The number of clusters at which the last split gains most, as a multiple of the next."""
    # Only the top half of the tree is tried. Lower down, splitting two close points gains almost
    # nothing, which would look like a large drop.
    most = min(MOST_CHOSEN, (len(gains) + 1) // 2)
    if most <= 2:
        return 2
    drops = gains[: most - 1] / gains[1:most]
    return 2 + int(np.argmax(drops >= drops.max() * (1 - 1e-9)))
