"""Figures that carry a mark or are one: flags, as in Eurostat's `13.2 e`, percent signs, ticks."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import chain

from ca_widgets.errors import quote, quote_all
from ca_widgets.io.grid import SAMPLE_LINES, Cell, Grid, Row, commonest, plural
from ca_widgets.io.numerals import is_number, is_percentage, is_text, value_of
from ca_widgets.io.totals import named_as_margin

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
# Statistics Canada's flags could be slips or codes, so they count only in a file that shows it.
_CANADIAN = re.compile(rf"({_NUMBER})([A-Eprst]{{1,2}})|()([xF])")
_SHOWS_CANADIAN = re.compile(r"\d+(,\d{3})+[A-Eprt]|Symbol legend:|How to cite: Statistics Can.*")
_BASE = re.compile(r"\(?(?:[nN] ?= ?)?(\d[\d,.]*)\)?\**")
#: What pollsters print in place of a percentage. A star is small or withheld, so it is missing.
_TINY_PERCENTAGES = {
    "<1%": "0",
    "< 1%": "0",
    "<0.5%": "0",
    "<.5%": "0",
    "*": "",
    "**": "",
    "*%": "",
}
_TICKS = {"x", "X", "✓", "✔", "√"}


def without_marks(grid: Grid) -> Grid:
    """The grid with plain numbers. The first column and the header keep what they have."""
    distinct = set(chain.from_iterable(row.cells[1:] for row in grid.rows))
    words = [cell for cell in distinct if isinstance(cell, str) and not cell.isdigit()]
    if any(_BASE.fullmatch(word) for word in words if word.endswith((")", "*")) or "=" in word):
        grid = replace(grid, rows=[grid.rows[0], *map(_plain_base, grid.rows[1:])])
    ends = [str(row.cells[0]) for row in grid.rows[-SAMPLE_LINES:]]
    if any(map(_SHOWS_CANADIAN.fullmatch, words + ends)):
        grid = without_flags(grid, _CANADIAN)
    if any(map(_FLAGGED.fullmatch, words)):
        grid = without_flags(grid)
    if any(is_percentage(_unflagged(word)[0]) for word in words if "%" in word or "％" in word):
        grid = _without_percent_signs(grid)
    return _with_ticks_counted(grid) if _TICKS & distinct else grid


def _head_and_body(grid: Grid) -> tuple[list[Row], list[Row]]:
    """The body starts at the first labelled line below one that is wide enough for a header."""
    rows = grid.rows[:SAMPLE_LINES]
    width = commonest(
        [len(row.filled) for row in rows if len(row.filled) > 2] or [len(rows[0].filled)]
    )
    top = next(i for i, row in enumerate(rows) if len(row.filled) >= max(width - 2, min(width, 2)))
    left = min(row.start for row in rows[top:])
    start = next((i for i in range(top + 1, len(rows)) if rows[i].start == left), top + 1)
    return grid.rows[:start], grid.rows[start:]


def _changed(rows: list[Row], change: Callable[[Cell], Cell], left: int = 1) -> list[Row]:
    """The rows with `change` applied to each cell from the position `left` on."""
    change = cache(change)
    rows = [row._replace(cells=[*row.cells[:left], *map(change, row.cells[left:])]) for row in rows]
    return [row for row in rows if any(row.cells)]


def _unflagged(cell: Cell, flags: re.Pattern[str] = _FLAGGED) -> tuple[Cell, str]:
    """A cell's figure, and its flag or ""."""
    if not (found := flags.fullmatch(str(cell))):
        return cell, ""
    figure, flag = (group for group in found.groups() if group is not None)
    return figure.strip(), flag


def is_eurostats(header: Row) -> bool:
    return "\\time" in str(header.cells[0]).lower()


def without_flags(grid: Grid, flags: re.Pattern[str] = _FLAGGED) -> Grid:
    """The grid with the flags taken off its figures, and a warning that lists them."""
    head, body = _head_and_body(grid)
    width = max((row.end for row in body), default=0)
    columns = [set(cells) for cells in zip(*(row.padded(width) for row in body), strict=True)]

    def is_figure(cell: Cell) -> bool:
        """Labels can look flagged too, as "5 m" does."""
        text = str(_unflagged(cell, flags)[0] if flags is _CANADIAN else cell)
        return is_number(text) or is_percentage(text) or text.startswith(":") or text.endswith("%)")

    plain = [
        j for j in range(1, width) if is_eurostats(head[-1]) or any(map(is_figure, columns[j]))
    ]
    found = {
        cell: flag
        for j in plain
        for cell in sorted(columns[j], key=str)
        if (flag := _unflagged(cell, flags)[1])
    }
    if not found:
        return grid
    grid.warnings.append(
        f"Dropped the flags {quote_all(dict.fromkeys(found.values()))} from the figures, as in "
        f"{quote(next(iter(found)))}. A cell with no figure is missing."
    )
    return replace(grid, rows=head + _changed(body, lambda c: _unflagged(c, flags)[0], plain[0]))


