"""What a map leaves unexplained, cell by cell."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Core
from ca_widgets.analysis.memory import require_memory
from ca_widgets.tables.table import Matrix, Positions, Table, Vector

_BLOCK_CELLS = 2**20


@dataclass(frozen=True, eq=False)
class Fitted:
    """A table, and the proportions `left @ right.T` that a map gives its cells."""

    table: Table
    left: Matrix
    right: Matrix

    def residuals(self, rows: slice = slice(None)) -> Matrix:
        return self.table.block(rows) / self.table.total - self.left[rows] @ self.right.T

    def to_frame(self) -> pd.DataFrame:
        rows, columns = self.table.shape
        require_memory(
            rows * columns,
            f"The residuals of {rows:,} × {columns:,} cells",
            "plot.residuals shows the worst-fitted ones.",
        )
        return pd.DataFrame(
            self.residuals(), index=self.table.rows.copy(), columns=self.table.columns.copy()
        )


@dataclass(frozen=True, eq=False)
class Cells:
    """Some cells of a table, by position."""

    rows: Positions
    columns: Positions
    #: P − rc'
    centred: Vector
    residual: Vector
    #: How many were chosen for being the worst fitted; 0 if these are all the table's cells.
    worst: int


def fitted(core: Core, rows: Matrix, columns: Matrix, dims: Positions) -> Fitted:
    """The fit on some dimensions of standard coordinates that have the trivial one in front."""
    table = core.table.value
    factors = []
    for cloud, standard in ((core.cloud("row"), rows), (core.cloud("column"), columns)):
        trivial = cloud.mass * standard[:, 0]
        factors.append(np.column_stack([trivial, cloud.weight[:, None] * standard[:, dims + 1]]))
    return Fitted(table, factors[0] * np.append(1, core.singular[dims]), factors[1])


def choose_cells(fit: Fitted, most: int) -> Cells:
    """Every cell, or, past `most`, the worst-fitted half of that many and a seeded sample."""
    table = fit.table
    count = table.shape[0] * table.shape[1]
    worst = 0 if count <= most else most // 2
    if worst:
        largest = _worst_fitted(fit, worst)
        sample = np.random.default_rng(0).choice(count, most, replace=False)
        flat = np.concatenate([largest, sample[~np.isin(sample, largest)][: most - worst]])
    else:
        flat = np.arange(count)
    rows, columns = np.divmod(flat, table.shape[1])
    observed = np.asarray(table.values[rows, columns]).ravel() / table.total
    expected = table.row_sums[rows] / table.total * (table.column_sums[columns] / table.total)
    residual = observed - np.einsum("ik,ik->i", fit.left[rows], fit.right[columns])
    return Cells(rows, columns, observed - expected, residual, worst)


def _worst_fitted(fit: Fitted, count: int) -> Positions:
    height, width = fit.table.shape
    step = max(1, _BLOCK_CELLS // width)
    flat, size = np.empty(0, dtype=np.intp), np.empty(0)
    for start in range(0, height, step):
        block = np.abs(fit.residuals(slice(start, start + step))).ravel()
        rivals = np.flatnonzero(block > (size.min() if len(size) == count else -1))
        flat, size = np.append(flat, rivals + start * width), np.append(size, block[rivals])
        if len(size) > count:
            top = np.argpartition(size, -count)[-count:]
            flat, size = flat[top], size[top]
    return np.sort(flat)
