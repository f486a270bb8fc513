"""`read_table`: a two-way table from a file."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, quote, quote_all
from ca_widgets.tables.reading import limits
from ca_widgets.tables.reading.bounds import RECORDS_REMEDY
from ca_widgets.tables.reading.bulk import read_bulk
from ca_widgets.tables.reading.figures import read_figures, whole_if_possible
from ca_widgets.tables.reading.grid import SAMPLE, Grid, rows_of
from ca_widgets.tables.reading.headers import without_orange_lines, without_units
from ca_widgets.tables.reading.labels import told_apart
from ca_widgets.tables.reading.layout import Layout, find_layout, levels_of
from ca_widgets.tables.reading.marks import without_marks
from ca_widgets.tables.reading.numerals import value_of
from ca_widgets.tables.reading.options import MendableError, Options, area_of, range_of
from ca_widgets.tables.reading.source import Reader, Source, contents, only_readable, read_one
from ca_widgets.tables.reading.text.delimited import Delimited
from ca_widgets.tables.reading.text.listing import listing_grid
from ca_widgets.tables.reading.totals import find_margins
from ca_widgets.tables.table import Positions

_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_BAND = re.compile(r"\d+ ?[-–/] ?\d+|\d+\+")
# With this many rows to a label, and this many in all, lines are more likely records.
_ROWS_TO_A_LABEL, _MANY_ROWS = 5, 20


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
    """Read a table of counts from CSV or other text, a workbook, or a statistics program's file.

    `source` is a path or an open file. Labels stay text, empty cells stay missing, and a title
    goes in `attrs["title"]`. Totals, nets and bases are left out with a warning, unless
    `totals="keep"`.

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
    return limits.within_memory(partial(_table, source, options, keep=totals == "keep"))


def _table(source: Source, options: Options, keep: bool) -> pd.DataFrame:
    found, read = contents(source, options), partial(_advised, options=options, keep=keep)
    if not isinstance(found, Delimited):
        return read_one(found, options, read)
    with suppress(MendableError):
        if bulk := read_bulk(found, options):
            frame = _frame(bulk.grid, bulk.layout, [bulk.labels], bulk.values, options, keep)
            bulk.grid.issue_warnings()
            return frame
    if not found.may_be_listing(options):
        return read_one(found, options, read)
    grid, frame = _split_or_placed(found, read)
    grid.issue_warnings()
    return frame


def _split_or_placed(found: Delimited, read: Reader) -> tuple[Grid, pd.DataFrame]:
    """Text is cut by place where splitting it fails, or puts the figures under other headings."""
    if found.boxed and (listing := listing_grid(found.text)):
        return only_readable([listing], read)
    try:
        grid, split = only_readable([found.grid(None)], read)
    except InputError:
        if listing := listing_grid(found.text):
            return only_readable([listing], read)
        raise
    # Cutting by place is slow, and the first lines show whether it would change the headings.
    with suppress(InputError):
        for text in ("\n".join(found.text.split("\n", SAMPLE)[:SAMPLE]), found.text):
            if not (listing := listing_grid(text)):
                return grid, split
            placed = read(listing)
            if placed.columns.get_level_values(-1).equals(split.columns.get_level_values(-1)):
                return grid, split
        if listing and np.array_equal(split, placed, equal_nan=True):
            return listing, placed
    return grid, split


def _advised(grid: Grid, options: Options, keep: bool) -> pd.DataFrame:
    """The table, or an error that offers only the remedies that were seen to work."""
    try:
        return _read(grid, options, keep)
    except MendableError as error:
        advice = [
            f"{case}, give {', '.join(f'{key}={value!r}' for key, value in given.items())}."
            for case, given in error.remedies
            if _works(grid, options, keep, given)
        ]
        raise InputError(" ".join([str(error), *advice]), kind=error.kind) from None


def _works(grid: Grid, options: Options, keep: bool, given: Mapping[str, Any]) -> bool:
    if grid.bare and given.keys() & {"cells", "header_rows"}:
        return False
    grid = replace(grid, warnings=[])
    if area := area_of(given.get("cells")):
        width = area.columns.stop - area.columns.start
        lines = ((row.line, row.cells) for row in grid.rows)
        grid.rows = rows_of(lines, area._replace(columns=slice(width)), grid.sep)
    try:
        _read(grid, replace(options, **({"area": area} if area else given)), keep)
    except InputError:
        return False
    return True


def _read(given: Grid, options: Options, keep: bool) -> pd.DataFrame:
    grid = without_orange_lines(given)
    if grid is not given:
        options = replace(options, header_rows=1)
    grid = without_marks(grid)
    if options.header_rows is None:
        grid = without_units(grid)
    layout = find_layout(grid, options)
    values, _ = read_figures(grid, layout, options)
    labels = levels_of([[row.cells[j] for row in layout.body] for j in layout.labels])
    if layout.blocks and labels:
        labels, values = _summed(grid, layout, labels, values)
    return _frame(grid, layout, labels, values, options, keep)


