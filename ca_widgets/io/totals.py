"""Rows and columns that are margins: totals, subtotals, nets and bases."""

import math
import re
from collections.abc import Sequence
from itertools import compress, count
from typing import NamedTuple

import numpy as np

from ca_widgets.errors import quote_all
from ca_widgets.io.grid import plural
from ca_widgets.tables.table import Matrix, Positions, Vector

_TOTALS = {
    *(
        kind + word
        for kind in ("", "grand ", "row ", "column ", "overall ")
        for word in ("total", "totals", "sum")
    ),
    *("total général", "total general", "total geral", "total result", "totale complessivo"),
    *("totale", "totaux", "totaal", "eindtotaal", "totalt", "gesamt", "gesamtergebnis"),
    *("gesamtsumme", "insgesamt", "summa", "summe", "somme", "suma", "razem", "celkem"),
    *("yhteensä", "toplam", "итого", "всего", "合計", "合计", "总计", "総計"),
}
_SPELLINGS = {
    case(name) + end
    for name in _TOTALS
    for case in (str.lower, str.upper, str.title, str.capitalize)
    for end in ("", ":", " :", "*")
}
# These are also ordinary answers, so they count only where the figures roughly agree.
_PERHAPS_TOTAL = re.compile(
    r"(all|everyone|total|overall|ensemble|tous|alle|todos|margin|sigma)\b.*|.* total|sub-?total.*"
    r"|active margin|\(no label\)"
)
_PERCENT = re.compile(r"%.*|\D*[^\W\d] ?\(?%\)?|(row |column )?(percent(age)?|pct)")
_MEANS = {"mean", "average", "avg", "moyenne", "mittelwert", "media", "média", "promedio"}
# A sum under any name is left out if its chance of being a coincidence is below this.
_CHANCE_TO_DROP = 1e-3
# A sum of neighbours draws a warning if the chance of any such coincidence is below this.
_CHANCE_TO_WARN = 1e-2


class Margin(NamedTuple):
    """A line that is not a sum and not a category either. Its label matches `name`, in any case.

    An `ordinary` name can be a category too, as a pot has a base and fish are caught by net. It
    counts only at an end of the table, with the largest figures or beside what may be percentages.
    """

    what: str
    name: str
    ordinary: bool = False


_WEIGHTED = r"((un)?weighted|unwtd|wtd|effective)"
_PEOPLE = r"(respondents|interviews|otus)"
#: The first that fits decides. In labels, a point or an underscore is a space.
MARGINS = [
    Margin("net", r"(?-i:NETT?)\b.*|nett? ?[:(].*|.*[(\[]nett?[)\]]|.* (?-i:NETT?)"),
    Margin("net", r"(top|bottom)[ -]?(\d|two|three)[ -]?box(es)?\b.*|[tb]\db"),
    Margin("net", r"nett?", ordinary=True),
    Margin("base", rf"{_WEIGHTED} (base|n|sample|total|count)s?\b.*|bases? ?[:(=].*"),
    Margin("base", rf"(base|sample) ?size.*|(base|column|row|total|valid) n|base,? {_WEIGHTED}"),
    Margin("base", rf"(total|num(ber)?|no?)( of)? ?{_PEOPLE}|n ?=.?|n \({_WEIGHTED}\)|fallzahl"),
    Margin("base", r"bases?|basis|\(?n\)?|(all )?respondents|sample|effectifs?", ordinary=True),
    Margin("derived", r"expected count|((std|standardized|adjusted) )residual|% within .*"),
    Margin("derived", r"(.* )?(%|per ?cent(age)?) ?change\b.*"),
    Margin("derived", r"mean score|(std|standard) (dev(iation)?|err(or)?)"),
]
_ANY_MARGIN = re.compile("|".join(f"({margin.name})" for margin in MARGINS), re.IGNORECASE)
_PART_OF_POT = re.compile(r"(rim|body|handle|wall|neck|spout|lid)s?( sherds?)?", re.IGNORECASE)
# Only this many lines at each end of a long table are searched for the names of `MARGINS`.
_LINES_SEARCHED = 1000


class Totals(NamedTuple):
    """The positions of the rows, or of the columns, to leave out, and what to say of them."""

    lines: list[int]
    warnings: list[str]


