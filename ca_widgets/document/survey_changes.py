"""Changes to a survey: the roles, levels and names of its variables, its weights and its method.

Each becomes other keywords for `mca`. Levels are named as "column:level", by the column's own name.
"""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from ca_widgets.analysis.internal import core_of
from ca_widgets.document.changes import with_notes
from ca_widgets.document.crosstabs import with_pair, with_survey_arguments
from ca_widgets.document.document import Document
from ca_widgets.document.fit import Fit
from ca_widgets.document.recipe import WITHOUT_PASSIVE, merged_away
from ca_widgets.errors import InputError, label_text, quote
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.kinds import content_of
from ca_widgets.survey.levels import MOST_LEVELS, Level, levels_by_column
from ca_widgets.survey.recoding import edges_of
from ca_widgets.survey.suggestion import DEFAULT_CLASSES, order_for
from ca_widgets.survey.ticks import rule_for
from ca_widgets.survey.variables import MISSING
from ca_widgets.survey.weights import WeightKind, is_column_name

Role: TypeAlias = Literal["active", "supplementary", "unused"]
#: How many classes, or the values at which they start; or not to cut, and to read the column so.
Classes: TypeAlias = int | list[float] | Literal["number", "categories"]


def survey_of(fit: Fit) -> Survey:
    survey = fit.survey and core_of(fit.survey).survey
    if not survey:
        raise InputError("This analysis has no records in memory, so it has no variables.")
    return survey


