"""Numbers as people write them, with either decimal mark and any thousands mark."""

import math
import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from ca_widgets.errors import InputError, quote
from ca_widgets.io.grid import Cell, Grid

#: What people and programs write in a cell that has no value.
MISSING_MARKS = frozenset(
    ["", ".", "..", "...", "…", "-", "--", "–", "—", ":", "?", "#N/A", "<NA>", "NaN"]
) | {case(word) for word in ("na", "n/a", "n.a.", "nan", "null") for case in (str.upper, str.lower)}

_GAPS = " \xa0\u2009\u202f"
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－", "0123456789.,-")
_PERCENTAGE = re.compile(r"[-−]?\d*[.,]?\d+[ \u202f]?[%％]")
_MOST_CHARACTERS = 100


class DecimalEvidence(NamedTuple):
    """The first cell that needs a decimal point, that needs a comma, and that could take either."""

    point: str | None
    comma: str | None
    either: str | None

    @property
    def proven(self) -> str | None:
        """The decimal mark, if some cell needs one and none needs the other."""
        if bool(self.point) == bool(self.comma):
            return None
        return "." if self.point else ","


def value_of(cell: Cell, decimal: str, thousands: str | None = None) -> float | None:
    """The number in a cell, if it is one with these marks. `thousands=None` allows any usual one.

    >>> value_of("1.250,5", ","), value_of("1.250,5", ".")
    (1250.5, None)
    """
    if not isinstance(cell, str):
        return cell
    if len(cell) > _MOST_CHARACTERS:
        return None
    if cell.isdigit() and cell.isascii():
        return float(cell)
    if not cell.isascii():
        cell = cell.translate(_FULL_WIDTH)
    match = _pattern(decimal, thousands).fullmatch(cell)
    if match is None:
        return None
    digits = cell.replace(match["mark"], "") if match["mark"] else cell
    value = float(digits.replace(decimal, ".").replace("−", "-"))
    return value if math.isfinite(value) else None


def any_value(cell: Cell, thousands: str | None = None) -> float | None:
    """The number in a cell, with whichever decimal mark makes it one."""
    value = value_of(cell, ".", thousands)
    return value_of(cell, ",", thousands) if value is None else value


@lru_cache(maxsize=8192)
def is_number(cell: Cell, thousands: str | None = None) -> bool:
    return any_value(cell, thousands) is not None


@lru_cache(maxsize=8192)
def is_text(cell: Cell) -> bool:
    return cell not in MISSING_MARKS and not is_number(cell)


def is_percentage(cell: Cell) -> bool:
    return bool(_PERCENTAGE.fullmatch(str(cell)))


def is_code(cell: Cell) -> bool:
    """Whether digits start with a zero that a number would lose, as in 007."""
    return isinstance(cell, str) and len(cell) > 1 and cell[0] == "0" and cell.isdigit()


def evidence_in(cells: Iterable[Cell], thousands: str | None) -> DecimalEvidence:
    """What these cells show about the decimal mark."""
    point = comma = either = None
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            with_point, with_comma = value_of(cell, ".", thousands), value_of(cell, ",", thousands)
            if with_point is not None and with_comma is not None:
                either = either or cell
            elif with_point is not None:
                point = point or cell
            elif with_comma is not None:
                comma = comma or cell
    return DecimalEvidence(point, comma, either)


def decimal_mark(evidence: DecimalEvidence, grid: Grid) -> str:
    """The mark that the cells prove, or that goes with the separator; never a guess."""
    point, comma, either = evidence
    if point and comma:
        raise InputError(
            f"The numbers are written in two ways: {quote(point)} on {grid.place_of(point)} "
            f"needs a decimal point, and {quote(comma)} on {grid.place_of(comma)} a decimal "
            "comma. Write them all in one way."
        )
    if either and not evidence.proven and grid.sep != "," and not grid.from_stata:
        raise InputError(
            f"{quote(either)} on {grid.place_of(either)} can be read in two ways: as "
            f"{value_of(either, '.'):g} with decimal='.', or as {value_of(either, ','):g} with "
            "decimal=','. Give one of them."
        )
    return evidence.proven or "."


@cache
def _pattern(decimal: str, thousands: str | None) -> re.Pattern[str]:
    """Matches a number. Its group "mark" is the thousands mark, which must not change within it."""
    if thousands is None:
        thousands = _GAPS + "'’" + ".,".replace(decimal, "")
    elif thousands and thousands in _GAPS:
        thousands = _GAPS
    mark = f"[{re.escape(thousands)}]" if thousands else "(?!)"
    point = re.escape(decimal)
    # Pairs between commas are the Indian style, as in 12,34,567.
    groups = r"(?:\d{3}(?P=mark))*|(?:(?<=,)\d\d(?P=mark))+"
    whole = rf"\d+|[1-9]\d?\d?(?P<mark>{mark})(?:{groups})\d\d\d"
    return re.compile(
        rf"[-+−]?(?:(?:{whole})(?:{point}\d*)?|{point}\d+)(?:[eE][-+]?\d+)?", re.ASCII
    )