def _summed(
    grid: Grid, layout: Layout, labels: list[list[str]], values: np.ndarray
) -> tuple[list[list[str]], np.ndarray]:
    """The blocks added up by label. `layout.body` keeps the first line of each label."""
    assert layout.blocks is not None
    keys = pd.DataFrame(dict(enumerate(labels)))
    # A label that repeats within a block is two rows.
    keys["repeat"] = keys.assign(block=layout.blocks.of_row).groupby([*keys, "block"]).cumcount()
    groups = keys.groupby(list(keys), sort=False).ngroup().to_numpy()
    first = np.unique(groups, return_index=True)[1].tolist()
    names = layout.blocks.names
    if len(first) == len(values):
        grid.warnings.append(f"Joined {len(names):,} blocks that repeat the header.")
        return labels, values
    blanks = " An empty cell adds nothing." * bool(np.isnan(values).any())
    grid.warnings.append(
        f"Summed {len(names):,} blocks that repeat the header: {quote_all(names, 3)}.{blanks} "
        "To keep them apart, use read_records."
    )
    layout.body = [layout.body[i] for i in first]
    sums = pd.DataFrame(values).groupby(groups).sum(min_count=1).to_numpy(copy=True)
    return [[level[i] for i in first] for level in labels], sums


def _frame(
    grid: Grid,
    layout: Layout,
    labels: list[list[str]],
    values: np.ndarray,
    options: Options,
    keep: bool,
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
        if grid.percentages:
            _refuse_counts(grid, layout, rows, columns)
    _refuse_blank_labels(
        grid, layout, options, _first_blank(labels, rows), _first_blank(header, columns)
    )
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
    return frame


def _refuse_blank_labels(
    grid: Grid, layout: Layout, options: Options, i: int | None, j: int | None
) -> None:
    if i is not None:
        raise MendableError(
            f"There is no row label on {grid.place(layout.body[i])}. Add one.",
            ("If labels fill another column", {"label_columns": len(layout.labels) + 1}),
            *[("If that line is part of the header", {"header_rows": len(layout.header) + 1})]
            * (i == 0),
        )
    if j is not None:
        at = layout.figures[j]
        cells = range_of(options, layout.first_line, layout.body[-1].line, at)
        left = options.area.columns.start if options.area else 0
        raise MendableError(
            f"Column {left + at + 1} has no label in the header. Add one.",
            *[("To leave it out", {"cells": cells})] * (at == layout.figures[-1]),
        )


def _refuse_counts(grid: Grid, layout: Layout, rows: Positions, columns: Positions) -> None:
    for row in (layout.body[i] for i in rows):
        for cell in (row.cells[layout.figures[j]] for j in columns):
            if isinstance(cell, str) and value_of(cell.replace(",", ""), "."):
                raise InputError(
                    f"The figures are percentages, but {quote(cell)} on {grid.place(row)} has no "
                    "percent sign. Add one; or, if it is a number of cases, label its line 'Base'."
                )


def _refuse_records(layout: Layout, labels: list[list[str]]) -> None:
    size = len(labels[0])
    # The first lines of most tables show at once that there are enough different labels.
    start = [level[: size // _ROWS_TO_A_LABEL + 1] for level in labels]
    if size < _MANY_ROWS or len(set(start[-1])) == len(start[-1]):
        return
    if (distinct := len(set(zip(*labels, strict=True)))) * _ROWS_TO_A_LABEL <= size:
        raise MendableError(
            f"The {size:,} rows have only {distinct:,} different labels, such as "
            f"{quote(tuple(level[0] for level in labels))}. {RECORDS_REMEDY}",
            (
                "If they are rows of counts",
                {"label_columns": len(layout.labels) * (0 in layout.labels)},
            ),
            kind="records",
        )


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
        rows, columns = find_margins(filled, [labels, header])
    grid.warnings += rows.warnings + columns.warnings
    height, width = values.shape
    return np.delete(np.arange(height), rows.lines), np.delete(np.arange(width), columns.lines)


def _first_blank(levels: list[list[str]], kept: Positions) -> int | None:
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
    levels = [*levels[:-1], told_apart(levels[-1], noun, grid.warnings, levels[:-1])]
    # "Row Labels" is what Excel puts in the corner of a pivot table.
    parts = [
        pd.Index(level, dtype=str, name=None if name.title() in ("", "Row Labels") else name)
        for level, name in zip(levels, names or [""], strict=True)
    ]
    # An outer level with one label, such as the name of the values in a pivot table, is a caption.
    parts = [part for part in parts[:-1] if part.nunique() > 1] + parts[-1:]
    return parts[0] if len(parts) == 1 else pd.MultiIndex.from_arrays(parts)
