"""The supplementary variables of a survey whose levels a map can join in order."""

from typing import Any, NamedTuple

from ca_widgets.analysis.core import Core
from ca_widgets.errors import InputError, label_text, quote, quote_all
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.recoding import crossed_level, crossed_name
from ca_widgets.survey.variables import Variable, offsets
from ca_widgets.tables.matching import one_or_many


class Levels(NamedTuple):
    title: str
    #: Each line's points among the columns. A crossed variable has one a level of its second.
    lines: list[list[int]]


def joinable_levels(core: Core) -> dict[str, Levels]:
    """By the name of its column, which outlasts a renaming. Missing answers are on no line."""
    if (survey := core.survey) is None:
        return {}
    # Supplementary categories come last, so their places on the map are those in the survey.
    starts = offsets(survey.variables)[len(survey.active) :].tolist()
    found = {}
    for start, variable in zip(starts, survey.supplementary, strict=False):
        lines = [[start + at for at in line] for line in _lines(survey, variable) if len(line) > 1]
        if lines:
            found[label_text(variable.name)] = Levels(label_text(variable.title), lines)
    return found


def _lines(survey: Survey, variable: Variable) -> list[list[int]]:
    by_name = {each.name: each for each in survey.supplementary}
    for pair in survey.recoding.crossed:
        if variable.name == crossed_name(*pair) and all(name in by_name for name in pair):
            first, second = (by_name[name].texts for name in pair)
            places = {text: at for at, text in enumerate(variable.texts)}
            wanted = ([crossed_level(inner, outer) for inner in first] for outer in second)
            return [[places[text] for text in line if text in places] for line in wanted]
    return [list(range(len(variable.levels)))]


def checked_join_levels(core: Core, name: str, value: Any) -> tuple[str, ...]:
    if not (given := one_or_many(value, ())):
        return ()
    joinable = joinable_levels(core)
    names = {each.title: own for own, each in joinable.items()} | {own: own for own in joinable}
    for each in given:
        if label_text(each) not in names:
            choice = (
                f"Choose from {quote_all(joinable, 20)}" if joinable else "This analysis has none"
            )
            raise InputError(
                f"{name} takes supplementary variables of a survey, and {quote(each)} is not one. "
                f"{choice}."
            )
    return tuple(dict.fromkeys(names[label_text(each)] for each in given))
