"""Which points a view draws and labels.

js/src/state/visibility.ts has the same rule, and both pass tests/reference/visibility.json.
"""

from collections.abc import Hashable, Iterable, Sequence
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ca_widgets.present.map.description import MapRules, MapSet
from ca_widgets.present.map.plane import basis_of
from ca_widgets.present.source import largest
from ca_widgets.present.view import View
from ca_widgets.tables.table import Matrix, Positions, Vector

Mask: TypeAlias = NDArray[np.bool_]


def ranking_of(points: MapSet, view: View) -> tuple[Vector, Mask]:
    """Who gets a label first among its kind, and who is drawn without being singled out.

    Active points rank by contribution and the others by test value. Filters spare the others.
    """
    basis = basis_of(view, len(points.scale))
    share = points.contribution(basis)
    fails = share < view.min_contribution.get(points.side, 0)
    if least := view.min_cos2.get(points.side):
        fails |= points.quality(basis) < least
    fails[points.active :] = False
    fails[points.active : points.active + points.withheld] = True
    share[points.active :] = ((points.test_values @ basis) ** 2).sum(axis=1)
    # In the browser's precision, so that rounding error does not choose among equal records.
    return share.astype(np.float32).astype(float), ~fails


def pinned_points(
    points: MapSet, passes: Mask, view: View, moved: list[Hashable], rules: MapRules
) -> Mask:
    """The points that the user has singled out, which are labelled whatever their rank."""
    handled = [*view.label_offsets.get(points.side, {}), *moved[-rules["pinned"] :]]
    selected = view.selection.get(points.side, [])
    few = selected if len(selected) <= rules["pinned"] else []
    pinned = (among(points.labels, handled) & passes) | among(points.labels, few)
    withheld = slice(points.active, points.active + points.withheld)
    pinned[withheld] = among(points.labels[withheld], selected)
    return pinned


def among(labels: pd.Index, chosen: Iterable[Hashable]) -> Mask:
    if not (wanted := set(chosen)):
        return np.zeros(len(labels), dtype=bool)
    # Index.isin would need the labels of a MultiIndex, or of dates, in its own forms.
    return np.array([label in wanted for label in labels.tolist()], dtype=bool)


class Candidates(NamedTuple):
    points: MapSet
    priority: Vector
    #: Every point's place on the map.
    at: Matrix
    #: The points that pass the filters and lie in the frame, in order.
    seen: Positions
    pinned: Mask


class LabelRequest(NamedTuple):
    #: A position among the sets on show, and one in that set.
    set: int
    point: int
    #: The longest leader that it may have, in pixels; 0 if it asks only because it is pinned.
    reach: float


class _Ranked(NamedTuple):
    """The points of one set that ask for a label, best first."""

    chief: list[int]
    supplementary: list[int]
    rest: list[int]
    #: Those that get one if they set the frame.
    notable: Positions


def label_requests(
    sets: Sequence[Candidates], plane: Sequence[int], rules: MapRules
) -> list[LabelRequest]:
    """The points that ask for a label, in the order in which they choose a place."""
    ranked = [_ranked(each, plane, rules) for each in sets]
    few, far = rules["few"], rules["far"]
    in_front = sum(
        int(np.sum(each.seen >= each.points.active)) if each.points.individuals else len(each.seen)
        for each in sets
    )
    of_records = any(each.points.of_records for each in sets)
    in_full = in_front <= rules["in_full_survey" if of_records else "in_full"]
    near, close = (far, far) if in_full else (rules["near"], rules["close"])
    behind = [each.points.individuals for each in sets]
    last = rules["close"] if any(each.points.anonymous for each in sets) else close
    tiers = [
        (far, _outermost(sets, ranked, len(plane))),
        (near, [each.chief for each in ranked]),
        (near, [each.supplementary[:few] for each in ranked]),
        (close, [each.supplementary[few:] for each in ranked]),
        (close, [[] if back else each.rest for each, back in zip(ranked, behind, strict=True)]),
        (last, [e.rest if back else [] for e, back in zip(ranked, behind, strict=True)]),
        # These come last, so that singling a point out changes no other point's turn.
        (0, [np.flatnonzero(each.pinned).tolist() for each in sets]),
    ]
    requests: dict[tuple[int, int], LabelRequest] = {}
    for reach, by_set in tiers:
        # The sets take turns, so that the larger does not crowd out the smaller.
        for turn in zip_longest(*by_set):
            for n, point in enumerate(turn):
                if point is not None:
                    requests.setdefault((n, point), LabelRequest(n, point, reach))
    return list(requests.values())


def _ranked(each: Candidates, plane: Sequence[int], rules: MapRules) -> _Ranked:
    points, priority = each.points, each.priority
    active, extra = np.split(each.seen, np.searchsorted(each.seen, [points.active]))

    def best(some: Positions, most: int, crowded: bool) -> list[int]:
        order = some[largest(priority[some], rules["searched"])]
        if crowded:
            # Equal records lie on one spot, which one label is enough to name.
            spots = np.round(1e9 * points.standard[order][:, np.array(plane) - 1])
            order = order[np.sort(np.unique(spots, axis=0, return_index=True)[1])]
        return list(order[:most].tolist())

    def asking(some: Positions) -> list[int]:
        most = rules["few"] if len(some) > rules["dense"] else rules["most"]
        return best(some, most, len(some) > rules["crowd"])

    if points.individuals:
        outlying = active[priority[active] >= rules["outlying"] * points.mass[active]]
        named = not points.anonymous and len(active) <= rules["in_full_survey"]
        rest = asking(active) if named else best(outlying, rules["few"], True)
        return _Ranked([], asking(extra), rest, np.append(outlying, extra))
    if points.of_waves:
        extra = extra[:0]
    order = asking(active)
    above_average = int(np.sum(priority[order] * points.active >= 1))
    chief = len(order) if len(order) <= rules["few"] else min(above_average, rules["chief"])
    is_rare = points.mass[extra] < points.rare_mass(rules)
    filled, rare = extra[~is_rare], best(extra[is_rare], rules["few"], False)
    return _Ranked(order[:chief], asking(filled), order[chief:] + rare, np.append(active, filled))


def _outermost(sets: Sequence[Candidates], ranked: list[_Ranked], axes: int) -> list[list[int]]:
    """By set, the points at the ends of the axes."""
    found: list[list[int]] = [[] for _ in sets]
    for axis, sign in [(axis, sign) for axis in range(axes) for sign in (-1, 1)]:
        ends = [
            (float(far.max()), -n, int(some[far.argmax()]))
            for n, some in enumerate(each.notable for each in ranked)
            if len(far := sign * sets[n].at[some, axis])
        ]
        if ends:
            _, n, point = max(ends)
            found[-n].append(point)
    return found
