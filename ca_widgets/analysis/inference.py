"""What can be said of the population when the table is a sample of counts."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import SIDES, Association, ChiSquare, Core, Seed, Side
from ca_widgets.analysis.dimensions import dimension_index
from ca_widgets.analysis.lazy import Lazy
from ca_widgets.errors import InputError, whole_number
from ca_widgets.tables.memory import require_memory
from ca_widgets.tables.progress import slices
from ca_widgets.tables.table import Matrix, Table, Vector


def unless_counts(table: Table, what: str) -> Lazy[str | None]:
    """The reason why a table of fractions lacks a statistic."""
    return Lazy(_why_no_counts, table, what)


def _why_no_counts(table: Table, what: str) -> str | None:
    if table.sample and (table.sample.unit is None or not table.sample.exact):
        return None if table.sample.unit else table.sample.note
    if table.is_whole:
        return None
    return (
        f"The table holds fractions, so its sample size is unknown and it has no {what}. "
        "The map is valid; for inference, pass the counts."
    )


def generator_of(seed: Seed) -> np.random.Generator:
    given = seed is None or isinstance(seed, np.random.Generator)
    return np.random.default_rng(seed if given else whole_number("seed", seed, 0))


def tail(dof: Any, statistic: Any) -> Any:
    """The chance of a larger χ²."""
    # A classroom table's first map would wait longer for SciPy's import than for all the rest.
    if np.all((dof % 1 == 0) & (dof > 0) & (dof <= 500) & (statistic > 0) & (statistic < np.inf)):
        return np.vectorize(_summed_tail)(dof, statistic)
    from scipy.special import chdtrc

    return chdtrc(dof, statistic)


def _summed_tail(dof: float, statistic: float) -> float:
    """On whole degrees of freedom it is a finite sum (Abramowitz and Stegun, 26.4.4 and 26.4.5)."""
    half = statistic / 2
    powers = (dof % 2 / 2 + k for k in range(int(dof // 2)))
    terms = (math.exp(p * math.log(half) - half - math.lgamma(p + 1)) for p in powers)
    return min(math.fsum(terms) + dof % 2 * math.erfc(math.sqrt(half)), 1.0)


def chi_square(table: Table, total_inertia: float) -> ChiSquare:
    statistic = table.total / table.unit * total_inertia
    dof = (table.shape[0] - 1) * (table.shape[1] - 1)
    simulate = partial(_monte_carlo, table, statistic)
    return ChiSquare(statistic, dof, float(tail(dof, statistic)), caution(table), simulate)


def dimension_tests(table: Table, total_inertia: float, singular: Vector) -> pd.DataFrame:
    """Malinvaud's test of the inertia that is left for each dimension and those after it."""
    eigenvalues, dims = singular**2, dimension_index(len(singular))
    left = eigenvalues[::-1].cumsum()[::-1] + max(total_inertia - eigenvalues.sum(), 0)
    statistic = table.total / table.unit * left
    dof = (table.shape[0] - dims.to_numpy()) * (table.shape[1] - dims.to_numpy())
    figures = {"chi-square": statistic, "degrees of freedom": dof, "p-value": tail(dof, statistic)}
    return pd.DataFrame(figures, index=dims)


def test_values_of(core: Core, side: Side) -> Matrix | None:
    """How many standard errors each point of the map set lies from the centre, by dimension.

    `None` if the points are no groups of a sample.
    """
    if core.category_test_values is not None:
        return core.category_test_values.value.to_numpy() if side == "columns" else None
    points = core.point_set(side)
    # The standard coordinates of a subset do not have mean 0 and variance 1.
    if not points.implied.defined or any(core.passive(each) for each in SIDES):
        return None
    size = core.table.value.total / core.table.value.unit
    # An active point's units are drawn from the table's own; a supplementary one's are not.
    values = points.principal * np.sqrt(points.mass * (size - 1) / (1 - points.mass))[:, None]
    if extra := core.supplements.get(side):
        return np.vstack([values, extra.principal * np.sqrt(extra.mass * size)[:, None]])
    return np.asarray(values)


def traces(shares: Vector) -> tuple[float, float]:
    """Of V and V², where V = I − √shares √shares' is a margin's factor in the covariance of S.

    Both are one less than the number of levels, unless some of those are passive.
    """
    count, share = len(shares), float(shares.sum())
    return count - share, count - 2 * share + share**2


def satterthwaite(
    between: str, statistic: float, mean: float, spread: float, approximate: bool
) -> Association:
    """Test a weighted sum of χ²s, whose weights sum to `mean` and their squares to `spread`."""
    statistic, dof = statistic * mean / spread, round(mean**2 / spread, 9)
    return Association(between, statistic, dof, float(tail(dof, statistic)), approximate)


def table_association(
    table: Table, total_inertia: float, response: Vector | None = None
) -> Association:
    """Pearson's test, or that of a subset; with the masses of a response, that of `nsca`."""
    if response is None:
        down, across = (traces(sums / table.total) for sums in (table.row_sums, table.column_sums))
    else:
        squares, cubes = float(np.sum(response**2)), float(np.sum(response**3))
        down = (table.shape[0] * table.shape[1] / len(response) - 1,) * 2
        across = 1 - squares, squares - 2 * cubes + squares**2
    statistic = table.total / table.unit * total_inertia
    mean, spread = np.multiply(down, across).tolist()
    return satterthwaite("rows and columns", statistic, mean, spread, bool(caution(table)))


def caution(table: Table) -> str | None:
    """Cochran's rule: no expected count below 1, and at most a fifth of them below 5."""
    if table.sample and not table.sample.exact:
        return table.sample.note
    columns = np.sort(table.column_sums) / table.total
    small = int(np.searchsorted(columns, 5 / table.row_sums).sum())
    cells = table.shape[0] * table.shape[1]
    if small <= cells / 5 and columns[0] * table.row_sums.min() >= 1:
        return None
    return (
        f"{small:,} of {cells:,} expected counts are below 5, so the p-value is approximate. "
        "chi_square.monte_carlo() gives one by simulation."
    )


def _monte_carlo(table: Table, statistic: float, samples: int, seed: Seed) -> float:
    samples = whole_number("samples", samples, 1)
    if table.sample and not table.sample.exact:
        raise InputError("A table of sampling weights cannot be simulated. Use p_value.")
    if table.total > 1e8:
        raise InputError("Tables of over 100 million counts cannot be simulated. Use p_value.")
    random = generator_of(seed)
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
