"""Random tables with the margins of a given one."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from ca_widgets.errors import InputError, whole_number
from ca_widgets.tables.memory import require_memory
from ca_widgets.tables.progress import slices
from ca_widgets.tables.table import Table, Vector

#: A whole number gives the same draws each time, and `None` fresh ones.
Seed: TypeAlias = "int | np.random.Generator | None"


def generator_of(seed: Seed) -> np.random.Generator:
    given = seed is None or isinstance(seed, np.random.Generator)
    return np.random.default_rng(seed if given else whole_number("seed", seed, 0))


def monte_carlo(table: Table, statistic: float, samples: int, seed: Seed) -> float:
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
