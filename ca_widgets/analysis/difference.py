"""Whether two points of one set differ, and in what."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import partial
from html import escape
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ca_widgets.analysis.changes import TickSampling, line_of
from ca_widgets.analysis.core import SIDES, Core, PointSet, Side, SupplementarySet
from ca_widgets.analysis.dimensions import Dims, positions
from ca_widgets.analysis.groups.membership import check_side
from ca_widgets.analysis.inference.counts import holds_presences, unless_counts
from ca_widgets.analysis.inference.differences import (
    Outcome,
    TwoGroups,
    lines_test,
    lines_test_values,
)
from ca_widgets.analysis.internal import core_of, revision_of
from ca_widgets.analysis.points import html_table
from ca_widgets.analysis.projection import find, locate
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError, UndefinedError, label_text, quote, quote_all, warn
from ca_widgets.survey.burt import indicator
from ca_widgets.survey.coded import Survey, labels_of
from ca_widgets.survey.variables import offsets
from ca_widgets.tables.matching import distinct
from ca_widgets.tables.table import Matrix, Positions, Vector

#: The covariance of more categories than this would be slow to invert.
_MOST_CATEGORIES = 2000


@dataclass(frozen=True, eq=False)
class Difference:
    """The result of `difference`. Without a test, its figures are NaN and `note` says why."""

    a: Hashable
    b: Hashable
    #: The chi-square distance between what was compared: the profiles, or the places on `dims`.
    distance: float
    statistic: float
    dof: float
    p_value: float
    #: What differs, most telling first: each column or category with its share in `a` and in `b`,
    #: their `difference`, and its `test value`.
    features: pd.DataFrame = field(repr=False)
    #: What was tested, or why nothing was.
    note: str

    def _summary(self) -> str:
        text = f"{label_text(self.a)} against {label_text(self.b)}: distance {self.distance:.4g}."
        if not np.isnan(self.p_value):
            chance = f"= {self.p_value:.3g}" if self.p_value >= 1e-4 else "< 0.0001"
            freedom = f"{self.dof:,} degrees of freedom"
            text += f" Chi-square = {self.statistic:,.2f} on {freedom}, p {chance}."
        return f"{text} {self.note}"

    def __repr__(self) -> str:
        return f"{self._summary()}\n{self.features.head(10).round(4).to_string()}"

    def _repr_html_(self) -> str:
        text = f'<p class="tex2jax_ignore mathjax_ignore">{escape(self._summary())}</p>'
        return text + html_table(self.features.head(10))


def difference(
    result: Analysis | Revision,
    a: Hashable,
    b: Hashable,
    side: Side | None = None,
    dims: Dims = None,
) -> Difference:
    """Test two rows, two columns, or two categories of a survey, and find what differs most.

    The test is of their whole profiles. Two supplementary points did not help to choose the axes,
    so they can be tested on some `dims` instead, such as the map's (1, 2). `side` is needed only if
    the labels are of both rows and columns, and the columns are meant. Moves play no part.

    >>> import ca_widgets as caw
    >>> result = caw.ca(caw.datasets.doctorates())
    >>> round(caw.difference(result, "Engineering", "Mathematics").statistic, 3)
    11.321
    """
    core = core_of(revision_of(result, "difference"))
    side, points = _located(core, (a, b), side)
    found = difference_at(core, side, points, dims)
    if np.isnan(found.p_value):
        warn(found.note)
    return found


class _Shares(NamedTuple):
    """Two points' shares of the same things, and how to test them."""

    labels: pd.Index
    #: 2 × labels.
    values: Matrix
    #: Gives the test, and each label's test value. It raises `UndefinedError` if there is none.
    test: Callable[[], tuple[Outcome, Vector]]
    #: Between the whole profiles.
    distance: float
    #: What the test is of, unless it is on some dimensions.
    tested: str = "their whole profiles"


