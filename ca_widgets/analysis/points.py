"""The statistics of one set of points, as labelled pandas copies."""

from typing import Generic, TypeVar

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import PointSet, SupplementarySet, cos2
from ca_widgets.analysis.dimensions import Dims, by_dimension, positions
from ca_widgets.analysis.distances import pairwise
from ca_widgets.analysis.inference import ellipse_axes
from ca_widgets.analysis.memory import require_memory
from ca_widgets.errors import InputError
from ca_widgets.tables.table import Vector

Source = TypeVar("Source", PointSet, SupplementarySet)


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

    def to_frame(self) -> pd.DataFrame:
        """Every statistic that the analysis defines, with columns such as `mass` and `cos2 1`."""
        parts: list[pd.Series | pd.DataFrame | None] = [
            getattr(self, name, None) for name in self._by_point
        ]
        for name in self._by_dimension:
            frame = getattr(self, name, None)
            parts.append(None if frame is None else frame.add_prefix(f"{name} "))
        return pd.concat([part for part in parts if part is not None], axis=1)

    def __repr__(self) -> str:
        return repr(self.to_frame())

    def _repr_html_(self) -> str:
        return html_table(self.to_frame())


class SupplementaryPoints(_PlacedPoints[SupplementarySet]):
    """Points placed on the map without shaping it. They have no contributions."""


class Points(_PlacedPoints[PointSet]):
    """The active rows, or the active columns, of an analysis."""

    _by_point = ("mass", "distance", "inertia")
    _by_dimension = ("principal", "standard", "contribution", "cos2")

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

    def ellipses(self, dims: Dims = None, level: float = 0.95) -> pd.DataFrame:
        """Where each point could lie in another sample, with the axes held fixed.

        In principal coordinates on two dimensions: the centre (`x`, `y`), the semi-axes (`major`,
        `minor`) and the `angle` of the major axis, in degrees anticlockwise from the first.
        """
        plane = positions(dims, self._source.standard.shape[1])
        if len(plane) != 2:
            raise InputError(
                f"An ellipse needs two dimensions, not {len(plane)}. Choose two; on a single one, "
                "plot.map(result, ellipses=True) draws intervals."
            )
        covariances = self._source.covariances.value
        # Each point has a covariance on all the kept dimensions, of which one plane is wanted.
        blocks = np.array_split(np.arange(len(self)), 1 + len(self) // 2**14)
        on_plane = np.concatenate([covariances(block)[:, plane][:, :, plane] for block in blocks])
        major, minor, angle = ellipse_axes(on_plane, level)
        x, y = self._source.principal[:, plane].T
        return pd.DataFrame(
            {"x": x, "y": y, "major": major, "minor": minor, "angle": angle},
            index=self._source.labels.copy(),
        )


def html_table(frame: pd.DataFrame) -> str:
    """A bounded table for a notebook. The classes stop `$…$` in a label being typeset."""
    table = frame.to_html(border=0, max_rows=30, max_cols=24, float_format="{:.4g}".format)
    return f'<div class="tex2jax_ignore mathjax_ignore">{table}</div>'
