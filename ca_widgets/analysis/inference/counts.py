"""Whether a table's cells are counts, and large enough for the χ² distribution."""

import numpy as np

from ca_widgets.analysis.lazy import Lazy
from ca_widgets.tables.table import Table, Vector

_PRESENCES = (
    "The cells are all 0 or 1. If they are presences, this test does not apply: use association."
)


def unless_counts(table: Table, what: str) -> Lazy[str | None]:
    """The reason why a table of fractions lacks a statistic."""
    return Lazy(_why_no_counts, table, what)


def _why_no_counts(table: Table, what: str) -> str | None:
    sample = table.sample
    if sample and sample.unit is None:
        return sample.note
    if table.has_sampling_weights or table.is_whole:
        return None
    return (
        f"The table holds fractions, so its sample size is unknown and it has no {what}. "
        "The map is valid; for inference, pass the counts."
    )


def holds_presences(table: Table) -> bool:
    """Whether every cell is 0 or 1."""
    # The total rules out most tables without a pass over their cells.
    if table.has_sampling_weights or table.row_sums.max() > table.shape[1]:
        return False
    return bool(table.stored.max() == 1 and table.is_whole)


def small_expected(rows: Vector, columns: Vector, size: float) -> int:
    """How many cells break Cochran's rule by an expected count below 5; 0 if the rule holds.

    The rule allows no expected count below 1, and at most a fifth of them below 5.
    """
    shorter, longer = sorted((rows, columns), key=len)
    shares = np.sort(shorter) / size
    if shares[0] * longer.min() >= 5:
        return 0
    small = int(np.searchsorted(shares, 5 / longer).sum())
    holds = small <= len(rows) * len(columns) / 5 and shares[0] * longer.min() >= 1
    return 0 if holds else small


def has_small_counts(table: Table) -> bool:
    """Whether Cochran's rule fails. With sampling weights, it goes by effective sizes."""
    rows, columns = table.row_sums / table.row_units, table.column_sums / table.column_units
    return small_expected(rows, columns, table.total / table.unit) > 0


def caution(table: Table) -> str | None:
    """Why Pearson's p-value should not be trusted, if it should not."""
    if table.sample and not table.sample.exact:
        return table.sample.note
    if holds_presences(table):
        return _PRESENCES
    if not (small := small_expected(table.row_sums, table.column_sums, table.total)):
        return None
    return (
        f"{small:,} of {table.shape[0] * table.shape[1]:,} expected counts are below 5, so the "
        "p-value is approximate. association allows for that."
    )
