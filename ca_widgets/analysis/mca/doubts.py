"""Warnings of axes that missing answers or a few people make, and that hide the rest."""

import numpy as np

from ca_widgets.analysis.mca.axes import Axes, Burt
from ca_widgets.errors import quote_all, warn
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.suggestion import RARE_SHARE
from ca_widgets.survey.variables import MISSING

#: On a well-spread axis, it takes about 12% of the answers to make half of it.
_FEW_ANSWERS = 0.025


def warn_of_narrow_axes(survey: Survey, burt: Burt, axes: Axes) -> None:
    """Look at the map's two dimensions, and warn of the first that is at fault."""
    active = ~survey.passive
    missing = np.array([text == MISSING for v in survey.active for text in v.texts])[active]
    rare = survey.shares[active] < RARE_SHARE
    for dim, standard in enumerate(axes.standard.T[:2], start=1):
        contribution = burt.mass * standard**2
        if (share := contribution[missing].sum()) > 0.5:
            warn(f"Missing answers make {share:.0%} of dimension {dim}. {_remedy(survey)}")
            return
        farthest = np.argsort(-np.abs(standard), kind="stable")
        # The fewest of the farthest categories that make half of the dimension.
        half = farthest[: np.searchsorted(contribution[farthest].cumsum(), 0.5) + 1]
        if burt.mass[half].sum() < _FEW_ANSWERS and rare[half].all():
            warn(
                f"A few people make {contribution[half].sum():.0%} of dimension {dim}: those with "
                f"the rare answers {quote_all(burt.table.rows[half], 3)}. To see the pattern among "
                f"the rest, pass rare={RARE_SHARE}, or merge those levels with others."
            )
            return


def _remedy(survey: Survey) -> str:
    remedy = f"To see the pattern in the answers given, pass passive={MISSING!r}"
    if survey.records is not None and all(variable.has_missing for variable in survey.active):
        codes = zip(survey.active, survey.records.codes_of(survey.active), strict=True)
        blank = np.logical_and.reduce([each == len(v.levels) for v, each in codes]).sum()
        if blank:
            who = "1 record answers" if blank == 1 else f"{blank:,} records answer"
            return f"{who} nothing. {remedy} and drop_unanswered=True."
    return f"{remedy}."
