"""The cells of a text file or a sheet, before anything is known of their meaning."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

from ca_widgets.errors import quote, quote_all, warn
from ca_widgets.io.options import Area

# A fraction that the file stores as a number is a float, so that no decimal mark applies to it.
Cell: TypeAlias = str | float
# How many lines are enough to tell a file's layout.
SAMPLE_LINES = 100

_SPACES = " \t\r\n\v\f\xa0\u2002\u2003\u2007\u2009\u202f\u3000\u200b\ufeff"
# Three dashes may be a rating or a missing answer, except between the bars of a Markdown table.
_RULE = re.compile(r"\+?[-=_]{4}[-=_+]*|```\w*")
_BARRED_RULE = re.compile(r"[-=_+:]{2,}|```\w*")
_COMMENT = re.compile(r"# (?!of )")
_NOTE = re.compile(
    r"[#*†‡©]|\(?(sources?|(foot)?notes?|n\.?b|quellen?|fuentes?|fonte|bron|anmerkung(en)?)\b"
    r"|[^:]{1,40}:(\s|$)",
    re.IGNORECASE,
)


class Row(NamedTuple):
    """A line that is not blank."""

    #: Its number in the file, from 1.
    line: int
    cells: list[Cell]
    after_blank: bool = False

    @property
    def filled(self) -> list[Cell]:
        return list(filter(None, self.cells))

    @property
    def start(self) -> int:
        """How many empty cells come before the first filled one."""
        return next(j for j, cell in enumerate(self.cells) if cell)

    @property
    def end(self) -> int:
        """The position after the last filled cell."""
        end = len(self.cells)
        while not self.cells[end - 1]:
            end -= 1
        return end

    @property
    def is_marked_as_note(self) -> bool:
        """Whether it starts as footnotes do: with a symbol, "Source" or a phrase and a colon."""
        return bool(_NOTE.match(str(self.cells[self.start])))

    @property
    def is_comment(self) -> bool:
        return bool(_COMMENT.match(str(self.cells[0])))

    def padded(self, width: int) -> list[Cell]:
        return self.cells[:width] + [""] * (width - len(self.cells))


@dataclass
class Grid:
    """The lines of one text file, sheet or stored data set."""

    rows: list[Row]
    sep: str | None = None
    sheet: str | None = None
    title: str | None = None
    #: Held back until this reading of the file is chosen. Copies of the grid share the list.
    warnings: list[str] = field(default_factory=list)
    #: A stored data set is known to be one line of names and then data, with no title or notes.
    is_data_set: bool = False
    #: How many of the first columns the file itself declares to be labels.
    label_columns: int = 0
    #: Whether the figures had percent signs, and are now fractions.
    percentages: bool = False
    #: In what Stata printed, a comma always marks thousands.
    from_stata: bool = False

    def without(self, rows: Iterable[Row]) -> "Grid":
        lines = {row.line for row in rows}
        return replace(self, rows=[row for row in self.rows if row.line not in lines])

    def place(self, row: Row) -> str:
        """Where a row is, in words for a message."""
        if self.sheet is None:
            return f"{'row' if self.is_data_set else 'line'} {row.line}"
        return f"row {row.line} of sheet {quote(self.sheet)}"

    def place_of(self, cell: Cell) -> str:
        return self.place(next(row for row in self.rows if cell in row.cells))

    def prose(self, row: Row) -> str:
        """A line of words, put together again where the separator cut it."""
        joint = f"{self.sep} " if self.sep in (",", ";") else " "
        return joint.join(map(str, row.filled)).lstrip("# ")

    def issue_warnings(self) -> None:
        for message in self.warnings:
            warn(message)

    def warn_left_out(self, rows: Sequence[Row], side: str) -> None:
        """Say that these rows, "above" or "below" the table, were not read."""
        if rows:
            self.warnings.append(
                f"Left out {quote_all(map(self.prose, rows), 3)}, from {self.place(rows[0])}, as "
                f"text {side} the table. If it is part of the table, give the table's range, "
                "as in cells='A1:F9'."
            )


def tidy(text: str) -> str:
    """Text without spaces around it, and with accents in Unicode's composed form."""
    if text.isascii():
        return text.strip()
    return unicodedata.normalize("NFC", text.strip(_SPACES)).replace("\xa0", " ")


def rows_of(
    numbered: Iterable[tuple[int, list[Cell]]], area: Area | None, sep: str | None = None
) -> list[Row]:
    """The lines within the area, less those that are blank, a ruled line or a code fence."""
    rule = _BARRED_RULE if sep == "|" else _RULE
    rows, after_blank = [], False
    for line, cells in numbered:
        if area is not None:
            if not area.first <= line <= (area.last or line):
                continue
            cells = cells[area.columns]
        if not any(cells):
            after_blank = True
        elif not all(map(rule.fullmatch, map(str, filter(None, cells)))):
            rows.append(Row(line, cells, after_blank))
            after_blank = False
    return rows


def plural(noun: str, count: int) -> str:
    return noun if count == 1 else f"{noun}s"


def commonest(lengths: Sequence[int]) -> int:
    """The commonest length, and the longer one in a tie."""
    counts = Counter(lengths)
    return max(counts, key=lambda length: (counts[length], length))
