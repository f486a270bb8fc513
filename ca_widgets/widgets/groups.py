"""Groups and clusters between the kernel, the browser and a saved file."""

from collections.abc import Mapping
from typing import Any, TypedDict

import numpy as np

from ca_widgets.analysis.core import SIDES, Side
from ca_widgets.analysis.groups.clustering import Clustering, arguments_of, cluster, hierarchy_of
from ca_widgets.analysis.groups.membership import grouping_of
from ca_widgets.errors import InputError
from ca_widgets.present.groups import ColorBy, MapGroups
from ca_widgets.present.groups.color_by import KnownGroups, TraitValue
from ca_widgets.widgets.differences import (
    DifferenceMessage,
    differences_for_a_page,
    selected_differences,
)
from ca_widgets.widgets.features import DescriptionMessage, described_here, description_message
from ca_widgets.widgets.messages import Packed, pack_codes
from ca_widgets.widgets.shown import ShownAnalysis

#: The branches that the Clusters pane draws, unless the cut lies lower.
_BRANCHES = 16
#: A saved page has the trees of sets up to this size, even if they are not on show.
_MOST_UNASKED = 2000


class GroupingMessage(TypedDict):
    side: Side
    #: What `color_by` calls it, if it is a variable.
    name: str
    title: str
    levels: list[str]
    codes: Packed


class TreeMessage(TypedDict):
    leaves: Packed
    parents: list[int]
    gains: list[float]
    #: The first gain below these branches, and the sum of them all.
    below: float
    inertia: float
    dims: list[int]
    #: The last cut. With k-means, its clusters and the share of the inertia between them.
    count: int
    refined: tuple[Packed, float] | None


class GroupsMessage(TypedDict):
    scene_id: int
    given: GroupingMessage | None
    #: Or the reason why there is none.
    trees: Mapping[Side, TreeMessage | str]
    descriptions: Mapping[Side, DescriptionMessage]
    differences: list[DifferenceMessage]


class ColorSource(TypedDict):
    """What the browser holds in `color_by`, if that is no variable."""

    side: Side
    #: How many clusters; `None` for the groups that were given.
    count: int | None


class KeptGroup(TypedDict):
    side: Side
    name: str
    points: list[int]


def grouping_message(groups: MapGroups, name: str = "") -> GroupingMessage:
    return {
        "side": groups.side,
        "name": name,
        "title": groups.title,
        "levels": groups.levels,
        "codes": pack_codes(groups.codes, len(groups.levels)),
    }


def groups_message(
    shown: ShownAnalysis, options: Mapping[str, Any], selection: Mapping[Side, list[int]]
) -> GroupsMessage:
    """What the options call for. Groups that were given stay on offer while others are shown."""
    color_by = options["color_by"].trait_value(shown.core)
    sides = [side for side in SIDES if len(shown.labels[side])]
    if isinstance(color_by, Clustering):
        shown.clusterings[hierarchy_of(color_by).side] = color_by
    elif isinstance(color_by, KnownGroups):
        shown.given = color_by
    given = shown.given if shown.given and shown.given.side in sides else None
    wanted = [side for side in sides if "clusters" in options["panes"] or side in shown.clusterings]
    several = "profile" in options["panes"] and sum(map(len, selection.values())) > 1
    return {
        "scene_id": shown.scene_id,
        "given": grouping_message(MapGroups.of(grouping_of(shown.core, given))) if given else None,
        "trees": {side: _tree(shown, side) for side in wanted},
        "descriptions": {
            side: description_message(shown, side, selection[side])
            for side in sides
            if several and selection[side] and described_here(shown, side)
        },
        "differences": selected_differences(shown, selection) if several else [],
    }


def groups_for_a_page(shown: ShownAnalysis, message: GroupsMessage) -> GroupsMessage:
    """With the trees and the differences of small sets, since a page cannot ask for them."""
    small = [side for side in SIDES if 0 < len(shown.labels[side]) <= _MOST_UNASKED]
    return {
        **message,
        "trees": {**message["trees"], **{side: _tree(shown, side) for side in small}},
        "differences": message["differences"] + differences_for_a_page(shown),
    }


def _clustering(shown: ShownAnalysis, side: Side) -> Clustering:
    if side not in shown.clusterings:
        shown.clusterings[side] = cluster(shown.analysis, side=side)
    return shown.clusterings[side]


def _tree(shown: ShownAnalysis, side: Side) -> TreeMessage | str:
    try:
        clustering = _clustering(shown, side)
    except InputError as error:
        return str(error)
    hierarchy, count = hierarchy_of(clustering), clustering.count
    top = hierarchy.tree.top(max(_BRANCHES, count))
    branches, others = len(top.parents), len(shown.labels[side]) - len(top.leaves)
    refined = None
    if arguments_of(clustering).get("consolidate"):
        refined = (
            pack_codes(grouping_of(shown.core, clustering).groups.codes, count),
            clustering.between,
        )
    return {
        "leaves": pack_codes(np.append(top.leaves, np.full(others, -1)), branches),
        "parents": top.parents.tolist(),
        "gains": top.gains.tolist(),
        "below": float(np.append(hierarchy.tree.gains, 0)[branches]),
        "inertia": float(clustering.gains.sum()),
        "dims": list(hierarchy.dims),
        "count": count,
        "refined": refined,
    }


def source_of(shown: ShownAnalysis, value: ColorBy) -> str | ColorSource | None:
    color_by = value.trait_value(shown.core)
    if isinstance(color_by, Clustering):
        return {"side": hierarchy_of(color_by).side, "count": color_by.count}
    return {"side": color_by.side, "count": None} if isinstance(color_by, KnownGroups) else color_by


def from_source(shown: ShownAnalysis, source: Any) -> TraitValue:
    if not isinstance(source, dict):
        return source  # type: ignore[no-any-return]
    count = source["count"]
    return shown.given if count is None else _clustering(shown, source["side"]).cut(count)
