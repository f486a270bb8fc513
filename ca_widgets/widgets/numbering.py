"""Python names points by label, and the browser by position, since JSON cannot hold every label."""

from typing import Any

from ca_widgets.analysis.internal import moved, side_of
from ca_widgets.analysis.revision import Revision
from ca_widgets.widgets.stage import Stage


def by_position(stage: Stage, name: str, value: Any) -> Any:
    """A trait's value as the browser holds it."""
    if name == "revision":
        moves = [
            {
                "side": side_of(move),
                "point": stage.positions(side_of(move), [move.label])[0],
                "to": {str(dim): place for dim, place in move.to.items()},
            }
            for move in value.moves
        ]
        return {"weighted": value.weighted, "moves": moves}
    if name == "selection":
        return {
            key: [at for at in stage.positions(key, labels) if at is not None]
            for key, labels in value.items()
        }
    if name == "label_offsets":
        return {
            key: {
                str(at): list(offset)
                for at, offset in zip(stage.positions(key, own), own.values(), strict=True)
                if at is not None
            }
            for key, own in value.items()
        }
    return list(value) if isinstance(value, tuple) else value


def by_label(stage: Stage, name: str, value: Any) -> Any:
    """An option from the browser as Python holds it."""
    if name == "selection":
        return {key: stage.labels_at(key, points) for key, points in value.items()}
    if name == "label_offsets":
        return {
            key: dict(zip(stage.labels_at(key, map(int, own)), own.values(), strict=True))
            for key, own in value.items()
        }
    return value


def revision_from(stage: Stage, plan: dict[str, Any], known: Revision | None = None) -> Revision:
    """The revision that makes these moves. It goes on from `known` if that made the first ones."""
    revision, moves = Revision(stage.analysis, bool(plan["weighted"])), plan["moves"]
    if known is not None and known.analysis is stage.analysis:
        start = {**plan, "moves": moves[: len(known.moves)]}
        if by_position(stage, "revision", known) == start:
            revision = known
    for move in moves[len(revision.moves) :]:
        side = move["side"]
        place = {int(dim): value for dim, value in move["to"].items()}
        revision = moved(revision, side, stage.labels_at(side, [move["point"]])[0], place)
    return revision
