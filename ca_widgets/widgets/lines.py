"""The counts behind the points, for the Profile pane and the implied counts.

A point's line is its row or its column of the table. In a survey, a category's line is its row of
the Burt matrix, and an individual's marks their answers.
"""

from typing import Any, NotRequired, TypedDict

import numpy as np

from ca_widgets.analysis.core import OTHER, SIDES, Core, Side
from ca_widgets.analysis.projection import lines_of
from ca_widgets.present.words import set_name
from ca_widgets.survey.coded import Survey
from ca_widgets.tables.table import Positions, Vector
from ca_widgets.widgets.messages import FilledCells, Packed, ViewMessage, filled_cells, pack
from ca_widgets.widgets.shown import ShownAnalysis

#: A set whose lines have no more filled cells than this travels whole.
MOST_FILLED = 50_000
#: The browser analyses a table of up to so many cells again in every frame of a drag.
MOST_REFITTED = 20_000
#: Names of a set that read well after "other". "Other smokings" would not.
_COUNTABLE = {"year", "month", "week", "day", "region", "site", "brand", "book", "letter", "word"}
_COUNTABLE |= {"group", "discipline", "major", "age", "product", "state", "school", "department"}


class LineSetMessage(FilledCells):
    #: The lines run over so many points of the set `over`: its active and its passive ones.
    over: Side
    width: int
    #: What those are called, in the plural.
    plural: str
    points: Packed
    totals: Packed
    #: With unequal sampling weights, the weight of one observation in each active point's line.
    units: NotRequired[Packed]


class LinesMessage(TypedDict):
    scene_id: int
    sets: dict[Side, LineSetMessage]
    #: For a survey, how many variables are active; else 0.
    questions: int
    #: The weight of one observation, or the reason why there are no implied counts.
    unit: float | str
    most_filled: int
    is_small: bool


class LinePicker:
    """All the lines of a small set; of a large one, those of the points that are in use."""

    def __init__(self, shown: ShownAnalysis) -> None:
        self._shown = shown
        #: The point whose line the browser last asked for.
        self._asked: tuple[Side, int] | None = None
        self._sets: dict[Side, tuple[list[int] | None, LineSetMessage]] = {}
        self._whole = {side: _filled(shown, side) <= MOST_FILLED for side in SIDES}

    def lines(self, view: ViewMessage, asked: tuple[Side, int] | None = None) -> LinesMessage:
        self._asked = asked or self._asked
        core, survey = self._shown.core, self._shown.core.survey
        chosen = [(side, at) for side in SIDES for at in view["selection"][side][:2]]
        used = [(last["side"], last["points"][-1]) for last in view["revision"]["gestures"][-1:]]
        used += [(each["side"], each["point"]) for each in view["supposed"]["points"]]
        used += (chosen if len(chosen) == 1 else []) + ([self._asked] if self._asked else [])
        for side in SIDES:
            wanted = None if self._whole[side] else sorted({at for s, at in used if s == side})
            if side not in self._sets or self._sets[side][0] != wanted:
                points = range(len(self._shown.labels[side])) if wanted is None else wanted
                self._sets[side] = wanted, _line_set(core, side, np.array(points, dtype=np.intp))
        implied = core.point_set("columns").implied
        return {
            "scene_id": self._shown.scene_id,
            "sets": {side: self._sets[side][1] for side in SIDES},
            "questions": len(survey.active) if survey else 0,
            "unit": implied.why_not or core.table.value.unit,
            "most_filled": MOST_FILLED,
            "is_small": is_small(self._shown),
        }


def is_small(shown: ShownAnalysis) -> bool:
    """Whether the browser can analyse the table again by itself."""
    return len(shown.labels["rows"]) * len(shown.labels["columns"]) <= MOST_REFITTED


def _filled(shown: ShownAnalysis, side: Side) -> int:
    core, count = shown.core, len(shown.labels[side])
    if core.survey:
        return count * len(core.survey.active if side == "rows" else core.survey.passive)
    return int(np.count_nonzero((shown.table or core.table.value).stored))


def _line_set(core: Core, side: Side, points: Positions) -> LineSetMessage:
    over = "columns" if core.survey else OTHER[side]
    width = len(core.point_set(over).labels) + core.passive(over)
    counts: Any
    if not len(points):
        counts, totals = np.empty((0, width)), np.empty(0)
    elif core.survey and side == "columns":
        counts, totals = _burt_rows(core.survey, points)
    elif core.survey:
        counts, totals = _profiles(core, side, points).sign(), np.ones(len(points))
    else:
        counts = _table_lines(core, side, points)
        totals = counts @ np.ones(width)
    name = set_name(core, over).lower()
    filled = filled_cells(counts)
    message: LineSetMessage = {
        "over": over,
        "width": width,
        "plural": f"{name}s" if name in _COUNTABLE else core.names[over],
        "points": pack(points, "int32"),
        "totals": pack(totals),
        "starts": filled["starts"],
        "cells": filled["cells"],
        "counts": filled["counts"],
    }
    if not core.survey and core.table.value.has_unequal_units:
        message["units"] = pack(lines_of(core.table.value, side).row_units)
    return message


def _table_lines(core: Core, side: Side, points: Positions) -> Any:
    table, active = core.table.value, len(core.point_set(side).labels)
    if points[-1] < active and not core.passive(OTHER[side]):
        # Profiles would copy the whole of a large table.
        values: Any = table.take(**{side: points}).values
        return values if side == "rows" else values.T
    masses = [core.point_set(side).mass]
    masses += [core.supplements[side].mass] if side in core.supplements else []
    counts = _profiles(core, side, points)
    counts.data *= np.repeat(np.concatenate(masses)[points] * table.total, np.diff(counts.indptr))
    return counts


def _profiles(core: Core, side: Side, points: Positions) -> Any:
    from scipy.sparse import csr_array, vstack

    active = len(core.point_set(side).labels)
    own, placed = points[points < active], points[points >= active] - active
    parts = [core.point_set(side).profiles.value.take(own)] if len(own) else []
    parts += [core.supplements[side].profiles.value.take(placed)] if len(placed) else []
    return csr_array(vstack([csr_array(part.values) for part in parts]))


def _burt_rows(survey: Survey, points: Positions) -> tuple[Any, Vector]:
    order = survey.map_order
    rows = survey.counts.rows(order[points])[:, order[: len(survey.passive)]]
    return rows, survey.frequency[order[points]]
