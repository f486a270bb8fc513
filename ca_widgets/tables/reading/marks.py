"""Figures that carry a mark: Eurostat's flags, as in `13.2 e`, and percent signs."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import chain

from ca_widgets.errors import quote, quote_all
from ca_widgets.tables.reading.grid import SAMPLE, Cell, Grid, Row, usual
from ca_widgets.tables.reading.numerals import is_number, is_text, value_of
from ca_widgets.tables.reading.totals import named_as_margin

_FLAGGED = re.compile(r"(: ?|-?\d[\d.,]* )([bcdefimnprsuz]{1,4}(?: ?[|@] ?[CNP])?|[|@]?[CNP])")
_PERCENT = re.compile(r"([-−]?\d*[.,]?\d+)[ \u202f]?[%％]")


def without_marks(grid: Grid) -> Grid:
    """The grid with plain numbers. The first column and the header keep what they have."""
    distinct = set(chain.from_iterable(row.cells[1:] for row in grid.rows))
    words = [cell for cell in distinct if isinstance(cell, str) and not cell.isdigit()]
    if any(map(_FLAGGED.fullmatch, words)):
        grid = _without_flags(grid)
    if any(map(is_percentage, words)):
        grid = _without_percent_signs(grid)
    return grid


def is_percentage(cell: Cell) -> bool:
    return bool(_PERCENT.fullmatch(str(cell)))


def _start(grid: Grid) -> int:
    """The first labelled line below one that is wide enough for a header."""
    rows = grid.rows[:SAMPLE]
    width = usual([len(row.filled) for row in rows])
    top = next(i for i, row in enumerate(rows) if len(row.filled) >= max(width - 2, min(width, 2)))
    left = min(row.start for row in rows[top:])
    return next((i for i in range(top + 1, len(rows)) if rows[i].start == left), top + 1)


def _changed(rows: list[Row], change: Callable[[Cell], Cell]) -> list[Row]:
    change = cache(change)
    return [row._replace(cells=[row.cells[0], *map(change, row.cells[1:])]) for row in rows]


def _without_flags(grid: Grid) -> Grid:
    head, body = grid.rows[: _start(grid)], grid.rows[_start(grid) :]
    flags: dict[str, Cell] = {}

    def bare(cell: Cell) -> Cell:
        if not (found := _FLAGGED.fullmatch(str(cell))):
            return cell
        flags.setdefault(found[2], cell)
        return found[1].strip()

    rows = _changed(body, bare)
    # Labels can look flagged too, as "5 m" does, but then no plain number is in their column.
    columns = list(zip(*(row.padded(len(body[0].cells)) for row in body), strict=True))[1:]
    flagged = [set(cells) for cells in columns if any(bare(cell) != cell for cell in set(cells))]
    mixed = any(is_number(c) or str(c).startswith(":") for cells in flagged for c in cells)
    if not flags or not (mixed or "\\" in str(head[-1].cells[0])):
        return grid
    warning = (
        f"Dropped the flags {quote_all(flags)} from the figures, as in "
        f"{quote(next(iter(flags.values())))}. A cell with ':' is missing."
    )
    return replace(grid, rows=head + rows, warnings=[*grid.warnings, warning])


def _without_percent_signs(grid: Grid) -> Grid:
    """Percentages are the table, as fractions, unless they only accompany its counts."""
    head, body = grid.rows[: _start(grid)], grid.rows[_start(grid) :]
    shares = [row for row in body[:SAMPLE] if any(map(is_percentage, row.cells[1:]))]
    counts = [row for row in body[:SAMPLE] if _holds_counts(row)]
    if len(shares) > 1 and len(counts) < max(2, len(shares) / 4):
        return replace(grid, rows=head + _changed(body, _fraction), percentages=True)
    aside = {row.line: row for row in body if _holds_only_percentages(row)}
    if len(counts) < 2 or not aside:
        return grid
    warning = (
        f"Left out {len(aside):,} line{'s' * (len(aside) > 1)} of percentages among the counts, "
        f"from {grid.place(next(iter(aside.values())))}."
    )
    rows = [row for row in grid.rows if row.line not in aside]
    return replace(grid, rows=rows, warnings=[*grid.warnings, warning])


def _holds_counts(row: Row) -> bool:
    plain = sum(is_number(cell) and cell != "0" for cell in row.cells[1:])
    enough = plain >= max(2, sum(map(is_percentage, row.cells)) / 2)
    return enough and not named_as_margin(str(row.filled[0]))


def _holds_only_percentages(row: Row) -> bool:
    first = next((j for j, cell in enumerate(row.cells) if j and is_percentage(cell)), None)
    rest = [cell for cell in row.cells[first:] if is_text(cell) or is_number(cell)]
    whole = len(rest) > 1 and all(map(is_percentage, rest))
    return first is not None and whole and not any(map(is_number, row.cells[1:first]))


def _fraction(cell: Cell) -> Cell:
    found = _PERCENT.fullmatch(str(cell))
    value = value_of(found[1].replace(",", "."), ".", "") if found else None
    return cell if value is None else round(value / 100, 14) or "0"
