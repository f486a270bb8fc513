"""Warnings of axes that missing answers or a few people make, and that hide the rest."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from ca_widgets.analysis.mca.axes import Axes, Burt
from ca_widgets.errors import quote_all, warn
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.non_answers import non_answers_among
from ca_widgets.survey.suggestion import RARE_SHARE
from ca_widgets.survey.variables import MISSING, offsets
from ca_widgets.tables.table import Vector

#: On a well-spread axis, it takes about 12% of the answers to make half of it.
_FEW_ANSWERS = 0.025
#: An axis that correlates more than this with the share of blanks is about who answered.
_FOLLOWS = 0.5
#: A variable is in the block if its blanks follow the axis this closely, against the closest.
_IN_BLOCK = 0.7


@dataclass(frozen=True)
class BlankAxis:
    """A dimension that orders the records by how many active questions they left unanswered."""

    dim: int
    correlation: float
    #: The variables whose blanks it follows most, the closest first.
    block: list[Hashable]


def blank_axis(survey: Survey, axes: Axes, least: float = _FOLLOWS) -> BlankAxis | None:
    """The first of the map's two dimensions that correlates above `least` with the blanks."""
    missing = np.array([text == MISSING for v in survey.active for text in v.texts])
    kinds_of_blank = [missing]
    if set(survey.roles.passive) - {MISSING}:
        non_answers = np.concatenate([non_answers_among(v.texts) for v in survey.active])
        kinds_of_blank.append(missing | (non_answers & survey.passive))
    if not kinds_of_blank[-1].any():
        return None
    # A record's place and its number of blanks are both sums over its answers, so their
    # covariance follows from the Burt matrix, and the records are not read again.
    burt = survey.active_burt
    shares, starts = survey.shares, offsets(survey.active)[:-1]

    def covariances(values: Vector) -> Vector:
        """Of each category's indicator with the sum of these values over a record's answers."""
        return np.asarray(burt @ values / survey.total - shares * (shares @ values))

    # In a few records, a correlation of this size can be chance.
    least = max(least, 3.5 / np.sqrt(survey.size))
    for dim, vertices in enumerate(axes.vertices(survey).T[:2], start=1):
        with_axis = covariances(vertices)
        with_axis /= np.sqrt(vertices @ with_axis)
        for blank in kinds_of_blank:
            variance = blank @ covariances(blank.astype(float))
            correlation = blank @ with_axis / np.sqrt(variance) if variance > 1e-12 else 0.0
            if abs(correlation) > least:
                share = np.add.reduceat(shares * blank, starts)
                by_variable = np.sign(correlation) * np.add.reduceat(with_axis * blank, starts)
                by_variable /= np.sqrt(np.maximum(share * (1 - share), 1e-12))
                closest = np.argsort(-by_variable, kind="stable")
                block = closest[by_variable[closest] >= _IN_BLOCK * by_variable.max()]
                return BlankAxis(dim, abs(correlation), [survey.active[q].name for q in block])
    return None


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
    if found := blank_axis(survey, axes):
        warn(
            f"Dimension {found.dim} follows the blanks: it correlates {found.correlation:.2f} with "
            f"the share of questions that a record left unanswered, above all "
            f"{quote_all(found.block)}. Make those supplementary, or leave out the records that "
            "answered least, as drop_incomplete=0.9 does."
        )


def _remedy(survey: Survey) -> str:
    remedy = f"To see the pattern in the answers given, pass passive={MISSING!r}"
    if survey.records is not None and all(variable.has_missing for variable in survey.active):
        codes = zip(survey.active, survey.records.codes_of(survey.active), strict=True)
        blank = np.logical_and.reduce([each == len(v.levels) for v, each in codes]).sum()
        if blank:
            who = "1 record answers" if blank == 1 else f"{blank:,} records answer"
            return f"{who} nothing. {remedy} and drop_unanswered=True."
    return f"{remedy}."
