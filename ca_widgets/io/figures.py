"""The cells of a table's body as an array of numbers."""

from functools import cache
from itertools import chain, pairwise

import numpy as np

from ca_widgets.errors import InputError, quote
from ca_widgets.io.grid import Cell, Grid
from ca_widgets.io.labels import are_years
from ca_widgets.io.layout import Layout
from ca_widgets.io.numerals import (
    MISSING_MARKS,
    decimal_mark,
    evidence_in,
    is_number,
    is_text,
    value_of,
)
from ca_widgets.io.options import MendableError, Options, Remedy, range_of
from ca_widgets.io.remedies import RECORDS_REMEDY
from ca_widgets.io.totals import named_as_margin
from ca_widgets.tables.table import Matrix


def read_figures(grid: Grid, layout: Layout, options: Options) -> tuple[Matrix, str | None]:
    """The numbers, and the decimal mark if it was given or some cell called for one."""
    if not options.ends_given:
        _refuse_second_header(grid, layout, options)
    rows = [[row.cells[j] for j in layout.figures] for row in layout.body]
    distinct = dict.fromkeys(chain.from_iterable(rows))
    evidence = evidence_in(distinct, options.thousands)
    known = options.decimal or evidence.proven
    if evidence.either and not (known or evidence.point or grid.sep == "," or grid.from_stata):
        known = _mark_from_margins(layout, rows, evidence.either)
    decimal = known or decimal_mark(evidence, grid)
    numbers: dict[Cell, float] = {}
    for cell in distinct:
        value = np.nan if cell in MISSING_MARKS else value_of(cell, decimal, options.thousands)
        if value is None:
            raise _not_a_number(grid, layout, rows, cell, options)
        numbers[cell] = value
    if not known and "." in (evidence.either or "") and any(str(c).isdigit() for c in distinct):
        grid.warnings.append(
            f"Read {quote(evidence.either)} as a fraction. If the point marks thousands, give "
            "thousands='.'; if not, decimal='.'."
        )
    values = np.fromiter(map(numbers.__getitem__, chain.from_iterable(rows)), dtype=np.float64)
    return values.reshape(len(rows), -1), decimal if known or evidence.either else None


def _mark_from_margins(layout: Layout, rows: list[list[Cell]], example: str) -> str | None:
    """The decimal mark, where a total or a base shows what the mark in `example` means.

    A line at an end may add up in one reading alone. Or only margins have the mark, and since they
    are the largest figures it is for thousands.
    """
    decimal, other = (".", ",") if "," in example else (",", ".")
    read = cache(lambda cell, mark: value_of(cell, mark) or 0.0)
    whole, small = (
        np.array([[read(cell, mark) for cell in row] for row in rows]) for mark in (decimal, other)
    )
    sums = {decimal: _ends_that_add_up(whole), other: _ends_that_add_up(small)}
    if sums[decimal] != sums[other]:
        return max(sums, key=sums.__getitem__)
    marked = whole != small
    marked[[any(named_as_margin(str(r.cells[j])) for j in layout.labels) for r in layout.body]] = 0
    for level in layout.header:
        marked[:, list(map(named_as_margin, level))] = 0
    return None if marked.any() else decimal


def _ends_that_add_up(values: Matrix) -> int:
    return sum(
        np.allclose(2 * lines[end], lines.sum(axis=0), rtol=1e-9)
        for lines in (values, values.T)
        for end in (0, -1)
        if len(lines) > 2
    )


def _refuse_second_header(grid: Grid, layout: Layout, options: Options) -> None:
    """A header of numbers, where it comes again, would pass for a row of counts."""
    if not layout.header:
        return
    header = layout.header[-1]
    dated = are_years(header)
    for above, row in pairwise(layout.body):
        repeats_corner = layout.labels and [row.cells[j] for j in layout.labels] == layout.row_names
        if row.after_blank or repeats_corner:
            cells = [str(row.cells[j]) for j in layout.figures]
            if cells == header or (dated and are_years(cells)):
                raise MendableError(
                    f"Another header starts on {grid.place(row)}. Remove it.",
                    _first_table(layout, options, above.line),
                )


def _first_table(layout: Layout, options: Options, last: int) -> Remedy:
    """The remedy of reading only as far as the line `last`."""
    width = max(layout.labels + layout.figures) + 1
    cells = range_of(options, layout.first_line, last, width)
    return "For the table above it alone", {"cells": cells}


def _not_a_number(
    grid: Grid, layout: Layout, rows: list[list[Cell]], cell: Cell, options: Options
) -> InputError:
    """The error for the first place that holds this cell, with the remedies that may apply."""
    i = next(i for i, cells in enumerate(rows) if cell in cells)
    j = rows[i].index(cell)
    row = layout.body[i]
    row_label = tuple(row.cells[k] for k in layout.labels) or i + 1
    column_label = tuple(level[j] for level in layout.header if level[j]) or layout.figures[j] + 1
    fault = (
        f"Row {quote(row_label)}, column {quote(column_label)} ({grid.place(row)}) holds "
        f"{quote(cell)}, which is not a number."
    )
    if is_number(cell):
        return InputError(
            f"{fault} Check decimal={options.decimal!r} and thousands={options.thousands!r}."
        )
    if not any(is_number(cells[j]) for cells in rows):
        return MendableError(
            f"{fault} {RECORDS_REMEDY}",
            ("To leave out the columns of text", {"label_columns": len(layout.labels)}),
            kind="records",
        )
    remedies: list[Remedy] = []
    if not any(map(is_number, rows[i])):
        remedies.append(
            _first_table(layout, options, layout.body[i - 1].line)
            if i
            else ("If the line is part of the header", {"header_rows": len(layout.header) + 1})
        )
    if layout.figures[j] == max(layout.labels + layout.figures):
        cells = range_of(options, layout.first_line, layout.body[-1].line, layout.figures[j])
        if 2 * sum(is_text(each[j]) for each in rows) > len(rows):
            remedies.append(("To leave out the column", {"cells": cells}))
    return MendableError(f"{fault} Replace it with a count, or leave it empty.", *remedies)
