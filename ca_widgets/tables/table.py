"""The labelled two-way table on which every analysis rests."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias, cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = NDArray[np.float64]
Positions: TypeAlias = NDArray[np.intp]
Values: TypeAlias = "Matrix | csr_array[np.float64]"

#: A block of this many cells stays in the processor's cache while it is worked on.
BLOCK_CELLS = 2**16


@dataclass(frozen=True)
class Sample:
    """How weighted cells stand to the independent observations behind them."""

    #: The weight of one observation; `None` if the cells are no sample.
    unit: float | None
    #: A sentence for the report, on how the sample size was found or why there is none.
    note: str
    #: False if `unit` comes from an effective sample size.
    exact: bool = True
    #: With sampling weights, each cell's own unit: its Σw² / Σw. `None` if not known.
    cell_units: "Values | None" = field(default=None, compare=False, repr=False)
    #: For a grid of ticks, which were given together: see `tick_products.py`.
    ticks: str | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, eq=False)
class Table:
    """Labelled float cells, dense or sparse. They are a private copy, and are never changed."""

    values: Values
    rows: pd.Index
    columns: pd.Index
    #: If this is `None`, whole numbers are taken for counts, and fractions for no sample at all.
    sample: Sample | None = None
    #: The row sums, column sums and total of a larger table, of which this is the active subset.
    margins: tuple[Vector, Vector, float] | None = None

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.columns)

    @cached_property
    def row_sums(self) -> Vector:
        if self.margins:
            return self.margins[0]
        return np.asarray(self.values @ np.ones(len(self.columns)))

    @cached_property
    def column_sums(self) -> Vector:
        if self.margins:
            return self.margins[1]
        return np.asarray(np.ones(len(self.rows)) @ self.values)

    @cached_property
    def total(self) -> float:
        return self.margins[2] if self.margins else float(self.row_sums.sum())

    @property
    def unit(self) -> float:
        """The weight of one observation."""
        if self.sample is None or not self.sample.unit:
            return 1.0
        return self.sample.unit

    @property
    def has_sampling_weights(self) -> bool:
        return self.sample is not None and not self.sample.exact

    @cached_property
    def has_unequal_units(self) -> bool:
        """Whether one observation is known to weigh more in some cells than in others."""
        if self.sample is None or self.sample.cell_units is None:
            return False
        units = self.sample.cell_units
        stored = units if isinstance(units, np.ndarray) else units.data
        return not np.allclose(stored, self.unit, 1e-9, 0)

    @cached_property
    def squares(self) -> Values:
        """Each cell's Σw², which is its variance in sampling. Counts are their own."""
        values: Any = self.values
        if self.sample is None or self.sample.cell_units is None:
            return self.values if self.unit == 1 else cast(Values, values * self.unit)
        return cast(Values, values * self.sample.cell_units)

    @cached_property
    def row_units(self) -> Vector:
        """The weight of one observation in each row. Its sum over this is its effective size."""
        return self._units(axis=1)

    @cached_property
    def column_units(self) -> Vector:
        return self._units(axis=0)

    def _units(self, axis: int) -> Vector:
        if not self.has_unequal_units:
            return np.broadcast_to(self.unit, self.shape[1 - axis])
        squares, sums = (cast(Any, cells).sum(axis=axis) for cells in (self.squares, self.values))
        average = np.full(len(sums), self.unit)
        return np.asarray(np.divide(squares, sums, out=average, where=sums > 0))

    def _sample_after(self, change: Callable[[Any], Values]) -> Sample | None:
        """The sample of a table whose cells are these, rearranged by `change`."""
        if self.sample is None or self.sample.cell_units is None:
            return self.sample
        return replace(self.sample, cell_units=change(self.sample.cell_units))

    @property
    def stored(self) -> NDArray[np.float64]:
        """Every cell of a dense table; the stored cells of a sparse one."""
        return self.values if isinstance(self.values, np.ndarray) else self.values.data

    @cached_property
    def is_whole(self) -> bool:
        cells = self.stored.ravel("K")
        parts = (cells[start : start + BLOCK_CELLS] for start in range(0, cells.size, BLOCK_CELLS))
        return all(np.array_equal(part, np.rint(part)) for part in parts)

    def transposed(self) -> "Table":
        def turned(cells: Values) -> Values:
            return cells.T if isinstance(cells, np.ndarray) else cells.T.tocsr()

        margins = self.margins and (self.column_sums, self.row_sums, self.total)
        sample = self._sample_after(turned)
        return Table(turned(self.values), self.columns, self.rows, sample, margins)

    def take(self, rows: Positions | None = None, columns: Positions | None = None) -> "Table":
        """The part of the table at these positions; `None` takes all."""

        def part(cells: Any) -> Any:
            cells = cells if rows is None else cells[rows]
            return cells if columns is None else cells[:, columns]

        return Table(
            part(self.values),
            self.rows if rows is None else self.rows[rows],
            self.columns if columns is None else self.columns[columns],
            self._sample_after(part),
        )

    def subset(self, rows: Positions, columns: Positions) -> "Table":
        """A part of the table that keeps the masses of the whole."""
        if (len(rows), len(columns)) == self.shape:
            return self
        margins = self.row_sums[rows], self.column_sums[columns], self.total
        every = np.array_equal(rows, np.arange(self.shape[0]))
        return replace(self.take(None if every else rows, columns), margins=margins)

    def block(self, rows: slice | Positions = slice(None), columns: slice = slice(None)) -> Matrix:
        """Some cells as a dense array, for reading only. Keep it small on a sparse table."""
        part = cast(Any, self.values)[rows, columns]
        return part if isinstance(part, np.ndarray) else np.asarray(part.toarray())

    def to_frame(self) -> pd.DataFrame:
        """A copy as a DataFrame, sparse if the table is."""
        if isinstance(self.values, np.ndarray):
            frame = pd.DataFrame(self.values, copy=True)
        else:
            # Some releases of pandas fill a float table's gaps with NaN.
            frame = cast(Any, pd.DataFrame).sparse.from_spmatrix(self.values).fillna(0)
        frame.index, frame.columns = self.rows.copy(), self.columns.copy()
        return frame
