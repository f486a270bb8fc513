"""Whether a first row or column that holds numbers is labels or counts."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import Enum, auto
from itertools import pairwise

from ca_widgets.errors import quote, quote_all
from ca_widgets.io.grid import Cell
from ca_widgets.io.numerals import MISSING_MARKS, any_value, is_code, is_number

# Whole names only: "First class" and "Old age" head counts.
_NAMES_OF_LABELS = re.compile(
    r"(.*[ _.-])?(id|code)|year|age|age[ _.-]?group|month|week|site|plot|sample|group|class|grade"
    r"|context|trench|locus|layer|phase|quadrat|station|transect|assemblage"
    r"|wave|cluster|label|index|année|jahr|año|anno|ano|jaar",
    re.IGNORECASE,
)


class Guess(Enum):
    """How sure it is that some cells are labels. `EITHER` is for the user to settle."""

    LABELS = auto()
    LIKELY_LABELS = auto()
    EITHER = auto()
    COUNTS = auto()


def labels_or_counts(cells: Sequence[Cell], name: Cell = "") -> Guess:
    """What these cells are, given the heading above them."""
    present = [cell for cell in cells if cell not in MISSING_MARKS]
    sample = present[:1000]
    mostly_words = 2 * len(_numbers(sample)) < len(sample)
    if mostly_words or heads_labels(name):
        return Guess.LABELS
    numbers = _numbers(present)
    if not numbers or any(map(is_code, present)):
        return Guess.LABELS
    if len(set(present)) < len(present):
        return Guess.COUNTS
    # A short run such as 7, 8, 9 can arise among counts, but seldom one that starts at 0 or 1.
    shortest_run = 3 if numbers[0] in (0, 1) else 4
    if are_years(present) or (len(numbers) >= shortest_run and are_serial(present)):
        return Guess.LABELS
    if len(numbers) < len(present) or numbers == sorted(numbers):
        return Guess.LIKELY_LABELS
    return Guess.EITHER if all(number.is_integer() for number in numbers) else Guess.COUNTS


def heads_labels(name: Cell) -> bool:
    """Whether numbers under this heading would name their rows, as under "Year" or "Site ID"."""
    return bool(_NAMES_OF_LABELS.fullmatch(str(name)[-40:]))


def are_years(cells: Sequence[Cell]) -> bool:
    """Whether the numbers among the cells are years, in order."""
    numbers = [cell for cell in cells if is_number(cell)]
    years = [c for c in map(str, numbers) if len(c) == 4 and c.isdigit() and "1800" <= c <= "2100"]
    ordered = sorted(set(years))
    return len(years) == len(numbers) > 1 and years in (ordered, ordered[::-1])


def are_serial(cells: Sequence[Cell]) -> bool:
    """Whether the numbers among the cells go up by one."""
    return all(after - before == 1 for before, after in pairwise(_numbers(cells)))


def number_repeats(
    labels: list[str], noun: str, warnings: list[str], outer: Sequence[Sequence[str]] = ()
) -> list[str]:
    """The labels with a number after each repeat. `outer` are the levels that group them.

    >>> number_repeats(["a", "a", "a (2)"], "row", [])
    ['a', 'a (3)', 'a (2)']
    """
    taken = set(labels)
    if len(taken) == len(labels):
        return labels
    uses: Counter[tuple[str, ...]] = Counter()
    distinct: list[str] = []
    renamed: dict[tuple[str, ...], str] = {}
    for key in zip(*outer, labels, strict=True):
        label = key[-1]
        uses[key] += 1
        if uses[key] > 1:
            while (label := f"{key[-1]} ({uses[key]})".lstrip()) in taken:
                uses[key] += 1
            renamed.setdefault(key, label)
        distinct.append(label)
    if renamed:
        warnings.append(
            f"More than one {noun} is labelled {quote_all(renamed)}. They stay apart, with a "
            f"number after each repeat, as in {quote(next(iter(renamed.values())))}."
        )
    return distinct


def _numbers(cells: Sequence[Cell]) -> list[float]:
    return [number for number in map(any_value, cells) if number is not None]
