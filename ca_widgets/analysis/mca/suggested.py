"""The first analysis of a survey: the suggested roles, and what only a fit can say of them."""

from dataclasses import replace
from typing import Any

import pandas as pd

from ca_widgets.analysis.mca.fit import mca
from ca_widgets.analysis.mca.result import MultipleAnalysis
from ca_widgets.errors import InputError, held_warnings, warn
from ca_widgets.survey.opening import open_records
from ca_widgets.survey.suggestion import RARE_SHARE, Suggestion, labelled_by, suggest
from ca_widgets.survey.variables import MISSING


def suggested_analysis(
    records: Any, title: str | None = None, **chosen: Any
) -> tuple[MultipleAnalysis, Suggestion]:
    """The analysis with the suggested roles, and the suggestion that it followed in the end.

    `chosen` are keywords of `mca` that overrule the suggested ones.
    """
    frame = open_records(records)
    if not isinstance(frame, pd.DataFrame):
        # A lazy frame's columns are not read one by one, so they all stay active.
        suggestion = Suggestion({"passive": [MISSING], "rare": RARE_SHARE} | chosen)
        return mca(records, title=title, **suggestion.keywords), suggestion

    suggestion = suggest(frame, **chosen)
    frame = labelled_by(frame, suggestion.identifier)
    try:
        with held_warnings() as warnings:
            analysis = mca(frame, title=title, **suggestion.keywords)
    except InputError:
        # Where nearly every answer is rare, too few categories are left active.
        suggestion = replace(suggestion, keywords=suggestion.keywords | {"rare": None})
        return mca(frame, title=title, **suggestion.keywords), suggestion
    # A table in long form is shown as its crosstab, to which these warnings do not apply.
    if suggestion.pair is None:
        for message in warnings:
            warn(message)
    return analysis, suggestion
