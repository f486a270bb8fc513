"""Figures that carry a mark: flags, as in Eurostat's `13.2 e`, and percent signs."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import chain, pairwise

from ca_widgets.errors import quote, quote_all
from ca_widgets.tables.reading.grid import SAMPLE, Cell, Grid, Row, usual
from ca_widgets.tables.reading.numerals import is_number, is_text, value_of
from ca_widgets.tables.reading.totals import named_as_margin

_NUMBER = r"-?\d[\d.,]*"
#: What stays of a cell, and the flag that follows it. To know another flag, add a line.
FLAGS = [
    # Eurostat
    (rf": ?|{_NUMBER} ", r"\(?[bcdefimnprsuz]{1,4}\)?(?: ?[|@] ?[CNP])?|[|@]?[CNP]"),
    # British government statistics
    (rf"{_NUMBER} ?|", r"\[(?:[bcefprsuwxz]|low|note \d+)\]"),
    # Tests of significance in market research
    (rf"{_NUMBER} ?% ?", r"[A-Z][A-Z ,]{0,9}|[a-z]|[↑↓▲▼*]{1,3}"),
    # A count with its share
    (rf"{_NUMBER} ?", rf"\({_NUMBER} ?%\)"),
]
_FLAGGED = re.compile("|".join(f"({figure})({flag})" for figure, flag in FLAGS))
_BASE = re.compile(r"\(?(?:[nN] ?= ?)?(\d[\d,.]*)\)?\**")
_SIGNS = {"%", "-"}
_PERCENT = re.compile(r"([-−]?\d*[.,]?\d+)[ \u202f]?[%％]")


def without_marks(grid: Grid) -> Grid:
    """The grid with plain numbers. The first column and the header keep what they have."""
    distinct = set(chain.from_iterable(row.cells[1:] for row in grid.rows))
    words = [cell for cell in distinct if isinstance(cell, str) and not cell.isdigit()]
    if _SIGNS.intersection(words):
        grid = _without_line_of_signs(grid)
    if any(_BASE.fullmatch(word) for word in words if word.endswith((")", "*")) or "=" in word):
        grid = replace(grid, rows=[grid.rows[0], *map(_plain_base, grid.rows[1:])])
    if any(map(_FLAGGED.fullmatch, words)):
        grid = without_flags(grid)
    if any(is_percentage(_unflagged(word)[0]) for word in words):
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


def _changed(rows: list[Row], change: Callable[[Cell], Cell], left: int = 1) -> list[Row]:
    change = cache(change)
    rows = [row._replace(cells=[*row.cells[:left], *map(change, row.cells[left:])]) for row in rows]
    return [row for row in rows if any(row.cells)]


def _unflagged(cell: Cell) -> tuple[Cell, str]:
    if not (found := _FLAGGED.fullmatch(str(cell))):
        return cell, ""
    figure, flag = (group for group in found.groups() if group is not None)
    return figure.strip(), flag


def is_eurostats(header: Row) -> bool:
    return "\\time" in str(header.cells[0]).lower()


def without_flags(grid: Grid) -> Grid:
    head, body = grid.rows[: _start(grid)], grid.rows[_start(grid) :]
    width = max((row.reach for row in body), default=0)
    columns = [set(cells) for cells in zip(*(row.padded(width) for row in body), strict=True)]
    flagged = [
        (j, cell)
        for j in range(1, width)
        for cell in sorted(columns[j], key=str)
        if _unflagged(cell)[1]
    ]
    # Labels can look flagged too, as "5 m" does, but then no plain figure is in their column.
    plain = [j for j in range(1, width) if any(map(_is_surely_figure, columns[j]))]
    if is_eurostats(head[-1]):
        plain = list(range(1, width))
    if not set(plain).intersection(j for j, _ in flagged):
        return grid
    cells = [cell for j, cell in flagged if j >= plain[0]]
    warning = (
        f"Dropped the flags {quote_all(dict.fromkeys(_unflagged(cell)[1] for cell in cells))} from "
        f"the figures, as in {quote(cells[0])}. A cell with no figure is missing."
    )
    rows = head + _changed(body, lambda cell: _unflagged(cell)[0], plain[0])
    return replace(grid, rows=rows, warnings=[*grid.warnings, warning])


def _is_surely_figure(cell: Cell) -> bool:
    text = str(cell)
    return is_number(cell) or is_percentage(cell) or text.startswith(":") or text.endswith("%)")


def _plain_base(row: Row) -> Row:
    """A line of bases, whose figures may be written as n=450, (450) or 30*."""
    label = row.cells[0] or "Base size" * all("=" in str(cell) for cell in row.filled)
    found = [_BASE.fullmatch(str(cell)) for cell in row.cells[1:]]
    if not (named_as_margin(str(label)) and all(found)):
        return row
    return row._replace(cells=[label, *(each[1] for each in found if each)])


def _without_line_of_signs(grid: Grid) -> Grid:
    """Pollsters put a line of percent signs above the figures, and others a line of dashes."""
    lines = [
        row.line
        for above, row in pairwise(grid.rows[:SAMPLE])
        if row.start and len(row.filled) > 1 and _SIGNS.issuperset(row.filled)
        if "%" in row.filled or all(map(is_text, above.filled))
    ]
    return replace(grid, rows=[row for row in grid.rows if row.line not in lines])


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
