"""The search for places where labels avoid one another, the points and, if they can, the lines.

A label is nearer its own point than any other, or has a leader, and no leader crosses a label.
All lengths are pixels, right and down from the frame's top left corner.

js/src/draw/placement.ts is the same search, and both pass tests/reference/drawing.json.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ca_widgets.tables.table import Matrix, Vector

#: The longest leader, in pixels: of a label that must be there, of a chief point, of another.
FAR, NEAR, CLOSE = 112, 32, 11
#: Pixels between a mark and its label. From the second on, a leader line joins them.
_GAPS = np.array([1.5, 11, 20, 32, 46, 64, 86, 112])
_ANGLES = np.radians(np.arange(0, 360, 15))
#: Readers look for a label beside its point first, then above or below, then at a corner.
_ANGLE_COSTS = 2.5 * np.abs(np.sin(2 * _ANGLES)) + 1 - np.cos(_ANGLES) / 2 - np.cos(2 * _ANGLES) / 2
_LEADER_COST = 10
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), -np.sin(_ANGLES)])
#: The side or corner of the box that faces the point touches a ring around it.
_FACING = np.clip(_DIRECTIONS * 2.5, -1, 1)
#: By gap and angle. A box's corners hold no ink, so they come closer.
_APART = (_GAPS[:, None] - 1.4 * np.abs(np.sin(2 * _ANGLES)))[:, :, None]
_COSTS = (_GAPS / 2 + _LEADER_COST * (_GAPS[0] < _GAPS))[:, None] + _ANGLE_COSTS
#: A label that costs more than this is crossed by a line, or far from its point.
_POOR = 35
#: One that costs more than this confuses more than it tells, unless it must be there.
_USELESS = 80
#: A label that is there only because there is room must cost less than this.
_CLEAR = 26
_UNPLACED = 500
#: How many places a repair tries, and how many all repairs together.
_TRIES, _MOST_EVICTIONS = 8, 200
#: A label with no leader is at least so much nearer its own point than any other.
_NEARER = 3.5
_DOT = 2.5
#: The room that a label keeps around its letters, across and up.
_PADDING = np.array([1.5, 0.25])


class Spot(NamedTuple):
    """Where a label is: from its point to its centre, and in which of its forms."""

    offset: tuple[float, float]
    form: int = 0


@dataclass(frozen=True, eq=False)
class Anchor:
    """A point that wants a label."""

    at: Vector
    radius: float
    #: The width and height of each form of its label. A later form is used if no earlier has room.
    sizes: Sequence[tuple[float, float]]
    #: The longest leader that it may have, or 0 if it asks for no label.
    reach: float = FAR
    #: Whether it must have a leader.
    led: bool = False
    #: Its place, if that is already decided.
    fixed: Spot | None = None
    #: A direction from the point, if the label must lie on that side of it.
    side: tuple[float, float] | None = None

    def half(self, form: int) -> Vector:
        return np.asarray(np.divide(self.sizes[form], 2) + _PADDING)

    def leader(self, spot: Spot) -> Matrix | None:
        """From the edge of the mark to its label, unless they are close enough to need no line."""
        starts, ends, needed = _leaders(self, self.half(spot.form), (self.at + spot.offset)[None])
        return np.array([starts[0], ends[0]]) if needed[0] else None


@dataclass(frozen=True, eq=False)
class Surroundings:
    size: Vector
    #: Rows of x, y and radius. No label covers these.
    marks: Matrix
    #: The points of a crowd, which only a chief label on a leader may cover.
    dots: Matrix
    #: Points that a label covers for want of a better place.
    clutter: Matrix


def searched(anchors: Sequence[Anchor], around: Surroundings) -> list[Spot | None]:
    """A spot for each label that finds room. Earlier labels choose first."""
    asking = [anchor for anchor in anchors if anchor.reach]
    found = iter(_Placement(asking, around).spots() if asking else ())
    return [next(found) if anchor.reach else None for anchor in anchors]


class _Places(NamedTuple):
    """Those that a label could have if it were the only one, cheapest first."""

    centres: Matrix
    costs: Vector
    starts: Matrix
    ends: Matrix
    led: Any


class _Placement:
    """Each label's centre and leader line so far; NaN where it has none."""

    def __init__(self, wanted: Sequence[Anchor], around: Surroundings) -> None:
        self.wanted, self.size = wanted, around.size
        self.anchors = np.array([each.at for each in wanted])
        self.radii = np.array([each.radius for each in wanted])
        self.reaches = np.array([each.reach for each in wanted])
        self.forms = [each.fixed.form if each.fixed else 0 for each in wanted]
        self.halves = np.array([e.half(form) for e, form in zip(wanted, self.forms, strict=True)])
        self.chief = self.reaches > CLOSE
        own_marks = np.column_stack([self.anchors, self.radii])[self.chief]
        self.marks = np.vstack([around.marks, own_marks])
        self.dots = np.column_stack([around.dots, np.full(len(around.dots), _DOT)])
        self.clutter = self._summed(around.clutter)
        self.centres = np.full((len(wanted), 2), np.nan)
        self.leaders = np.full((len(wanted), 2, 2), np.nan)
        #: The cost at which each label is better left out, and has while it is.
        self.limits = np.select([~self.chief, self.reaches < FAR], [_CLEAR, _USELESS], _UNPLACED)
        self.costs = self.limits.astype(float)
        self.known: dict[tuple[int, int, int], _Places] = {}
        self.evictions = 0

    def spots(self) -> list[Spot | None]:
        for i, each in enumerate(self.wanted):
            if each.fixed:
                self._put(i, each.at + each.fixed.offset)
        free = [i for i, each in enumerate(self.wanted) if not each.fixed]
        self._arrange_chief([i for i in free if self.chief[i]])
        for i in (i for i in free if not self.chief[i]):
            covered = _within(self.anchors[i : i + 1], self.centres, self.halves + 1).any()
            if not covered and self._place_in_any_form(i):
                self.marks = np.vstack([self.marks, [*self.anchors[i], self.radii[i]]])
        offsets = (self.centres - self.anchors).tolist()
        return [
            None if np.isnan(right) else Spot((right, down), form)
            for (right, down), form in zip(offsets, self.forms, strict=True)
        ]

    def _arrange_chief(self, free: Sequence[int]) -> None:
        for i in free:
            self._place(i)
        # A label can now step aside for those that came after it, unless it has its best place.
        for i in free:
            places = self._places(i, 1 if self.costs[i] < _COSTS[1].min() else len(_GAPS))
            if self.costs[i] not in places.costs[:1] or places.led[0]:
                self._place(i)
        for depth, poor in enumerate([_POOR, _USELESS, _USELESS]):
            for i in [i for i in free if self.costs[i] > poor]:
                self._repair(i, set(free), depth)
        for i in [i for i in free if np.isnan(self.centres[i, 0])]:
            self._place_in_any_form(i)

    def _place_in_any_form(self, i: int) -> bool:
        for form in range(len(self.wanted[i].sizes)):
            self.forms[i], self.halves[i] = form, self.wanted[i].half(form)
            if self._place(i):
                return True
        return False

    def _repair(self, i: int, movable: set[int], depth: int) -> bool:
        """Let a label take a place from one or two others, if they find new ones and all gain.

        They may do the same in their turn, to this depth.
        """
        before = self.centres, self.leaders, self.costs
        places, others = self._places(i), movable - {i}
        clashes = self._clashes(i, places)
        fixed = [j for j in range(len(self.costs)) if j not in others]
        possible = (clashes.sum(axis=1) <= 2) & ~clashes[:, fixed].any(axis=1)
        for k in np.flatnonzero(possible & (places.costs < self.costs[i]))[:_TRIES]:
            if self.evictions == _MOST_EVICTIONS:
                break
            self.evictions += 1
            self.centres, self.leaders, self.costs = (each.copy() for each in before)
            out = np.flatnonzero(clashes[k]).tolist()
            self.centres[out], self.leaders[out] = np.nan, np.nan
            self._put(i, places.centres[k], places.costs[k])
            rehoused = (
                self._place(j) or (depth and self._repair(j, others, depth - 1)) for j in out
            )
            if all(rehoused) and self.costs.sum() < before[2].sum() - 1e-6:
                return True
        self.centres, self.leaders, self.costs = before
        return False

    def _place(self, i: int) -> bool:
        """Give a label its cheapest free place, if there is one."""
        self.centres[i], self.leaders[i], self.costs[i] = np.nan, np.nan, self.limits[i]
        lines = self.leaders[~np.isnan(self.leaders[:, 0, 0])]
        # Most labels find a place beside their point that none farther out could better.
        for gaps in (1, len(_GAPS)):
            places = self._places(i, gaps)
            costs = places.costs.copy()
            if len(lines) and places.led.any():
                crossed = _crosses(places.starts, places.ends, lines[:, 0], lines[:, 1])
                costs = np.round(costs + 15 * places.led * crossed.sum(axis=1), 6)
            costs[self._clashes(i, places).any(axis=1)] = np.inf
            if costs.min(initial=np.inf) < _COSTS[1].min():
                break
        if found := bool((costs < self.limits[i]).any()):
            self._put(i, places.centres[costs.argmin()], costs.min())
        return found

    def _clashes(self, i: int, places: _Places) -> Any:
        """Whether each of a label's places is denied to it by each other label."""
        centres, half = places.centres, self.halves[i]
        clashes = _within(centres, self.centres, half + self.halves + (5, 0))
        if not np.isnan(self.leaders).all():
            clashes |= _cuts(self.leaders[:, 0], self.leaders[:, 1], centres, half).T
        if places.led.any():
            cut = _cuts(places.starts, places.ends, self.centres, self.halves)
            clashes |= places.led[:, None] & cut
        clashes[:, i] = False
        return clashes

    def _places(self, i: int, gaps: int = len(_GAPS)) -> _Places:
        """At the first so many gaps, as far as the label may reach."""
        gaps = min(gaps, int(np.searchsorted(_GAPS, self.reaches[i], "right")))
        key = i, self.forms[i], gaps
        if key not in self.known:
            centres, costs = self._candidates(i, gaps)
            half, rivals = self.halves[i], self._nearby(i, self._points)
            free = ((centres >= half) & (centres <= self.size - half)).all(axis=1)
            covered = self._nearby(i, self.marks) if self.chief[i] and len(self.dots) else rivals
            free &= (_distances(centres, half, covered) >= covered[:, 2]).all(axis=1)
            if (side := self.wanted[i].side) is not None:
                free &= _on_side(centres - self.anchors[i], side)
            leaders = _leaders(self.wanted[i], half, centres[free])
            places = _Places(centres[free], costs[free], *leaders)
            # Rounded, so that rounding error does not choose between mirror images.
            costs = np.round(places.costs + self._confusion(i, places, rivals), 6)
            best = costs.argsort(kind="stable")[: np.count_nonzero(costs < self.limits[i])]
            self.known[key] = _Places(*(each[best] for each in places._replace(costs=costs)))
        return self.known[key]

    @property
    def _points(self) -> Matrix:
        return np.vstack([self.marks, self.dots])

    def _nearby(self, i: int, points: Matrix) -> Matrix:
        """Those that a label could touch."""
        reach = 2 * self.halves[i] + self.reaches[i] + 2 * self.radii[i] + 16
        return np.asarray(points[(np.abs(points[:, :2] - self.anchors[i]) < reach).all(axis=1)])

    def _put(self, i: int, centre: Vector, cost: float = 0) -> None:
        self.centres[i], self.costs[i] = centre, cost
        starts, ends, needed = _leaders(self.wanted[i], self.halves[i], centre[None])
        self.leaders[i] = (starts[0], ends[0]) if needed[0] else np.nan

    def _candidates(self, i: int, gaps: int) -> tuple[Matrix, Vector]:
        rings = (self.radii[i] + _APART[:gaps]) * _DIRECTIONS + _FACING * self.halves[i]
        centres = self.anchors[i] + rings.reshape(-1, 2)
        # At the edge, a label above or below its point slides inwards.
        centres[:, 0] = centres[:, 0].clip(half := self.halves[i, 0] + 2, self.size[0] - half)
        # Labels that hugged a spot of many points would wall in the leaders of the rest.
        sharing = np.sum((np.abs(self.anchors[self.chief] - self.anchors[i]) < 2).all(axis=1))
        nearest = min(3 * sharing, 60, self.reaches[i] / 2) if sharing > 4 else 0
        first = len(_ANGLES) * int(np.searchsorted(_GAPS, nearest))
        return centres[first:], _COSTS[:gaps].ravel()[first:]

    def _confusion(self, i: int, places: _Places, rivals: Matrix) -> Vector:
        """What each place would cost in lines crossed and in doubt over whose label it is."""
        half, (centres, _, starts, ends, led) = self.halves[i], places
        rivals = rivals[np.hypot(*(rivals[:, :2] - self.anchors[i]).T) > 0.5]
        apart = _distances(centres, half, rivals)
        costs = np.where(led, 1.5, 3.5) * np.clip(6 + rivals[:, 2] - apart, 0, 8).max(1, initial=0)
        costs += 5 * np.sqrt(self._clutter_under(centres, half))
        own = _distances(centres, half, self.anchors[i : i + 1])[:, 0]
        plain = (own + _NEARER <= apart.min(axis=1, initial=np.inf)) & (not self.wanted[i].led)
        if led.any():
            costs += 12 * led * _cuts(starts, ends, rivals[:, :2], np.array([3, 3])).sum(axis=1)
        return np.where((led | plain) & (own >= self.radii[i]), costs, np.inf)

    def _summed(self, points: Matrix) -> Any:
        """A summed-area table, which counts the points under any box in four look-ups."""
        counts = np.zeros((int(self.size[0]) + 2, int(self.size[1]) + 2), dtype=np.int32)
        cells = points[((points >= 0) & (points <= self.size)).all(axis=1)].astype(int) + 1
        np.add.at(counts, tuple(cells.T), 1)
        return counts.cumsum(axis=0, out=counts).cumsum(axis=1, out=counts)

    def _clutter_under(self, centres: Matrix, half: Vector) -> Vector:
        (left, top), (right, bottom) = (
            (centres - half).astype(int).T,
            (centres + half).astype(int).T,
        )
        sums = self.clutter
        return np.asarray(
            sums[right + 1, bottom + 1]
            - sums[left, bottom + 1]
            - sums[right + 1, top]
            + sums[left, top]
        )


