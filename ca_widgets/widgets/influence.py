"""Each point's influence, which the list of points asks for when it is sorted by it."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from ca_widgets.analysis.core import SIDES, Side
from ca_widgets.analysis.dimensions import positions
from ca_widgets.analysis.influence import WORK, influence, is_within, why_no_influence
from ca_widgets.widgets.messages import InfluenceMessage, Numbered
from ca_widgets.widgets.shown import ShownAnalysis

#: A saved page cannot ask, so it has the angles if they take no more than about half a second.
_WORK_FOR_A_PAGE = 3e8


class InfluenceRequest(Numbered):
    kind: Literal["influence"]
    dims: list[int]


def influence_message(
    shown: ShownAnalysis, dims: Sequence[int], work: float = WORK
) -> InfluenceMessage:
    chosen = positions(dims, len(shown.core.singular))
    angles: dict[Side, dict[str, float]] = {side: {} for side in SIDES}
    notes = [why_no_influence(shown.core)]
    for side in SIDES:
        if notes[0] is None and len(shown.labels[side]):
            found = influence(shown.core, side, chosen, work)
            known = np.flatnonzero(~np.isnan(found.angles))
            angles[side] = {str(point): round(float(found.angles[point]), 4) for point in known}
            notes.append(found.note)
    note = " ".join(filter(None, notes))
    return {"scene_id": shown.scene_id, "dims": list(dims), "angles": angles, "note": note}


def influence_for_a_page(shown: ShownAnalysis, dims: Sequence[int]) -> InfluenceMessage | None:
    if not all(is_within(shown.core, side, _WORK_FOR_A_PAGE) for side in SIDES):
        return None
    return influence_message(shown, dims, _WORK_FOR_A_PAGE)
