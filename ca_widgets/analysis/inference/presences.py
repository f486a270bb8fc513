"""Tests of a table of 0 and 1, against random ones with the same margins.

The margins all but fix such a table's total inertia, so χ² says nothing of it. A pattern shows in
how much of that inertia the leading dimensions take.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ca_widgets.analysis.inference.counts import holds_presences
from ca_widgets.analysis.inference.results import TABLE_SETS, Association
from ca_widgets.analysis.inference.seeds import Seed, draws_until_clear, generator_of, mid_p
from ca_widgets.analysis.inference.squares import SumOfSquares
from ca_widgets.analysis.lazy import Lazy
from ca_widgets.errors import whole_number
from ca_widgets.tables.memory import require_memory
from ca_widgets.tables.progress import progress
from ca_widgets.tables.table import Matrix, Table

#: Rounds of trades, in each of which every line trades with another.
_ROUNDS = 8
#: A test that runs unasked draws between so many tables, as this number of cells in all allows.
_LEAST_SAMPLES, _MOST_SAMPLES, _QUICK_CELLS = 99, 499, 5_000_000
_BATCH_CELLS = 2**19

ONLY_PRESENCES = "presence_test is for ca or nsca of a table of 0 and 1. Use association."


def presences_in(
    counted: Table, active: tuple[int, int], response: int | None = None
) -> Lazy[SumOfSquares]:
    """What `presence_association` needs, if the table holds only 0 and 1."""
    return Lazy(SumOfSquares.of, counted, active, response, unless=Lazy(_why_no_presences, counted))


def _why_no_presences(table: Table) -> str | None:
    return None if holds_presences(table) else ONLY_PRESENCES


def why_no_quick_swaps(table: Table) -> str | None:
    if _quick_samples(table) >= _LEAST_SAMPLES or not holds_presences(table):
        return None
    return (
        "A table of 0 and 1 is tested by simulation, and this one is too large for a quick test. "
        "Run presence_test()."
    )


def _quick_samples(table: Table) -> int:
    return min(_MOST_SAMPLES, _QUICK_CELLS // (table.shape[0] * table.shape[1]))


def presence_association(
    squares: SumOfSquares, samples: int | None = None, seed: Seed = 0
) -> Association:
    """Whether the first eigenvalue is larger than chance makes it."""
    table, random = squares.table, generator_of(seed)
    most = _quick_samples(table) if samples is None else whole_number("samples", samples, 1)
    cells = table.shape[0] * table.shape[1]
    require_memory(4 * cells, "Simulating this table", "Leave out rare rows or columns.")
    given = table.block()[None] > 0
    observed = float(_first_eigenvalues(squares, given)[0, 0])
    # Every draw starts from one table that is as many rounds from the given one. The given table is
    # then one of them by symmetry, however slowly the trades mix (Besag and Clifford, 1989).
    hub = traded(given, random)
    with progress("Simulating tables", most) as advance:

        def draw(count: int) -> Matrix:
            advance(count)
            return _first_eigenvalues(squares, traded(np.repeat(hub, count, axis=0), random))

        draws = draws_until_clear(draw, observed, most, _BATCH_CELLS // cells)
    test = (
        f"First eigenvalue, against {len(draws):,} random tables of 0 and 1 with the same margins"
    )
    return Association(
        TABLE_SETS, observed, math.nan, float(mid_p(draws, observed)[0]), False, test
    )


def traded(tables: NDArray[np.bool_], random: np.random.Generator) -> NDArray[np.bool_]:
    """Each of a stack of tables after some rounds of curveball trades (Strona and others, 2014).

    In a trade, two lines pool the presences that only one of them has, and each draws as many as it
    gave. The lines are those of the shorter side, which mix in fewer rounds.
    """
    if tables.shape[1] > tables.shape[2]:
        return traded(tables.transpose(0, 2, 1), random).transpose(0, 2, 1)
    count, lines, width = tables.shape
    stacked = np.array(tables, order="C").reshape(count * lines, width)
    numbers = np.arange(count * lines).reshape(count, lines)
    for _ in range(_ROUNDS):
        order = random.permuted(numbers, axis=1)[:, : lines - lines % 2]
        first, second = order[:, ::2].ravel(), order[:, 1::2].ravel()
        one = stacked[first]
        differ = one ^ stacked[second]
        pooled = np.flatnonzero(differ)
        # Sorting by pair and then by a random key shuffles, within each pair, who holds what.
        keys = (pooled // width) << 32 | random.integers(2**31, size=len(pooled)) << 1
        one.ravel()[pooled] = np.sort(keys | one.ravel()[pooled]) & 1
        stacked[first], stacked[second] = one, one ^ differ
    return stacked.reshape(tables.shape)


def _first_eigenvalues(squares: SumOfSquares, tables: NDArray[np.bool_]) -> Matrix:
    residuals = squares.residuals(tables.astype(np.float64))
    wide = residuals.transpose(0, 2, 1) if tables.shape[1] > tables.shape[2] else residuals
    return np.asarray(np.linalg.eigvalsh(wide @ wide.transpose(0, 2, 1))[:, -1:], np.float64)
