"""The counts of a survey with thousands of supplementary categories, made as they are needed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ca_widgets.survey.burt import burt_of, indicator
from ca_widgets.survey.variables import Codes, Variable, offsets
from ca_widgets.tables.table import Matrix, Positions, Values, Vector

#: More rows than this are taken from the whole matrix.
_MOST_ROWS = 200


@dataclass(frozen=True, eq=False)
class WideCounts:
    """It answers as `Counts` does. A map needs only the active variables' block of the Burt matrix,
    and the rest takes several times as long to count."""

    variables: Sequence[Variable]
    #: So many of them, the first, are active.
    active: int
    codes: Sequence[Codes]
    weights: Vector | None
    sums: Matrix
    squares: Vector

    @cached_property
    def burt(self) -> Values:
        return burt_of(self.variables, self.codes, self.weights)

    @cached_property
    def _active_burt(self) -> Values:
        return burt_of(self.variables[: self.active], self.codes[: self.active], self.weights)

    @cached_property
    def _marks(self) -> Any:
        return indicator(self.codes, offsets(self.variables))

    @cached_property
    def _weighted_marks(self) -> Any:
        if self.weights is None:
            return self._marks
        return indicator(self.codes, offsets(self.variables), self.weights)

    def diagonal(self) -> Vector:
        return np.asarray(self._weighted_marks.sum(axis=0))

    def leading(self, size: int) -> Any:
        burt: Any = self._active_burt if size <= self._active_burt.shape[0] else self.burt
        return burt if size == burt.shape[0] else burt[:size, :size]

    def rows(self, categories: Positions) -> Any:
        if len(categories) > _MOST_ROWS:
            burt: Any = self.burt
            return burt[categories]
        return (self._marks[:, categories].T.tocsr() @ self._weighted_marks).toarray()

    def times(self, values: Matrix) -> Matrix:
        padded = np.pad(values, ((0, self._marks.shape[1] - len(values)), (0, 0)))
        return np.asarray(self._weighted_marks.T @ (self._marks @ padded))

    def fills_over(self, cells: int) -> bool:
        """Every category occurs with some category of each variable, which is often enough."""
        if self._marks.shape[1] * len(self.variables) > cells:
            return True
        burt: Any = self.burt
        return bool((burt != 0).sum() > cells)
