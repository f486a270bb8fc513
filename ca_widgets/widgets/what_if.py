"""Supposed counts between kernel and browser, which analyses a small table again by itself."""

from collections.abc import Callable
from typing import Any, Literal, TypedDict

import numpy as np

from ca_widgets.analysis.core import OTHER, Side
from ca_widgets.document import supposed as by_label
from ca_widgets.document.document import Document
from ca_widgets.document.what_if import with_supposed_accepted
from ca_widgets.widgets.messages import Numbered, Packed, Supposed, Supposition, pack
from ca_widgets.widgets.shown import ShownAnalysis


class SupposedSetMessage(TypedDict):
    mass: Packed
    standard: Packed
    squared_distance: Packed


class SupposedMapMessage(TypedDict):
    """The supposed analysis of a large table, with its axes as they are drawn."""

    scene_id: int
    supposed: Supposed
    singular: list[float]
    total_inertia: float
    sets: dict[Side, SupposedSetMessage]


class AcceptRequest(Numbered):
    """Writes the supposed counts into the table."""

    kind: Literal["accept"]


def supposed_by_position(shown: ShownAnalysis, supposed: by_label.Supposed) -> Supposed:
    points = [
        Supposition(
            side=each.side,
            point=shown.positions(each.side, [each.label])[each.label],
            to={str(dim): at for dim, at in each.to.items()},
            locked=list(shown.positions(OTHER[each.side], each.locked).values()),
            weight=each.weight,
        )
        for each in supposed.points
    ]
    return {"points": points, "axes": list(supposed.axes)}


def supposed_by_label(shown: ShownAnalysis, sent: Supposed) -> by_label.Supposed:
    points = tuple(
        by_label.Supposition(
            each["side"],
            shown.labels_at(each["side"], [each["point"]])[0],
            {int(dim): at for dim, at in each["to"].items()},
            tuple(shown.labels_at(OTHER[each["side"]], each["locked"])),
            float(each["weight"]),
        )
        for each in sent["points"]
    )
    return by_label.Supposed(points, tuple(sent["axes"]))


def supposed_map(shown: ShownAnalysis, supposed: by_label.Supposed) -> SupposedMapMessage:
    fit = by_label.supposed_fit(shown.fit, supposed)
    # From the observed dimensions to the drawn ones. One that has vanished has every point at 0.
    arrangement = np.zeros((len(fit.core.singular), len(shown.core.singular)))
    for dim, drawn in by_label.drawn_axes(shown.fit, fit, supposed.axes).items():
        arrangement[abs(drawn) - 1, dim - 1] = np.sign(drawn)
    sets: dict[Side, SupposedSetMessage] = {
        side: {
            "mass": pack(points.mass),
            "standard": pack((points.standard @ arrangement).T),
            "squared_distance": pack(points.squared_distance),
        }
        for side, points in by_label.supposed_sets(shown.fit, fit).items()
    }
    return {
        "scene_id": shown.scene_id,
        "supposed": supposed_by_position(shown, supposed),
        "singular": np.maximum(fit.core.singular @ np.abs(arrangement), 1e-12).tolist(),
        "total_inertia": fit.core.total_inertia,
        "sets": sets,
    }


CHANGES: dict[str, Callable[[Document, ShownAnalysis, Any], Document]] = {
    "accept": lambda document, _seen, _request: with_supposed_accepted(document),
}