def difference_at(core: Core, side: Side, points: Positions, dims: Dims = None) -> Difference:
    """For two points by their positions in the map set."""
    a, b = distinct(core.labels(side))[points].tolist()
    chosen = None if dims is None else positions(dims, len(core.singular))
    shaping = len(core.point_set(side).labels)
    if core.survey is not None and side == "columns":
        # A passive category's records have other answers to its variable, and those shape the axes.
        shaping += core.passive(side)
    if chosen is not None and points.min() < shaping:
        raise InputError(
            f"{quote(a if points[0] < shaping else b)} helped to choose the axes, so a test on "
            "them would find differences that are not there. Leave out dims."
        )
    if core.survey is not None and side == "columns":
        shares = _of_categories(core, core.survey, points, chosen)
    else:
        shares = _of_lines(core, side, points, chosen)
    gaps = shares.values[0] - shares.values[1]
    outcome: tuple[float, float, float]
    try:
        outcome, test_values = shares.test()
        tested = shares.tested if chosen is None else f"dimensions {quote_all(chosen + 1, 10)}"
        note, rank = f"The test is of {tested}.", np.abs(test_values)
    except UndefinedError as error:
        outcome, test_values = (np.nan, np.nan, np.nan), np.full(len(gaps), np.nan)
        note, rank = f"There is no test. {error}", np.abs(gaps)
    figures = {"a": shares.values[0], "b": shares.values[1], "difference": gaps}
    features = pd.DataFrame(figures | {"test value": test_values}, shares.labels.copy())
    # The two levels of a yes-or-no variable tie, and then the one that `a` has more of comes first.
    features = features.iloc[np.lexsort((gaps < 0, -rank.round(9)))]
    distance = shares.distance if chosen is None else _distance_on(core, side, points, chosen)
    statistic, dof, p_value = outcome
    return Difference(a, b, distance, statistic, dof, p_value, features, note)


def _located(core: Core, labels: tuple[Hashable, Hashable], side: Any) -> tuple[Side, Positions]:
    sides = core.method.reading_order if side is None else (check_side(side),)
    known = {each: distinct(core.labels(each)) for each in sides}
    found = {each: [find(known[each], label) is not None for label in labels] for each in sides}
    best = max(sides, key=lambda each: sum(found[each]))
    if side is None and not all(found[best]) and np.any([found[each] for each in SIDES], 0).all():
        raise InputError(
            f"{quote(labels[0])} and {quote(labels[1])} are of different sets, and the distance "
            f"between those means nothing. Choose two {core.names['rows']} or two "
            f"{core.names['columns']}."
        )
    points = np.array([locate(known[best], label, "point") for label in labels])
    if points[0] == points[1]:
        raise InputError(f"Both points are {quote(labels[0])}. Choose two different ones.")
    return best, points


def _parts(
    core: Core, side: Side, points: Positions
) -> list[tuple[PointSet | SupplementarySet, int]]:
    """Each point's set, and its position there."""
    active = core.point_set(side)
    count = len(active.labels)
    return [(active, at) if at < count else (core.supplements[side], at - count) for at in points]


def _distance_on(core: Core, side: Side, points: Positions, chosen: Positions | slice) -> float:
    first, second = (part.principal[at, chosen] for part, at in _parts(core, side, points))
    return float(np.linalg.norm(first - second))


def _of_lines(core: Core, side: Side, points: Positions, chosen: Positions | None) -> _Shares:
    active, parts = core.point_set(side), _parts(core, side, points)
    profiles = np.vstack([part.profiles.value.block(slice(at, at + 1)) for part, at in parts])
    if active.metric is not None and active.metric.defined:
        distance = float(np.sqrt((profiles[0] - profiles[1]) ** 2 @ active.metric.value))
    else:  # The method does not place these points by their profiles.
        distance = _distance_on(core, side, points, slice(None))
    test = partial(_test_lines, core, side, points, chosen)
    return _Shares(active.profiles.value.columns, profiles, test, distance)


