"""The spots of a chart's labels: first as the search finds them, and then with the user's choices.

js/src/draw/placement.ts has the same, and both pass tests/reference/drawing.json.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ca_widgets.present.drawing.placement import FAR, Anchor, Spot, Surroundings, searched


def find_spots(anchors: Sequence[Anchor], around: Surroundings) -> list[Spot | None]:
    """A spot for each label that finds room. Earlier labels choose first.

    If one that must be there is left out or cut, all try again on more and shorter lines.
    """
    spots = searched(anchors, around)
    if not _shortfall(anchors, spots) or not any(map(_has_narrow_form, anchors)):
        return spots
    narrow = [replace(e, sizes=e.sizes[1:]) if _has_narrow_form(e) else e for e in anchors]
    others = [
        spot and Spot(spot.offset, spot.form + _has_narrow_form(anchor))
        for anchor, spot in zip(anchors, searched(narrow, around), strict=True)
    ]
    return others if _shortfall(anchors, others) < _shortfall(anchors, spots) else spots


def _has_narrow_form(anchor: Anchor) -> bool:
    """Such a form is the second, and taller than the first. A form that is cut is not taller."""
    return not anchor.fixed and len(anchor.sizes) > 1 and anchor.sizes[1][1] > anchor.sizes[0][1]


def _shortfall(anchors: Sequence[Anchor], spots: Sequence[Spot | None]) -> int:
    """Of the labels that must be there, one for each that is cut and two for each left out."""
    return sum(
        2 if spot is None else int(spot.form > _has_narrow_form(anchor))
        for anchor, spot in zip(anchors, spots, strict=True)
        if anchor.reach == FAR and not anchor.fixed
    )


def with_user_spots(
    anchors: Sequence[Anchor],
    around: Surroundings,
    spots: Sequence[Spot | None],
    by_hand: dict[int, Spot],
    pinned: set[int],
) -> list[Spot | None]:
    """The spots, once the user's choices are added. Every label that can stay where it is does.

    A label that one placed `by_hand` covers steps aside, and a `pinned` one that has no spot
    takes any that is left.
    """
    wanted = [by_hand.get(i, spot) for i, spot in enumerate(spots)]
    again = []
    for i, (anchor, spot) in enumerate(zip(anchors, wanted, strict=True)):
        rivals = [j for j in by_hand if j < i or i not in by_hand]
        covered = spot and any(_overlap(anchor, spot, anchors[j], by_hand[j]) for j in rivals)
        reach = FAR if i in pinned or i in by_hand else (anchor.reach if spot else 0)
        side = by_hand[i].offset if i in by_hand else None
        again.append(replace(anchor, reach=reach, fixed=None if covered else spot, side=side))
    if all(anchor.fixed or not anchor.reach for anchor in again):
        return wanted
    return [spot or by_hand.get(i) for i, spot in enumerate(searched(again, around))]


def _overlap(one: Anchor, its: Spot, other: Anchor, others: Spot) -> bool:
    apart = np.abs(one.at + its.offset - other.at - others.offset)
    return bool((apart < np.add(one.sizes[its.form], other.sizes[others.form]) / 2).all())
