"""What each constraint and each axis adds to a canonical analysis, and its adjusted R²."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from ca_widgets.analysis.cca.constraints import beyond
from ca_widgets.analysis.cca.permutations import Hypothesis, pseudo_f, residual_dof
from ca_widgets.analysis.dimensions import dimension_index
from ca_widgets.analysis.inference.simulation import Seed, generator_of
from ca_widgets.analysis.solver import Centred
from ca_widgets.errors import InputError, whole_number
from ca_widgets.tables.table import Matrix

By: TypeAlias = Literal["terms", "margin", "axis"]


@dataclass(frozen=True, eq=False)
class Model:
    """A table's standardised residuals, and the variables on which they were regressed."""

    residuals: Centred
    total: float
    #: Orthonormal columns: for the mean and the conditions, and for what the constraints add.
    held: Matrix
    basis: Matrix
    #: By constraint, its columns.
    terms: Mapping[Hashable, Matrix]
    #: The kept dimensions, as orthonormal columns within `basis`.
    axes: Matrix

    def inertia(self, basis: Matrix) -> float:
        """What some orthonormal columns explain."""
        return float(np.sum((self.residuals.T @ basis) ** 2)) if basis.size else 0.0

    def term_tests(self, by: By, permutations: int, seed: Seed) -> pd.DataFrame:
        if not isinstance(by, str) or by not in ("terms", "margin", "axis"):
            raise InputError(f"by must be 'terms', 'margin' or 'axis'; got {by!r}.")
        permutations, random = whole_number("permutations", permutations, 1), generator_of(seed)
        left_dof = residual_dof(self.held, self.basis)
        left = self.total - self.inertia(self.held[:, 1:]) - self.inertia(self.basis)
        lines = []
        for hypothesis, own in self._axes() if by == "axis" else self._terms(by):
            inertia, dof = self.inertia(own), own.shape[1]
            if dof:
                statistic = pseudo_f(inertia, left, (dof, left_dof), self.total)
                lines.append((inertia, dof, statistic, hypothesis.p_value(permutations, random)))
            else:  # The other constraints tell all that this one does.
                lines.append((0.0, 0, np.nan, np.nan))
        names = pd.Index(list(self.terms), name="constraint", tupleize_cols=False)
        index = dimension_index(len(lines)) if by == "axis" else names
        frame = pd.DataFrame(lines, index, ["inertia", "degrees of freedom", "pseudo-F", "p-value"])
        if by == "axis":
            # An axis's test assumes that those before it are real.
            frame["p-value"] = frame["p-value"].cummax()
        return frame

    def _terms(self, by: By) -> Iterator[tuple[Hypothesis, Matrix]]:
        """Each constraint, after those before it or after all the others."""
        terms = list(self.terms.values())
        for position, columns in enumerate(terms):
            others = terms[:position] + (terms[position + 1 :] if by == "margin" else [])
            held = np.hstack([self.held, beyond(self.held, np.hstack([columns[:, :0], *others]))])
            own = beyond(held, columns)
            yield Hypothesis(self.residuals, held, own), own

    def _axes(self) -> Iterator[tuple[Hypothesis, Matrix]]:
        """Each axis is the best that the constraints can make after the earlier axes."""
        for position in range(self.axes.shape[1]):
            held = np.hstack([self.held, self.axes[:, :position]])
            rest = Hypothesis(self.residuals, held, beyond(held, self.basis), first_axis=True)
            yield rest, self.axes[:, [position]]

    def adjusted_r2(self) -> float:
        """With conditions: that of all the variables together, less that of the conditions."""
        conditions = self.held[:, 1:]
        residual_dof(self.held, self.basis)
        return self._adjusted(np.hstack([conditions, self.basis])) - self._adjusted(conditions)

    def _adjusted(self, basis: Matrix) -> float:
        if not basis.size:
            return 0.0
        by_chance = Hypothesis(self.residuals, self.held[:, :1], basis).mean_inertia(999)
        return 1 - (self.total - self.inertia(basis)) / (self.total - by_chance)
