"""Python names points by label, and the browser by position, since JSON cannot hold every label."""

import json
from itertools import pairwise
from typing import Any

from ca_widgets.analysis.core import SIDES
from ca_widgets.analysis.revision import Revision, side_of
from ca_widgets.widgets.groups import KeptGroup, from_source, source_of
from ca_widgets.widgets.messages import Move, Plan
from ca_widgets.widgets.options import refers_to, with_points_replaced
from ca_widgets.widgets.shown import ShownAnalysis


def by_position(shown: ShownAnalysis, name: str, value: Any) -> Any:
    """The revision or an option, as the browser holds it."""
    if name == "revision":
        return _plan_of(shown, value)
    if name == "color_by":
        return source_of(shown, value)
    if refers_to(name) == "groups":
        return [
            KeptGroup(side=side, name=group, points=[at for _, at in shown.located(side, labels)])
            for side, groups in value.items()
            for group, labels in groups.items()
        ]
    if refers_to(name) == "points":
        value = with_points_replaced(value, shown.located)
    return json.loads(json.dumps(value))  # Lists for tuples, and text for keys.


def by_label(shown: ShownAnalysis, name: str, value: Any) -> Any:
    """An option from the browser as Python holds it."""
    if name == "color_by":
        return from_source(shown, value)
    if refers_to(name) == "groups":
        return {
            side: {
                g["name"]: shown.labels_at(side, g["points"]) for g in value if g["side"] == side
            }
            for side in SIDES
        }
    if refers_to(name) != "points":
        return value
    return with_points_replaced(
        value,
        lambda side, points: zip(points, shown.labels_at(side, map(int, points)), strict=True),
    )


def _plan_of(shown: ShownAnalysis, revision: Revision) -> Plan:
    moves: list[Move] = []
    for move in revision.moves:
        for _, at in shown.located(side_of(move), [move.label]):
            place = {str(dim): value for dim, value in move.to.items()}
            moves.append(Move(side=side_of(move), point=at, to=place))
            if move.together:
                moves[-1]["together"] = True
    return {"weighted": revision.weighted, "moves": moves}


def revision_from(shown: ShownAnalysis, plan: Plan, known: Revision | None = None) -> Revision:
    """The revision that makes these moves. It goes on from `known` if that made the first ones."""
    revision, moves = Revision(shown.analysis, bool(plan["weighted"])), plan["moves"]
    starts = [n for n, move in enumerate(moves) if not (n and move.get("together"))]
    bounds = [*starts, len(moves)]
    if known and (done := len(known.moves)) in bounds:
        revision = known if _plan_of(shown, known) == {**plan, "moves": moves[:done]} else revision
    for start, end in pairwise(bounds[bounds.index(len(revision.moves)) :]):
        side, gesture = moves[start]["side"], moves[start:end]
        labels = shown.labels_at(side, [move["point"] for move in gesture])
        places = [{int(dim): value for dim, value in move["to"].items()} for move in gesture]
        move_points = revision.move_rows if side == "rows" else revision.move_columns
        revision = move_points(dict(zip(labels, places, strict=True)))
    return revision
