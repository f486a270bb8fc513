"""What can be said of the population when the table is a sample of counts."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from ca_widgets.analysis.core import ChiSquare
from ca_widgets.analysis.lazy import Lazy
from ca_widgets.analysis.memory import require_memory
from ca_widgets.errors import InputError, whole_number
from ca_widgets.tables.progress import slices
from ca_widgets.tables.table import Matrix, Positions, Table, Vector


def unless_counts(table: Table, what: str) -> Lazy[str | None]:
    """The reason why a table of fractions lacks a statistic."""
    return Lazy(_why_no_counts, table, what)


def _why_no_counts(table: Table, what: str) -> str | None:
    if np.array_equal(table.stored, np.rint(table.stored)):
        return None
    return (
        f"The table holds fractions, so its sample size is unknown and it has no {what}. "
        "The map is valid; for inference, pass the counts."
    )


def chi_square(table: Table, total_inertia: float) -> ChiSquare:
    from scipy.special import chdtrc

    statistic = table.total * total_inertia
    dof = (table.shape[0] - 1) * (table.shape[1] - 1)
    simulate = partial(_monte_carlo, table, statistic)
    return ChiSquare(statistic, dof, float(chdtrc(dof, statistic)), _caution(table), simulate)


def _caution(table: Table) -> str | None:
    """Cochran's rule: no expected count below 1, and at most a fifth of them below 5."""
    columns = np.sort(table.column_sums) / table.total
    small = int(np.searchsorted(columns, 5 / table.row_sums).sum())
    cells = table.shape[0] * table.shape[1]
    if small <= cells / 5 and columns[0] * table.row_sums.min() >= 1:
        return None
    return (
        f"{small:,} of {cells:,} expected counts are below 5, so the p-value is approximate. "
        "chi_square.monte_carlo() gives one by simulation."
    )


def _monte_carlo(table: Table, statistic: float, samples: int, seed: int) -> float:
    samples = whole_number("samples", samples, 1)
    if table.total > 1e8:
        raise InputError("Tables of over 100 million counts cannot be simulated. Use p_value.")
    random = np.random.default_rng(whole_number("seed", seed, 0))
    cells = table.shape[0] * table.shape[1]
    mostly_empty = cells > max(2**16, 2 * table.total)
    size = int(table.total) if mostly_empty else cells
    require_memory(6 * size, "Simulating this table", "Merge rare rows or columns.")
    draw = partial(_shuffled_statistics, table, random) if mostly_empty else _drawer(table, random)
    extreme = 0
    for batch in slices(samples, 1_000_000 // size, "Simulating tables"):
        simulated = draw(batch.stop - batch.start)
        extreme += int(np.sum(simulated >= statistic * (1 - 1e-10)))
    return (extreme + 1) / (samples + 1)


def _drawer(table: Table, random: np.random.Generator) -> Callable[[int], Vector]:
    """Gives the χ² of so many random tables with the same margins."""
    # This import takes seconds, which inside the loop would pass for work and bring up its bar.
    from scipy.stats import random_table

    margins = table.row_sums.astype(np.int64), table.column_sums.astype(np.int64)
    tables = random_table(*margins, seed=random)
    expected = np.outer(table.row_sums, table.column_sums) / table.total
    return lambda count: ((tables.rvs(count) - expected) ** 2 / expected).sum(axis=(1, 2))


def _shuffled_statistics(table: Table, random: np.random.Generator, count: int) -> Vector:
    """The same without forming the empty cells, by dealing the columns' counts out to the rows."""
    from scipy.sparse import csr_array

    ends = np.append(0, np.cumsum(table.row_sums.astype(np.int64)))
    columns = np.repeat(np.arange(table.shape[1]), table.column_sums.astype(np.int64))
    shares = np.empty(count)
    for sample in range(count):
        cells = np.ones(len(columns)), random.permutation(columns), ends.copy()
        drawn: Any = csr_array(cells, shape=table.shape)
        drawn.sum_duplicates()
        shares[sample] = drawn.power(2) @ (1 / table.column_sums) @ (1 / table.row_sums)
    return table.total * (shares - 1)


@dataclass(frozen=True, eq=False)
class SamplingCovariances:
    """Covariances of the rows' principal coordinates under multinomial sampling, axes fixed."""

    table: Table
    #: The standard coordinates of the columns, of which each row is an average.
    vertices: Matrix

    def __call__(self, rows: Positions) -> Matrix:
        vertices = self.vertices
        size = len(rows) * vertices.shape[1] ** 2
        require_memory(size, "These covariances", "Keep fewer dimensions.")
        counts: Any = self.table.take(rows).values
        totals = self.table.row_sums[rows, None]
        mean = counts @ vertices / totals
        second = np.stack([counts @ (vertices * v[:, None]) / totals for v in vertices.T], axis=1)
        return np.asarray((second - mean[:, :, None] * mean[:, None, :]) / totals[:, :, None])


def ellipse_axes(covariances: Matrix, level: float) -> tuple[Matrix, Matrix, Matrix]:
    """Semi-major axes, semi-minor axes and angles in degrees, from 2 × 2 covariances."""
    if not isinstance(level, Real) or not 0 < float(level) < 1:
        raise InputError(f"level must lie between 0 and 1, such as 0.95; got {level!r}.")
    xx, xy, yy = covariances[:, 0, 0], covariances[:, 0, 1], covariances[:, 1, 1]
    middle, spread = (xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
    quantile = -2 * np.log1p(-level)  # of chi-square on two degrees of freedom
    major, minor = np.sqrt(quantile * np.maximum([middle + spread, middle - spread], 0))
    return major, minor, np.degrees(np.arctan2(2 * xy, xx - yy) / 2)
