"""Python names points by label, and the browser by position, since JSON cannot hold every label."""

import json
from typing import Any

from ca_widgets.analysis.internal import moved, side_of
from ca_widgets.analysis.revision import Revision
from ca_widgets.widgets.messages import Move, Plan
from ca_widgets.widgets.options import refers_to, with_points_replaced
from ca_widgets.widgets.shown import ShownAnalysis


def by_position(shown: ShownAnalysis, name: str, value: Any) -> Any:
    """The revision or an option, as the browser holds it."""
    if name == "revision":
        return _plan_of(shown, value)
    if refers_to(name) == "points":
        value = with_points_replaced(value, shown.located)
    return json.loads(json.dumps(value))  # Lists for tuples, and text for keys.


def by_label(shown: ShownAnalysis, name: str, value: Any) -> Any:
    """An option from the browser as Python holds it."""
    if refers_to(name) != "points":
        return value
    return with_points_replaced(
        value,
        lambda side, points: zip(points, shown.labels_at(side, map(int, points)), strict=True),
    )


def _plan_of(shown: ShownAnalysis, revision: Revision) -> Plan:
    moves = [
        Move(side=side_of(move), point=at, to={str(dim): place for dim, place in move.to.items()})
        for move in revision.moves
        for _, at in shown.located(side_of(move), [move.label])
    ]
    return {"weighted": revision.weighted, "moves": moves}


def revision_from(shown: ShownAnalysis, plan: Plan, known: Revision | None = None) -> Revision:
    """The revision that makes these moves. It goes on from `known` if that made the first ones."""
    revision, moves = Revision(shown.analysis, bool(plan["weighted"])), plan["moves"]
    if known and _plan_of(shown, known) == {**plan, "moves": moves[: len(known.moves)]}:
        revision = known
    for move in moves[len(revision.moves) :]:
        (label,) = shown.labels_at(move["side"], [move["point"]])
        place = {int(dim): value for dim, value in move["to"].items()}
        revision = moved(revision, move["side"], label, place)
    return revision
