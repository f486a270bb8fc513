"""Whether a table's cells are counts, and large enough for the χ² distribution."""

import numpy as np

from ca_widgets.analysis.lazy import Lazy
from ca_widgets.tables.table import Table


def unless_counts(table: Table, what: str) -> Lazy[str | None]:
    """The reason why a table of fractions lacks a statistic."""
    return Lazy(_why_no_counts, table, what)


def _why_no_counts(table: Table, what: str) -> str | None:
    sample = table.sample
    if sample and sample.unit is None:
        return sample.note
    has_sampling_weights = sample is not None and not sample.exact
    if has_sampling_weights or table.is_whole:
        return None
    return (
        f"The table holds fractions, so its sample size is unknown and it has no {what}. "
        "The map is valid; for inference, pass the counts."
    )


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
