"""What the Variables pane shows of a survey: each column of the records, its role and levels."""

from collections.abc import Hashable
from typing import Any, Literal, NamedTuple, TypeAlias, TypedDict

import pandas as pd

from ca_widgets.analysis.core import Core
from ca_widgets.analysis.internal import core_of
from ca_widgets.errors import label_text
from ca_widgets.present.naming import short_questions
from ca_widgets.present.words import printable
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.recoding import option_name
from ca_widgets.survey.weights import is_column_name
from ca_widgets.tables.columns import is_numeric
from ca_widgets.widgets.shown import ShownAnalysis

#: The pane lists so many levels of a variable, and does not bring in a variable with more.
MOST_LEVELS = 1000

Role: TypeAlias = Literal["active", "supplementary", "unused"]


class LevelMessage(TypedDict):
    text: str
    weight: float
    passive: bool
    merged: bool
    #: Its position among the map's columns, if it is there.
    point: int | None


class VariableMessage(TypedDict):
    name: str
    #: A long name without what it shares with the others.
    short: str
    #: The column's own name, if `name` is another, and the wording that its file gave it.
    column: str | None
    wording: str | None
    role: Role | Literal["weights"]
    #: What it holds, if that is why it did not start active.
    reason: str | None
    numeric: bool
    ticks: bool
    #: The values at which its classes start, if it is cut.
    edges: list[float] | None
    #: None for a number or an unused column.
    levels: list[LevelMessage]
    level_count: int


class SurveyMessage(TypedDict):
    summary: str
    variables: list[VariableMessage]
    method: str
    #: Whether there are weights, in a column or not, and whether they are sampling weights.
    weighted: bool
    sampling: bool
    pair: tuple[int, int] | None


class Level(NamedTuple):
    text: str
    #: On the map, and under the column's own name, which outlasts a renaming.
    label: str
    own_label: str
    weight: float
    passive: bool


def survey_behind(shown: ShownAnalysis) -> Core | None:
    """The multiple analysis whose variables can be changed, if there is one."""
    core = shown.core if shown.origin.survey is None else core_of(shown.origin.survey)
    return core if core.survey is not None and core.survey.given is not None else None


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
        found.setdefault(column, []).extend(
            Level(
                prefix + text,
                label,
                f"{label_text(name)}:{text}",
                next(weights),
                next(passive, False),
            )
            for text, label in zip(variable.texts, variable.labels, strict=True)
        )
    return found


def survey_message(shown: ShownAnalysis) -> SurveyMessage | None:
    core = survey_behind(shown)
    if core is None or core.survey is None:
        return None
    survey, arguments, pair = core.survey, core.recipe.value.arguments, shown.origin.pair
    frame, roles = arguments["records"], survey.roles
    levels, names = levels_by_column(survey), list(frame.columns)
    points = {} if pair else {label: at for at, label in enumerate(shown.labels["columns"])}
    wordings = frame.attrs.get("variable_labels") or {}
    part: dict[Hashable, Role | Literal["weights"]] = dict.fromkeys(names, "active")
    part |= dict.fromkeys(roles.supplementary, "supplementary")
    part |= dict.fromkeys(roles.unused, "unused")
    if is_column_name(arguments["weights"]):
        part[arguments["weights"]] = "weights"
    titles = {name: printable(roles.names.get(name, name)) for name in names}
    short = dict(zip(names, short_questions(list(titles.values())), strict=True))

    def variable(name: Hashable, kind: Any) -> VariableMessage:
        merged = {label_text(new) for new in roles.merge.get(name, ())}
        own = levels.get(name, [])
        return {
            "name": titles[name],
            "short": short[name],
            "column": printable(name) if name in roles.names else None,
            "wording": printable(wordings[name]) if wordings.get(name) else None,
            "role": part[name],
            "reason": shown.origin.reasons.get(name),
            "numeric": not isinstance(kind, pd.CategoricalDtype) and is_numeric(frame[name]),
            "ticks": name in roles.multiple,
            "edges": survey.recoding.edges.get(name),
            "levels": [
                {
                    "text": printable(level.text),
                    "weight": level.weight,
                    "passive": level.passive,
                    "merged": level.text in merged,
                    "point": points.get(level.label),
                }
                for level in own[:MOST_LEVELS]
            ],
            "level_count": len(own),
        }

    return {
        "summary": "" if pair else _summary(survey, len(frame), list(part.values())),
        "variables": [variable(name, kind) for name, kind in frame.dtypes.items()],
        "method": arguments["method"],
        "weighted": arguments["weights"] is not None,
        "sampling": bool(survey.sample and not survey.sample.exact),
        "pair": pair and (names.index(pair[0]), names.index(pair[1])),
    }


def _summary(survey: Survey, given: int, roles: list[Any]) -> str:
    kept = len(survey.records.index) if survey.records else given
    left_out = given - kept - (len(survey.extra[0]) if survey.extra else 0)
    counts = {role: roles.count(role) for role in ("active", "supplementary", "unused")}
    passive = int(survey.passive.sum())
    parts = [
        f"{kept:,} records"
        + ", weighted" * (survey.sample is not None)
        + f" ({left_out:,} left out)" * bool(left_out),
        ", ".join(f"{count:,} {role}" for role, count in counts.items() if count),
        f"{passive:,} passive {'level' if passive == 1 else 'levels'}" * bool(passive),
    ]
    return " · ".join(filter(None, parts))
