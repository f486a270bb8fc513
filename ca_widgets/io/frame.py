"""A table's labels and values as a frame, without its margins, and the last checks on it."""

import re

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, quote, quote_all
from ca_widgets.io.grid import Cell, Grid
from ca_widgets.io.labels import number_repeats
from ca_widgets.io.layout import Layout
from ca_widgets.io.numerals import is_percentage, value_of
from ca_widgets.io.options import MendableError, Options, Remedy, range_of
from ca_widgets.io.remedies import RECORDS_REMEDY
from ca_widgets.io.totals import find_margins
from ca_widgets.tables.columns import whole_if_possible
from ca_widgets.tables.table import Positions

_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_BAND = re.compile(r"\d+ ?[-–/] ?\d+|\d+\+")
# With this many rows to a label, and this many in all, lines are more likely records.
_ROWS_TO_A_LABEL, _MANY_ROWS = 5, 20


def frame_of(
    grid: Grid, layout: Layout, labels: list[list[str]], values: np.ndarray, options: Options
) -> tuple[pd.DataFrame, Positions]:
    """The table, and which rows of the body it has.

    `labels` are the levels of row labels; without any, the rows are numbered.
    """
    labels = labels or [_numbered(values.shape[0])]
    header = layout.header or [_numbered(values.shape[1])]
    if grid.sheet is not None:
        _warn_of_dates(grid, [*labels, *header])
    rows, columns = np.arange(values.shape[0]), np.arange(values.shape[1])
    if options.totals == "drop":
        rows, columns = _without_totals(grid, values, labels, header)
        if (len(rows), len(columns)) != values.shape:
            values = values[np.ix_(rows, columns)]
        if grid.percentages:
            _refuse_counts(grid, layout, rows, columns)
    if grid.percentages and layout.labels:
        _warn_of_percentages_as_labels(grid, [row.cells[layout.labels[-1]] for row in layout.body])
    if (i := _first_blank(labels, rows)) is not None:
        raise _no_row_label(grid, layout, i)
    if (j := _first_blank(header, columns)) is not None:
        raise _no_column_label(layout, options, j)
    if options.label_columns is None:
        _refuse_records(layout, labels)
    frame = pd.DataFrame(
        whole_if_possible(values),
        index=_index(grid, labels, layout.row_names, rows, "row"),
        columns=_index(grid, header, layout.column_names, columns, "column"),
        copy=False,
    )
    if layout.title:
        frame.attrs["title"] = layout.title
    return frame, rows


def _no_row_label(grid: Grid, layout: Layout, i: int) -> InputError:
    remedies: list[Remedy] = [
        ("If labels fill another column", {"label_columns": len(layout.labels) + 1})
    ]
    if i == 0:
        longer_header = {"header_rows": len(layout.header) + 1}
        remedies.append(("If that line is part of the header", longer_header))
    fault = f"There is no row label on {grid.place(layout.body[i])}. Add one."
    return MendableError(fault, *remedies)


def _no_column_label(layout: Layout, options: Options, j: int) -> InputError:
    at = layout.figures[j]
    remedies: list[Remedy] = []
    if at == layout.figures[-1]:
        cells = range_of(options, layout.first_line, layout.body[-1].line, at)
        remedies.append(("To leave it out", {"cells": cells}))
    left = options.area.columns.start if options.area else 0
    return MendableError(f"Column {left + at + 1} has no label in the header. Add one.", *remedies)


def _refuse_counts(grid: Grid, layout: Layout, rows: Positions, columns: Positions) -> None:
    """Among percentages, which are floats by now, a number that is still text had no sign."""
    for row in (layout.body[i] for i in rows):
        for cell in (row.cells[layout.figures[j]] for j in columns):
            if isinstance(cell, str) and value_of(cell.replace(",", ""), "."):
                raise InputError(
                    f"The figures are percentages, but {quote(cell)} on {grid.place(row)} has no "
                    "percent sign. Add one; or, if it is a number of cases, label its line 'Base'."
                )


