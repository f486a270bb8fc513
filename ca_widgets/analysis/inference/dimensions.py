"""How many of a table's dimensions are more than chance.

If k dimensions are real, the inertia after them is the noise of the cells, less what lies along
those k and the trivial one. Cells that the first dimensions fill are noisier than those they empty,
so the mean and variance of that inertia come from the fitted table. Malinvaud's test takes them
from independence, and after a strong dimension it passes ones that do not exist.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ca_widgets.analysis.dimensions import dimension_index
from ca_widgets.analysis.inference.counts import has_small_counts, holds_presences
from ca_widgets.analysis.inference.distributions import tail
from ca_widgets.analysis.inference.independence import association_in
from ca_widgets.analysis.inference.moments import Moments, as_chi_square, margin_of, moments_of
from ca_widgets.analysis.inference.results import SMALL_COUNTS, Association, weights_clause
from ca_widgets.analysis.solver import decompose, standardised_residuals
from ca_widgets.tables.table import Matrix, Table, Vector

_NAME = "χ² of the inertia that is left, given the dimensions before"
#: The fitted table is formed up to this many cells. Beyond, it is held as its factors.
_MOST_FORMED = 2**12
#: Of a longer side, a sample of this many points serves for the terms that need little precision.
_MOST_POINTS = 512
#: Past this skewness, a few coincidences of rare rows and columns decide the inertia.
_MOST_SKEWNESS = 3.0
#: Even then, Cantelli's inequality bounds the p-value. A bound is given if it is below this.
_TELLING_BOUND = 0.01


def tests_in_turn(
    table: Table,
    total_inertia: float,
    singular: Vector,
    standard: tuple[Matrix, Matrix],
    first: Association,
) -> pd.DataFrame:
    """A line for each dimension. The first is the test of association, which is given."""
    figures = np.full((len(singular), 3), np.nan)
    figures[0] = first.statistic, first.dof, first.p_value
    if holds_presences(table):
        figures[0, 0] = np.nan
        name = f"{first.test}. The later dimensions of such a table have no test"
    else:
        eigenvalues = singular**2
        left = eigenvalues[::-1].cumsum()[::-1] + max(total_inertia - eigenvalues.sum(), 0)
        name = _NAME + (weights_clause(table.knows_squares) if table.has_sampling_weights else "")
        if len(singular) > 1:
            formed = table.knows_squares or table.shape[0] * table.shape[1] <= _MOST_FORMED
            noise = (_noise_by_cell if formed else _noise_by_factor)(table, singular, standard)
            mean, spread = np.maximum(list(noise), 1e-100).T
            statistic = table.total / table.unit * left[1:]
            if has_small_counts(table):
                figures[1:], name = (
                    _of_small_counts(table, statistic, mean, spread),
                    name + SMALL_COUNTS,
                )
            else:
                statistic, dof = statistic * mean / spread, np.round(mean**2 / spread, 9)
                figures[1:] = np.column_stack([statistic, dof, tail(dof, statistic)])
    columns = ["chi-square", "degrees of freedom", "p-value"]
    frame = pd.DataFrame(figures, dimension_index(len(singular)), columns)
    frame.attrs["test"] = name
    return frame


def dimension_tests(table: Table, total_inertia: float, singular: Vector) -> pd.DataFrame:
    """What a result that was pickled by 0.2.0 calls. It does not hold the coordinates."""
    solution = decompose(standardised_residuals(table), len(singular))
    rows = solution.left / np.sqrt(table.row_sums / table.total)[:, None]
    columns = solution.right / np.sqrt(table.column_sums / table.total)[:, None]
    first = association_in(table, table.shape, total_inertia).value
    return tests_in_turn(table, total_inertia, singular, (rows, columns), first)


def _with_trivial(standard: Matrix) -> Matrix:
    """The trivial dimension, and all but the last, after which nothing is tested."""
    return np.column_stack([np.ones(len(standard)), standard[:, :-1]])


def _noise_by_cell(
    table: Table, singular: Vector, standard: tuple[Matrix, Matrix]
) -> Iterator[tuple[float, float]]:
    """After 1, 2, … dimensions: the mean of n times the inertia left, and half its variance."""
    rows, columns = map(_with_trivial, standard)
    masses = table.row_sums / table.total, table.column_sums / table.total
    u, v = rows * np.sqrt(masses[0])[:, None], columns * np.sqrt(masses[1])[:, None]
    fitted = np.ones(table.shape)
    if table.knows_squares:
        variances = table.squares / np.outer(*masses) / (table.total * table.unit)
    for k in range(1, len(singular)):
        if not table.knows_squares:
            fitted += singular[k - 1] * np.outer(rows[:, k], columns[:, k])
            variances = np.maximum(fitted, 0)
        down, across = u[:, : k + 1], v[:, : k + 1]
        mean = (1 - np.sum(down**2, axis=1)) @ variances @ (1 - np.sum(across**2, axis=1))
        spread = np.sum(
            _squared_projection(down, variances) * _squared_projection(across, variances.T).T
        )
        yield float(mean), float(spread)


def _squared_projection(basis: Matrix, values: Matrix) -> Matrix:
    """(A ∘ A) values, where A = I − basis basis'. A long side's A is not formed."""
    points, count = basis.shape
    if points <= count**2:
        return np.asarray((np.eye(points) - basis @ basis.T) ** 2 @ values)
    products = (basis[:, :, None] * basis[:, None, :]).reshape(points, -1)
    leverage = np.sum(basis**2, axis=1, keepdims=True)
    return np.asarray((1 - 2 * leverage) * values + products @ (products.T @ values))


def _noise_by_factor(
    table: Table, singular: Vector, standard: tuple[Matrix, Matrix]
) -> Iterator[tuple[float, float]]:
    """The same from sums over each side alone. Fitted cells that are negative stay so."""
    scale = np.append(1, singular)
    down = _sums_of_side(standard[0], table.row_sums / table.total)
    across = _sums_of_side(standard[1], table.column_sums / table.total)
    for (row_sums, row_squares), (column_sums, column_squares) in zip(down, across, strict=True):
        kept = scale[: len(row_sums)]
        yield (
            float(kept @ (row_sums * column_sums)),
            float(kept @ (row_squares * column_squares) @ kept),
        )


def _sums_of_side(standard: Matrix, mass: Vector) -> Iterator[tuple[Vector, Matrix]]:
    """After 1, 2, … dimensions: diag(A)' Φ and Φ' (A ∘ A) Φ, for their standard coordinates Φ."""
    sums = np.append(len(mass), np.ones(len(mass)) @ standard)
    stands_for = np.ones(len(mass))
    if len(mass) > _MOST_POINTS:
        # Points are taken at even steps of leverage, so that none of much leverage is missed.
        size = np.einsum("ij,ij->i", standard, standard) + 1
        size *= mass / (mass @ size) + 1 / size.sum()
        reach = np.cumsum(size)
        step = reach[-1] / _MOST_POINTS
        chosen = np.unique(np.searchsorted(reach, step * (np.arange(_MOST_POINTS) + 0.5)))
        standard, mass, stands_for = (
            standard[chosen],
            mass[chosen],
            np.maximum(step / size[chosen], 1),
        )
    phi = _with_trivial(standard)
    basis, weighted = phi * np.sqrt(mass)[:, None], phi * stands_for[:, None]
    count = phi.shape[1]
    products = (basis[:, :, None] * basis[:, None, :]).reshape(len(basis), -1)
    triples = (weighted.T @ products).reshape(count, count, count)
    leverages = np.cumsum(basis**2, axis=1)
    for k in range(2, count + 1):
        leverage, inner = leverages[:, k - 1], triples[:k, :k, :k].reshape(k, -1)
        squares = (weighted[:, :k].T * (1 - 2 * leverage)) @ phi[:, :k] + inner @ inner.T
        yield sums[:k] - leverage @ weighted[:, :k], squares


def _of_small_counts(table: Table, statistic: Vector, mean: Vector, spread: Vector) -> Matrix:
    """Small counts change the variance and the skewness by about as much as under independence."""
    size = table.total / table.unit
    sides = (table.row_sums / table.unit, table.column_sums / table.unit)
    exact = moments_of(*(margin_of(sums, 1 / sums, size) for sums in sides), size)
    dof = (table.shape[0] - 1) * (table.shape[1] - 1)
    variance = 2 * spread * exact.variance / (2 * dof)
    moments = Moments(
        mean * exact.mean / dof, variance, 8 * spread**2 / mean * exact.third / (8 * dof)
    )
    figures = np.column_stack(as_chi_square(statistic, moments))
    beyond = np.maximum(statistic - moments.mean, 0)
    bound = variance / (variance + beyond**2)
    if exact.skewness > _MOST_SKEWNESS:
        figures[:, :2], figures[:, 2] = np.nan, np.where(bound < _TELLING_BOUND, bound, np.nan)
    return figures
