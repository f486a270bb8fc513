"""What a table must satisfy before it can be analysed."""

import numpy as np

from ca_widgets.errors import InputError, quote, quote_all, warn
from ca_widgets.tables.table import Table, Vector


def checked(table: Table) -> Table:
    """The table without its empty rows and columns, or an error that names what is wrong."""
    _check_size(table, "")
    check_cells(table)
    table = _without_empty(table)
    _check_size(table, " that are not all zero")
    (rows, columns), last = table.shape, slice(-1, None)
    if rows > 2 and _is_total(table.block(last)[0], table.column_sums):
        _warn_of_total("row", table.rows[-1], "table.iloc[:-1]")
    if columns > 2 and _is_total(table.block(columns=last)[:, 0], table.row_sums):
        _warn_of_total("column", table.columns[-1], "table.iloc[:, :-1]")
    return table


def _is_total(line: Vector, sums: Vector) -> bool:
    """Whether a line is the sum of the others, given the sums that include it."""
    return bool(np.all(np.abs(sums - 2 * line) <= 1e-9 * sums))


def check_cells(table: Table) -> None:
    """Refuse missing, infinite and negative cells, naming the first."""
    cells = table.stored
    with np.errstate(over="ignore", invalid="ignore"):
        if cells.size == 0 or (cells.min() >= 0 and np.isfinite(table.total)):
            return
    bad = ~(np.isfinite(cells) & (cells >= 0))
    if not bad.any():
        raise InputError("The table's total is too large to hold. Divide it by a constant.")
    first = int(bad.argmax())
    if isinstance(table.values, np.ndarray):
        i, j = divmod(first, table.shape[1])
    else:
        i = int(np.searchsorted(table.values.indptr, first, side="right")) - 1
        j = int(table.values.indices[first])
    value = cells.flat[first]
    if np.isnan(value):
        _refuse_structural_blank(table, i, j)
        problem = "is empty. If an empty cell means zero, use table.fillna(0)."
    elif np.isinf(value):
        problem = "is infinite. Replace it with a finite count."
    else:
        problem = f"is negative ({value:g}). Correct it: cells must be zero or more."
    others = f" {bad.sum():,} cells in all need mending." if bad.sum() > 1 else ""
    raise InputError(
        f"Row {quote(table.rows[i])}, column {quote(table.columns[j])} {problem}{others}"
    )


def _refuse_structural_blank(table: Table, i: int, j: int) -> None:
    """A line or a block with no figure is a heading or was not asked, so its cells are not zero."""
    if min(table.shape) < 2:
        return
    row, column = table.block(slice(i, i + 1)), table.block(columns=slice(j, j + 1))
    for noun, label, cells, axis in (
        ("Row", table.rows[i], row, ""),
        ("Column", table.columns[j], column, "axis=1, "),
    ):
        if np.isnan(cells).all():
            raise InputError(
                f"{noun} {quote(label)} has no figures, as a heading has none. Remove it, or "
                f"use table.dropna({axis}how='all')."
            )
    if table.rows.nlevels > 1 and table.columns.nlevels > 1:
        names = table.rows[i][0], table.columns[j][0]
        block = table.take(
            np.flatnonzero(table.rows.get_level_values(0) == names[0]),
            np.flatnonzero(table.columns.get_level_values(0) == names[1]),
        )
        if min(block.shape) > 1 and np.isnan(block.block()).all():
            raise InputError(
                f"The rows of {quote(names[0])} have no figures under {quote(names[1])}, as when "
                "a question was not put to a group. Analyse one block at a time."
            )


def _without_empty(table: Table) -> Table:
    """Leave out all-zero rows and columns, which have no profile, with a warning."""
    rows, columns = table.row_sums > 0, table.column_sums > 0
    if rows.all() and columns.all():
        return table
    if not rows.any():
        raise InputError("Every cell of the table is zero. Pass a table of counts.")
    for noun, labels, kept in (("row", table.rows, rows), ("column", table.columns, columns)):
        if not kept.all():
            plural = "s" if np.count_nonzero(~kept) > 1 else ""
            warn(f"Left out the all-zero {noun}{plural} {quote_all(labels[~kept])}.")
    return table.take(np.flatnonzero(rows), np.flatnonzero(columns))


def _check_size(table: Table, which: str) -> None:
    if min(table.shape) < 2:
        raise InputError(
            f"The analysis needs at least two rows and two columns{which}; this table is "
            f"{table.shape[0]} × {table.shape[1]}. Add rows or columns to compare."
        )


def _warn_of_total(noun: str, label: object, remedy: str) -> None:
    warn(
        f"The last {noun}, {quote(label)}, is the sum of the others. It was kept; "
        f"if it is a total, it distorts the analysis: leave it out with {remedy}."
    )
