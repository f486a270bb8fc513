"""A set of points seen as multinomial samples, with the axes held fixed."""

from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ca_widgets.errors import InputError, quote_all
from ca_widgets.tables.memory import require_memory
from ca_widgets.tables.table import Matrix, Positions, Table, Vector

#: The normal approximation needs this many observations, and this many outside the largest cell.
LEAST_SAMPLE, LEAST_OUTSIDE = 20, 5
#: A small sample often has too few in its rare cells, and so looks surer than it is. Its spread is
#: taken with one more observation for each five beyond the first eight, and at most this many. They
#: are shared evenly among the cells, and a cell gets less of its part as it fills.
_MOST_ADDED, _FULL_CELL = 8, 5
#: The addition fades out toward this sample size.
_LARGE_SAMPLE = 300
_BLOCK = 2048


@dataclass(frozen=True, eq=False)
class Sampling:
    """Each point is the average of the other set's vertices, weighted by its line of counts."""

    #: One row for each point. The columns are the other set's active points, then its passive.
    lines: Table
    vertices: Matrix

    @cached_property
    def supported(self) -> NDArray[np.bool_]:
        """Which points have a sample that can support an ellipse."""
        lines = self.lines
        values: Any = lines.values
        dense = isinstance(values, np.ndarray)
        largest = values.max(axis=1) if dense else values.max(axis=1).toarray().ravel()
        filled = np.asarray((values > 0).sum(axis=1)).ravel()
        unit = lines.row_units * (1 - 1e-9)
        return np.asarray(
            (lines.row_sums >= LEAST_SAMPLE * unit)
            & (lines.row_sums - largest >= LEAST_OUTSIDE * unit)
            & (filled >= min(3, lines.shape[1]))
        )

    @property
    def unsupported_note(self) -> str | None:
        if self.supported.all():
            return None
        return (
            f"No ellipse for {quote_all(self.lines.rows[~self.supported], 3)}: one needs a sample "
            f"of {LEAST_SAMPLE}, in {min(3, self.lines.shape[1])} cells or more, with "
            f"{LEAST_OUTSIDE} outside the largest."
        )

    def covariances(self, rows: Positions) -> Matrix:
        """Points × K × K, of the principal coordinates."""
        vertices = self.vertices
        size = len(rows) * vertices.shape[1] ** 2
        require_memory(size, "These covariances", "Keep fewer dimensions.")
        every = np.array_equal(rows, np.arange(self.lines.shape[0]))
        lines = self.lines.take(None if every else rows)
        totals, units = self.lines.row_sums[rows], self.lines.row_units[rows]
        means = np.asarray(lines.values @ vertices) / totals[:, None]
        spread = _scatter(lines.squares, vertices, means)
        if len(small := np.flatnonzero(totals < _LARGE_SAMPLE * units)):
            sizes = totals[small] / units[small]
            added = np.clip((sizes - 8) / 5, 0, _MOST_ADDED) * (1 - (sizes / _LARGE_SAMPLE) ** 2)
            added *= units[small] ** 2 / len(vertices)
            every_cell = _scatter(np.ones((1, len(vertices))), vertices, means[small])
            filled = _scatter(
                _fullness(lines.take(small).values, units[small]), vertices, means[small]
            )
            spread[small] += added[:, None, None] * (every_cell - filled)
        return np.asarray(spread / totals[:, None, None] ** 2)


def _fullness(counts: Any, units: Vector) -> Any:
    """From 0 for an empty cell to 1 for a full one."""
    shares = counts * (1 / (_FULL_CELL * units[:, None]))
    return np.minimum(shares, 1) if isinstance(shares, np.ndarray) else shares.tocsr().minimum(1)


def _scatter(weights: Any, vertices: Matrix, means: Matrix) -> Matrix:
    """For each line, Σ weight (vertex − mean)(vertex − mean)'. A sparse line stays sparse."""
    lines, kept = weights.shape[0], vertices.shape[1]
    second = np.zeros((lines, kept, kept))
    # A long dense line is taken in parts that stay in the cache for all their products.
    step = max(_BLOCK, lines) if isinstance(weights, np.ndarray) else len(vertices)
    for start in range(0, len(vertices), step):
        some, part = weights[:, start : start + step], vertices[start : start + step]
        for k, vertex in enumerate(part.T):
            second[:, k, k:] += some @ (part[:, k:] * vertex[:, None])
            second[:, k:, k] = second[:, k, k:]
    first = weights @ vertices - np.asarray(weights.sum(axis=1))[:, None] * means / 2
    half = first[:, :, None] * means[:, None, :]
    return np.asarray(second - half - half.transpose(0, 2, 1))


def check_level(level: float) -> float:
    if not isinstance(level, Real) or not 0 < float(level) < 1:
        raise InputError(f"level must lie between 0 and 1, such as 0.95; got {level!r}.")
    return float(level)


def ellipse_axes(covariances: Matrix, level: float) -> tuple[Matrix, Matrix, Matrix]:
    """Semi-major axes, semi-minor axes and angles in degrees, from 2 × 2 covariances."""
    xx, xy, yy = covariances[:, 0, 0], covariances[:, 0, 1], covariances[:, 1, 1]
    middle, spread = (xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
    quantile = -2 * np.log1p(-check_level(level))  # of chi-square on two degrees of freedom
    major, minor = np.sqrt(quantile * np.maximum([middle + spread, middle - spread], 0))
    return major, minor, np.degrees(np.arctan2(2 * xy, xx - yy) / 2)