def _plain_base(row: Row) -> Row:
    """A line of bases, whose figures may be written as n=450, (450) or 30*."""
    label = row.cells[0]
    if not label and all("=" in str(cell) for cell in row.filled):
        label = "Base size"
    found = [_BASE.fullmatch(str(cell)) for cell in row.cells[1:]]
    if not (named_as_margin(str(label)) and all(found)):
        return row
    return row._replace(cells=[label, *(each[1] for each in found if each)])


def _with_ticks_counted(grid: Grid) -> Grid:
    """A tick is 1 and a gap 0, where lines have nothing else after their labels."""
    _, body = _head_and_body(grid)
    ticked = {row.line: row for row in body if _TICKS.intersection(row.cells[1:])}
    others = [j for r in ticked.values() for j, c in enumerate(r.cells) if c and c not in _TICKS]
    left, right = max(others, default=0) + 1, max(row.end for row in grid.rows)
    mixed = any(_TICKS.intersection(row.cells[1:left]) for row in body)
    counted = any(is_number(c) and c not in ("0", "1") for row in body for c in row.cells[left:])
    if len(ticked) < 2 or mixed or counted or right - left < 2:
        return grid
    for line, row in ticked.items():
        cells = list(row.cells)
        cells[left:right] = ["1" if cell else "0" for cell in row.padded(right)[left:]]
        ticked[line] = row._replace(cells=cells)
    grid.warnings.append("Read each tick as 1, and the empty cells beside it as 0.")
    return replace(grid, rows=[ticked.get(row.line, row) for row in grid.rows])


def _without_percent_signs(grid: Grid) -> Grid:
    """Percentages are the table, as fractions, unless they only accompany its counts."""
    head, body = _head_and_body(grid)
    shares = [row for row in body[:SAMPLE_LINES] if any(map(is_percentage, row.cells[1:]))]
    counts = [row for row in body[:SAMPLE_LINES] if _holds_counts(row)]
    if len(shares) > 1 and len(counts) < max(2, len(shares) / 4):
        if slight := sorted(
            _TINY_PERCENTAGES.keys() & {str(c) for row in body for c in row.cells[1:]}
        ):
            readings = (
                f"{quote(cell)} as {_TINY_PERCENTAGES[cell] or 'missing'}" for cell in slight
            )
            grid.warnings.append(f"Among the percentages, read {' and '.join(readings)}.")
        return replace(grid, rows=head + _changed(body, _fraction), percentages=True)
    aside = [row for row in body if _holds_only_percentages(row)]
    if len(counts) < 2 or not aside:
        return grid
    grid.warnings.append(
        f"Left out {len(aside):,} {plural('line', len(aside))} of percentages among the counts, "
        f"from {grid.place(aside[0])}."
    )
    return grid.without(aside)


def _holds_counts(row: Row) -> bool:
    plain = sum(is_number(cell) and cell != "0" for cell in row.cells[1:])
    enough = plain >= max(2, sum(map(is_percentage, row.cells)) / 2)
    return enough and not named_as_margin(str(row.filled[0]))


def _holds_only_percentages(row: Row) -> bool:
    cells = [cell for cell in row.cells[1:] if is_text(cell) or is_number(cell)]
    shares = [is_percentage(cell) or cell in _TINY_PERCENTAGES for cell in cells]
    after_any_labels = shares == sorted(shares)
    return sum(shares) > 1 and after_any_labels and not any(map(is_number, cells))


def _fraction(cell: Cell) -> Cell:
    text = str(cell)
    if not is_percentage(text):
        return _TINY_PERCENTAGES.get(text, cell)
    value = value_of(text[:-1].strip().replace(",", "."), ".", "")
    if value is None:
        return cell
    # The float 0.0 would pass for an empty cell.
    return round(value / 100, 14) if value else "0"
