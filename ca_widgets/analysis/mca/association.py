"""Which of a survey's answers its test of association compares."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ca_widgets.analysis.inference.pairs import Pairs
from ca_widgets.analysis.inference.results import Association
from ca_widgets.analysis.lazy import Lazy
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.variables import MISSING
from ca_widgets.tables.table import Positions

_NOTHING_TO_TEST = (
    "No two questions vary enough in their active answers, among the records that answered both. "
    "Make fewer categories passive, or keep all the records."
)


def survey_association(survey: Survey) -> Lazy[Association]:
    outcome = Lazy(_outcome, survey)
    return Lazy(_test_in, outcome, unless=Lazy(_reason_in, outcome))


def _outcome(survey: Survey) -> Association | str:
    """The test, or why there is none. Both need the pairs' tables, which are too large to keep."""
    pairs = _pairs_of(survey)
    return pairs.association() if pairs.can_be_tested else _NOTHING_TO_TEST


def _test_in(outcome: Association) -> Association:
    return outcome


def _reason_in(outcome: Association | str) -> str | None:
    return outcome if isinstance(outcome, str) else None


def _pairs_of(survey: Survey) -> Pairs:
    owners = np.repeat(np.arange(len(survey.active)), [v.size for v in survey.active])
    tested = np.flatnonzero(_tested_categories(survey, owners))
    variables, owners = np.unique(owners[tested], return_inverse=True)

    questions = _questions(survey)[variables]
    burt = survey.active_burt
    squares: Any = survey.squared_counts and survey.squared_counts.leading(len(survey.shares))
    unit = survey.total / survey.size
    if squares is None or np.allclose(squares.diagonal(), unit * burt.diagonal(), 1e-9, 0):
        return Pairs(burt[tested][:, tested] / unit, owners, questions)  # All weigh the same.
    return Pairs(burt[tested][:, tested], owners, questions, unit, squares[tested][:, tested])


def _tested_categories(survey: Survey, owners: Positions) -> NDArray[np.bool_]:
    active = ~survey.passive
    missing = np.array([text == MISSING for v in survey.active for text in v.texts])
    if _has_dropped_records(survey):
        # Without those who gave only blanks and passive answers, such answers are not independent.
        return np.asarray(active & ~missing)
    # A variable's only active category, such as a tick, needs others to be compared with.
    for others in (~missing, missing):
        active = active | (others & (np.bincount(owners, active) == 1)[owners])
    return np.asarray(active)


def _has_dropped_records(survey: Survey) -> bool:
    if survey.given is None or survey.places is None:
        return False
    may_drop = survey.roles.drop_unanswered or survey.roles.drop_incomplete
    return bool(may_drop) and len(survey.places) < len(survey.given[0])


def _questions(survey: Survey) -> Positions:
    """A number for each active variable, which the options of a question with ticks share."""
    recoding = survey.recoding
    asked = {column: name for name in recoding.ticks for column in recoding.columns_from(name)}
    numbers: dict[Any, int] = {}
    names = (asked.get(variable.name, variable.name) for variable in survey.active)
    return np.array([numbers.setdefault(name, len(numbers)) for name in names])
