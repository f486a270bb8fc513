"""Random tables of counts with the margins of a given one."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ca_widgets.analysis.inference.seeds import Seed as Seed
from ca_widgets.analysis.inference.seeds import draws_until_clear, mid_p
from ca_widgets.analysis.inference.seeds import generator_of as generator_of
from ca_widgets.analysis.inference.squares import SumOfSquares
from ca_widgets.errors import InputError, whole_number
from ca_widgets.tables.memory import require_memory
from ca_widgets.tables.progress import slices
from ca_widgets.tables.table import Table, Vector

#: A test that runs unasked draws at most so many tables, of at most so many counts or cells.
_QUICK_SAMPLES = 999
_QUICK_COUNTS, _QUICK_CELLS = 3000, 1000
_MOST_COUNTS = 1e8
#: Counts or cells that are drawn at once.
_BATCH = 1_000_000


def monte_carlo(table: Table, statistic: float, samples: int, seed: Seed) -> float:
    """The p-value of Pearson's χ²."""
    samples = whole_number("samples", samples, 1)
    if table.has_sampling_weights:
        raise InputError("A table of sampling weights cannot be simulated. Use association.")
    if table.total > _MOST_COUNTS:
        raise InputError("Tables of over 100 million counts cannot be simulated. Use p_value.")
    random, squares = generator_of(seed), SumOfSquares.of(table, table.shape, None)
    cells = table.shape[0] * table.shape[1]
    mostly_empty = cells > max(2**16, 2 * table.total)
    size = int(table.total) if mostly_empty else cells
    require_memory(6 * size, "Simulating this table", "Merge rare rows or columns.")
    draw = partial(_shuffled, squares, random) if mostly_empty else _drawer(squares, random)
    extreme = 0
    for batch in slices(samples, _BATCH // size, "Simulating tables"):
        simulated = draw(batch.stop - batch.start)
        extreme += int(np.sum(simulated >= statistic * (1 - 1e-10)))
    return (extreme + 1) / (samples + 1)


def is_quick(table: Table) -> bool:
    """Whether `quick_p_value` takes only a fraction of a second."""
    if table.has_sampling_weights:
        return False
    few_cells = table.shape[0] * table.shape[1] <= _QUICK_CELLS and table.total <= _MOST_COUNTS
    return few_cells or table.total <= _QUICK_COUNTS


def quick_p_value(squares: SumOfSquares, statistic: float) -> tuple[float, int]:
    """A seeded p-value, and the number of tables that it took."""
    random, few_counts = generator_of(0), squares.table.total <= _QUICK_COUNTS
    draw = partial(_shuffled, squares, random) if few_counts else _drawer(squares, random)
    batch = _BATCH // _QUICK_COUNTS
    draws = draws_until_clear(lambda count: draw(count)[:, None], statistic, _QUICK_SAMPLES, batch)
    return float(mid_p(draws, statistic)[0]), len(draws)


def _drawer(squares: SumOfSquares, random: np.random.Generator) -> Callable[[int], Vector]:
    """Gives the sums of squares of so many random tables with the same margins."""
    # This import takes seconds, which inside the loop would pass for work and bring up its bar.
    from scipy.stats import random_table

    table = squares.table
    margins = table.row_sums.astype(np.int64), table.column_sums.astype(np.int64)
    tables = random_table(*margins, seed=random)
    return lambda count: table.total * np.sum(squares.residuals(tables.rvs(count)) ** 2, (1, 2))


def _shuffled(squares: SumOfSquares, random: np.random.Generator, count: int) -> Vector:
    """The same without forming the empty cells, by dealing the columns' counts out to the rows."""
    table = squares.table
    rows, columns = (
        np.repeat(np.arange(len(sums)), np.rint(sums).astype(np.int64))
        for sums in (table.row_sums, table.column_sums)
    )
    dealt = random.permuted(np.broadcast_to(columns, (count, len(columns))), axis=1)
    # Sorted, each record stays in its row, and those of one cell stand together.
    cells = np.sort(rows * table.shape[1] + dealt, axis=1)
    dealt = cells - rows * table.shape[1]
    places = np.arange(len(rows))
    starts = np.maximum.accumulate((np.diff(cells, prepend=-1) != 0) * places, axis=1)
    # A cell's records add 1, 3, 5, …, which sum to the square of its count.
    expected = table.row_sums[rows] * table.column_sums[dealt] / table.total
    terms = (2 * (places - starts) + 1 - 2 * expected) * squares.column_metric[dealt]
    constant = (squares.row_metric @ table.row_sums**2) * (
        squares.column_metric @ table.column_sums**2
    )
    return np.asarray(table.total * (terms @ squares.row_metric[rows]) + constant / table.total)
