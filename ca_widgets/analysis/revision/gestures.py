"""The steps of a revision: gestures, and the same as users see them, one move for each point."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from ca_widgets.analysis.core import ONE, Side
from ca_widgets.errors import quote


@dataclass(frozen=True)
class Gesture:
    """Points of one set that were moved at once, so that the other set was solved once."""

    side: Side
    #: By each point's label, its new principal coordinates, by dimension.
    places: Mapping[Hashable, Mapping[int, float]] = field(hash=False)


@dataclass(frozen=True)
class Move:
    """One point put in a new place."""

    side: Literal["row", "column"]
    label: Hashable
    _to: tuple[tuple[int, float], ...]
    #: Made at once with the move before it.
    together: bool = False

    @property
    def to(self) -> dict[int, float]:
        """The new principal coordinates, by dimension."""
        return dict(self._to)

    def __repr__(self) -> str:
        return f"Move({self.side} {quote(self.label)} to {self.to})"


def side_of(move: Move) -> Side:
    return "rows" if move.side == "row" else "columns"


def as_moves(gestures: Iterable[Gesture]) -> tuple[Move, ...]:
    """One move for each point of each gesture."""
    return tuple(
        Move(ONE[gesture.side], label, tuple(to.items()), together=number > 0)
        for gesture in gestures
        for number, (label, to) in enumerate(gesture.places.items())
    )


def as_gestures(moves: Iterable[Move]) -> tuple[Gesture, ...]:
    """The gestures behind a list of moves, such as a saved file or an earlier pickle holds."""
    groups: list[list[Move]] = []
    for move in moves:
        if move.together and groups:
            groups[-1].append(move)
        else:
            groups.append([move])
    return tuple(
        Gesture(side_of(group[0]), {move.label: move.to for move in group}) for group in groups
    )
