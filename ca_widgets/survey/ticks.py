"""Tick-all-that-apply answers, which hold several options in one cell."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping
from itertools import islice
from typing import Any, TypeAlias

from ca_widgets.errors import InputError, label_text, quote

#: A separator; or that and the options, so that all else counts as `OTHER`; or `None` to find it.
TickRule: TypeAlias = str | tuple[str, list[str]] | None

OTHER = "(other)"
MOST_OPTIONS = 100
#: In the order tried. An option may itself hold a comma, so that comes last.
_SEPARATORS = (";", "|", "\n", ",")
#: Ordinary answers hold these too, so it takes more evidence to split at them.
_DOUBTFUL_SEPARATORS = ("/", " ")
#: So many different answers are enough to tell whether a column holds ticks.
_MOST_READ = 2000


def options_in(answer: object, separator: str, listed: Collection[str] = ()) -> list[str]:
    """What one cell ticks. If `OTHER` is among the `listed` options, it stands for the unlisted."""
    parts: Iterable[str] = filter(None, map(str.strip, label_text(answer).split(separator)))
    if OTHER in listed:
        parts = (part if part in listed else OTHER for part in parts)
    return list(dict.fromkeys(parts))


def settled(rule: TickRule, levels: Collection[object]) -> tuple[str, list[str]]:
    """The separator and the options of a column with these distinct answers."""
    if isinstance(rule, tuple):
        separator, listed = rule
        return separator, list(dict.fromkeys([*listed, OTHER]))
    separator = rule or _separator_of_ticks(levels) or _first_separator(levels)
    return separator, sorted({each for level in levels for each in options_in(level, separator)})


def rule_for(levels: Collection[object], counts: Iterable[int]) -> TickRule:
    """The rule that pools a column's write-ins, if it has any. `counts` are of each answer."""
    separator, options = settled(None, levels)
    ticked: Counter[str] = Counter()
    for level, count in zip(levels, counts, strict=True):
        ticked.update(dict.fromkeys(options_in(level, separator), count))
    # In a large survey, a few people write in the same words.
    most_written_in = max(1, max(ticked.values()) // 100)
    offered = [option for option in options if ticked[option] > most_written_in]
    if len(options) - len(offered) < 3 and len(options) <= MOST_OPTIONS:
        return None
    return separator, sorted(sorted(offered, key=ticked.__getitem__)[1 - MOST_OPTIONS :])


def looks_ticked(levels: Iterable[object]) -> bool:
    """Whether these distinct answers are a few options, ticked alone and in combination."""
    return _separator_of_ticks(levels) is not None


def _first_separator(levels: Iterable[object]) -> str:
    text = " ".join(label_text(level) for level in levels)
    return next((mark for mark in _SEPARATORS if mark in text), _SEPARATORS[0])


def _separator_of_ticks(levels: Iterable[object]) -> str | None:
    answers = [level for level in islice(levels, _MOST_READ) if isinstance(level, str)]
    text = "".join(answers)
    for mark in (*_SEPARATORS, *_DOUBTFUL_SEPARATORS):
        if mark in text and _are_combinations(answers, mark):
            return mark
    return None


def _are_combinations(answers: list[str], separator: str) -> bool:
    """Whether, split at this, the answers have far fewer parts than there are answers."""
    doubtful = separator in _DOUBTFUL_SEPARATORS
    if doubtful and len(answers) < 7:  # Three options make seven combinations.
        return False
    ticks = [options_in(answer, separator) for answer in answers]
    uses = Counter(option for options in ticks for option in options)
    recurring = {option for option, count in uses.items() if count > 1}
    if len({len(options) for options in ticks} - {0}) < 2:
        return False
    if not doubtful and len(uses) < len(answers) and 3 * len(recurring) >= 2 * len(uses):
        return True
    # What occurs only once may be a write-in, so the rest must make the combinations.
    combinations = {frozenset(recurring.intersection(options)) for options in ticks} - {frozenset()}
    alone = sum(len(each) == 1 for each in combinations)
    write_ins = len(uses) - len(recurring)
    if not 3 <= len(recurring) <= MOST_OPTIONS or 3 * write_ins > uses.total():
        return False
    if 2 * alone >= len(recurring):
        return len(combinations) >= 2 * len(recurring)
    return len(combinations) >= 4 * len(recurring) and len(set(map(len, combinations))) > 3


def ticks_advice(name: Hashable) -> str:
    return (
        f"Column {quote(name)} seems to hold several ticks in a cell, and each combination counts "
        f"as an answer of its own. To split them, pass multiple=[{quote(name)}]."
    )


def rules_given(multiple: Any, names: list[Any]) -> dict[Hashable, TickRule]:
    """By column, the checked rule that `multiple` gives."""
    given = dict(multiple) if isinstance(multiple, Mapping) else dict.fromkeys(names)
    return {name: None if rule is None else _checked(name, rule) for name, rule in given.items()}


def _checked(name: Hashable, rule: Any) -> TickRule:
    match rule:
        case str() if rule:
            return rule
        case (str(separator), [*options]) if separator and options:
            return separator, [label_text(option) for option in options]
    raise InputError(
        f"The separator of {quote(name)} must be text, such as ';', or that with the options, "
        f"such as (';', ['Cat', 'Dog']); got {rule!r}."
    )
