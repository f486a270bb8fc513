"""Turn whatever the caller holds into a `Table`, refusing cells that are not numbers."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import ErrorKind, InputError, quote, quote_all
from ca_widgets.tables.table import Matrix, Positions, Sample, Table, Vector

#: A sparse frame may have this many empty cells, for where supplementary rows and columns cross.
_MOST_EMPTY = 100_000
#: The key in a frame's `attrs` under which `crosstab` describes a weighted sample.
_SAMPLE_KEY = "ca_widgets sample"


def as_table(data: Any) -> Table:
    """A private copy of a frame, an array or nested lists. Missing cells become NaN."""
    if isinstance(data, Table):
        return data
    if hasattr(data, "tocsr"):
        return _from_sparse(data, pd.RangeIndex(data.shape[0]), pd.RangeIndex(data.shape[-1]))
    frame = _as_frame(data)
    table = _from_frame(frame)
    stated = frame.attrs.get(_SAMPLE_KEY)
    return replace(table, sample=_sample_in(stated, table)) if stated else table


def with_sample(frame: pd.DataFrame, sample: Sample, total: float) -> pd.DataFrame:
    """A table that tells `as_table` what sample it holds, for as long as its total stays."""
    frame.attrs[_SAMPLE_KEY] = _stated(sample, total, frame.to_numpy)
    return frame


def sample_attrs(table: Table) -> dict[str, Any]:
    """The `attrs` that give a frame of this table's cells its sample."""
    total = float(np.nansum(table.stored))
    return {_SAMPLE_KEY: _stated(table.sample, total, table.block)} if table.sample else {}


def _stated(sample: Sample, total: float, cells: Callable[[], Matrix]) -> dict[str, Any]:
    """In plain values, since pandas copies and compares `attrs`, and writes them as JSON."""
    stated: dict[str, Any] = {
        "unit": sample.unit,
        "note": sample.note,
        "exact": sample.exact,
        "total": total,
    }
    if isinstance(sample.cell_units, np.ndarray):
        margins = [np.nansum(cells(), axis=axis, dtype=float).tolist() for axis in (1, 0)]
        stated |= {"cell units": sample.cell_units.tolist(), "margins": margins}
    if sample.ticks:
        stated["ticks"] = sample.ticks
    return stated


def _cell_units_in(stated: Mapping[str, Any], table: Table) -> Matrix | None:
    """The stated units, in the table's order. `None` if its lines were merged or changed.

    Lines are known by their sums, so that the frame may be sorted, renamed or transposed.
    """
    if "cell units" not in stated or not isinstance(table.values, np.ndarray):
        return None
    units, sums = np.array(stated["cell units"]), [np.nansum(table.values, axis) for axis in (1, 0)]
    for cells, margins in ((units, stated["margins"]), (units.T, stated["margins"][::-1])):
        if cells.shape == table.shape:
            rows, columns = (_order_of(np.array(m), s) for m, s in zip(margins, sums, strict=True))
            if rows is not None and columns is not None:
                return np.asarray(cells[rows][:, columns])
    return None


def _order_of(stated: Vector, found: Vector) -> Positions | None:
    """For each sum that was found, the position of the stated one that equals it."""
    if np.allclose(stated, found, 1e-9, 0):
        return np.arange(len(found))
    order = np.argsort(stated, kind="stable")[np.argsort(np.argsort(found, kind="stable"))]
    return order if np.allclose(stated[order], found, 1e-9, 0) else None


def _sample_in(stated: Mapping[str, Any], table: Table) -> Sample | None:
    """The sample that `with_sample` stated, if it still describes the table."""
    units = _cell_units_in(stated, table)
    sample = Sample(stated["unit"], stated["note"], stated["exact"], units, stated.get("ticks"))
    if sample.unit is None or np.isclose(np.nansum(table.stored), stated["total"], 1e-9, 0):
        return sample
    changed = (
        "The table has been cut or scaled since crosstab summed its sampling weights, so its "
        "sample size is unknown. Select the records first, and count them again."
    )
    return None if sample.exact else Sample(None, changed)


def _from_frame(frame: pd.DataFrame) -> Table:
    rows, columns = _labels(frame.index, "row"), _labels(frame.columns, "column")
    kinds = set(frame.dtypes.to_numpy())
    if any(isinstance(kind, pd.SparseDtype) for kind in kinds):
        return _from_sparse(_gathered(frame), rows, columns)
    if all(isinstance(kind, np.dtype) and kind.kind in "biuf" for kind in kinds):
        return Table(np.array(frame.to_numpy(), dtype=np.float64), rows, columns)
    return Table(_mixed_values(frame), rows, columns)


def title_of(data: Any, title: str | None) -> str | None:
    """The title given, or else the one that a data set or a file brought in its `attrs`."""
    if title is None and isinstance(data, pd.DataFrame):
        title = data.attrs.get("title")
    return None if title is None else str(title)