def find_margins(values: Matrix, levels: list[list[list[str]]]) -> tuple[Totals, Totals]:
    """The rows and the columns to leave out. Missing cells are zero, as pivot tables add them."""
    row_labels, column_labels = levels

    def search(expected: bool) -> tuple[Totals, Totals]:
        return (
            _Lines(values, row_labels, "row").margins(expected),
            _Lines(values.T, column_labels, "column").margins(expected),
        )

    rows, columns = search(expected=False)
    # If the last column is a total, a last row that adds up is very likely one too, however small
    # its counts are. The same goes for a table with a doubtful sum on both sides.
    on_one_side = bool(rows.lines) != bool(columns.lines)
    doubtful_on_both = rows.warnings and columns.warnings and not (rows.lines or columns.lines)
    return search(expected=True) if on_one_side or doubtful_on_both else (rows, columns)


class _Lines:
    """The rows of a table, sorted into margins and categories. For columns, pass the transpose."""

    def __init__(self, values: Matrix, levels: Sequence[Sequence[str]], noun: str) -> None:
        self.values, self.levels, self.noun = values, levels, noun
        called = sorted({i for level in levels for i in named_as_totals(level)} | _alone(levels))
        #: Nets, bases and statistics, with what each is.
        self.others = _other_margins(values, levels, called)
        #: Percentages and means, which are kept with a warning.
        self.derived = [i for i in _derived(values, levels[-1], called) if i not in self.others]
        rest = np.delete(np.arange(len(values)), [*called, *self.others, *self.derived])
        if len(rest) < 2:
            called, self.others, self.derived = [], {}, []
        #: The lines that are called "Total" or the like, and whose figures bear it out.
        self.named = [i for i in called if _is_grouped(levels, i) or _sums_up(values, i, rest)]
        #: Those at an end whose figures do not. Further in, "total" is a word like any other.
        self.misnamed = [i for i in called if i not in self.named and not rest[0] < i < rest[-1]]
        margins = [*self.named, *self.others, *self.derived]
        self.categories = np.delete(np.arange(len(values)), margins)
        self.sum_of_categories = values.sum(axis=0) - values[margins].sum(axis=0)
        #: The categories that equal the sum of some neighbours, and those where it is no accident.
        self.sums = _sums_of_neighbours(values, self.categories)
        self.subtotals = [
            i
            for i in self.sums
            if self._hints_at_total(i)
            or 2 * len(self.categories) * _chance(values[i]) < _CHANCE_TO_WARN
        ]
        self.rounding = _rounding(values, len(self.categories))

    def margins(self, expected: bool) -> Totals:
        """With `expected`, a first or last line that adds up is a total, however small it is."""
        totals = self.named or self._unnamed_total(expected)
        return Totals([*totals, *self.others], self._warnings(totals))

    def _unnamed_total(self, expected: bool) -> list[int]:
        """The last or first line, if it is the sum of the rest. A doubtful one is a subtotal."""
        if len(self.categories) < 3:
            return []
        for i in (self.categories[-1], self.categories[0]):
            exact, close = self._adds_up(i), self._adds_up(i, self.rounding)
            if not (exact or close):
                continue
            no_accident = _chance(self.values[i]) < _CHANCE_TO_DROP
            if (close and self._hints_at_total(i)) or (exact and (expected or no_accident)):
                return [i]
            if exact or no_accident:
                self.subtotals = sorted({*self.subtotals, i})
        return []

    def _adds_up(self, i: int, rounding: float = 0) -> bool:
        """Whether a line is the sum of the categories, with or without those that are subtotals."""
        for counted_twice in (self.sums, self.subtotals, []):
            aside = sorted({*counted_twice, i} - set(self.named))
            total = self.sum_of_categories - self.values[aside].sum(axis=0)
            has_parts = i in self.named or len(self.categories) - len(aside) > 1
            if has_parts and _agrees(self.values[i], total, rounding):
                return True
        return False

    def _warnings(self, totals: list[int]) -> list[str]:
        warnings = []
        if totals:
            doubt = ""
            if not all(self._adds_up(i, self.rounding) for i in self.named):
                doubt = f", though the other {self.noun}s do not add up to it exactly"
            warnings.append(
                f"Left out the total {self._listed(totals)}{doubt}. "
                "To keep totals, give totals='keep'."
            )
        for what in dict.fromkeys(self.others.values()):
            lines = [i for i in self.others if self.others[i] == what]
            warnings.append(
                f"Left out the {what} {self._listed(lines)}, as a margin and not a category. "
                "To keep margins, give totals='keep'."
            )
        if subtotals := [i for i in self.subtotals if i not in totals]:
            warnings.append(
                f"Kept the {self._listed(subtotals)}, equal to the sum of neighbouring "
                f"{self.noun}s. A subtotal counts its parts twice: if this is one, drop it or "
                "make it supplementary."
            )
        if misnamed := [i for i in self.misnamed if i not in totals]:
            warnings.append(
                f"Kept the {self._listed(misnamed)}, which is neither a sum nor an average of the "
                f"other {self.noun}s. If it is a margin, drop it or make it supplementary."
            )
        if self.derived:
            warnings.append(
                f"Kept the {self._listed(self.derived)}, where the figures look like percentages "
                "or means. If they are not counts, drop them."
            )
        return warnings

    def _label(self, i: int) -> tuple[str, ...]:
        return tuple(level[i] for level in self.levels if level[i]) or ("(no label)",)

    def _listed(self, lines: Sequence[int]) -> str:
        return f"{plural(self.noun, len(lines))} {quote_all(map(self._label, lines))}"

    def _hints_at_total(self, i: int) -> bool:
        return bool(_PERHAPS_TOTAL.fullmatch(" ".join(self._label(i)).lower()))


