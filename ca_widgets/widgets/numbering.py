"""Python names points by label, and the browser by position, since JSON cannot hold every label."""

import json
from collections.abc import Hashable, Iterable
from typing import Any, TypedDict

from ca_widgets.analysis.core import SIDES, Side
from ca_widgets.analysis.revision import Gesture
from ca_widgets.document.choices import with_points_translated
from ca_widgets.document.fit import Moves
from ca_widgets.document.options import OPTIONS
from ca_widgets.present.view import option_named
from ca_widgets.widgets import messages
from ca_widgets.widgets.groups import ColorSource, KeptGroup, from_source, source_of
from ca_widgets.widgets.messages import Plan, Supposed
from ca_widgets.widgets.shown import ShownAnalysis


class ViewByPosition(TypedDict):
    """The fields of `View` whose form differs from that of the explorer's traits."""

    revision: Plan
    supposed: Supposed
    color_by: str | ColorSource | None
    groups: list[KeptGroup]


def by_position(shown: ShownAnalysis, name: str, value: Any) -> Any:
    """An option as the browser holds it."""
    if name == "color_by":
        return source_of(shown, value)
    if OPTIONS[name].refers_to == "groups":
        return [
            KeptGroup(side=side, name=group, points=points)
            for side, groups in value.items()
            for group, labels in groups.items()
            if (points := list(shown.positions(side, labels).values()))
        ]
    if OPTIONS[name].refers_to == "points":
        value = with_points_translated(value, shown.positions)
    return json.loads(json.dumps(value))  # Lists for tuples, and text for keys.


def by_label(shown: ShownAnalysis, name: str, value: Any) -> Any:
    """An option from the browser as Python holds it."""

    def labels(side: Side, points: Iterable[int | str]) -> dict[int | str, Hashable]:
        return dict(zip(points, shown.labels_at(side, map(int, points)), strict=True))

    refers_to = option_named(OPTIONS, name).refers_to
    if name == "color_by":
        return from_source(shown, value)
    if refers_to == "groups":
        kept: dict[Side, dict[str, list[Hashable]]] = {side: {} for side in SIDES}
        for group in value:
            kept[group["side"]][group["name"]] = shown.labels_at(group["side"], group["points"])
        return kept
    return with_points_translated(value, labels) if refers_to == "points" else value


def plan_of(shown: ShownAnalysis, moves: Moves) -> Plan:
    gestures: list[messages.Gesture] = []
    for gesture in moves.gestures:
        points = list(shown.positions(gesture.side, gesture.places).values())
        places = [{str(dim): at for dim, at in to.items()} for to in gesture.places.values()]
        gestures.append({"side": gesture.side, "points": points, "places": places})
    return {"weighted": moves.weighted, "gestures": gestures}


def moves_from(shown: ShownAnalysis, plan: Plan) -> Moves:
    gestures = []
    for sent in plan["gestures"]:
        labels = shown.labels_at(sent["side"], sent["points"])
        places = [{int(dim): at for dim, at in to.items()} for to in sent["places"]]
        gestures.append(Gesture(sent["side"], dict(zip(labels, places, strict=True))))
    return Moves(bool(plan["weighted"]), tuple(gestures))
