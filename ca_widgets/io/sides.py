"""Columns that stand beside a table's counts: remarks, years and running numbers."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ca_widgets.errors import quote, quote_all
from ca_widgets.io.grid import SAMPLE_LINES, Cell, Grid, Row
from ca_widgets.io.labels import are_serial, heads_labels
from ca_widgets.io.numerals import (
    MISSING_MARKS,
    any_value,
    is_code,
    is_number,
    is_percentage,
    is_text,
)
from ca_widgets.io.totals import named_as_margin
from ca_widgets.tables.table import Vector

Cells = Sequence[Cell]

#: In fewer rows than this, a column may be unlike the others by chance.
_ENOUGH_ROWS = 8
_AXIS = re.compile(r"[xyen]|[xy][ _.]?(coord\w*|utm|km|m)|coord\w*[ _.]?[xy]", re.IGNORECASE)


def _whole(cells: Cells) -> list[int]:
    """The cells as whole numbers; or nothing, unless all of them are."""
    whole = all(re.fullmatch(r"-?[0-9]{1,18}", str(cell)) for cell in cells)
    return list(map(int, cells)) if whole else []


def _dates(cells: Cells) -> bool:
    """Whole numbers, most of three digits or more, as years of any era are."""
    numbers = _whole(cells)
    return bool(numbers) and 2 * sum(abs(number) >= 100 for number in numbers) > len(numbers)


def _modern_dates(cells: Cells) -> bool:
    return _dates(cells) and all(1400 <= number <= 2100 for number in _whole(cells))


def _ordered_dates(cells: Cells) -> bool:
    numbers = _whole(cells)
    return _dates(cells) and len(numbers) > 2 and sorted(numbers) in (numbers, numbers[::-1])


def _running(cells: Cells) -> bool:
    return len(_whole(cells)) > 2 and are_serial(cells)


def _from_one(cells: Cells) -> bool:
    return len(cells) > 3 and _running(cells) and cells[0] in ("0", "1")


def _recurring(cells: Cells) -> bool:
    """Numbers that stay, go up by one or start again at 1, as chapters do within books."""
    steps = [b - a if b != 1 else 1 for a, b in pairwise(_whole(cells))]
    return len(steps) > 1 and set(steps) <= {0, 1} and len(set(cells)) > 1 and "0" not in cells[1:]


def _fractions(cells: Cells) -> bool:
    return not _whole(cells)


def _identifiers(cells: Cells) -> bool:
    return bool(_whole(cells)) and len(set(cells)) == len(cells) > 2


class Rule(NamedTuple):
    """A column holds `what` if its heading matches and its cells pass the test.

    It is left out if the rule is `sure`, and otherwise counted with a warning.
    """

    what: str
    heading: str
    test: Callable[[Cells], bool]
    sure: bool = True


_YEAR = r"(year|yr|date|année|jahr|año|anno|ano|jaar)"
_BOUND = r"(start|begin|beginning|end|from|to|min|max|mid|mean|median|earliest|latest)"
_ERA = r"(ad|bc|ce|bce|bp|cal ?bp|tpq|taq)"
_PARTS = r"(part|chapter|site|plot|sample|phase|period|layer|level|quarter|month|week|day|wave)"
_MEASURES = r"(depth|elevation|altitude|temp(erature)?|salinity|ph)"
#: The first that fits decides. In headings, case is ignored and punctuation is a space.
RULES = [
    Rule("years", rf"({_BOUND} ?)?{_YEAR}( ?{_BOUND})?( {_ERA})?|{_BOUND} {_ERA}|t[pa]q", _dates),
    Rule("years", rf"(.* )?{_YEAR}( .*)?|born|published|founded", _modern_dates),
    Rule("years", rf"{_BOUND}|{_ERA}", _ordered_dates),
    Rule("years", r"start|begin|beginning|from|earliest", _dates, sure=False),
    Rule("coordinates", r"easting|northing|latitude|longitude|utm ?[xyen]", bool),
    Rule("coordinates", r"lat|lon|long|lng", _fractions),
    Rule("scores", r"confidence", _fractions),
    Rule("measurements", rf"{_MEASURES}( \w{{1,3}})?", lambda cells: "0" not in cells, sure=False),
    Rule("identifiers", r"(.* )?id", _identifiers),
    Rule("running numbers", r"|(.* )?(nr|num|number|code|index|order|rank|row|seq)", _running),
    Rule("running numbers", r".* no|n°|nº", _running),
    Rule("running numbers", r"no", _from_one),
    Rule("running numbers", _PARTS, _recurring),
    Rule("running numbers", r".*", lambda cells: len(cells) >= 12 and _running(cells)),
    Rule("running numbers", r".*", lambda cells: len(cells) >= 6 and _running(cells), sure=False),
    Rule("years", r".*", lambda cells: len(cells) >= 4 and _modern_dates(cells), sure=False),
    Rule("labels", r".*", lambda cells: any(map(is_code, cells)), sure=False),
]


def _countable(values: Vector) -> NDArray[np.bool_]:
    return np.asarray((values % 1 == 0) & (values >= 0))


def _is_word(cell: Cell) -> bool:
    """A bound such as <5 is a count that was withheld."""
    return is_text(cell) and not re.fullmatch(r"[<>≤≥~] ?[\d.,]+", str(cell))


class Sides:
    """Finds the columns of a table's body that are not counts. `j` is a column's position."""

    def __init__(self, grid: Grid, headings: Cells, body: list[Row]) -> None:
        self.grid, self.headings, self.body = grid, headings, body
        #: The positions of the columns that were left out as descriptions of the rows.
        self.left_out: list[int] = []
        self.sample = [
            row for row in body[:SAMPLE_LINES] if not named_as_margin(str(row.filled[0]))
        ]

    def cells(self, j: int) -> list[Cell]:
        """The first filled cells of a column, without those of totals and bases."""
        return [row.cells[j] for row in self.sample if row.cells[j] not in MISSING_MARKS]

    def distinct(self, columns: list[int]) -> bool:
        """Whether these columns together tell every row apart."""
        return len({tuple(row.cells[j] for j in columns) for row in self.body}) == len(self.body)

    def rule(self, j: int) -> Rule | None:
        heading = re.sub(r"[-_.,:#()\s]+", " ", str(self.headings[j])[:80]).strip().lower()
        cells = self.cells(j)
        found = (r for r in RULES if re.fullmatch(r.heading, heading) and r.test(cells))
        return next(found, None)

    def numbers_rows(self, j: int) -> bool:
        """Whether a column that comes before the rows' names numbers them, as chapters do."""
        numbers = _whole(self.cells(j))
        ordered = _recurring(self.cells(j)) or numbers == sorted(numbers)
        named = heads_labels(self.headings[j]) or not self.headings[j]
        return bool(numbers) and (named or ordered or bool(self.rule(j)))

    def of_text(self, figures: list[int], asked: bool) -> list[int]:
        """The columns with words and no number, which are to be left out.

        If the lines look like records there are none, so that reading them as a table fails.
        `asked` overrules that: the caller has said that this is a table.
        """
        numeric, text = [], []
        for j in figures:
            if any(is_number(row.cells[j]) for row in self.body):
                numeric.append(j)
            elif any(_is_word(row.cells[j]) for row in self.body):
                text.append(j)
        # The last ranks of a lineage may be empty throughout.
        if text and numeric and text[-1] > numeric[-1]:
            text = sorted({*text, *(j for j in figures if j > text[-1])})
        if asked or not text or len(numeric) < 2:
            return text if len(numeric) > 1 else []
        words = [j for j in text if self.headings[j] and not all(map(is_percentage, self.cells(j)))]
        inner = [self.cells(j) for j in words if numeric[0] < j < numeric[-1]]
        if len(numeric) <= 2 * len(inner) or any(2 * len(set(c)) < len(c) for c in inner):
            return []
        return text

    def without_text(self, figures: list[int], text: list[int]) -> list[int]:
        shares = [j for j in text if any(map(is_percentage, self.cells(j)[:1]))]
        self.warn_left_out({j: "percentages" if j in shares else "text" for j in text})
        return [j for j in figures if j not in text]

    def of_numbers(self, figures: list[int]) -> dict[int, str]:
        """Years, running numbers and the like at either end of the counts, with what each is."""
        found: dict[int, str] = {}
        for side in (figures, figures[::-1]):
            for j in side[: len(figures) - len(found) - 2]:
                rule = self.rule(j)
                if not (rule and rule.sure):
                    contrast = self._by_contrast(j, figures)
                    is_weaker = rule and (rule.what == "years" or not (contrast and contrast.sure))
                    rule = rule if is_weaker else contrast
                if rule is None and side is figures and heads_labels(self.headings[j]):
                    rule = Rule("labels", "", bool, sure=False)
                # Where its heading does not settle it, a column must be unlike the others.
                vague = rule and (rule.heading == ".*" or rule.heading.startswith(_MEASURES))
                if rule is None or (vague and self._most_pass(rule, figures)):
                    break
                if not rule.sure:
                    if side is figures:
                        self._warn_kept(j, rule.what)
                    break
                found[j] = rule.what
        return found

    def warn_left_out(self, columns: dict[int, str], remedy: str = "") -> None:
        self.left_out += [
            j for j in columns if columns[j] not in ("percentages", "numbers of rows")
        ]
        for what in dict.fromkeys(columns.values()):
            names = [self.headings[j] or j + 1 for j in columns if columns[j] == what]
            columns_of, hold = ("columns", "hold") if len(names) > 1 else ("column", "holds")
            self.grid.warnings.append(
                f"Left out the {columns_of} {quote_all(names)}, which {hold} {what} and not "
                f"counts.{remedy}"
            )

    def _by_contrast(self, j: int, figures: list[int]) -> Rule | None:
        """What a column holds, where it is plainly unlike the counts beside it."""
        # A few columns from the middle stand for the counts.
        middle = [k for k in figures[max(len(figures) // 2 - 10, 0) :][:21] if k != j]
        if len(self.sample) < _ENOUGH_ROWS or not len(own := self._values(j)):
            return None
        neighbours = [k for k in (j - 1, j + 1) if k in figures]
        axes = [k for k in (j, *neighbours) if _AXIS.fullmatch(str(self.headings[k]))]
        if j in axes[:-1] and any(len(str(self.headings[k])) > 1 for k in middle):
            return Rule("coordinates", "", bool)
        counts = [each for each in map(self._values, middle) if len(each) and all(_countable(each))]
        if len(counts) < 2:
            return None
        usual_largest = np.median([each.max() for each in counts])

        def dwarfs_counts(values: Vector) -> bool:
            """Coordinates are far larger than any count, yet hardly vary."""
            return len(values) > 0 and values.min() > max(100 * usual_largest, values.max() / 2)

        if dwarfs_counts(own):
            paired = any(dwarfs_counts(self._values(k)) for k in neighbours)
            return Rule("coordinates" if paired else "measurements", "", bool, sure=paired)
        among_counts = len(counts) >= max(4, 0.8 * len(middle))
        is_margin = named_as_margin(str(self.headings[j]))
        if among_counts and _countable(own).mean() < 0.5 and not is_margin:
            return Rule("measurements", "", bool)
        return None

    def _values(self, j: int) -> Vector:
        return np.array([value for value in map(any_value, self.cells(j)) if value is not None])

    def _most_pass(self, rule: Rule, figures: list[int]) -> bool:
        return 2 * sum(rule.test(self.cells(j)) for j in figures) > len(figures)

    def _warn_kept(self, j: int, what: str) -> None:
        self.grid.warnings.append(
            f"Took the column {quote(self.headings[j] or j + 1)} ({quote_all(self.cells(j)[:3])}) "
            f"as counts, though it looks like {what}. To settle it, give label_columns, the "
            "number of columns before the counts."
        )