def _test_lines(
    core: Core, side: Side, points: Positions, chosen: Positions | None
) -> tuple[Outcome, Vector]:
    if core.method.of_records:
        raise UndefinedError("An individual is one record, and not a sample.")
    parts = _parts(core, side, points)
    if reason := _why_no_sample(core, side, points):
        raise UndefinedError(reason)
    first, second = (line_of(part.ellipses.value, at) for part, at in parts)
    vertices = None if chosen is None else parts[0][0].ellipses.value.vertices[:, chosen]
    return lines_test(first, second, vertices), lines_test_values(first, second)


def _why_no_sample(core: Core, side: Side, points: Positions) -> str | None:
    """Why two lines of a table are not independent samples of counts, if they are not."""
    parts = _parts(core, side, points)
    if core.changes is not None and side == "rows":
        labels = [part.labels[at] for part, at in parts]
        is_wave = [isinstance(part, SupplementarySet) for part, _ in parts]
        if (
            is_wave[0] != is_wave[1]
            and labels[is_wave.index(True)][0] == labels[is_wave.index(False)]
        ):
            return "One is the sum of all the tables' rows, of which the other is a part."
        sampling = core.changes.sampling
        if all(is_wave) and sampling.defined and isinstance(sampling.value, TickSampling):
            same_table = labels[0][1] == labels[1][1]
            return (
                "The same people ticked both, so they are not independent." if same_table else None
            )
    if not all(part.ellipses.defined for part, _ in parts):
        if reason := unless_counts(core.table.value, "test").value:
            return reason
        return (
            "This method does not take the lines for samples of counts. If they are, use ca(table)."
        )
    if holds_presences(core.table.value):
        return "The cells are all 0 or 1, and presences are no sample of counts."
    return None


def _of_categories(
    core: Core, survey: Survey, points: Positions, chosen: Positions | None
) -> _Shares:
    """By their records' answers to the active variables other than their own."""
    categories = survey.map_order[points]
    owners = np.repeat(np.arange(len(survey.variables)), [v.size for v in survey.variables])
    others = np.flatnonzero(~np.isin(owners[: len(survey.passive)], owners[categories]))
    counts: Any = survey.counts.burt[categories][:, others]
    counts = counts if isinstance(counts, np.ndarray) else counts.toarray()
    shares = counts / survey.frequency[categories, None]
    # That of the individuals, so the distance is between the two groups' mean records.
    metric = (~survey.passive / survey.shares / len(survey.active))[others]
    test = partial(_test_categories, core, survey, categories, others, chosen)
    own = " other" if (categories < len(survey.passive)).any() else ""
    return _Shares(
        labels_of(survey.active)[others],
        shares,
        test,
        float(np.sqrt((shares[0] - shares[1]) ** 2 @ metric)),
        f"their answers to all the{own} active variables",
    )


def _test_categories(
    core: Core, survey: Survey, categories: Positions, others: Positions, chosen: Positions | None
) -> tuple[Outcome, Vector]:
    if (records := survey.records) is None:
        raise UndefinedError("The records stayed in their lazy frame. Collect them to test this.")
    if not len(others):
        raise UndefinedError("The survey has no other active variable on which to compare them.")
    if chosen is None and len(others) > _MOST_CATEGORIES:
        raise UndefinedError(f"There are over {_MOST_CATEGORIES:,} categories to compare them on.")
    starts = offsets(survey.variables)
    owners = np.searchsorted(starts, categories, side="right") - 1
    codes = records.codes_of([survey.variables[owner] for owner in owners])
    first, second = (
        each == level for each, level in zip(codes, categories - starts[owners], strict=True)
    )
    either = np.flatnonzero(first | second)
    weights = np.ones(len(either)) if records.weights is None else records.weights[either]
    repeats = weights if survey.sample is None or survey.sample.exact else np.ones(len(either))
    groups = TwoGroups(first[either], second[either], weights, repeats)
    answers = [each[either] for each in records.codes_of(survey.active)]
    marks = indicator(answers, offsets(survey.active), None)[:, others]
    values = marks if chosen is None else core.point_set("rows").standard[either][:, chosen]
    return groups.test(values), groups.test_values(marks)
