"""A survey's categories, listed under the columns of the records that they came from."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from ca_widgets.errors import label_text
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.recoding import option_name

#: The explorer lists so many levels of a variable, and does not bring in a variable with more.
MOST_LEVELS = 1000


class Level(NamedTuple):
    text: str
    #: On the map, and under the column's own name, which outlasts a renaming.
    label: str
    own_label: str
    weight: float
    passive: bool


def levels_by_column(survey: Survey) -> dict[Hashable, list[Level]]:
    """Of the columns in use as categories. Those of a question's ticks are listed together."""
    ticks = {
        option_name(question, option): (question, f"{option}: ")
        for question, (_, options) in survey.recoding.ticks.items()
        for option in options
    }
    weights, passive = iter(survey.frequency.tolist()), iter(survey.passive.tolist())
    found: dict[Hashable, list[Level]] = {}
    for variable in survey.variables:
        name: Any = variable.name
        column, prefix = ticks.get(name, (name, ""))
        for text, label in zip(variable.texts, variable.labels, strict=True):
            own_label = f"{label_text(name)}:{text}"
            # Supplementary variables come last, and have no passive levels.
            level = Level(prefix + text, label, own_label, next(weights), next(passive, False))
            found.setdefault(column, []).append(level)
    crossed = survey.recoding.crossed_names  # Those are no columns of the records.
    return {column: levels for column, levels in found.items() if column not in crossed}
