"""Writing a point's implied counts into its table."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ca_widgets.analysis.core import ONE, OTHER, Side
from ca_widgets.analysis.projection import labels_on, locate
from ca_widgets.analysis.result import Analysis
from ca_widgets.tables.matching import match
from ca_widgets.tables.table import Table, Vector


def with_implied(
    table: Table, analysis: Analysis, side: Side, label: Hashable, to: Mapping[int, float]
) -> Table:
    """The table with the counts that would put this point there. Whole numbers stay whole."""
    from scipy.sparse import csr_array

    implied = getattr(analysis, side).implied(label, to).counts
    line = np.full(len(implied), locate(labels_on(table, side), label, ONE[side]))
    across = match(labels_on(table, OTHER[side]), implied.index)
    cells = (line, across) if side == "rows" else (across, line)
    values: Any = table.values
    old, new = np.asarray(values[cells]).ravel(), implied.to_numpy()
    if np.array_equal(old, np.rint(old)):
        new = rounded(new)
    if isinstance(values, np.ndarray):
        values = values.copy()
        values[cells] = new
    else:
        values = values + csr_array((new - old, cells), shape=table.shape)
        values.eliminate_zeros()
    return replace(table, values=values)


def rounded(counts: Vector) -> Vector:
    """Whole numbers with the same total. The largest remainders go up."""
    whole = np.floor(counts)
    short = round(counts.sum() - whole.sum())
    whole[np.argsort(whole - counts, kind="stable")[:short]] += 1
    return whole
