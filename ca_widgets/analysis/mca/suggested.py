"""The first analysis of a survey: the suggested roles, and what only a fit can say of them."""

from typing import Any

import pandas as pd

from ca_widgets.analysis.mca.doubts import BlankAxis, blank_axis
from ca_widgets.analysis.mca.fit import mca
from ca_widgets.analysis.mca.result import MultipleAnalysis
from ca_widgets.errors import InputError, held_warnings, warn
from ca_widgets.survey.blanks import complete_enough
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.opening import open_records
from ca_widgets.survey.suggestion import RARE_SHARE, Suggestion, suggest
from ca_widgets.survey.variables import MISSING

#: A first map's axes should follow the blanks less than this, which is short of the warning.
_MOST_CORRELATION = 0.45
_MOST_REFITS = 6
#: The values of `drop_incomplete` that are tried, and the share of the records that they may cost.
_STRICTER_SHARES = (0.75, 0.9, 0.99)
_MOST_LEFT_OUT = 0.2


def suggest_roles(records: Any) -> dict[str, Any]:
    """The keywords of `mca` that give the analysis with which `explore` opens these records.

    Identifiers, free text, personal data and a survey tool's own columns are unused. Measurements,
    ticks and questions that only some were asked are supplementary. Blanks, non-answers and rare
    answers are passive, and records that answered little are left out.

    >>> import ca_widgets as caw
    >>> tea = caw.datasets.tea()
    >>> roles = caw.suggest_roles(tea)
    >>> roles["supplementary"], roles["rare"]
    (['age'], 0.05)
    >>> result = caw.mca(tea, **roles)
    """
    with held_warnings():
        suggestion = suggested_analysis(records)[1]
    keywords = suggestion.keywords | {"identifier": suggestion.identifier}
    # An empty `categorical` is not the default: it confirms that no number is a code.
    return {
        name: value
        for name, value in keywords.items()
        if value not in (None, {}) and (value != [] or name in _ALWAYS_LISTED)
    }


#: `suggest_roles` gives these even when empty, so that a name can be appended.
_ALWAYS_LISTED = ("supplementary", "unused", "categorical")


def suggested_analysis(
    records: Any, title: str | None = None, **chosen: Any
) -> tuple[MultipleAnalysis, Suggestion]:
    """The analysis with the suggested roles, and the suggestion that it followed in the end.

    `chosen` are keywords of `mca`: see `suggest`.
    """
    frame = open_records(records)
    if not isinstance(frame, pd.DataFrame):
        # A lazy frame's columns are not read one by one, so they all stay active.
        suggestion = Suggestion({"passive": [MISSING], "rare": RARE_SHARE} | chosen)
        return mca(records, title=title, **suggestion.keywords), suggestion

    def fitted(suggestion: Suggestion) -> MultipleAnalysis:
        with held_warnings():  # The analysis keeps them.
            return mca(frame, title=title, identifier=suggestion.identifier, **suggestion.keywords)

    suggestion = suggest(frame, **chosen)
    try:
        analysis = fitted(suggestion)
    except InputError:
        # Where nearly every answer is rare, too few categories are left active.
        suggestion = suggestion.with_keywords(rare=chosen.get("rare"))
        analysis = fitted(suggestion)
    if suggestion.pair:
        return (
            analysis,
            suggestion,
        )  # It is shown as a crosstab, to which its warnings do not apply.

    for _ in range(_MOST_REFITS):
        found = blank_axis(analysis._survey, analysis._axes, _MOST_CORRELATION)
        if found is None:
            break
        if (stricter := _with_fewer_blanks(suggestion, frame, analysis._survey, found)) is None:
            break
        try:
            analysis, suggestion = fitted(stricter), stricter
        except InputError:  # Too little would be left, so the warning has to do.
            break
    for message in analysis.warnings:
        warn(message)
    return analysis, suggestion


def _with_fewer_blanks(
    suggestion: Suggestion, frame: pd.DataFrame, survey: Survey, found: BlankAxis
) -> Suggestion | None:
    """Without the block's questions, or the records that answered least: whichever costs less."""
    questions = [variable.name for variable in survey.active if variable.name in frame]
    block = [name for name in found.block if name in frame]
    blank = frame[questions].isna().to_numpy()
    kept = complete_enough(blank, survey.roles.drop_incomplete or 0).sum()
    for share in _STRICTER_SHARES:
        lost = 1 - complete_enough(blank, share).sum() / kept
        if 0 < lost < min(_MOST_LEFT_OUT, len(block) / len(survey.active)):
            return suggestion.with_keywords(drop_incomplete=share)
    if block and len(survey.active) - len(block) >= 2:
        return suggestion.with_skipped(frame, block)
    return None