def _warn_of_percentages_as_labels(grid: Grid, cells: list[Cell]) -> None:
    """Beyond the first column, they are floats by now."""
    if all(isinstance(cell, float) or is_percentage(cell) for cell in filter(None, cells)):
        grid.warnings.append(
            f"Took the percentages {quote_all(filter(None, cells), 3)} as row labels. If they "
            "are figures, add a column of labels before them."
        )


def _refuse_records(layout: Layout, labels: list[list[str]]) -> None:
    """Refuse a table whose row labels repeat as the answers of records do."""
    size = len(labels[0])
    # The first lines of most tables show at once that there are enough different labels.
    start = [level[: size // _ROWS_TO_A_LABEL + 1] for level in labels]
    if size < _MANY_ROWS or len(set(start[-1])) == len(start[-1]):
        return
    if (distinct := len(set(zip(*labels, strict=True)))) * _ROWS_TO_A_LABEL <= size:
        label_columns = len(layout.labels) if 0 in layout.labels else 0
        raise MendableError(
            f"The {size:,} rows have only {distinct:,} different labels, such as "
            f"{quote(tuple(level[0] for level in labels))}. {RECORDS_REMEDY}",
            ("If they are rows of counts", {"label_columns": label_columns}),
            kind="records",
        )


def _numbered(count: int) -> list[str]:
    return [str(number) for number in range(1, count + 1)]


def _warn_of_dates(grid: Grid, levels: list[list[str]]) -> None:
    """A spreadsheet makes a date of 1-4 as it is typed, but leaves 15-24 alone."""
    for level in levels:
        dates = list(filter(_DATE.fullmatch, level))
        if dates and any(map(_BAND.fullmatch, level)):
            grid.warnings.append(
                f"The workbook holds dates among its labels: {quote_all(dates)}. If bands such "
                "as 1-4 were typed there, format the cells as text and type them again."
            )


def _without_totals(
    grid: Grid, values: np.ndarray, labels: list[list[str]], header: list[list[str]]
) -> tuple[Positions, Positions]:
    """The positions of the rows and of the columns that are not margins."""
    filled = values
    if values.dtype.kind == "f" and (missing := np.isnan(values)).any():
        filled = np.where(missing, 0, values)
    with np.errstate(all="ignore"):
        rows, columns = find_margins(filled, [labels, header])
    grid.warnings += rows.warnings + columns.warnings
    height, width = values.shape
    return np.delete(np.arange(height), rows.lines), np.delete(np.arange(width), columns.lines)


def _first_blank(levels: list[list[str]], kept: Positions) -> int | None:
    """The first of the kept lines that has no label at any level."""
    if all(levels[-1]):
        return None
    return next((i for i in kept.tolist() if not any(level[i] for level in levels)), None)


def _index(
    grid: Grid, levels: list[list[str]], names: list[str], kept: Positions, noun: str
) -> pd.Index:
    if len(kept) < len(levels[0]):
        levels = [[level[i] for i in kept.tolist()] for level in levels]
    # SPSS says "Count" on every line.
    if len(levels) > 1 and set(levels[-1]) == {"Count"}:
        levels, names = levels[:-1], names[:-1]
    levels = [*levels[:-1], number_repeats(levels[-1], noun, grid.warnings, levels[:-1])]
    # "Row Labels" is what Excel puts in the corner of a pivot table.
    parts = [
        pd.Index(level, dtype=str, name=None if name.title() in ("", "Row Labels") else name)
        for level, name in zip(levels, names or [""], strict=True)
    ]
    # An outer level with one label, such as the name of the values in a pivot table, is a caption.
    parts = [part for part in parts[:-1] if part.nunique() > 1] + parts[-1:]
    return parts[0] if len(parts) == 1 else pd.MultiIndex.from_arrays(parts)