def _alone(levels: Sequence[Sequence[str]]) -> set[int]:
    """Beside blocks with labels at two levels, a first or last line called only "All" or such."""
    ends = {0, len(levels[0]) - 1} if len(levels) > 1 else set()
    labels = {i: {level[i] for level in levels} - {""} for i in ends}
    return {
        i for i in ends if len(labels[i]) == 1 and _PERHAPS_TOTAL.fullmatch(min(labels[i]).lower())
    }


def _is_grouped(levels: Sequence[Sequence[str]], i: int) -> bool:
    """Whether a total is one of several that close groups of lines. A word is listed once."""
    return len(levels) > 1 or levels[0].count(levels[0][i]) > 1


def _sums_up(values: Matrix, i: int, categories: Positions) -> bool:
    """Whether a line can be a total of the categories.

    A sum is at least as large as each of its parts, even where they overlap or some are not shown.
    A total of percentages is an average.
    """
    line, parts = values[i], values[categories]
    largest, least = parts.max(axis=0), parts.min(axis=0)
    if categories[0] < i < categories[-1]:
        rounding = _rounding(values, len(categories))
        sums = (parts[side].sum(axis=0) for side in (categories < i, categories > i))
        return bool(np.all(line >= largest)) or any(_agrees(line, s, rounding) for s in sums)
    if not line.any() or np.mean((line >= largest)[line > 0]) >= 0.8:
        return True
    if np.all(line == line[0]) and line[0] in (1, 100):
        return True
    # Groups of unequal size pull the average of percentages away from their plain mean.
    are_shares = max(largest.max(), line.max()) <= 100
    within = np.mean((least <= line) & (line <= largest)) >= 0.9
    same_sums = np.ptp(np.append(parts.sum(axis=1), line.sum())) <= 0.04 * line.sum()
    near_mean = np.abs(line - parts.mean(axis=0)).sum() <= 0.15 * line.sum()
    return bool(within and (near_mean or (are_shares and same_sums)))


def named_as_margin(label: str) -> bool:
    return label in _SPELLINGS or bool(_ANY_MARGIN.fullmatch(_plain(label)))


def _plain(label: str) -> str:
    return " ".join(label[:200].replace("_", " ").replace(".", " ").split())


