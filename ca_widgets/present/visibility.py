"""Which points a view draws and labels.

js/src/model/visibility.ts has the same rule, and both pass tests/reference/visibility.json.
"""

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ca_widgets.present.description import MapRules, MapSet
from ca_widgets.present.source import largest
from ca_widgets.present.view import View
from ca_widgets.tables.table import Positions, Vector

Mask: TypeAlias = NDArray[np.bool_]


def ranking_of(points: MapSet, view: View, rules: MapRules) -> tuple[Vector, Mask]:
    """Who gets a label first, and who passes the view's filters, as all supplementary points do."""
    share = points.contribution(view.dims[:2])
    fails = share < view.min_contribution.get(points.side, 0)
    if least := view.min_cos2.get(points.side):
        fails |= points.quality(view.dims[:2]) < least
    fails[points.active :], share[points.active :] = False, rules["supplementary_priority"]
    # In the browser's precision, so that rounding error does not choose among equal records.
    return share.astype(np.float32).astype(float), ~fails


def pinned_points(
    points: MapSet, passes: Mask, view: View, moved: list[Hashable], rules: MapRules
) -> Mask:
    """The points that the user has singled out, which are labelled whatever their rank."""
    handled = [*view.label_offsets.get(points.side, {}), *moved[-rules["pinned"] :]]
    selected = view.selection.get(points.side, [])
    few = selected if len(selected) <= rules["pinned"] else []
    return (among(points.labels, handled) & passes) | among(points.labels, few)


def among(labels: pd.Index, chosen: Iterable[Hashable]) -> Mask:
    if not (wanted := set(chosen)):
        return np.zeros(len(labels), dtype=bool)
    # Index.isin would need the labels of a MultiIndex, or of dates, in its own forms.
    return np.array([label in wanted for label in labels.tolist()], dtype=bool)


class Candidates(NamedTuple):
    points: MapSet
    priority: Vector
    #: The points that pass the filters and lie in the frame, in order.
    seen: Positions
    pinned: Mask


def labelled_points(
    sets: Sequence[Candidates], plane: Sequence[int], rules: MapRules
) -> list[Positions]:
    """For each set on show, the points that ask for a label."""
    crowd = rules["crowd"]
    parts = [np.split(seen, np.searchsorted(seen, [points.active])) for points, _, seen, _ in sets]
    alone = all(
        each.points.anonymous or len(active) > crowd
        for each, (active, _) in zip(sets, parts, strict=True)
    )
    few = rules["labels_alone"] if alone else rules["labels_beside"]

    def chief(each: Candidates, some: Positions) -> Positions:
        """Equal records lie on one spot, which one label is enough to name."""
        ranked = some[largest(each.priority[some], rules["searched"])]
        spots = np.round(1e9 * each.points.standard[ranked][:, np.array(plane) - 1])
        return ranked[np.sort(np.unique(spots, axis=0, return_index=True)[1])[:few]]

    labelled = []
    for each, (active, extra) in zip(sets, parts, strict=True):
        if each.points.anonymous:
            outlying = each.priority[active] >= rules["outlying"] * each.points.mass[active]
            active = chief(each, active[outlying])
        named = [chief(each, some) if len(some) > crowd else some for some in (active, extra)]
        labelled.append(np.union1d(np.flatnonzero(each.pinned), np.concatenate(named)))
    return labelled
