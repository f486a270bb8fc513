"""The difference between two selected points, for the Profile pane."""

from collections.abc import Iterable, Mapping
from itertools import combinations
from typing import TypedDict

import numpy as np

from ca_widgets.analysis.core import SIDES, Side
from ca_widgets.analysis.difference import difference_at
from ca_widgets.present.words import printable
from ca_widgets.widgets.shown import ShownAnalysis

_MOST_LISTED = 12
#: A saved page holds every pair of a set with up to so many points, and so many steps of waves.
_MOST_PAIRED = 12
_MOST_STEPS = 100


class GapMessage(TypedDict):
    label: str
    shares: tuple[float, float]
    test_value: float | None


class DifferenceMessage(TypedDict):
    side: Side
    #: The earlier in the set comes first.
    points: tuple[int, int]
    distance: float
    #: The statistic, its degrees of freedom and the p-value, if there is a test.
    test: tuple[float, float, float] | None
    note: str
    gaps: list[GapMessage]


def selected_differences(
    shown: ShownAnalysis, selection: Mapping[Side, list[int]]
) -> list[DifferenceMessage]:
    """One, if the selection is exactly two points of a set."""
    if sum(map(len, selection.values())) != 2:
        return []
    sides = [side for side in _comparable(shown) if len(selection[side]) == 2]
    return [_message(shown, side, selection[side]) for side in sides]


def differences_for_a_page(shown: ShownAnalysis) -> list[DifferenceMessage]:
    """Those that a reader is likeliest to ask for, since a page cannot work them out."""
    pairs: dict[tuple[Side, tuple[int, ...]], None] = {}
    for side in _comparable(shown):
        counts = (len(shown.labels[side]), len(shown.core.point_set(side).labels))
        count = next((each for each in counts if each <= _MOST_PAIRED), 0)
        pairs |= {(side, pair): None for pair in combinations(range(count), 2)}
    if changes := shown.core.changes:
        active = len(shown.core.point_set("rows").labels)
        steps = active + np.column_stack([changes.starts, changes.ends])[:_MOST_STEPS]
        pairs |= {("rows", tuple(step)): None for step in steps.tolist()}
    return [_message(shown, side, pair) for side, pair in pairs]


def _comparable(shown: ShownAnalysis) -> list[Side]:
    """Two individuals are no samples, so they are only described."""
    return [side for side in SIDES if side != shown.core.method.individuals]


def _message(shown: ShownAnalysis, side: Side, points: Iterable[int]) -> DifferenceMessage:
    first, second = sorted(points)
    found = difference_at(shown.core, side, np.array([first, second]))
    tested = not np.isnan(found.p_value)
    features = found.features[["a", "b", "test value"]].head(_MOST_LISTED)
    return {
        "side": side,
        "points": (first, second),
        "distance": found.distance,
        "test": (found.statistic, found.dof, found.p_value) if tested else None,
        "note": printable(found.note),
        "gaps": [
            {
                "label": printable(label),
                "shares": (float(f"{a:.6g}"), float(f"{b:.6g}")),
                "test_value": round(value, 2) if tested else None,
            }
            for label, a, b, value in features.itertuples(name=None)
        ],
    }