def _other_margins(
    values: Matrix, levels: Sequence[Sequence[str]], totals: list[int]
) -> dict[int, str]:
    """The nets, bases and statistics, by position, with what each is."""
    size = len(values)
    lines = sorted({*range(size)[:_LINES_SEARCHED], *range(size)[-_LINES_SEARCHED:]})
    # Each line goes by its innermost label.
    names = {i: _plain(next((each[i] for each in levels[::-1] if each[i]), "")) for i in lines}
    found = {
        i: next(m for m in MARGINS if re.fullmatch(m.name, name, re.IGNORECASE))
        for i, name in names.items()
        if _ANY_MARGIN.fullmatch(name) and i not in totals
    }
    rest = np.delete(np.arange(size), [*found, *totals])
    if not found or len(rest) < 2:
        return {}
    categories = [names[i] for i in rest[:100] if i in names]
    largest, whole = values[rest].max(axis=0), values[rest].sum(axis=0)

    def is_margin(i: int) -> bool:
        name = names[i]
        alike = [other for other in categories if other.isupper() == name.isupper()]
        if len(name) == 1 and 2 * sum(len(other) <= 2 for other in alike) >= len(categories):
            return False  # one letter of the alphabet, an element or a point of the compass
        # Among labels that are all in capitals, NET may be a country's or a species' code.
        coded = name.isupper() and name.isalpha() and len(alike) == len(categories)
        if not (found[i].ordinary or coded):
            return True
        of_percentages = np.mean(np.abs(whole - 100) <= 2) > 0.5
        above = np.mean(values[i] >= largest) >= 0.9 and values[i].any()
        # Where people may tick several answers, percentages add up to anything.
        sample_sizes = values[i].min() > 0 and np.median(values[i]) >= 10
        small = found[i].what == "base" and np.median(largest) <= 100 and sample_sizes
        sherds = any(map(_PART_OF_POT.fullmatch, categories))
        at_an_end = not rest[0] < i < rest[-1]
        return at_an_end and bool(above or of_percentages or (small and not sherds))

    return {i: margin.what for i, margin in found.items() if is_margin(i)}


def _chance(line: Vector) -> float:
    """At most how often other lines would add up to this one, were they drawn like it.

    It is the multinomial probability of the line at its own profile, shared among as many totals
    as it has counts. Fractions never agree by chance.
    """
    counts = line[line > 0].tolist()
    if not counts:
        return 1.0
    if any(count % 1 for count in counts):
        return 0.0
    size = sum(counts)
    logs = (count * math.log(count / size) - math.lgamma(count + 1) for count in counts)
    return math.exp(min(math.lgamma(size + 1) + sum(logs), 0)) / size if size < 1e12 else 0.0


def _derived(values: Matrix, labels: Sequence[str], totals: list[int]) -> list[int]:
    """Percentages and means. They end a table or recur all through it, so its end shows them."""
    end = [label.lower() for label in labels[-100:]]
    if any(map(_PERCENT.fullmatch, end)):
        return [i for i, label in enumerate(labels) if _PERCENT.fullmatch(label.lower())]
    # "Average" is an ordinary answer too, so here the figures must agree.
    for i in range(max(len(labels) - 2, 2), len(labels)):
        if labels[i].lower() in _MEANS:
            others = np.delete(values, [i, *totals], axis=0)
            if len(others) > 1 and _agrees(values[i], others.mean(axis=0), rounding=0.5):
                return [i]
    return []


def named_as_totals(labels: Sequence[str]) -> list[int]:
    return list(compress(count(), map(_SPELLINGS.__contains__, labels)))


def _rounding(values: Matrix, parts: int) -> float:
    """How far a total may be from the sum of this many parts, if all were rounded for print."""
    sample = values[:100, :100]
    places = next((n for n in range(7) if np.array_equal(sample, sample.round(n))), 7)
    return parts / 2 / 10.0**places


def _agrees(line: Vector, total: Vector, rounding: float = 0) -> bool:
    """Whether a line equals a total, to within `rounding` in each cell and 2% in all."""
    gap = np.abs(line - total)
    size = np.abs(total)
    within = np.all(gap <= rounding + 1e-9 * size) and gap.sum() <= 0.02 * size.sum()
    return bool(within and np.count_nonzero(line) > 1)


def _sums_of_neighbours(values: Matrix, among: Positions) -> list[int]:
    """Rows that equal the sum of two or more rows next to them, on either side.

    Each row is reduced to one number, so that a search of the running sums finds the few runs
    that are worth adding up cell by cell.
    """
    # Unlike @, einsum takes whole numbers without making a copy of them as floats.
    keys = np.einsum("ij,j->i", values, np.random.default_rng(0).uniform(1, 2, values.shape[1]))
    among = among[keys[among] > 0]
    found = set()
    for order in (among, among[::-1]):
        key = keys[order]
        before = np.cumsum(key) - key
        slack = 1e-9 * key + 1e-13 * before
        starts = np.searchsorted(before, before - key - slack).clip(max=len(key) - 1)
        matches = np.abs(before - before[starts] - key) <= slack
        for i in np.flatnonzero(matches & (starts < np.arange(len(key)) - 1)):
            line = values[order[i]]
            # Among ones and zeros, such sums arise by chance.
            if line.max() > 1 and _agrees(line, values[order[starts[i] : i]].sum(axis=0)):
                found.add(int(order[i]))
    return sorted(found)
