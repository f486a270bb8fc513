"""Tick-all-that-apply answers, which hold several options in one cell."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from itertools import islice
from typing import Any

from ca_widgets.errors import InputError, label_text, quote

#: In the order tried. An option may itself hold a comma, so that comes last.
_SEPARATORS = (";", "|", "\n", ",")
#: So many different answers are enough to tell whether a column holds ticks.
_MOST_READ = 2000


def options_in(answer: object, separator: str) -> list[str]:
    parts = (part.strip() for part in label_text(answer).split(separator))
    return list(dict.fromkeys(filter(None, parts)))


def separator_in(levels: Iterable[object]) -> str:
    """The first separator that any of these answers holds."""
    text = " ".join(label_text(level) for level in levels)
    return next((mark for mark in _SEPARATORS if mark in text), _SEPARATORS[0])


def looks_ticked(levels: Iterable[object]) -> bool:
    """Whether these distinct answers are a few options, ticked alone and in combination."""
    answers = [level for level in islice(levels, _MOST_READ) if isinstance(level, str)]
    separator = separator_in(answers)
    ticks = [options_in(answer, separator) for answer in answers]
    uses = Counter(option for options in ticks for option in options)
    recurring = sum(count > 1 for count in uses.values())
    lengths = {len(options) for options in ticks} - {0}
    return len(lengths) > 1 and len(uses) < len(answers) and 3 * recurring >= 2 * len(uses)


def ticks_advice(name: Hashable) -> str:
    return (
        f"Column {quote(name)} seems to hold several ticks in a cell, and each combination counts "
        f"as an answer of its own. To split them, pass multiple=[{quote(name)}]."
    )


def separators_given(multiple: Any, names: list[Any]) -> dict[Hashable, str | None]:
    """By column, the separator that `multiple` gives, or `None` where it is to be found."""
    given = dict(multiple) if isinstance(multiple, Mapping) else dict.fromkeys(names)
    for name, separator in given.items():
        if separator is not None and not (isinstance(separator, str) and separator):
            raise InputError(
                f"The separator of {quote(name)} must be text, such as ';'; got {separator!r}."
            )
    return given
