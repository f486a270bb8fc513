"""The statistics of one set of points, as labelled pandas copies."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ca_widgets.analysis.core import Core, PointSet, Side, SupplementarySet, cos2
from ca_widgets.analysis.dimensions import Dims, by_dimension, checked_place, positions
from ca_widgets.analysis.distances import pairwise
from ca_widgets.analysis.implied import ImpliedCounts, deviance, implied_counts, likelihood_region
from ca_widgets.analysis.inference.distributions import tail
from ca_widgets.analysis.inference.ellipses import check_level, ellipse_axes
from ca_widgets.analysis.influence import influence
from ca_widgets.analysis.projection import locate
from ca_widgets.errors import InputError, no_attribute, quote, quote_all, warn
from ca_widgets.tables.matching import one_or_many
from ca_widgets.tables.memory import require_memory
from ca_widgets.tables.table import Matrix, Positions, Vector

Source = TypeVar("Source", PointSet, SupplementarySet)

#: What people try first, and what does it here.
_GUESSES = {
    **{
        name: f"a figure first, as in .principal.{name}, or .to_frame().{name} for all of them"
        for name in ("loc", "iloc", "index", "head", "to_csv", "to_excel", "to_numpy")
    },
    **dict.fromkeys(("coordinates", "coords", "coord"), ".principal or .standard"),
    **dict.fromkeys(("contributions", "contrib"), ".contribution"),
}


class _PlacedPoints(Generic[Source]):
    _by_point: tuple[str, ...] = ("distance",)
    _by_dimension: tuple[str, ...] = ("principal", "cos2")

    def __init__(self, source: Source) -> None:
        self._source: Source = source

    def __len__(self) -> int:
        return len(self._source.labels)

    def _series(self, values: Vector, name: str) -> pd.Series:
        return pd.Series(values, index=self._source.labels.copy(), name=name, copy=True)

    @property
    def principal(self) -> pd.DataFrame:
        """Coordinates whose distances approximate the chi-square distances."""
        source = self._source
        # An active set works these out afresh, so only a supplementary one's need a copy.
        return by_dimension(
            source.principal, source.labels, copy=isinstance(source, SupplementarySet)
        )

    @property
    def distance(self) -> pd.Series:
        """Distance to the average profile, in the full space."""
        return self._series(np.sqrt(self._source.squared_distance.value), "distance")

    @property
    def cos2(self) -> pd.DataFrame:
        """Share of each point's squared distance that lies along each dimension."""
        source = self._source
        return by_dimension(cos2(source.principal, source.squared_distance.value), source.labels)

    @property
    def profiles(self) -> pd.DataFrame:
        """One row for each point: its counts as shares that sum to 1."""
        return self._source.profiles.value.to_frame()

    def quality(self, dims: Dims = None) -> pd.Series:
        """Sum of cos² over the chosen dimensions, by default the first two."""
        shares = self.cos2.to_numpy()
        return self._series(shares[:, positions(dims, shares.shape[1])].sum(axis=1), "quality")

    def ellipses(self, dims: Dims = None, level: float = 0.95) -> pd.DataFrame:
        """Where each point could lie in another sample, with the axes held fixed.

        In principal coordinates on two dimensions: the centre (`x`, `y`), the semi-axes (`major`,
        `minor`) and the `angle` of the major axis, in degrees anticlockwise from the first. A
        sample too small to support an ellipse has NaN for those three, with a warning.
        """
        plane = positions(dims, self._source.principal.shape[1])
        if len(plane) != 2:
            raise InputError(
                f"An ellipse needs two dimensions, not {len(plane)}. Choose two; on a single one, "
                "plot.map(result, ellipses=True) draws intervals."
            )
        sampling = self._source.ellipses.value
        covariances = sampling.covariances
        # Each point has a covariance on all the kept dimensions, of which one plane is wanted.
        blocks = np.array_split(np.arange(len(self)), 1 + len(self) // 2**14)
        on_plane = np.concatenate([covariances(block)[:, plane][:, :, plane] for block in blocks])
        major, minor, angle = np.where(sampling.supported, ellipse_axes(on_plane, level), np.nan)
        if note := sampling.unsupported_note:
            if isinstance(self._source, PointSet) and self._source.implied.defined:
                note += " region() holds for a sample of any size."
            warn(note)
        x, y = self._source.principal[:, plane].T
        return pd.DataFrame(
            {"x": x, "y": y, "major": major, "minor": minor, "angle": angle},
            index=self._source.labels.copy(),
        )

    def to_frame(self) -> pd.DataFrame:
        """Every statistic that the analysis defines, with columns such as `mass` and `cos2 1`."""
        parts: list[pd.Series | pd.DataFrame | None] = [
            getattr(self, name, None) for name in self._by_point
        ]
        for name in self._by_dimension:
            frame = getattr(self, name, None)
            parts.append(None if frame is None else frame.add_prefix(f"{name} "))
        return pd.concat([part for part in parts if part is not None], axis=1)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            return no_attribute(self, name, _GUESSES)

    def __repr__(self) -> str:
        return repr(self.to_frame())

    def _repr_html_(self) -> str:
        return html_table(self.to_frame())


class SupplementaryPoints(_PlacedPoints[SupplementarySet]):
    """Points placed on the map without shaping it. They have no contributions."""

    @property
    def passive(self) -> pd.Series:
        """Which of them are passive, and so still count in the masses."""
        flags = np.arange(len(self)) < self._source.passive
        return pd.Series(flags, self._source.labels.copy(), name="passive")


class Points(_PlacedPoints[PointSet]):
    """The active rows, or the active columns, of an analysis."""

    _by_point = ("mass", "distance", "inertia")
    _by_dimension = ("principal", "standard", "contribution", "cos2")
    #: The analysis and the side. Points that release 0.2.0 pickled do not have them.
    _owner: tuple[Core, Side] | None = None

    def __init__(self, core: Core, side: Side) -> None:
        super().__init__(core.point_set(side))
        self._owner = core, side

    @property
    def mass(self) -> pd.Series:
        """Each point's share of the table's total."""
        return self._series(self._source.mass, "mass")

    @property
    def inertia(self) -> pd.Series:
        """Mass times squared distance. The response of `nsca` has a weight of 1 instead."""
        return self._series(self._source.weight * self._source.squared_distance.value, "inertia")

    @property
    def standard(self) -> pd.DataFrame:
        """Coordinates with a weighted variance of 1 on each dimension."""
        return by_dimension(self._source.standard, self._source.labels)

    @property
    def contribution(self) -> pd.DataFrame:
        """Share of each dimension's inertia that each point accounts for."""
        return by_dimension(self._source.contribution, self._source.labels)

    def influence(self, dims: Dims = None) -> pd.Series:
        """The angle, in degrees, by which the plane of `dims` turns without each point.

        The point is left out and the analysis is made again. The angle is the largest between the
        other set's two planes. It is NaN where too little would be left to have that plane. On a
        large table only the points that can matter most are tried, with a warning.

        >>> import ca_widgets as caw
        >>> caw.ca(caw.datasets.doctorates()).rows.influence().nlargest(2).round(1).to_dict()
        {'Engineering': 11.1, 'Chemistry': 8.0}
        """
        if self._owner is None:
            raise InputError(
                "These points were saved without their analysis, which influence has to repeat. "
                "Use result.rows.influence() or result.columns.influence()."
            )
        found = influence(*self._owner, positions(dims, len(self._source.scale)))
        if found.note:
            warn(f"{found.note} The others have NaN.")
        return self._series(found.angles, "influence")

    def distances(self) -> pd.DataFrame:
        """Distances between every pair of profiles: chi-square, or Euclidean for `nsca`."""
        point_set = self._source
        metric = None if point_set.metric is None else point_set.metric.value
        require_memory(
            len(self) ** 2,
            f"The distances between {len(self):,} points",
            "Use the principal coordinates of the points that you need.",
        )
        profiles = point_set.profiles.value.values
        if metric is None:
            metric = 1 / np.asarray(point_set.mass @ profiles)
        between = pairwise(profiles, metric)
        return pd.DataFrame(between, point_set.labels.copy(), point_set.labels.copy(), copy=False)

    def implied(
        self,
        label: Hashable,
        to: Mapping[int, float],
        *,
        changing: Iterable[Hashable] | None = None,
    ) -> ImpliedCounts:
        """The likeliest counts that would put a point at these principal coordinates.

        `to` gives them by dimension, and leaves the other dimensions free. The axes stay fixed.
        `changing` names the only cells that may change, by their labels in the other set. The
        point's total then changes too.

        >>> import ca_widgets as caw
        >>> rows = caw.ca(caw.datasets.doctorates()).rows
        >>> round(rows.implied("Anthropology", {1: -0.15, 2: 0.1}).changed)
        93
        """
        place = dict(checked_place(to, len(self._source.scale), quote(label)))
        counts, vertices, unit = self._line(label, np.array(list(place)) - 1)
        lines = self._source.implied.value.lines
        free = _free_cells(lines.columns, changing)
        implied = implied_counts(counts, vertices, np.array(list(place.values())), free)
        if implied is None and free.all():
            raise InputError(
                f"No counts can put {quote(label)} at {place}: a point is an average of the other "
                "set's standard coordinates, and stays inside their outline. Choose a nearer place."
            )
        if implied is None:
            raise InputError(
                f"No change of {quote_all(lines.columns[free])} alone can put {quote(label)} at "
                f"{place}. Let more cells change, or choose another place."
            )
        statistic, change = deviance(counts, implied) / unit, implied - counts
        dof = min(len(place), int(free.sum()))
        return ImpliedCounts(
            counts=pd.Series(implied, lines.columns.copy(), name=label),
            statistic=statistic,
            dof=dof,
            p_value=float(tail(dof, statistic)),
            changed=float(max(change[change > 0].sum(), -change[change < 0].sum())),
        )

    def region(self, label: Hashable, dims: Dims = None, level: float = 0.95) -> pd.DataFrame:
        """The outline of the places that a point's counts allow, with a column for each dimension.

        It is a convex polygon in principal coordinates, or two ends on a single dimension. Unlike
        an ellipse, it keeps its level in small samples.
        """
        from scipy.special import chdtri

        chosen = positions(dims, len(self._source.scale))
        if len(chosen) > 2:
            raise InputError(f"An outline needs one or two dimensions, not {len(chosen)}.")
        limit = float(chdtri(len(chosen), 1 - check_level(level)))
        counts, vertices, unit = self._line(label, chosen)
        outline = likelihood_region(counts / unit, vertices, limit)
        return pd.DataFrame(outline, columns=pd.Index(chosen + 1, name="dimension"))

    def _line(self, label: Hashable, dims: Positions) -> tuple[Vector, Matrix, float]:
        """A point's counts, the vertices that it averages, and one observation's weight."""
        sampling = self._source.implied.value
        point = locate(self._source.labels, label, "active point")
        counts = sampling.lines.block(slice(point, point + 1))[0]
        return counts, sampling.vertices[:, dims], float(sampling.lines.row_units[point])


def _free_cells(cells: pd.Index, changing: Iterable[Hashable] | None) -> NDArray[np.bool_]:
    if changing is None:
        return np.ones(len(cells), dtype=bool)
    chosen = [locate(cells, label, "cell") for label in one_or_many(changing, cells)]
    if not chosen:
        raise InputError("changing is empty, so no count can change. Name a cell, or leave it out.")
    return np.isin(np.arange(len(cells)), chosen)


def html_table(frame: pd.DataFrame) -> str:
    """A bounded table for a notebook. The classes stop `$…$` in a label being typeset."""
    table = frame.to_html(border=0, max_rows=30, max_cols=24, float_format="{:.4g}".format)
    return f'<div class="tex2jax_ignore mathjax_ignore">{table}</div>'