def _leaders(anchor: Anchor, half: Vector, centres: Matrix) -> tuple[Matrix, Matrix, Any]:
    """The start and the end of the line to a label at each centre, and whether it needs one."""
    ends = np.minimum(np.maximum(anchor.at, centres - half), centres + half)
    lengths = np.hypot(*(ends - anchor.at).T)
    starts = anchor.at + (ends - anchor.at) * (anchor.radius / np.maximum(lengths, 1))[:, None]
    return starts, ends, lengths > anchor.radius + 5


def _on_side(offsets: Matrix, side: tuple[float, float]) -> Any:
    """Whether each offset is within about 45° of a direction."""
    return offsets @ side >= 0.7 * np.hypot(*offsets.T) * np.hypot(*side)


def _within(these: Matrix, those: Matrix, reach: Matrix) -> Any:
    across = np.abs(these[:, :1] - those[:, 0]) < reach[:, 0]
    return across & (np.abs(these[:, 1:] - those[:, 1]) < reach[:, 1])


def _distances(centres: Matrix, half: Vector, points: Matrix) -> Matrix:
    """From each box to each point."""
    across = np.maximum(np.abs(centres[:, :1] - points[:, 0]) - half[0], 0)
    down = np.maximum(np.abs(centres[:, 1:] - points[:, 1]) - half[1], 0)
    return np.asarray(np.sqrt(across**2 + down**2))


def _cuts(starts: Matrix, ends: Matrix, centres: Matrix, halves: Matrix) -> Any:
    """Whether each segment passes through each box: no axis, nor its own normal, parts them."""
    middle, (dx, dy) = (starts + ends) / 2, ((ends - starts) / 2).T[:, :, None]
    across, down = centres[:, 0] - middle[:, :1], centres[:, 1] - middle[:, 1:]
    wide, high = halves.T
    return (
        (np.abs(across) < wide + np.abs(dx))
        & (np.abs(down) < high + np.abs(dy))
        & (np.abs(across * dy - down * dx) < wide * np.abs(dy) + high * np.abs(dx))
    )


def _crosses(starts: Matrix, ends: Matrix, other_starts: Matrix, other_ends: Matrix) -> Any:
    def straddles(a: Matrix, b: Matrix, c: Matrix, d: Matrix) -> Any:
        normal = (b - a)[:, ::-1] * (1, -1)
        level = np.sum(normal * a, axis=1, keepdims=True)
        return (normal @ c.T - level) * (normal @ d.T - level) < 0

    first = straddles(starts, ends, other_starts, other_ends)
    return first & straddles(other_starts, other_ends, starts, ends).T
