"""A survey as the explorer first opens it."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from ca_widgets.analysis.ca import ca
from ca_widgets.analysis.mca import MultipleAnalysis
from ca_widgets.analysis.mca.suggested import suggested_analysis
from ca_widgets.widgets.origin import Opened, Origin


def opened_survey(data: Any, title: str | None, origin: Origin, **chosen: Any) -> Opened:
    """The analysis of some records. `chosen` are keywords of `mca` that overrule the rules."""
    survey, suggestion = suggested_analysis(data, title, **chosen)
    origin = replace(origin, reasons=suggestion.reasons, identifier=suggestion.identifier)
    if suggestion.pair is None:
        return Opened(survey, origin)
    return crosstab_of(survey, suggestion.pair, origin)


def crosstab_of(
    survey: MultipleAnalysis, pair: tuple[Hashable, Hashable], origin: Origin
) -> Opened:
    table = survey.crosstab(*pair)
    return Opened(ca(table), replace(origin, survey=survey, pair=pair, unedited=None))
