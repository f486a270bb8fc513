"""The test of association among a survey's variables: χ², summed over their pairs.

Each pair's table has its own margins, of the records that gave one of the tested answers to both.
So the result does not depend on who left what blank.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ca_widgets.analysis.inference.distributions import satterthwaite
from ca_widgets.analysis.inference.moments import (
    Margin,
    Moments,
    as_chi_square,
    diagonal_of,
    margin_of,
    moments_of,
    truncated,
    weighted_moments,
    weighted_spread,
)
from ca_widgets.analysis.inference.results import SMALL_COUNTS, WEIGHTED, Association
from ca_widgets.tables.table import Matrix, Positions, Values, Vector

_NAME = "Pearson's chi-square, summed over pairs of questions"
_LEAST_RECORDS = 4
#: Up to this many categories, the test takes a few milliseconds.
MOST_QUICK_CATEGORIES = 200


@dataclass(frozen=True, eq=False)
class Pairs:
    """The two-way tables between variables.

    An array of categories × variables has a category's figure in its table with that variable.
    """

    #: The Burt matrix of the categories that are tested.
    burt: Values
    #: Each category's variable, numbered from 0 in order.
    variable: Positions
    #: Each variable's question. The options of a question with ticks share one.
    question: Positions
    #: With sampling weights, the weight of one observation, and the Burt matrix of their squares.
    unit: float | None = None
    squares: "Values | None" = None

    @cached_property
    def _cells(self) -> tuple[Positions, Positions, Vector]:
        """The filled cells between different variables, in both orders."""
        burt: Any = self.burt
        first, second = burt.nonzero()
        apart = self.variable[first] != self.variable[second]
        first, second = first[apart], second[apart]
        return first, second, _entries(burt, first, second)

    @cached_property
    def _places(self) -> tuple[Positions, Positions]:
        """Where each cell's two margins are, in a flat array of categories × variables."""
        first, second, _ = self._cells
        count = len(self.question)
        return first * count + self.variable[second], second * count + self.variable[first]

    def _margins_of(self, cells: Vector) -> Matrix:
        shape = len(self.variable), len(self.question)
        sums = np.bincount(self._places[0], cells, shape[0] * shape[1])
        return sums.astype(np.float64, copy=False).reshape(shape)

    @cached_property
    def _starts(self) -> Positions:
        return np.searchsorted(self.variable, np.arange(len(self.question)))

    def _by_pair(self, values: Matrix) -> Matrix:
        return np.add.reduceat(values, self._starts)

    def _total(self, values: Matrix) -> Matrix:
        return self._by_pair(values)[self.variable]

    def _over_cells(self, cells: Vector, values: Matrix) -> Matrix:
        """For each pair, the sum of its cells, each times the values of both its categories."""
        products = cells * values.ravel()[self._places[0]] * values.ravel()[self._places[1]]
        return self._by_pair(self._margins_of(products))

    @cached_property
    def counts(self) -> Matrix:
        return self._margins_of(self._cells[2])

    @cached_property
    def sizes(self) -> Matrix:
        """The weight of each pair's records, or 1 if it has none, since it is a divisor."""
        sizes = self._by_pair(self.counts)
        return np.where(sizes > 0, sizes, 1.0)

    @cached_property
    def freedom(self) -> Matrix:
        """Of each pair's margin on its first variable."""
        return np.maximum(self._by_pair((self.counts > 0).astype(float)) - 1, 0)

    @cached_property
    def _within(self) -> NDArray[np.bool_]:
        """The pairs of options of one question, unless there is no other question."""
        same = self.question[:, None] == self.question
        return np.asarray(same & ~same.all())

    @cached_property
    def tested(self) -> NDArray[np.bool_]:
        """Each pair once, if both of its variables vary among enough records."""
        enough = self.sizes >= _LEAST_RECORDS * (self.unit or 1)
        return np.triu((self.freedom * self.freedom.T > 0) & enough & ~self._within)

    @cached_property
    def _pearsons_metric(self) -> Matrix:
        return np.divide(1, self.counts, out=np.zeros_like(self.counts), where=self.counts > 0)

    def _statistics(self, metric: Matrix) -> Matrix:
        cells, scaled = self._cells[2], metric * self.counts
        expected = self._by_pair(scaled * self.counts) / self.sizes
        squares, products = self._over_cells(cells**2, metric), self._over_cells(cells, scaled)
        return np.asarray(self.sizes * (squares + expected * expected.T) - 2 * products)

    @cached_property
    def _overlap(self) -> Vector:
        """By how much the likeness of a question's options raises the variance of each test."""
        if not self._within.any():
            return np.ones(self.tested.sum())
        beyond_chance = self._statistics(self._pearsons_metric) - self.freedom * self.freedom.T * (
            self.unit or 1
        )
        inertias = np.where(self._within & (self.freedom > 0), beyond_chance / self.sizes, 0)
        factor = 1 + np.maximum(inertias.sum(axis=1), 0)
        return np.asarray(np.outer(factor, factor)[self.tested])

    def _moments(self, metric: Matrix) -> Moments:
        """Of the sum. By chance, different pairs are uncorrelated, so their moments add."""
        tested, overlap = self.tested, self._overlap
        sizes = self.sizes[self.variable]
        if self.unit is None:
            figures = [
                each[self._starts] for each in margin_of(self.counts, metric, sizes, self._total)
            ]
            down, across = (
                Margin(*(f[tested] for f in figures)),
                Margin(*(f.T[tested] for f in figures)),
            )
            mean, variance, third = moments_of(down, across, self.sizes[tested])
        else:
            squares = _entries(self.squares, *self._cells[:2])
            diagonal = diagonal_of(self.counts, metric, sizes, self._total)
            mean = (self.sizes * self._over_cells(squares, diagonal))[tested]
            margins = self._margins_of(squares)
            spread = weighted_spread(self.counts, margins, metric, sizes, self._total)[self._starts]
            effective = self.sizes[tested] / self.unit
            mean, variance, third = weighted_moments(mean, (spread * spread.T)[tested], effective)
        return Moments(mean.sum(), variance @ overlap, third @ overlap**2)

    @cached_property
    def _pearsons_moments(self) -> Moments:
        return self._moments(self._pearsons_metric)

    @property
    def can_be_tested(self) -> bool:
        """In a handful of records, every pairing of the answers may give the same sum."""
        if not self.tested.any():
            return False
        return self.unit is not None or bool(self._pearsons_moments.variance > 1e-9)

    def association(self) -> Association:
        metric, name = self._pearsons_metric, _NAME
        dof = (self.freedom * self.freedom.T)[self.tested]
        spread = float(dof @ self._overlap)
        if self.unit is not None:
            name += WEIGHTED
        elif _is_chi_square(self._pearsons_moments, dof.sum(), spread):
            statistic = self._statistics(metric)[self.tested].sum()
            return satterthwaite("variables", statistic, dof.sum(), spread, name)
        bounded = truncated(metric, self.sizes[self.variable] * (self.unit or 1))
        if self.unit is None or (bounded < metric).any():
            name += SMALL_COUNTS
        statistic = self._statistics(bounded)[self.tested].sum()
        matched, freedom, p_value = map(float, as_chi_square(statistic, self._moments(bounded)))
        return Association("variables", matched, freedom, p_value, True, name)


def _entries(matrix: Any, rows: Positions, columns: Positions) -> Vector:
    return np.asarray(matrix[rows, columns], dtype=np.float64).ravel() if len(rows) else np.empty(0)


def _is_chi_square(exact: Moments, mean: float, spread: float) -> bool:
    """Whether the usual distribution has nearly the exact moments."""
    variance, skewness = 2 * spread, np.sqrt(8 * spread) / mean
    return bool(
        abs(exact.mean - mean) < 0.1 * np.sqrt(variance)
        and abs(exact.variance / variance - 1) < 0.15
        and exact.skewness < skewness + 0.5
    )
