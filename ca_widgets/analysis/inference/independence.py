"""Tests of whether there is any association in a table, and the choice among them."""

from dataclasses import replace
from functools import partial

import numpy as np

from ca_widgets.analysis.inference.counts import (
    caution,
    has_small_counts,
    holds_presences,
    unless_counts,
)
from ca_widgets.analysis.inference.distributions import satterthwaite, tail
from ca_widgets.analysis.inference.moments import as_chi_square
from ca_widgets.analysis.inference.presences import presence_association, why_no_quick_swaps
from ca_widgets.analysis.inference.results import (
    SMALL_COUNTS,
    TABLE_SETS,
    WEIGHTED,
    Association,
    ChiSquare,
)
from ca_widgets.analysis.inference.simulation import is_quick, monte_carlo, quick_p_value
from ca_widgets.analysis.inference.squares import SumOfSquares
from ca_widgets.analysis.lazy import Lazy
from ca_widgets.tables.convert import as_table
from ca_widgets.tables.table import Table, Vector

#: A quick simulation could only confirm a p-value this small, and less precisely.
_BEYOND_SIMULATION = 1e-6
#: In a larger table with small counts, the rarest cells drown Pearson's χ², which finds little.
_MOST_UNBOUNDED_CELLS = 1000

_WEIGHTS_UNKNOWN = (
    "A sound test needs the sampling weights within each cell. crosstab keeps them for up to "
    "65,536 cells, and they are lost when lines are merged or the table is from release 0.2.0. "
    "Recode the records, and count them again."
)


def chi_square(table: Table, total_inertia: float) -> ChiSquare:
    statistic = table.total / table.unit * total_inertia
    dof = (table.shape[0] - 1) * (table.shape[1] - 1)
    simulate = partial(monte_carlo, table, statistic)
    return ChiSquare(statistic, dof, float(tail(dof, statistic)), caution(table), simulate)


def association_in(
    counted: Table, active: tuple[int, int], total_inertia: float, response: int | None = None
) -> Lazy[Association]:
    """The test that suits a table, whose first rows and columns are active and the rest passive.

    `response` is the axis that a non-symmetric analysis predicts.
    """
    squares = Lazy(SumOfSquares.of, counted, active, response)
    name = _name(active != counted.shape, response)
    return Lazy(sum_tested, squares, total_inertia, name, unless=Lazy(why_untested, counted))


def _name(is_subset: bool, response: int | None) -> str:
    if response is not None:
        return "Chi-square test of tau"
    return "Pearson's test of the active cells" if is_subset else "Pearson's test"


def why_untested(table: Table) -> str | None:
    if (
        table.sample
        and table.has_sampling_weights
        and table.sample.unit
        and table.sample.cell_units is None
    ):
        return _WEIGHTS_UNKNOWN
    return unless_counts(table, "test of independence").value or why_no_quick_swaps(table)


def is_slow_to_test(table: Table) -> bool:
    """Whether the test may simulate, or must read the whole table again."""
    return has_small_counts(table) or holds_presences(table)


def sum_tested(squares: SumOfSquares, total_inertia: float, name: str) -> Association:
    table = squares.table
    if holds_presences(table):
        return presence_association(squares)
    if table.has_unequal_units:
        name += WEIGHTED
    statistic = table.total * total_inertia
    plain = satterthwaite(
        TABLE_SETS, statistic, *squares.large_sample(), name, table.has_sampling_weights
    )
    return _of_small_counts(squares, statistic, plain) if has_small_counts(table) else plain


def _of_small_counts(squares: SumOfSquares, statistic: float, plain: Association) -> Association:
    table, bounded = squares.table, squares.truncated()
    observed, moments = bounded.observed(), bounded.moments()
    # With fewer than four records, or margins that allow a single sum, there is no variance.
    if moments.variance > 0 and moments.third > 0:
        matched, dof, p_value = map(float, as_chi_square(observed, moments))
        fitted = Association(TABLE_SETS, matched, dof, p_value, True, plain.test + SMALL_COUNTS)
        if p_value < _BEYOND_SIMULATION or not is_quick(table):
            return fitted
        if table.shape[0] * table.shape[1] > _MOST_UNBOUNDED_CELLS:
            squares, statistic, plain = bounded, observed, replace(fitted, approximate=False)
    p_value, samples = quick_p_value(squares, statistic)
    name = f"{plain.test}, against {samples} random tables with the same margins"
    return replace(plain, p_value=p_value, test=name)


def table_association(
    table: Table, total_inertia: float, response: Vector | None = None
) -> Association:
    """What a result that was pickled by 0.2.0 calls. It holds only the active table."""
    axis = None
    if response is not None:
        axis = 1 if np.array_equal(response, table.column_sums / table.total) else 0
    squares = SumOfSquares.of(_with_remainders(table), table.shape, axis)
    return sum_tested(squares, total_inertia, _name(table.margins is not None, axis))


def _with_remainders(table: Table) -> Table:
    """A subset, with its passive points as one more row and column."""
    if not table.margins:
        return table
    cells = np.pad(table.block(), ((0, 1), (0, 1)))
    cells[:-1, -1] = table.row_sums - cells[:-1].sum(axis=1)
    cells[-1, :-1] = table.column_sums - cells[:, :-1].sum(axis=0)
    cells[-1, -1] = table.total - cells.sum()
    filled = (np.flatnonzero(cells.sum(axis=axis) > 1e-9 * table.total) for axis in (1, 0))
    return replace(as_table(cells), sample=table.sample).take(*filled)
