"""Python names points by label, and the browser by position, since JSON cannot hold every label."""

import json
from typing import Any

from ca_widgets.analysis.core import SIDES
from ca_widgets.analysis.internal import gestures_of, replayed
from ca_widgets.analysis.revision import Gesture, Revision
from ca_widgets.widgets import messages
from ca_widgets.widgets.groups import KeptGroup, from_source, source_of
from ca_widgets.widgets.messages import Plan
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
    gestures: list[messages.Gesture] = []
    for gesture in gestures_of(revision):
        points = [at for _, at in shown.located(gesture.side, list(gesture.places))]
        places = [{str(dim): at for dim, at in to.items()} for to in gesture.places.values()]
        gestures.append({"side": gesture.side, "points": points, "places": places})
    return {"weighted": revision.weighted, "gestures": gestures}


def revision_from(shown: ShownAnalysis, plan: Plan, known: Revision | None = None) -> Revision:
    """The revision that makes these gestures. It goes on from `known` if that made the first."""
    gestures = tuple(_gesture_from(shown, each) for each in plan["gestures"])
    if known and known.weighted == plan["weighted"]:
        done = gestures_of(known)
        if gestures[: len(done)] == done:
            return replayed(known, gestures[len(done) :])
    return replayed(Revision(shown.analysis, bool(plan["weighted"])), gestures)


def _gesture_from(shown: ShownAnalysis, sent: messages.Gesture) -> Gesture:
    labels = shown.labels_at(sent["side"], sent["points"])
    places = [{int(dim): at for dim, at in to.items()} for to in sent["places"]]
    return Gesture(sent["side"], dict(zip(labels, places, strict=True)))
