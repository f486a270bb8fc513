"""Whether two points differ by more than sampling.

Each point is the mean of its observations. With d the difference of the two means, and V the
covariance of the observations of both together,

    T = d' V⁻¹ d / (1/n_a + 1/n_b)

is χ² with as many degrees of freedom as V has dimensions. On whole lines of counts it is Pearson's.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ca_widgets.analysis.inference.distributions import tail
from ca_widgets.errors import UndefinedError
from ca_widgets.tables.table import Matrix, Vector

#: A point with fewer observations than this is not tested.
LEAST_OBSERVATIONS = 5
#: χ² is used as it is while the variance of T over shuffles is within this share of its own.
_TOLERANCE = 0.1
#: With more records than this, the χ² distribution holds, and their leverages would be slow.
_MOST_LEVERAGES = 20_000


class Outcome(NamedTuple):
    statistic: float
    dof: int
    p_value: float


@dataclass(frozen=True, eq=False)
class Line:
    """A line of counts, scaled so that it sums to its effective number of observations."""

    counts: Vector
    #: By cell, the sum of its observations' squared weights. If one observation can fill several
    #: cells, as with ticks, it is a matrix with such a sum for each pair of cells.
    squares: Vector | Matrix

    @classmethod
    def of(cls, counts: Vector, squares: Vector | Matrix) -> "Line":
        unit = (squares.sum() if squares.ndim == 1 else np.trace(squares)) / counts.sum()
        return cls(counts / unit, squares / unit**2)

    @property
    def size(self) -> float:
        return float(self.counts.sum())

    @property
    def profile(self) -> Vector:
        return self.counts / self.size

    def __add__(self, other: "Line") -> "Line":
        squares = [self.squares, other.squares]
        if self.squares.ndim != other.squares.ndim:
            squares = [np.diag(each) if each.ndim == 1 else each for each in squares]
        return Line(self.counts + other.counts, squares[0] + squares[1])

    def covariance(self, vertices: Matrix) -> Matrix:
        """Of one observation, which lies at the vertex of its cell."""
        centred = vertices - self.profile @ vertices
        weighted = centred.T * self.squares if self.squares.ndim == 1 else centred.T @ self.squares
        return np.asarray(weighted @ centred / self.size)

    def variances(self) -> Vector:
        """The same for each cell's share."""
        profile, is_diagonal = self.profile, self.squares.ndim == 1
        own = self.squares if is_diagonal else np.diag(self.squares)
        with_all = self.squares if is_diagonal else self.squares.sum(axis=1)
        return np.asarray((own - 2 * profile * with_all + profile**2 * with_all.sum()) / self.size)


def lines_test(first: Line, second: Line, vertices: Matrix | None = None) -> Outcome:
    """Test two independent lines: their whole profiles, or their places among these vertices."""
    _require_observations(first.size, second.size)
    both, gap = first + second, first.profile - second.profile
    filled = both.counts > 0
    if vertices is None and both.squares.ndim == 1:
        # V is then a diagonal matrix, centred. A line of many cells could not afford to form it.
        gap, profile, spread = gap[filled], both.profile[filled], both.squares[filled] / both.size
        along = (profile @ (gap / spread)) ** 2 / (profile @ (profile / spread))
        squared, dof = float(gap @ (gap / spread) - along), len(gap) - 1
        leverages = 1 / both.counts[filled] - 1 / both.size
    else:
        vertices = np.eye(len(gap)) if vertices is None else vertices
        whitened = vertices @ _whitening(both.covariance(vertices))
        squared, dof = float(np.sum((gap @ whitened) ** 2)), whitened.shape[1]
        leverages = np.sum((whitened - both.profile @ whitened)[filled] ** 2, axis=1) / both.size
    statistic = max(squared, 0) / _inverse_sizes(first, second)
    if both.squares.ndim == 2:  # Cells are not observations here, so they have no leverages.
        return _outcome(statistic, dof)
    imbalance = _inverse_sizes(first, second) - 3 / both.size
    leverage = float(both.counts[filled] @ leverages**2)
    return _outcome(statistic, dof, (both.size, imbalance, leverage))


def lines_test_values(first: Line, second: Line) -> Vector:
    """By cell, how many standard errors the first line's share lies above the second's."""
    variances = (first + second).variances() * _inverse_sizes(first, second)
    return _standardised(first.profile - second.profile, variances)


def _inverse_sizes(first: Line, second: Line) -> float:
    return 1 / first.size + 1 / second.size


