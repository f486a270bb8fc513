"""The revision as its users see it: labelled, checked and immutable."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import ONE, OTHER, Core, Side
from ca_widgets.analysis.dimensions import (
    Dims,
    by_dimension,
    checked_place,
    dimension_index,
    positions,
)
from ca_widgets.analysis.planes import on_plane
from ca_widgets.analysis.points import html_table
from ca_widgets.analysis.projection import find, locate
from ca_widgets.analysis.residuals import Fitted, fitted
from ca_widgets.analysis.result import Analysis, with_trivial
from ca_widgets.analysis.revision.algebra import (
    following_map,
    inertia_missed,
    passive_correction,
    revised_singular,
    unmoved,
)
from ca_widgets.analysis.revision.gestures import Gesture, Move, as_gestures, as_moves
from ca_widgets.analysis.scalings import scaled
from ca_widgets.errors import InputError, no_attribute, quote, quote_all
from ca_widgets.tables.matching import distinct
from ca_widgets.tables.table import Matrix

#: What people try first, and the call that does it here.
_GUESSES = {
    "plot": "caw.plot.map(revision)",
    "summary": "caw.report(revision)",
    **dict.fromkeys(("rows", "columns"), "rows, columns = revision.coordinates()"),
}


@dataclass(frozen=True, repr=False)
class Revision:
    """An analysis after some moves. Start one with `revise`; each move returns a new one."""

    analysis: Analysis
    weighted: bool = False
    _gestures: tuple[Gesture, ...] = ()
    #: Both sets after the gestures, in the form of algebra.py. Empty before the first.
    _moved: Mapping[Side, Matrix] = field(default_factory=dict, compare=False)
    #: For each set, the linear map by which it was last solved.
    _maps: Mapping[Side, Matrix] = field(default_factory=dict, compare=False)

    @cached_property
    def moves(self) -> tuple[Move, ...]:
        """Every move so far, in order."""
        return as_moves(self._gestures)

    def move_row(self, label: Hashable, to: Mapping[int, float]) -> "Revision":
        """Put a row at these principal coordinates, by dimension, and re-solve the columns."""
        return self._after("rows", [(label, to)])

    def move_column(self, label: Hashable, to: Mapping[int, float]) -> "Revision":
        """Put a column at these principal coordinates, by dimension, and re-solve the rows."""
        return self._after("columns", [(label, to)])

    def move_rows(self, places: Mapping[Any, Mapping[int, float]]) -> "Revision":
        """Move several rows at once, as `{label: to, …}`."""
        return self._after("rows", _pairs(places, "rows"))

    def move_columns(self, places: Mapping[Any, Mapping[int, float]]) -> "Revision":
        """Move several columns at once, as `{label: to, …}`."""
        return self._after("columns", _pairs(places, "columns"))

    @property
    def inertias(self) -> pd.Series:
        """ViSta's revised inertias. They can rise or fall; `explained` gives a move's price."""
        singular = self.analysis._core.singular
        if self._gestures:
            side = self._gestures[-1].side
            singular = revised_singular(self.analysis._core, side, self._moved[side])
        return pd.Series(singular**2, index=dimension_index(len(singular)), name="inertia")

    def coordinates(
        self, scaling: str = "symmetric", *, plane: Any = None
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The revised rows and columns in one of the six scalings, and on a `plane` if given."""
        rows, columns = self._active("rows", scaling), self._active("columns", scaling)
        return on_plane(rows, plane), on_plane(columns, plane)

    def supplementary_coordinates(
        self, scaling: str = "symmetric", *, plane: Any = None
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The supplementary rows and columns, each where an active twin would go."""
        rows = self._supplementary("rows", scaling)
        return on_plane(rows, plane), on_plane(self._supplementary("columns", scaling), plane)

    def residuals(self, dims: Dims = None) -> pd.DataFrame:
        """What the revised map leaves of each cell's proportion, by default on two dimensions."""
        return self._fitted(dims).to_frame()

    def explained(self, dims: Dims = None) -> float:
        """Share of the inertia that the revised map reproduces, by default on two dimensions.

        It never exceeds the share of as many leading dimensions, and a bad map makes it negative.
        """
        core = self.analysis._core
        chosen = positions(dims, len(core.singular))
        if not self._gestures:
            return float(np.sum(core.singular[chosen] ** 2) / core.total_inertia)
        side = self._gestures[-1].side
        missed = inertia_missed(core, self._moved, chosen)
        missed += passive_correction(core, side, self._moved[side], self._maps[OTHER[side]], chosen)
        return float((np.sum(core.singular**2) - missed) / core.total_inertia)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            return no_attribute(self, name, _GUESSES)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_gestures" not in state:  # Releases 0.1 and 0.2 pickled a list of moves.
            revision = Revision(state["analysis"], state["weighted"])
            for gesture in as_gestures(state["moves"]):
                revision = revision._after(gesture.side, list(gesture.places.items()))
            state = vars(revision)
        vars(self).update(state)

    def _state(self, side: Side) -> Matrix:
        return self._moved[side] if self._gestures else unmoved(self.analysis._core, side)

    def _fitted(self, dims: Dims) -> Fitted:
        core = self.analysis._core
        chosen = positions(dims, len(core.singular))
        return fitted(core, self._state("rows"), self._state("columns"), chosen)

    def _active(self, side: Side, scaling: str) -> pd.DataFrame:
        point_set = self.analysis._core.point_set(side)
        standard = self._moved[side][:, 1:] if self._gestures else point_set.standard
        coordinates = scaled(standard, side, scaling, point_set, point_set.weight)
        return by_dimension(coordinates, point_set.labels, copy=False)

    def _supplementary(self, side: Side, scaling: str) -> pd.DataFrame:
        core = self.analysis._core
        if side not in core.supplements:
            return by_dimension(np.empty((0, len(core.singular))), pd.Index([]))
        point_set, points = core.point_set(side), core.supplements[side]
        standard = points.principal / point_set.scale
        if side in self._maps:
            standard = with_trivial(standard) @ self._maps[side][:, 1:]
        coordinates = scaled(standard, side, scaling, point_set, points.mass)
        return by_dimension(coordinates, points.labels)

    def _after(self, side: Side, places: list[tuple[Hashable, Mapping[int, float]]]) -> "Revision":
        """The revision after one more gesture."""
        core = self.analysis._core
        if core.immovable:
            raise InputError(core.immovable)
        if not places:
            return self
        held = self._state(side).copy()
        labels = distinct(core.point_set(side).labels)
        checked: dict[Hashable, dict[int, float]] = {}
        for label, to in places:
            point = _movable(core, side, labels, label)
            place = checked_place(to, len(core.singular), f"{ONE[side]} {quote(label)}")
            for dim, value in place:
                held[point, dim] = value / float(core.singular[dim - 1])
            # The label as the analysis has it: 1960.0 also finds the column 1960.
            own_label = labels[point : point + 1].tolist()[0]
            checked[own_label] = checked.get(own_label, {}) | dict(place)
        linear_map = following_map(core, side, held, self.weighted)
        if linear_map is None:
            raise InputError(
                f"With {ONE[side]} {quote_all(label for label, _ in places)} there, the {side} "
                f"collapse into fewer dimensions and no {OTHER[side]} can be solved from them. "
                "Choose another place."
            )
        return replace(
            self,
            _gestures=(*self._gestures, Gesture(side, checked)),
            _moved={side: held, OTHER[side]: unmoved(core, OTHER[side]) @ linear_map},
            _maps={**self._maps, OTHER[side]: linear_map},
        )

    def _summary(self) -> tuple[str, pd.DataFrame]:
        moved = "; ".join(f"{move.side} {quote(move.label)}" for move in self.moves[-5:])
        earlier = f", after {len(self.moves) - 5} earlier moves" if len(self.moves) > 5 else ""
        text = (
            f"{'Weighted revision' if self.weighted else 'Revision'}: "
            f"moved {moved or 'nothing'}{earlier}. The map explains {self.explained():.1%} of "
            f"the inertia; the optimum is {Revision(self.analysis).explained():.1%}."
        )
        return text, pd.DataFrame({"inertia": self.analysis.eigenvalues, "revised": self.inertias})

    def __repr__(self) -> str:
        text, inertias = self._summary()
        return f"{text}\n{inertias.to_string()}"

    def _repr_html_(self) -> str:
        text, inertias = self._summary()
        return f'<p class="tex2jax_ignore mathjax_ignore">{escape(text)}</p>{html_table(inertias)}'


def revise(result: Analysis, weighted: bool = False) -> Revision:
    """Start a revision, with nothing moved. `weighted` gives heavy points more say in each solve.

    >>> import ca_widgets as caw
    >>> revision = caw.revise(caw.ca(caw.datasets.doctorates()))
    >>> round(revision.move_row("Anthropology", {1: -0.15, 2: 0.1}).explained(), 3)
    0.933
    """
    if not isinstance(result, Analysis):
        raise InputError(
            f"revise needs an analysis, not a {type(result).__name__}. Use revise(ca(table))."
        )
    if result._core.immovable:
        raise InputError(result._core.immovable)
    return Revision(result, bool(weighted))


def _pairs(places: Any, side: Side) -> list[tuple[Hashable, Mapping[int, float]]]:
    if isinstance(places, pd.DataFrame):
        return [(label, dict(to)) for label, to in places.iterrows()]
    if not isinstance(places, Mapping):
        raise InputError(f"Give the {side} by label, such as {{'a': {{1: 0.1}}, 'b': {{1: 0.2}}}}.")
    return list(places.items())


def _movable(core: Core, side: Side, labels: pd.Index, label: Hashable) -> int:
    placed = core.supplements.get(side)
    if placed and (at := find(distinct(placed.labels), label)) is not None:
        role = "passive" if at < placed.passive else "supplementary"
        raise InputError(
            f"The {ONE[side]} {quote(label)} is {role}, so it only follows. "
            "Make it active to move it."
        )
    return locate(labels, label, ONE[side])
