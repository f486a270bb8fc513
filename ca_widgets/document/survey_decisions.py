"""The suggested choices that a survey still follows, each with the change that reverses it."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ca_widgets.document.changes import with_other_analysis
from ca_widgets.document.crosstabs import with_survey_arguments
from ca_widgets.document.decisions import Alternative, Decision
from ca_widgets.document.document import Document
from ca_widgets.document.fit import Fit, fit_of
from ca_widgets.document.survey_changes import Role, survey_of, with_roles, with_weights
from ca_widgets.errors import label_text, quote
from ca_widgets.survey.kinds import content_of
from ca_widgets.survey.opening import labelled_by
from ca_widgets.survey.suggestion import LIKELY_WEIGHTS
from ca_widgets.survey.summary import Statement, statements
from ca_widgets.survey.variables import MISSING
from ca_widgets.survey.weights import WeightKind

_MOST_BUTTONS = 3
#: A column of another kind has no place on a map.
_MAPPABLE = ("few levels", "many levels", "a measurement", "several ticks")
#: These bear on a crosstab too.
_OF_ANY_MAP = ("weighted", "unweighted", "personal")


def survey_decisions(fit: Fit) -> list[Decision]:
    """An analysis that the user made and passed in has none."""
    if fit.survey is None or fit.source.reading is None:
        return []
    return [
        Decision(each.text, _alternatives(fit, each), each.brief, each.topic == "unweighted")
        for each in statements(survey_of(fit), fit.source.reasons)
        if fit.recipe.pair is None or each.topic in _OF_ANY_MAP
    ]


def _alternatives(fit: Fit, statement: Statement) -> tuple[Alternative, ...]:
    about = statement.about
    match statement.topic:
        case "weighted":
            unused = [*fit.recipe.arguments["unused"], *about]
            changes = {"weights": None, "weight_kind": None, "unused": list(dict.fromkeys(unused))}
            return (_setting("Do not weight", **changes),)
        case "unweighted":
            return tuple(_weighting(fit, column) for column in about[:_MOST_BUTTONS])
        case "left out":
            return (_setting("Keep them", drop_incomplete=None, drop_unanswered=False),)
        case "rare":
            return (_setting("Make active", rare=None),)
        case "blanks" | "non-answers":
            gone = about or [MISSING]
            kept = [
                each for each in fit.recipe.arguments["passive"] if label_text(each) not in gone
            ]
            return (_setting("Make active", passive=kept),)
        case "skipped" | "placed" | "repeated":
            return (_giving_role(about, "active"),)
        case "spare":
            return (_giving_role(about, "supplementary"),)
        case "personal" | "of the tool":
            return _uses_of(fit, about, may_label=statement.topic == "personal")
    return ()


def _setting(label: str, **keywords: Any) -> Alternative:
    def change(document: Document) -> Document:
        return with_survey_arguments(document, {**document.recipe.arguments, **keywords})

    return Alternative(label, change)


def _weighting(fit: Fit, column: Hashable) -> Alternative:
    kind: WeightKind = "sampling" if fit.source.reasons[column] == LIKELY_WEIGHTS else None
    return Alternative(f"Weight by {quote(column)}", lambda each: with_weights(each, column, kind))


def _giving_role(columns: Sequence[Hashable], role: Role, label: str = "") -> Alternative:
    return Alternative(label or f"Make {role}", partial(with_roles, columns=columns, role=role))


def _uses_of(fit: Fit, columns: Sequence[Hashable], may_label: bool) -> tuple[Alternative, ...]:
    """What can be done with some unused columns."""
    kinds = {column: content_of(fit.source.main[column]).kind for column in columns}
    uses = [
        Alternative(f"Label the records by {quote(column)}", partial(_labelled, column=column))
        for column, kind in kinds.items()
        if may_label and kind == "an identifier"
    ]
    if mappable := [column for column, kind in kinds.items() if kind in _MAPPABLE]:
        some = "" if len(mappable) == len(kinds) else f"Make {len(mappable)} of them supplementary"
        uses.insert(0, _giving_role(mappable, "supplementary", some))
    return tuple(uses[:_MOST_BUTTONS])


def _labelled(document: Document, column: Hashable) -> Document:
    source = document.source
    source = replace(
        source,
        data={**source.data, "records": labelled_by(source.main, column)},
        identifier=column,
        reasons={**source.reasons, column: "an identifier"},
    )
    return with_other_analysis(document, fit_of(source, document.recipe))
