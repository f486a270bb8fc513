"""The Variables pane: what it shows of a survey, and the requests that change the survey."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, Literal, NotRequired, TypeAlias, TypedDict

import pandas as pd

from ca_widgets.analysis.internal import core_of
from ca_widgets.document import survey_changes
from ca_widgets.document.crosstabs import with_pair
from ca_widgets.document.document import Document
from ca_widgets.document.offers import FoundGrid, grids_in
from ca_widgets.document.recipe import Grid, Pair, splitting_column
from ca_widgets.document.source import Source
from ca_widgets.document.survey_changes import Classes, Role, survey_of
from ca_widgets.errors import InputError, label_text
from ca_widgets.present.naming import short_questions
from ca_widgets.present.words import printable
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.levels import MOST_LEVELS, levels_by_column
from ca_widgets.survey.weights import is_column_name
from ca_widgets.tables.columns import is_numeric
from ca_widgets.widgets.messages import Numbered
from ca_widgets.widgets.shown import ShownAnalysis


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
    #: The supplementary variable with which it is crossed.
    crossed: int | None


class GridMessage(TypedDict):
    #: Among `grids`.
    position: int
    #: Whether its rows and columns have changed places; `None` if they cannot.
    swapped: bool | None


class SurveyMessage(TypedDict):
    summary: str
    variables: list[VariableMessage]
    method: str
    #: Whether there are weights, in a column or not, and whether they are sampling weights.
    weighted: bool
    sampling: bool
    #: The columns that the crosstab on show counts, and the one that splits it.
    pair: list[int] | None
    by: int | None
    #: A name for each grid of ticks that the records hold.
    grids: list[str]
    grid: GridMessage | None


class _OfVariable(Numbered):
    #: The column's position in the records. Levels go by their positions in the Variables pane.
    variable: int


class RoleRequest(_OfVariable):
    kind: Literal["role"]
    role: Role
    #: Whether the later variables that are in use take the role too.
    onward: NotRequired[bool]


class PassiveRequest(_OfVariable):
    kind: Literal["passive"]
    levels: list[int]
    passive: bool


class MergeRequest(_OfVariable):
    kind: Literal["merge"]
    levels: list[int]
    name: str


class CutRequest(_OfVariable):
    kind: Literal["cut"]
    classes: Classes


class RenameRequest(_OfVariable):
    kind: Literal["rename"]
    name: str


class WeightsRequest(Numbered):
    kind: Literal["weights"]
    variable: int | Literal["same"] | None
    weight_kind: Literal["counts", "sampling"] | None


class MethodRequest(Numbered):
    kind: Literal["method"]
    method: str


class PairRequest(Numbered):
    kind: Literal["pair"]
    #: The two variables to cross.
    pair: tuple[int, int]
    by: NotRequired[int | None]


class GridRequest(Numbered):
    kind: Literal["grid"]
    position: int
    swapped: bool
    by: int | None


class CrossRequest(_OfVariable):
    kind: Literal["cross"]
    other: int | None


SurveyRequest: TypeAlias = (
    RoleRequest
    | PassiveRequest
    | MergeRequest
    | CutRequest
    | RenameRequest
    | WeightsRequest
    | MethodRequest
    | PairRequest
    | GridRequest
    | CrossRequest
)


def survey_message(shown: ShownAnalysis) -> SurveyMessage | None:
    fit = shown.fit
    if fit.survey is None:
        return None
    survey, pair = survey_of(fit), fit.recipe.pair
    by = splitting_column(pair) if pair else None
    arguments = core_of(fit.survey).recipe.value.arguments
    frame, roles = arguments["records"], survey.roles
    levels, names = levels_by_column(survey), list(frame.columns)
    points = {} if pair else {label: at for at, label in enumerate(shown.labels["columns"])}
    wordings = frame.attrs.get("variable_labels") or {}
    part: dict[Hashable, Role | Literal["weights"]] = dict.fromkeys(names, "active")
    part |= dict.fromkeys(roles.supplementary, "supplementary")
    # A column with one level is left out, whatever role it was given.
    in_use = {*levels, *(measure.name for measure in survey.measures)}
    part |= {name: "unused" for name in names if name not in in_use}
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
            "reason": fit.source.reasons.get(name),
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
            "crossed": next((names.index(b) for a, b in roles.crossed if a == name), None),
        }

    return {
        "summary": "" if pair else _summary(survey, len(frame), list(part.values())),
        "variables": [variable(name, kind) for name, kind in frame.dtypes.items()],
        "method": arguments["method"],
        "weighted": arguments["weights"] is not None,
        "sampling": bool(survey.sample and not survey.sample.exact),
        "pair": [names.index(name) for name in pair if name != by] if pair else None,
        "by": None if by is None else names.index(by),
        "grids": [_grid_name(each) for each in grids_in(fit.source)],
        "grid": _grid_message(fit.source, pair),
    }


def _grid_name(found: FoundGrid) -> str:
    return f"Grid: {printable(found.rows[0], 12)}… × {printable(found.columns[0], 12)}…"


def _grid_message(source: Source, pair: Pair | None) -> GridMessage | None:
    for position, (found, *_) in enumerate(grids_in(source)):
        if isinstance(pair, Grid) and pair.columns == found.columns:
            return {
                "position": position,
                "swapped": pair.rows != found.rows if found.rows else None,
            }
    return None


def _summary(survey: Survey, given: int, roles: list[Any]) -> str:
    kept = len(survey.records.index) if survey.records else given
    left_out = given - kept - (len(survey.extra[0]) if survey.extra else 0)
    counts = {role: roles.count(role) for role in ("active", "supplementary", "unused")}
    passive = int(survey.passive.sum())
    records = f"{kept:,} records"
    if survey.sample is not None:
        records += ", weighted"
    if left_out:
        records += f" ({left_out:,} left out)"
    parts = [records, ", ".join(f"{count:,} {role}" for role, count in counts.items() if count)]
    if passive:
        parts.append(f"{passive:,} passive {'level' if passive == 1 else 'levels'}")
    return " · ".join(parts)


def _column(document: Document, seen: ShownAnalysis, position: int) -> Hashable:
    """The name of the column at this position in the records that the user saw."""
    survey_of(document.fit)
    survey_of(seen.fit)
    column: Hashable = seen.fit.source.main.columns.tolist()[position]
    if column not in document.source.main.columns:
        raise InputError("That variable has changed meanwhile. Try again.")
    return column


def _levels(seen: ShownAnalysis, column: Hashable, positions: list[int]) -> list[str]:
    levels = levels_by_column(survey_of(seen.fit)).get(column, [])
    return [levels[position].own_label for position in positions]


def _role(document: Document, seen: ShownAnalysis, request: RoleRequest) -> Document:
    column = _column(document, seen, request["variable"])
    return survey_changes.with_role(document, column, request["role"], bool(request.get("onward")))


def _passive(document: Document, seen: ShownAnalysis, request: PassiveRequest) -> Document:
    column = _column(document, seen, request["variable"])
    levels = _levels(seen, column, request["levels"])
    return survey_changes.with_passive(document, column, levels, request["passive"])


def _merge(document: Document, seen: ShownAnalysis, request: MergeRequest) -> Document:
    column = _column(document, seen, request["variable"])
    levels = _levels(seen, column, request["levels"])
    return survey_changes.with_merge(document, column, levels, request["name"])


def _cut(document: Document, seen: ShownAnalysis, request: CutRequest) -> Document:
    column = _column(document, seen, request["variable"])
    return survey_changes.with_cut(document, column, request["classes"])


def _rename(document: Document, seen: ShownAnalysis, request: RenameRequest) -> Document:
    column = _column(document, seen, request["variable"])
    return survey_changes.with_name(document, column, request["name"])


def _weights(document: Document, seen: ShownAnalysis, request: WeightsRequest) -> Document:
    position, kind = request["variable"], request["weight_kind"]
    if position == "same":
        return survey_changes.with_weight_kind(document, kind)
    column = None if position is None else _column(document, seen, position)
    return survey_changes.with_weights(document, column, kind)


def _method(document: Document, _seen: ShownAnalysis, request: MethodRequest) -> Document:
    return survey_changes.with_method(document, request["method"])


def _pair(document: Document, seen: ShownAnalysis, request: PairRequest) -> Document:
    row, column = (_column(document, seen, position) for position in request["pair"])
    by = _column_or_none(document, seen, request.get("by"))
    return with_pair(document, (row, column) if by in (None, row, column) else (row, column, by))


def _grid(document: Document, seen: ShownAnalysis, request: GridRequest) -> Document:
    by = _column_or_none(document, seen, request["by"])
    if request["position"] >= len(found := grids_in(document.source)):
        raise InputError("These records hold no such grid.")
    grid = found[request["position"]].grid
    if request["swapped"] and grid.rows:
        grid = replace(grid, rows="second" if grid.rows == "first" else "first")
    return with_pair(document, replace(grid, by=None if by in grid.columns else by))


def _cross(document: Document, seen: ShownAnalysis, request: CrossRequest) -> Document:
    column = _column(document, seen, request["variable"])
    other = _column_or_none(document, seen, request["other"])
    return survey_changes.with_crossing(document, column, other)


def _column_or_none(document: Document, seen: ShownAnalysis, position: int | None) -> Hashable:
    return None if position is None else _column(document, seen, position)


CHANGES: dict[str, Callable[[Document, ShownAnalysis, Any], Document]] = {
    "role": _role,
    "passive": _passive,
    "merge": _merge,
    "cut": _cut,
    "rename": _rename,
    "weights": _weights,
    "method": _method,
    "pair": _pair,
    "grid": _grid,
    "cross": _cross,
}