class _Draft:
    """A survey's keywords while they are being changed. No list or mapping in them is altered."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.survey = survey_of(document.fit)
        self.keywords = dict(document.recipe.arguments)
        self.records = document.source.main
        self.levels = levels_by_column(self.survey)
        self.every_level = [level for levels in self.levels.values() for level in levels]

    def fitted(self) -> Document:
        return with_survey_arguments(self._document, self.keywords)

    def levels_named(self, column: Hashable, names: Sequence[str]) -> list[Level]:
        levels = [each for each in self.levels.get(column, []) if each.own_label in names]
        if not levels or len(levels) < len(set(names)):
            raise InputError("That variable has changed meanwhile. Try again.")
        return levels

    def set_listed(self, keyword: str, column: Hashable, listed: bool) -> None:
        """Put a column in one of the lists, or take it out."""
        columns = set(self.keywords[keyword] or ()) - {column}
        if listed:
            columns.add(column)
        self.keywords[keyword] = [each for each in self.records.columns if each in columns]

    def set_rule(self, keyword: str, column: Hashable, rule: Any) -> None:
        """Give a column a rule in one of the mappings, or with `None` take its rule away."""
        others = {key: each for key, each in self.keywords[keyword].items() if key != column}
        self.keywords[keyword] = others if rule is None else others | {column: rule}

    def spell_out(self, levels: Iterable[Level]) -> None:
        """Replace the entries of `passive` that take in these levels by the categories they name.

        They then stay right when a variable is renamed or set aside, and each can be taken out.
        """
        spellings = {text for level in levels for text in (level.label, _bare(level))}
        entries: list[str] = []
        for entry in map(label_text, self.keywords["passive"]):
            if entry in spellings:
                meant = (each for each in self.every_level if entry in (each.label, _bare(each)))
                entries += [level.own_label for level in meant]
            else:
                entries.append(entry)
        self.keywords["passive"] = list(dict.fromkeys(entries))

    def spell_out_answers(self, column: Hashable) -> None:
        """Missing answers are left as they are named, which is usually for every variable."""
        self.spell_out(each for each in self.levels.get(column, []) if each.text != MISSING)

    def drop_passive(self, labels: Iterable[str]) -> None:
        gone = set(labels)
        self.keywords["passive"] = [each for each in self.keywords["passive"] if each not in gone]


def _bare(level: Level) -> str:
    """The level as `passive` may name it. That of a tick is "yes" or "no"."""
    return level.text if level.own_label.endswith(f":{level.text}") else level.text.split(": ")[-1]


def with_role(document: Document, column: Hashable, role: Role, onward: bool = False) -> Document:
    """With `onward`, the later columns that are in use take the role too."""
    keywords, columns = document.recipe.arguments, document.source.main.columns.tolist()
    idle = set(keywords["unused"])
    if is_column_name(keywords.get("weights")):
        idle.add(keywords["weights"])
    later = columns[columns.index(column) + 1 :] if onward else []
    return with_roles(document, [column, *(each for each in later if each not in idle)], role)


def with_roles(document: Document, columns: Sequence[Hashable], role: Role) -> Document:
    draft = _Draft(document)
    keywords = draft.keywords
    for each in columns:
        draft.spell_out_answers(each)
        if role != "unused" and each not in keywords["cut"] and each not in keywords["multiple"]:
            _settle_reading(draft, each, active=role == "active")
        draft.set_listed("supplementary", each, role == "supplementary")
        draft.set_listed("unused", each, role == "unused")
    return draft.fitted()


def _settle_reading(draft: _Draft, column: Hashable, active: bool) -> None:
    """Say how a column is to be read, now that it has a part to play."""
    content = content_of(draft.records[column])
    if column in draft.levels or column in (draft.keywords["categorical"] or ()):
        # Codes that were active would otherwise turn into a number.
        if content.numeric or (active and content.kind != "few levels"):
            draft.set_listed("categorical", column, True)
    elif content.kind == "one value" and not len(content.levels):
        raise InputError(
            f"{quote(column)} holds no values. A saved file leaves out those of personal columns: "
            "to use one, open the original data."
        )
    elif content.kind == "one value":
        raise InputError(f"Every record has the same {quote(column)}, so it has no place on a map.")
    elif content.numeric and content.kind != "few levels":
        draft.set_rule("cut", column, DEFAULT_CLASSES if active else None)
    elif content.kind == "several ticks":
        rule = rule_for(content.levels, content.counts[: len(content.levels)])
        draft.keywords["multiple"] = draft.keywords["multiple"] | {column: rule}
    else:
        _require_few_levels(column, len(content.levels))
        if content.numeric or content.kind != "few levels":
            draft.set_listed("categorical", column, True)
        if column not in draft.keywords["order"]:
            draft.set_rule("order", column, order_for(content))


def _require_few_levels(column: Hashable, count: int) -> None:
    if count > MOST_LEVELS:
        raise InputError(
            f"{quote(column)} has {count:,} different values, and a map can take {MOST_LEVELS:,} "
            "from one variable. Group them in the records first; numbers can be cut into classes."
        )


def with_passive(
    document: Document, column: Hashable, names: Sequence[str], passive: bool
) -> Document:
    draft = _Draft(document)
    keywords, levels = draft.keywords, draft.levels_named(column, names)
    if passive:
        if keywords["method"] in WITHOUT_PASSIVE:
            raise InputError(
                f"The {keywords['method']} analysis is not defined with passive categories. "
                "Choose the indicator or the Burt method first."
            )
        keywords["passive"] = list(dict.fromkeys([*keywords["passive"], *names]))
        return draft.fitted()
    least_weight = (keywords["rare"] or 0) * draft.survey.total * (1 - 1e-12)
    if any(level.weight < least_weight for level in levels):
        # `rare` has no exceptions, so it gives way to a list of the categories that it took in.
        listed = set(map(label_text, keywords["passive"]))
        rare = [
            level.own_label
            for level in draft.every_level
            if level.passive and listed.isdisjoint((level.label, level.own_label, _bare(level)))
        ]
        keywords |= {"passive": [*keywords["passive"], *rare], "rare": None}
    draft.spell_out(levels)
    draft.drop_passive(names)
    return draft.fitted()


def with_merge(document: Document, column: Hashable, names: Sequence[str], new: str) -> Document:
    """Join levels under a new name; or, given no name, part those that were joined."""
    draft, new = _Draft(document), new.strip()
    levels = draft.levels_named(column, names)
    if new in {level.text for level in draft.levels[column] if level not in levels}:
        raise InputError(f"{quote(column)} already has a level {quote(new)}. Choose another name.")
    merges = draft.keywords["merge"].get(column, {})
    groups = {label_text(name): members for name, members in merges.items()}
    # A level of the records stays in `passive` while it is merged. One that was made goes.
    draft.spell_out_answers(column)
    draft.drop_passive(level.own_label for level in levels if level.text in groups)
    members = [member for level in levels for member in groups.pop(level.text, [level.text])]
    if new:
        groups[new] = members
    draft.set_rule("merge", column, groups or None)
    if new and len(levels) == len(draft.levels[column]):
        raise InputError(f"That would leave {quote(column)} one level. Merge fewer of them.")
    return draft.fitted()


def with_cut(document: Document, column: Hashable, classes: Classes) -> Document:
    draft = _Draft(document)
    if classes == "categories":
        _require_few_levels(column, draft.records[column].nunique())
    if isinstance(classes, list):
        _require_two_classes(draft.records[column], classes)
    draft.spell_out_answers(column)
    draft.drop_passive(level.own_label for level in draft.levels.get(column, []))
    draft.drop_passive(merged_away({column: draft.keywords["merge"].get(column, {})}))
    draft.set_rule("merge", column, None)
    draft.set_rule("order", column, None)
    draft.set_rule("cut", column, None if isinstance(classes, str) else classes)
    draft.set_listed("categorical", column, classes == "categories")
    if classes == "number":
        draft.set_listed("supplementary", column, True)
    return draft.fitted()


def _require_two_classes(column: pd.Series, classes: list[float]) -> None:
    edges = edges_of(column, classes, np.ones(len(column)))
    least, greatest = column.min(), column.max()
    if not any(least < edge <= greatest for edge in edges):
        raise InputError(
            f"That would put all of {quote(column.name)} in one class. Its values run from "
            f"{least:g} to {greatest:g}: start a class between those."
        )


def with_crossing(document: Document, column: Hashable, other: Hashable) -> Document:
    """Cross a supplementary variable with another, or with `None` with no other."""
    draft = _Draft(document)
    kept = [pair for pair in draft.keywords["crossed"] if pair[0] != column]
    draft.keywords["crossed"] = kept if other is None else [*kept, (column, other)]
    return draft.fitted()


def with_name(document: Document, column: Hashable, name: str) -> Document:
    """Give a variable a short name, or with none its own again."""
    draft, name, own_name = _Draft(document), name.strip(), label_text(column)
    draft.spell_out_answers(column)
    if old := draft.keywords["names"].get(column):
        draft.keywords["passive"] = [
            own_name + entry.removeprefix(old)
            if entry.startswith((f"{old}:", f"{old} / "))
            else entry
            for entry in draft.keywords["passive"]
        ]
    draft.set_rule("names", column, None if name in ("", own_name) else name)
    return draft.fitted()


def with_weights(document: Document, column: Hashable | None, kind: WeightKind) -> Document:
    """Weight by a column, or by none. The column that held the weights has its old role again."""
    draft = _Draft(document)
    keywords, old = draft.keywords, draft.keywords.get("weights")
    if is_column_name(old) and old != column:
        roles = ("supplementary", "unused", "categorical", "cut")
        if not any(old in (keywords[keyword] or ()) for keyword in roles):
            draft.set_listed("supplementary", old, True)  # It held the weights from the start.
    if column in draft.levels:
        draft.spell_out_answers(column)
        if column not in keywords["cut"]:
            draft.set_listed("categorical", column, True)
    keywords |= {"weights": column, "weight_kind": kind}
    return draft.fitted()


def with_weight_kind(document: Document, kind: WeightKind) -> Document:
    return with_survey_arguments(document, {**document.recipe.arguments, "weight_kind": kind})


def with_method(document: Document, method: str) -> Document:
    """Show the survey's own map by this method. It is also the way back from a crosstab."""
    had_passive = survey_of(document.fit).passive.any()
    survey_map = with_pair(document, None)
    after = with_survey_arguments(survey_map, {**document.recipe.arguments, "method": method})
    if had_passive and method in WITHOUT_PASSIVE:
        return with_notes(
            after,
            f"The {method} analysis is not defined with passive categories, so they are all active "
            "now. They will be passive again under the indicator or the Burt method.",
        )
    return after
