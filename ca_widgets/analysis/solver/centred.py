"""A scaled and centred table that is never formed, so that a sparse one stays sparse."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ca_widgets.tables.progress import slices
from ca_widgets.tables.table import BLOCK_CELLS, Matrix, Positions, Table, Values, Vector

#: A block of this many cells is large enough for BLAS to use its threads, and fits in the cache.
THREADED_CELLS = 2**19

#: Standardised residuals are rounded at about 1e-16, so a smaller singular value is no dimension.
LEAST_SINGULAR = 1e-12


@dataclass(frozen=True, eq=False)
class Centred:
    """The matrix diag(left) · values · diag(right) − outer(left_centre, right_centre)."""

    values: Values
    left: Vector
    right: Vector
    left_centre: Vector
    right_centre: Vector

    @classmethod
    def of(cls, matrix: Matrix) -> "Centred":
        """A matrix that needs neither scaling nor centring."""
        rows, columns = matrix.shape
        return cls(matrix, np.ones(rows), np.ones(columns), np.zeros(rows), np.zeros(columns))

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.left), len(self.right)

    @property
    def is_sparse(self) -> bool:
        return not isinstance(self.values, np.ndarray)

    @property
    def stored(self) -> int:
        """How many cells are held."""
        return int(self.values.size)

    @property
    def T(self) -> "Centred":
        values: Any = self.values.T
        return Centred(values, self.right, self.left, self.right_centre, self.left_centre)

    def __matmul__(self, vectors: Matrix) -> Matrix:
        """The product with a vector, or with a few as columns."""
        scaled = vectors.T * self.right
        # BLAS is quicker with the few vectors as rows, and so is every step after it.
        dense = isinstance(self.values, np.ndarray)
        product: Any = scaled @ self.values.T if dense else (self.values @ scaled.T).T
        product *= self.left
        product -= np.multiply.outer(self.right_centre @ vectors, self.left_centre)
        return np.asarray(product.T)

    def gram_product(self, vectors: Matrix) -> Matrix:
        """vectors · S'S, for a few vectors as rows."""
        values: Any = self.values
        scaled, left_squared = vectors * self.right, self.left**2
        # The scores are centred before they go back through the table. Centring afterwards
        # would cancel most of the digits of a table with little association.
        scores = np.multiply.outer(-(vectors @ self.right_centre), self.left * self.left_centre)
        image = np.zeros_like(scaled)
        # BLAS and SciPy both take longer over a few vectors at once than over each in turn.
        singly = self.is_sparse or len(scaled) < 4
        # Each block of a dense table is used twice while in the cache, so memory is read once.
        block_rows = 2 * THREADED_CELLS // self.shape[1]
        vector_groups: Any = range(len(scaled)) if singly else [slice(None)]
        for rows in [slice(None)] if self.is_sparse else self.slices(block_rows):
            block = values if self.is_sparse else values[rows]
            for v in vector_groups:
                scores[v, rows] += (block @ scaled[v].T).T * left_squared[rows]
                image[v] += scores[v, rows] @ block
        shifts = scores @ (self.left_centre / self.left)
        return np.asarray(image * self.right - np.multiply.outer(shifts, self.right_centre))

    def slices(self, least: int) -> Iterator[slice]:
        """The rows, in blocks that fit the cache or have at least this many."""
        return slices(self.shape[0], max(least, BLOCK_CELLS // self.shape[1]), "Reading the table")

    def dense(self, rows: slice | Positions = slice(None)) -> Matrix:
        """Some rows, formed. Keep them few on a sparse table."""
        part: Any = self.values[rows]
        block = (part if isinstance(part, np.ndarray) else part.toarray()) * self.right
        block *= self.left[rows, None]
        if block.flags.f_contiguous:
            block -= (self.right_centre[:, None] * self.left_centre[rows]).T
        else:
            block -= self.left_centre[rows, None] * self.right_centre
        return np.asarray(block)

    def blocks(self, least: int = 1, rows: Positions | None = None) -> Iterator[Matrix]:
        """All the rows, or those given, formed a block of at least `least` at a time."""
        values: Any = self.values
        by_row = values if isinstance(values, np.ndarray) else values.tocsr()
        matrix = Centred(by_row, self.left, self.right, self.left_centre, self.right_centre)
        step = max(least, BLOCK_CELLS // self.shape[1])
        for part in slices(self.shape[0] if rows is None else len(rows), step, "Reading the table"):
            yield matrix.dense(part if rows is None else rows[part])

    def row_squares(self) -> Vector:
        """The sum of squares along each row."""
        if self.shape[0] * self.shape[1] <= BLOCK_CELLS:
            return _row_squares(self.dense())
        # Cells beyond 1e±154 overflow or vanish when squared; their rows are caught below.
        with np.errstate(all="ignore"):
            raw, cross = self._row_products(self.right**2, self.right * self.right_centre)
            raw, cross = raw * self.left**2, cross * self.left
            centre = self.right_centre @ self.right_centre
            squares = raw - self.left_centre * (2 * cross - self.left_centre * centre)
        # Near the average profile that difference cancels, so those rows are formed after all.
        close = np.flatnonzero(~(squares > 1e-4 * raw) | (raw == 0))
        if len(close):
            squares[close] = np.concatenate([_row_squares(b) for b in self.blocks(rows=close)])
        return np.asarray(squares)

    def _row_products(self, for_squares: Vector, for_cells: Vector) -> tuple[Vector, Vector]:
        """values² · for_squares and values · for_cells."""
        values: Any = self.values
        if self.is_sparse:
            squared = type(values)((values.data**2, values.indices, values.indptr), self.shape)
            return squared @ for_squares, values @ for_cells
        raw = np.zeros(self.shape[0])
        by_column, whole = np.isfortran(values), slice(None)
        for part in (self.T if by_column else self).slices(least=1):
            rows, columns = (whole, part) if by_column else (part, whole)
            raw[rows] += np.dot(values[rows, columns] ** 2, for_squares[columns])
        return raw, values @ for_cells


def _row_squares(matrix: Matrix) -> Vector:
    return np.asarray(np.einsum("ij,ij->i", matrix, matrix))


def standardised_residuals(table: Table) -> Centred:
    """Dr^-½ (P − rc') Dc^-½."""
    rows, columns = np.sqrt(table.row_sums), np.sqrt(table.column_sums)
    root = np.sqrt(table.total)
    return Centred(table.values, 1 / rows, 1 / columns, rows / root, columns / root)
