"""What sets a group of points apart from the whole."""

from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Core, Side
from ca_widgets.analysis.groups.features import Comparison, Pairs, compare_levels, features_of
from ca_widgets.analysis.groups.membership import Grouping, groupings_of, variable_named
from ca_widgets.analysis.internal import core_of, revision_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError, quote_all, warn
from ca_widgets.tables.memory import require_memory

UNTESTED = (
    "The cells are not counts of independent observations, so there are no test values or "
    "p-values. The features are in order of their correlation with the group."
)


def describe(result: Analysis | Revision, group: Any, side: Side | None = None) -> pd.DataFrame:
    """What sets some rows or columns apart, most telling first.

    `group` is a list of labels or a mask. For several groups at once, which then head the index,
    it is a variable's name, a Series or mapping of groups, or a clustering. `side` is needed only
    if the group would fit both the rows and the columns, and the columns are meant.

    Each line is a category, a point of the other side, or a number. It has its share or mean
    `in group` and `in all`, the part of it that is `held by group`, a `test value` and a `p-value`.
    A group that was picked from the map differs on the active features by construction: there the
    test values rank, and do not test.

    >>> import ca_widgets as caw
    >>> result = caw.ca(caw.datasets.smoking())
    >>> caw.describe(result, ["None"]).columns.tolist()
    ['kind', 'in group', 'in all', 'held by group', 'test value', 'p-value']
    """
    core = core_of(revision_of(result, "describe"))
    variable = variable_named(core, group) if side in (None, "rows") else None
    if core.survey and variable and core.survey.records is None:
        names = pd.Index(variable.texts, name=variable.title)
        return _frame(list(compare_levels(core.survey, variable)), names)
    groupings = groupings_of(core, group, side)
    grouping = groupings[0]
    frames = [described(core, each) for each in groupings]
    frame = pd.concat(frames) if len(frames) > 1 else frames[0]
    if frame["test value"].isna().any():
        warn(UNTESTED)
    if not grouping.single:
        return frame
    aside = grouping.groups.codes[_counted(core, grouping.side) :] >= 0
    if aside.any() and grouping.side != core.method.categories:
        labels = core.labels(grouping.side)[-len(aside) :][aside]
        warn(f"Left {quote_all(labels)} out of the group: supplementary, so no part of the whole.")
    return frame.droplevel(0)


def described(core: Core, grouping: Grouping) -> pd.DataFrame:
    """A line for each group and feature."""
    side, groups = grouping.side, grouping.groups
    features, counted = features_of(core, side), _counted(core, side)
    members = groups.codes.astype(np.intp)
    if not isinstance(features[0], Pairs):
        members[counted:] = -1
    present = np.bincount(members + 1, minlength=len(groups.categories) + 1)[1:] > 0
    if not present.any():
        raise InputError(
            f"The group holds only supplementary {core.names[side]}, which are no part of the "
            "whole that it is compared with. Make them active or passive."
        )
    if members[0] >= 0 and (members[:counted] == members[0]).all():
        raise InputError(
            f"The group holds all the {core.names[side]}, so nothing can set it apart. Choose "
            "some of them."
        )
    # Number the groups again without the empty ones. A code of −1 picks the last entry, also −1.
    members, count = np.append(np.cumsum(present) - 1, -1)[members], int(present.sum())
    width = len(core.survey.frequency) if core.survey else sum(core.table.value.shape) - counted
    require_memory(
        40 * count * width, f"The description of {count:,} groups", "Describe fewer at a time."
    )
    skip = None if grouping.single else grouping.name
    comparisons = [each for part in features for each in part.compare(members, count, skip)]
    return _frame(comparisons, groups.categories[present].rename(grouping.name or "group"))


def _counted(core: Core, side: Side) -> int:
    """How many points make up the whole: the active and the passive, which come first."""
    return len(core.point_set(side).labels) + core.passive(side)


def _frame(comparisons: list[Comparison], groups: pd.Index) -> pd.DataFrame:
    from scipy.special import ndtr  # Slow to import.

    def joined(field: str) -> Any:
        parts = (np.broadcast_to(getattr(c, field), c.test_value.shape) for c in comparisons)
        return np.hstack(list(parts))

    values, tested = joined("test_value"), joined("tested")
    # The two levels of a yes-or-no variable have opposite test values. Rounding makes them tie, and
    # then the positive one comes first.
    order = np.lexsort((values < 0, -np.abs(values).round(9), ~tested))
    group, feature = np.repeat(np.arange(len(groups)), order.shape[1]), order.ravel()
    # A category is marked with infinity in its own group, which it would describe trivially.
    kept = np.isfinite(values[group, feature])
    at = group[kept], feature[kept]
    labels = comparisons[0].labels.to_flat_index()
    labels = labels.append([each.labels for each in comparisons[1:]])
    codes, levels = pd.factorize(labels, use_na_sentinel=False)
    both: Any = [groups, levels]
    index = pd.MultiIndex(both, [at[0], codes[at[1]]], names=[groups.name, "feature"])
    test_value = np.where(tested[at], values[at], np.nan) + 0.0
    figures = {
        "kind": joined("kind")[at],
        "in group": joined("in_group")[at],
        "in all": joined("in_all")[at],
        "held by group": joined("held")[at],
        "test value": test_value,
        "p-value": 2 * ndtr(-np.abs(test_value)),
    }
    return pd.DataFrame(figures, index)