def _as_frame(data: Any) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data
    if isinstance(data, str | os.PathLike):
        raise InputError(f"{quote(data)} is not a table. To read a file, use read_table(path).")
    if isinstance(data, np.ma.MaskedArray):
        data = np.ma.filled(data.astype(float), np.nan)
    if isinstance(data, np.ndarray) and data.ndim == 2:
        return pd.DataFrame(data, copy=False)
    if isinstance(data, list | tuple) and all(np.iterable(row) for row in data):
        return _from_lists([list(row) for row in data])
    if isinstance(data, Mapping) and all(np.iterable(column) for column in data.values()):
        try:
            return pd.DataFrame(dict(data))
        except ValueError as error:
            raise InputError("Give every column of the table the same length.") from error
    if (frame := _from_engine(data)) is not None:
        return frame
    shape = f" of shape {data.shape}" if hasattr(data, "shape") else ""
    raise InputError(
        f"A table has rows and columns; this is a {type(data).__name__}{shape}. "
        "Pass a DataFrame, a two-dimensional array or a list of rows."
    )


def _from_engine(data: Any) -> pd.DataFrame | None:
    """Another library's frame as a pandas one; `None` if the data is no frame."""
    from ca_widgets.tables.foreign import as_narwhals, is_lazy, to_pandas  # Slow to import.

    if is_lazy(data):
        raise InputError(
            "This is a lazy frame, and a table must be in memory. If it holds records, count them "
            "with crosstab(records, row, column), or map them with mca(records) or "
            "explore(records, records=True); if it holds the table, collect it first."
        )
    frame: Any = as_narwhals(data)
    if frame is not None:
        return to_pandas(frame)
    if hasattr(data, "to_pandas"):  # as xarray's arrays have
        return _as_frame(data.to_pandas())
    return None


def _from_lists(rows: list[list[Any]]) -> pd.DataFrame:
    for position, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(
                f"Row {position} has {len(row)} cells and row 0 has {len(rows[0])}. "
                "Give every row the same length."
            )
    return pd.DataFrame(rows)


def _from_sparse(matrix: Any, rows: pd.Index, columns: pd.Index) -> Table:
    from scipy.sparse import csr_array

    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise InputError("A sparse table must have two dimensions and hold real numbers.")
    values = csr_array(matrix.astype(np.float64))
    values.sum_duplicates()
    return Table(values, rows, columns)


def _gathered(frame: pd.DataFrame) -> Any:
    """A frame with sparse columns as a SciPy matrix, without making those columns dense."""
    from scipy.sparse import csc_array

    cells, rows, empty = [], [], 0
    for j, (name, column) in enumerate(frame.items()):
        array: Any = column.array
        if isinstance(array, pd.arrays.SparseArray) and array.dtype.kind in "biuf":
            if array.fill_value is not pd.NA and array.fill_value == 0:
                cells.append(array.sp_values)
                rows.append(array.sp_index.to_int_index().indices)
                continue
            empty += array.sp_index.ngaps if pd.isna(array.fill_value) else 0
            if empty > _MOST_EMPTY:
                raise InputError(
                    f"The gaps of the sparse column {quote(name)} are empty cells, not zeros. "
                    "If a gap means zero, use table.fillna(0), which keeps the frame sparse."
                )
        values = _mixed_values(frame.iloc[:, [j]])[:, 0]
        rows.append(np.flatnonzero(values))
        cells.append(values[rows[-1]])
    ends = np.cumsum([0, *map(len, cells)])
    kind = np.int32 if max(ends[-1], len(frame)) < 2**31 else np.int64
    parts: Any = np.concatenate(cells), np.concatenate(rows, dtype=kind), ends.astype(kind)
    return csc_array(parts, shape=frame.shape)


def _labels(index: pd.Index, noun: str) -> pd.Index:
    if not index.is_unique:
        raise InputError(
            f"More than one {noun} is labelled {quote_all(index[index.duplicated()].unique())}. "
            f"Rename them, or add the {noun}s that share a label together."
        )
    return index.copy()


def _mixed_values(frame: pd.DataFrame) -> Matrix:
    """The cells of a frame whose columns are not all plain NumPy numbers."""
    values = np.empty(frame.shape, order="F")
    for j in range(frame.shape[1]):
        column = frame.iloc[:, j]
        if column.dtype.kind not in "biuf":
            column = column.astype(object)
            for i, cell in enumerate(column):
                if not (isinstance(cell, Real | Decimal | np.bool_) or _is_missing(cell)):
                    remedy, kind = _remedy(column)
                    raise InputError(
                        f"Row {quote(frame.index[i])}, column {quote(frame.columns[j])} holds "
                        f"{quote(cell)}, which is not a number. {remedy}",
                        kind=kind,
                    )
        values[:, j] = column.to_numpy(dtype=np.float64, na_value=np.nan)
    return values


def _is_missing(cell: object) -> bool:
    return cell is None or cell is pd.NA or cell is pd.NaT


def _remedy(column: pd.Series) -> tuple[str, ErrorKind]:
    """What to do about a column that holds text, and the kind of the error."""
    cells = column.dropna().astype(str)
    numeric = pd.to_numeric(cells, errors="coerce").notna()
    if numeric.all():
        return "The column holds numbers as text: convert it with table.apply(pd.to_numeric).", None
    if numeric.any():
        return "Replace it with a count.", None
    records = (
        "If each row is one record, count them with crosstab(records, row, column), "
        "or analyse all the variables with mca(records)."
    )
    if cells.is_unique:
        records = f"If it is the row's label, use table.set_index({quote(column.name)}). {records}"
    return records, "records"
