"""Rows and columns that add up others."""

import re
from collections.abc import Sequence
from itertools import compress, count

import numpy as np

from ca_widgets.errors import quote_all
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
    r"(all|total|overall|ensemble|tous|alle|todos|margin)\b.*|.* total|\(no label\)"
)
_PERCENT = re.compile(r"%.*|\D*[^\W\d] ?\(?%\)?|(row |column )?(percent(age)?|pct)")
_MEANS = {"mean", "average", "avg", "moyenne", "mittelwert", "media", "média", "promedio"}


def find_totals(
    values: Matrix, levels: Sequence[Sequence[str]], noun: str
) -> tuple[list[int], list[str]]:
    """The rows of `values` that are totals, and the warnings about them and about subtotals.

    Missing cells must be given as zero, which is how pivot tables add them.
    """
    named = sorted({i for level in levels for i in named_as_totals(level)})
    derived = _derived(values, levels[-1], named)
    rest = np.delete(np.arange(len(values)), named + derived)
    if len(rest) < 2:
        named, derived, rest = [], [], np.arange(len(values))
    sums = _sums_of_neighbours(values, rest)
    parts = np.zeros(len(values))
    parts[rest] = 1
    parts[sums] = 0
    whole = values.sum(axis=0) - values[parts == 0].sum(axis=0)

    def label(i: int) -> tuple[str, ...]:
        return tuple(level[i] for level in levels if level[i]) or ("(no label)",)

    def listed(lines: Sequence[int]) -> str:
        return f"{noun}{'s' * (len(lines) > 1)} {quote_all(map(label, lines))}"

    totals, warnings = list(named), []
    for i in (rest[-1], rest[0]) if len(rest) > 2 and not named else ():
        others = whole - parts[i] * values[i]
        close = _agrees(values[i], others, _rounding(values, len(rest)))
        if _agrees(values[i], others) and i in sums:
            totals.append(i)
        elif close and (parts.sum() - parts[i] > 1):
            hinted = _PERHAPS_TOTAL.fullmatch(" ".join(label(i)).lower())
            if hinted or _agrees(values[i], others):
                totals.append(i)
            else:
                sums = sorted({*sums, i})
        if totals:
            break
    if totals:
        wrong = not all(_agrees(values[i], whole, _rounding(values, len(rest))) for i in named)
        warnings.append(
            f"Left out the total {listed(totals)}"
            f"{f', going by the name alone: the other {noun}s add up differently' * wrong}. "
            "To keep totals, give totals='keep'."
        )
    if subtotals := [i for i in sums if i not in totals]:
        warnings.append(
            f"Kept the {listed(subtotals)}, equal to the sum of neighbouring {noun}s. A subtotal "
            "counts its parts twice: if this is one, drop it or make it supplementary."
        )
    if derived:
        warnings.append(
            f"Kept the {listed(derived)}, where the figures look like percentages or means. "
            "If they are not counts, drop them."
        )
    return totals, warnings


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
