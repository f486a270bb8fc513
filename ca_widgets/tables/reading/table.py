"""`read_table`: a two-way table from a file."""

import re
from functools import partial

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, quote, quote_all
from ca_widgets.tables.reading.bounds import RECORDS_REMEDY
from ca_widgets.tables.reading.bulk import read_bulk
from ca_widgets.tables.reading.delimited import Delimited
from ca_widgets.tables.reading.figures import read_figures, whole_if_possible
from ca_widgets.tables.reading.grid import Grid
from ca_widgets.tables.reading.layout import Layout, find_layout, levels_of
from ca_widgets.tables.reading.options import Options, area_of
from ca_widgets.tables.reading.source import Source, contents, read_one
from ca_widgets.tables.reading.totals import find_totals
from ca_widgets.tables.table import Positions

_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_BAND = re.compile(r"\d+ ?[-–/] ?\d+|\d+\+")
_IF_REPEATED = {
    "row": f"if labels fill two columns, give label_columns=2. {RECORDS_REMEDY}",
    "column": "if the header has two lines, give header_rows=2.",
}


def read_table(
    source: Source,
    *,
    sep: str | None = None,
    decimal: str | None = None,
    thousands: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    totals: str = "drop",
    cells: str | None = None,
    header_rows: int | None = None,
    label_columns: int | None = None,
    corner: bool | None = None,
) -> pd.DataFrame:
    """Read a table of counts from CSV or other text, an xlsx, xls or ods workbook, or ViSta data.

    `source` is a path or an open file. Labels stay text, empty cells stay missing, and a title
    goes in `attrs["title"]`. Totals are left out with a warning, unless `totals="keep"`.

    The rest is detected unless given: the separator `sep`, the `decimal` and `thousands` marks,
    the `encoding`, the name of the `sheet`, the range of `cells` that the table fills ("B4:F8"),
    the number of `header_rows` and of `label_columns`, and whether the header has a `corner`
    cell above the row labels. A file that can be read in two ways raises an `InputError` that
    says how to choose.

    >>> import io
    >>> read_table(io.StringIO(";Apples;Pears\\nNorth;1,5;3\\nSouth;4;0,25")).to_numpy().tolist()
    [[1.5, 3.0], [4.0, 0.25]]
    """
    if totals not in ("drop", "keep"):
        raise InputError(f"totals must be 'drop' or 'keep', not {quote(totals)}.")
    options = Options(
        sep, decimal, thousands, encoding, sheet, area_of(cells), header_rows, label_columns, corner
    )
    keep = totals == "keep"
    found = contents(source, options)
    if isinstance(found, Delimited) and (bulk := read_bulk(found, options)):
        frame = _frame(bulk.grid, bulk.layout, [bulk.labels], bulk.values, keep)
        bulk.grid.issue_warnings()
        return frame
    return read_one(found, options, partial(_read, options=options, keep=keep))


def _read(grid: Grid, options: Options, keep: bool) -> pd.DataFrame:
    layout = find_layout(grid, options)
    values, _ = read_figures(grid, layout, options)
    labels = levels_of([[row.cells[j] for row in layout.body] for j in layout.labels])
    return _frame(grid, layout, labels, values, keep)


def _frame(
    grid: Grid, layout: Layout, labels: list[list[str]], values: np.ndarray, keep: bool
) -> pd.DataFrame:
    labels = labels or [_numbered(values.shape[0])]
    header = layout.header or [_numbered(values.shape[1])]
    if grid.sheet is not None:
        _doubt_dates(grid, [*labels, *header])
    rows, columns = np.arange(values.shape[0]), np.arange(values.shape[1])
    if not keep:
        rows, columns = _without_totals(grid, values, labels, header)
        if (len(rows), len(columns)) != values.shape:
            values = values[np.ix_(rows, columns)]
    if (i := _first_blank(labels, rows)) is not None:
        raise InputError(
            f"There is no row label on {grid.place(layout.body[i])}. Add one; or give "
            "label_columns=2 if labels fill two columns, or header_rows=2 if the header has two "
            "lines."
        )
    if (j := _first_blank(header, columns)) is not None:
        raise InputError(
            f"Column {layout.figures[j] + 1} has no label in the header. Add one; or give the "
            "table's range, as in cells='A1:F9', or the number of header_rows."
        )
    frame = pd.DataFrame(
        whole_if_possible(values),
        index=_index(labels, layout.row_names, rows, "row"),
        columns=_index(header, layout.column_names, columns, "column"),
        copy=False,
    )
    if layout.title:
        frame.attrs["title"] = layout.title
    return frame


def _numbered(count: int) -> list[str]:
    return [str(number) for number in range(1, count + 1)]


def _doubt_dates(grid: Grid, levels: list[list[str]]) -> None:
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
    filled = values
    if values.dtype.kind == "f" and (missing := np.isnan(values)).any():
        filled = np.where(missing, 0, values)
    with np.errstate(all="ignore"):
        rows, about_rows = find_totals(filled, labels, "row")
        columns, about_columns = find_totals(filled.T, header, "column")
    grid.warnings += about_rows + about_columns
    height, width = values.shape
    return np.delete(np.arange(height), rows), np.delete(np.arange(width), columns)


def _first_blank(levels: list[list[str]], kept: Positions) -> int | None:
    if all(levels[-1]):
        return None
    return next((i for i in kept if not any(level[i] for level in levels)), None)


def _index(levels: list[list[str]], names: list[str], kept: Positions, noun: str) -> pd.Index:
    if len(kept) < len(levels[0]):
        levels = [[level[i] for i in kept.tolist()] for level in levels]
    # "Row Labels" is what Excel puts in the corner of a pivot table.
    parts = [
        pd.Index(level, dtype=str, name=None if name in ("", "Row Labels") else name)
        for level, name in zip(levels, names or [""], strict=True)
    ]
    # An outer level with one label, such as the name of the values in a pivot table, is a caption.
    parts = [part for part in parts[:-1] if part.nunique() > 1] + parts[-1:]
    index = parts[0] if len(parts) == 1 else pd.MultiIndex.from_arrays(parts)
    if len(set(levels[-1])) < len(kept) and not index.is_unique:
        raise InputError(
            f"More than one {noun} is labelled {quote_all(index[index.duplicated()].unique())}. "
            f"Rename them; or, {_IF_REPEATED[noun]}",
            kind="records" if noun == "row" else None,
        )
    return index
