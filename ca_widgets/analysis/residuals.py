"""What a map leaves unexplained, cell by cell."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import SIDES, Core
from ca_widgets.tables.memory import require_memory
from ca_widgets.tables.progress import progress, slices
from ca_widgets.tables.table import Matrix, Positions, Table, Vector

_BLOCK_CELLS = 2**17


@dataclass(frozen=True, eq=False)
class Fitted:
    """A table, and the proportions `left @ right.T` that a map gives its cells."""

    table: Table
    left: Matrix
    right: Matrix

    def blocks(self) -> Iterator[tuple[slice, Matrix]]:
        """The residuals, a few rows at a time."""
        table = self.table
        for rows in slices(table.shape[0], _BLOCK_CELLS // table.shape[1], "Finding residuals"):
            yield rows, table.block(rows) / table.total - self.left[rows] @ self.right.T

    def at(self, rows: Positions, columns: Positions) -> Vector:
        """The fitted proportions of some cells."""
        left, right = self.left.take(rows, axis=0), self.right.take(columns, axis=0)
        return np.asarray(np.einsum("ik,ik->i", left, right))

    def to_frame(self) -> pd.DataFrame:
        rows, columns = self.table.shape
        require_memory(
            rows * columns,
            f"The residuals of {rows:,} × {columns:,} cells",
            "plot.residuals shows the worst-fitted ones.",
        )
        residuals = np.empty((rows, columns))
        for part, block in self.blocks():
            residuals[part] = block
        return pd.DataFrame(
            residuals, self.table.rows.copy(), self.table.columns.copy(), copy=False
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
    left, right = (
        np.column_stack([each.mass * standard[:, 0], each.weight[:, None] * standard[:, dims + 1]])
        for each, standard in zip(map(core.point_set, SIDES), (rows, columns), strict=True)
    )
    return Fitted(table, left * np.append(1, core.singular[dims]), right)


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
    return Cells(rows, columns, observed - expected, observed - fit.at(rows, columns), worst)


class _Largest:
    """The cells with the largest sizes offered so far, by flat position."""

    def __init__(self, count: int) -> None:
        self._count, self._sizes = count, np.empty(0)
        self.cells: Positions = np.empty(0, dtype=np.intp)
        #: A cell no larger than this need not be offered.
        self.floor = -1.0

    def offer(self, cells: Positions, sizes: Vector) -> None:
        self.cells, self._sizes = np.append(self.cells, cells), np.append(self._sizes, sizes)
        if len(cells) and len(self.cells) >= self._count:
            top = np.argpartition(self._sizes, -self._count)[-self._count :]
            self.cells, self._sizes = self.cells[top], self._sizes[top]
            self.floor = float(self._sizes.min())


def _worst_fitted(fit: Fitted, count: int) -> Positions:
    largest = _Largest(count)
    if isinstance(fit.table.values, np.ndarray):
        for rows, block in fit.blocks():
            sizes = np.abs(block).ravel()
            candidates = np.flatnonzero(sizes > largest.floor)
            largest.offer(candidates + rows.start * fit.table.shape[1], sizes[candidates])
    else:
        _search_filled(fit, largest)
        _search_empty(fit, largest)
    return np.sort(largest.cells)


def _search_filled(fit: Fitted, largest: _Largest) -> None:
    values: Any = fit.table.values
    height, width = fit.table.shape
    for part in slices(height, _BLOCK_CELLS * height // values.nnz, "Searching the filled cells"):
        block = values[part].tocoo()
        rows = block.row.astype(np.intp) + part.start
        sizes = np.abs(block.data / fit.table.total - fit.at(rows, block.col))
        candidates = np.flatnonzero((sizes > largest.floor) & (block.data > 0))
        largest.offer(rows[candidates] * width + block.col[candidates], sizes[candidates])


def _search_empty(fit: Fitted, largest: _Largest) -> None:
    """An empty cell's residual is the product of its row's and its column's factors.

    That is at most the product of their lengths, which rules out nearly every cell unseen.
    """
    values: Any = fit.table.values
    height, width = fit.table.shape
    # The bound is tightest when each dimension is as large in one factor as in the other.
    left_size, right_size = (np.abs(factor).max(axis=0) for factor in (fit.left, fit.right))
    both = (left_size > 0) & (right_size > 0)
    balance = np.sqrt(np.divide(left_size, right_size, out=np.ones_like(left_size), where=both))
    row_lengths = np.linalg.norm(fit.left / balance, axis=1)
    column_lengths = np.linalg.norm(fit.right * balance, axis=1)
    row_order = np.argsort(-row_lengths, kind="stable")
    column_order = np.argsort(-column_lengths, kind="stable")
    right, column_lengths = fit.right[column_order], column_lengths[column_order]
    done = 0
    with progress("Searching the empty cells", height) as advance:
        while done < height:
            # Only so many columns, the longest, can still hold a large residual in these rows.
            reach = int(np.sum(row_lengths[row_order[done]] * column_lengths > largest.floor))
            if reach == 0:
                break
            rows = row_order[done : done + max(1, _BLOCK_CELLS // reach)]
            sizes = np.abs(fit.left[rows] @ right[:reach].T).ravel()
            if len(candidates := np.flatnonzero(sizes > largest.floor)):
                i, j = rows[candidates // reach], column_order[candidates % reach]
                empty = np.asarray(values[i, j]).ravel() == 0
                largest.offer((i * width + j)[empty], sizes[candidates[empty]])
            done += len(rows)
            advance(len(rows))
