"""What the caller says about a file, checked once at the door."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from ca_widgets.errors import ErrorKind, InputError, quote, whole_number

#: As `row_block` or `column_block`, this keeps the blocks together.
ALL = "all"
# A shell makes these two awkward to type.
_NAMED = {"tab": "\t", "\\t": "\t", "space": " ", "\\s+": " "}
_RANGE = re.compile(r"([A-Z]{0,3})([1-9][0-9]{0,8})(?::([A-Z]{0,3})([1-9][0-9]{0,8}))?")


#: The start of a sentence of advice, such as "To leave it out", and the options that it ends with.
Remedy: TypeAlias = tuple[str, Mapping[str, int | str]]


class MendableError(InputError):
    """An error with remedies that may work. `read_table` offers those that give a table."""

    def __init__(self, message: str, *remedies: Remedy, kind: ErrorKind = None) -> None:
        super().__init__(message, kind=kind)
        self.remedies = remedies


class Area(NamedTuple):
    """A range such as B4:F8. Lines count from 1, and `last` is included."""

    first: int
    last: int | None
    columns: slice


@dataclass
class Options:
    """The readers' arguments. `None` means that the file decides."""

    sep: str | None = None
    decimal: str | None = None
    thousands: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    area: Area | None = None
    header_rows: int | None = None
    label_columns: int | None = None
    corner: bool | None = None
    totals: str = "drop"
    row_block: str | None = None
    column_block: str | None = None

    @classmethod
    def of(cls, cells: str | None = None, **keywords: Any) -> "Options":
        """From the readers' keywords."""
        return cls(area=area_of(cells), **keywords)

    def __post_init__(self) -> None:
        if self.totals not in ("drop", "keep"):
            raise InputError(f"totals must be 'drop' or 'keep', not {quote(self.totals)}.")
        self.sep = _mark("sep", self.sep)
        self.thousands = "" if self.thousands == "" else _mark("thousands", self.thousands)
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {quote(self.decimal)}.")
        if self.decimal is not None and self.decimal == self.thousands:
            raise InputError(f"decimal and thousands are both {self.decimal!r}. Change one.")
        if self.decimal is None and self.thousands in (".", ","):
            self.decimal = "," if self.thousands == "." else "."
        for name in ("header_rows", "label_columns"):
            if (count := getattr(self, name)) is not None:
                setattr(self, name, whole_number(name, count, 0))
        if self.corner not in (None, True, False):
            raise InputError(f"corner must be True or False, not {quote(self.corner)}.")

    @property
    def ends_given(self) -> bool:
        """Whether the caller said where the table ends, so that no footnotes are looked for."""
        return self.area is not None and self.area.last is not None


def area_of(cells: str | None) -> Area | None:
    """The range that `cells` names: "B4:F8", "B4" for all from there on, or lines "4:8"."""
    if cells is None:
        return None
    if match := _RANGE.fullmatch(str(cells).upper().replace("$", "").strip()):
        left, right = _column_number(match[1]) or 1, _column_number(match[3] or "") or None
        first, last = int(match[2]), int(match[4]) if match[4] else None
        if first <= (last or first) and left <= (right or left):
            return Area(first, last, slice(left - 1, right))
    raise InputError(f"cells must be a range such as 'B4:F8', 'B4' or '4:8', not {quote(cells)}.")


def range_of(options: Options, first: int, last: int, width: int) -> str:
    """What `cells` must be for these lines, and for this many of the columns now read."""
    left = options.area.columns.start if options.area else 0
    return f"{_letters(left + 1)}{first}:{_letters(left + width)}{last}"


def _letters(number: int) -> str:
    """A spreadsheet's name for a column: 1 is A, and 27 is AA."""
    letters = ""
    while number:
        number, last = divmod(number - 1, 26)
        letters = chr(ord("A") + last) + letters
    return letters


def _column_number(letters: str) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _mark(name: str, given: object) -> str | None:
    """The one character that an option such as `sep` stands for."""
    if given is None:
        return None
    mark = _NAMED.get(given, given) if isinstance(given, str) else ""
    if len(mark) != 1 or mark.isalnum() or mark in '"\r\n':
        raise InputError(
            f"{name} must be one punctuation mark, 'tab' or 'space', not {quote(given)}."
        )
    return mark