@dataclass(frozen=True, eq=False)
class TwoGroups:
    """The records that are in either of two groups. A record may be in both."""

    in_first: Any
    in_second: Any
    weights: Vector
    #: How many observations each record stands for: its weight, if the weights are counts.
    repeats: Vector

    def __post_init__(self) -> None:
        if (self.in_first == self.in_second).all():
            raise UndefinedError("The two hold the same records, so there is nothing to test.")
        squares = self.weights**2 / self.repeats
        groups = self.in_first, self.in_second
        _require_observations(*((self.weights @ each) ** 2 / (squares @ each) for each in groups))

    def test(self, values: Any) -> Outcome:
        """Test the groups' means of `values`, dense or sparse, with a row for each record."""
        contrast, shares = self._contrast(), self._shares()
        mean, size = self.weights @ values / self.weights.sum(), float(self.repeats.sum())
        second = values.T @ (values * shares[:, None])
        second = second if isinstance(second, np.ndarray) else second.toarray()
        offset = np.outer(shares @ values, mean)
        whitening = _whitening(second - offset - offset.T + np.outer(mean, mean))
        dof = whitening.shape[1]
        if dof >= size - 1:
            raise UndefinedError(
                f"{size:,.0f} records are too few to compare on {dof:,} dimensions. Test "
                "supplementary categories on the map's plane, with dims=(1, 2)."
            )
        influence = contrast**2 / self.repeats
        statistic = float(np.sum((contrast @ values @ whitening) ** 2) / influence.sum())
        if len(shares) > _MOST_LEVERAGES:
            return _outcome(statistic, dof)
        leverages = shares * np.sum((values @ whitening - mean @ whitening) ** 2, axis=1)
        imbalance = np.sum((influence / influence.sum()) ** 2 / self.repeats)
        return _outcome(statistic, dof, (size, imbalance, np.sum(leverages**2 / self.repeats)))

    def test_values(self, marks: Any) -> Vector:
        """By column of 0 and 1, how many standard errors the first group's share is higher."""
        contrast = self._contrast()
        mean, second = self.weights @ marks / self.weights.sum(), self._shares() @ marks
        variances = (second - 2 * mean * second + mean**2) * np.sum(contrast**2 / self.repeats)
        return _standardised(contrast @ marks, variances)

    def _contrast(self) -> Vector:
        """The difference of the two means is the sum of the values times these."""
        first, second = self.weights * self.in_first, self.weights * self.in_second
        return np.asarray(first / first.sum() - second / second.sum())

    def _shares(self) -> Vector:
        """Each record's share in the covariance."""
        squares = self.weights**2 / self.repeats
        return np.asarray(squares / squares.sum())


def holm(p_values: Vector) -> Vector:
    """P-values adjusted so that the chance of any false alarm is the level. NaN is skipped."""
    tested = np.flatnonzero(~np.isnan(p_values))
    order = tested[np.argsort(p_values[tested])]
    adjusted = np.full(len(p_values), np.nan)
    scaled = p_values[order] * np.arange(len(order), 0, -1)
    adjusted[order] = np.minimum(np.maximum.accumulate(scaled), 1)
    return adjusted


def _require_observations(*sizes: float) -> None:
    if min(sizes) < LEAST_OBSERVATIONS - 1e-9:
        raise UndefinedError(
            f"One of the two has under {LEAST_OBSERVATIONS} observations, too few for a test."
        )


def _whitening(covariance: Matrix) -> Matrix:
    """Columns that give uncorrelated scores of variance 1, one for each dimension with spread."""
    variances, vectors = np.linalg.eigh(covariance)
    kept = variances > max(1e-10 * variances[-1], 1e-14)
    return np.asarray(vectors[:, kept] / np.sqrt(variances[kept]))


def _standardised(gaps: Vector, variances: Vector) -> Vector:
    varies = variances > 1e-12 * variances.max(initial=0)
    return np.where(varies, gaps / np.sqrt(np.where(varies, variances, 1)), 0.0)


def _outcome(
    statistic: float, dof: int, shuffles: tuple[float, float, float] | None = None
) -> Outcome:
    """`shuffles` has the arguments of `shuffled_variance` after the first, if they are known."""
    if dof == 0:
        return Outcome(0.0, 0, 1.0)
    variance = shuffled_variance(dof, *shuffles) if shuffles else 2 * dof
    if shuffles is None or abs(variance / (2 * dof) - 1) <= _TOLERANCE:
        return Outcome(statistic, dof, float(tail(dof, statistic)))
    if variance < 1e-9:  # Every shuffle gives the same figure.
        return Outcome(statistic, dof, 1.0)
    # A multiple of a χ² with the mean and the variance that shuffles would give.
    mean = dof * shuffles[0] / (shuffles[0] - 1)
    scale = variance / (2 * mean)
    return Outcome(statistic, dof, float(tail(mean / scale, statistic / scale)))


def shuffled_variance(dof: int, size: float, imbalance: float, leverage: float) -> float:
    """The exact variance of T when `size` observations are shuffled between the two points.

    `leverage` sums the observations' squared leverages in the values, and `imbalance` those in the
    contrast of the two points. For two lines of counts, this is Haldane's variance of χ².
    """
    sigma = (size * imbalance - 1) / (size - 2)
    tau = (size * leverage - dof**2) / (size - 2)
    nu, mu = (size - 2) / (size - 1), dof * (size - dof - 1) / (size - 1)
    return float(
        2 * size / (size - 3) * (nu - sigma) * (mu - tau) + size**2 / (size - 1) * sigma * tau
    )
