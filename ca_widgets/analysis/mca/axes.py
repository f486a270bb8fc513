"""The four ways to get dimensions out of a Burt matrix."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ca_widgets.analysis.core import cos2
from ca_widgets.analysis.dimensions import JOINT_DIMENSIONS, how_many
from ca_widgets.analysis.inference.pairs import Pairs
from ca_widgets.analysis.inference.results import Association
from ca_widgets.analysis.solver import (
    LEAST_SINGULAR,
    Centred,
    Solution,
    decompose,
    oriented,
    standardised_residuals,
)
from ca_widgets.errors import InputError, warn
from ca_widgets.survey.burt import MOST_DENSE
from ca_widgets.survey.coded import Survey, labels_of
from ca_widgets.survey.variables import offsets
from ca_widgets.tables.progress import progress
from ca_widgets.tables.table import Matrix, Positions, Table, Vector

#: Joint analysis has settled when no standardised residual changes by more than this in a round.
_SETTLED = 1e-12
MOST_ROUNDS = 2000


@dataclass(frozen=True, eq=False)
class Burt:
    """The Burt table of the active categories. Its singular values are the indicator's λ."""

    table: Table
    #: Where each variable's categories start, and where the last ones end.
    starts: Positions
    most_dimensions: int

    @classmethod
    def of(cls, survey: Survey) -> "Burt":
        labels, active = labels_of(survey.active), np.flatnonzero(~survey.passive)
        table = Table(survey.active_burt, labels, labels).subset(active, active)
        # Many variables of few levels fill the table, which is then smaller and faster dense.
        dense = len(active) <= MOST_DENSE or table.stored.size > 2 / 3 * len(active) ** 2
        values = table.block() if dense else table.values
        all_starts = offsets(survey.active)
        starts = np.searchsorted(active, all_starts)
        if np.count_nonzero(np.diff(starts)) < 2:
            raise InputError(
                "Fewer than two variables have a category that is not passive. Make fewer "
                "categories passive, or give a lower rare."
            )
        # A variable's categories sum to 1, which costs a dimension, unless some are passive.
        most = len(active) - int(np.sum(np.diff(starts) == np.diff(all_starts)))
        return cls(replace(table, values=values, columns=table.rows), starts, most)

    @property
    def variables(self) -> int:
        return len(self.starts) - 1

    @cached_property
    def mass(self) -> Vector:
        return self.table.row_sums / self.table.total

    @cached_property
    def residuals(self) -> Centred:
        return standardised_residuals(self.table)

    @cached_property
    def inertias(self) -> Vector:
        """Of each category's row; they sum to Σλ²."""
        return self.residuals.row_squares()

    @cached_property
    def between(self) -> Matrix:
        """The standardised residuals with each variable's own block set to zero."""
        return np.where(self.within, 0, self.residuals.dense())

    @cached_property
    def within(self) -> Matrix:
        """Which cells pair two categories of one variable."""
        variable = np.repeat(np.arange(self.variables), np.diff(self.starts))
        return np.asarray(variable[:, None] == variable)

    @cached_property
    def adjusted_distances(self) -> Vector:
        """Each category's squared distance, counting only its tables with other variables."""
        q = self.variables
        if self.table.shape[0] <= MOST_DENSE:
            # Equal to the formula below, which cancels when the variables are nearly independent.
            inertias = np.sum(self.between**2, axis=1)
        else:
            # Each category's inertia, less that of its own variable's block, in closed form.
            share = q * self.mass
            own = np.repeat([part.sum() for part in self._by_variable(share)], np.diff(self.starts))
            inertias = np.maximum(self.inertias - (1 - 2 * share + share * own) / q**2, 0)
        return np.asarray(q / (q - 1) * inertias / self.mass)

    @property
    def adjusted_total(self) -> float:
        """Greenacre's total: the mean inertia of the two-way tables between variables."""
        return float(self.mass @ self.adjusted_distances)

    def _by_variable(self, values: Vector) -> list[Vector]:
        return np.split(values, self.starts[1:-1])

    def association(self, size: float, exact: bool) -> Association:
        """What a result that was pickled by 0.2.0 calls. See `survey_association`."""
        owners = np.repeat(np.arange(self.variables), np.diff(self.starts))
        variables, owners = np.unique(owners, return_inverse=True)
        counts: Any = self.table.values * (size * self.variables**2 / self.table.total)
        test = Pairs(counts, owners, variables).association()
        return test if exact else replace(test, approximate=True)

    def adjusted_cos2(self, axes: "Axes") -> Matrix:
        """The cos² of the adjusted analysis, whose axes the indicator and Burt analyses share."""
        q = self.variables
        singular = q / (q - 1) * np.maximum(axes.variance - 1 / q, 0)
        return cos2(axes.standard * singular, self.adjusted_distances)

    def adjusted(self, eigenvalues: Vector) -> Vector:
        """Adjusted singular values, for those of the indicator's eigenvalues above 1/Q."""
        q = self.variables
        return q / (q - 1) * (eigenvalues[eigenvalues > 1 / q + LEAST_SINGULAR] - 1 / q)

    def benzecri_total(self, leading: Vector) -> float | None:
        """The sum of all adjusted eigenvalues; `None` if there are too many to find."""
        if len(self.adjusted(leading)) == len(leading):
            if self.table.shape[0] > MOST_DENSE:
                return None
            leading = np.asarray(np.linalg.eigvalsh(self.residuals.dense()), dtype=np.float64)
        return float(np.sum(self.adjusted(leading) ** 2))


@dataclass(frozen=True, eq=False)
class Axes:
    """One method's dimensions."""

    singular: Vector
    #: The categories' standard coordinates.
    standard: Matrix
    total_inertia: float
    #: The variance of the individuals on each dimension: the indicator's λ, except if joint.
    variance: Vector
    #: For joint analysis, the share of the inertia between variables that the map explains.
    off_diagonal: float | None = None

    def vertices(self, survey: Survey) -> Matrix:
        """The standard coordinates of the active variables' categories, passive ones included.

        They are centred, so that a record lies at the mean of those of its answers.
        """
        vertices = np.zeros((len(survey.passive), self.standard.shape[1]))
        vertices[~survey.passive] = self.standard
        return np.asarray(vertices - survey.shares @ vertices / len(survey.active))


def axes_of(burt: Burt, method: str, dimensions: int | None) -> Axes:
    if method in ("adjusted", "joint") and burt.table.margins:
        raise InputError(
            f"The {method} analysis is not defined with passive categories. Use "
            "method='indicator', whose inertia gives Benzécri's percentages, or 'burt'."
        )
    if method == "joint":
        _require_few(burt)
        dimensions = JOINT_DIMENSIONS if dimensions is None else dimensions
    solution = decompose(burt.residuals, how_many(dimensions, burt.most_dimensions))
    variance, standard = solution.singular, solution.right / np.sqrt(burt.mass)[:, None]
    if method == "indicator":
        share = float(burt.mass.sum()) if burt.table.margins else 1
        total = (len(burt.mass) - burt.variables * share) / burt.variables
        return Axes(np.sqrt(variance), standard, total, variance)
    if method == "burt":
        return Axes(variance, standard, float(burt.inertias.sum()), variance)
    singular = burt.adjusted(variance)
    if (kept := len(singular)) == 0:
        raise InputError(
            f"Every two variables are independent, so the {method} analysis has nothing to map. "
            "Check that the records are observed ones, and not a balanced design."
        )
    if method == "adjusted":
        return Axes(singular, standard[:, :kept], burt.adjusted_total, variance[:kept])
    return _joint(burt, singular, solution.right[:, :kept])


def _require_few(burt: Burt) -> None:
    if burt.table.shape[0] > MOST_DENSE:
        raise InputError(
            f"Joint analysis takes at most {MOST_DENSE:,} categories, and there are "
            f"{burt.table.shape[0]:,}. Merge rare levels, or use method='adjusted'."
        )


def _joint(burt: Burt, values: Vector, vectors: Matrix) -> Axes:
    """Refill the diagonal blocks from the map until they settle, starting from the adjusted one."""
    from scipy.linalg import eigh

    size, kept = vectors.shape
    refilled = burt.between
    with progress("Refilling the diagonal blocks") as advance:
        for _ in range(MOST_ROUNDS):
            previous = refilled
            refilled = np.where(burt.within, vectors * values @ vectors.T, burt.between)
            # The largest eigenvalues, not singular values: this matrix has negative ones too.
            values, vectors = eigh(refilled, subset_by_index=(size - kept, size - 1))
            if (change := np.abs(refilled - previous).max()) <= _SETTLED:
                break
            advance(1)
        else:
            warn(
                f"The joint analysis had not settled after {MOST_ROUNDS:,} rounds (the last "
                f"changed it by {change:.1g}), so its figures depend on where it stopped. Use "
                "fewer dimensions, or method='adjusted'."
            )
    missed = np.where(burt.within, 0, burt.between - vectors * values @ vectors.T)
    positive = np.flatnonzero(values > LEAST_SINGULAR)[::-1]
    solution = oriented(Solution(values[positive], vectors[:, positive], vectors[:, positive]))
    return Axes(
        solution.singular,
        solution.right / np.sqrt(burt.mass)[:, None],
        float(np.sum(refilled**2)),
        np.sum(solution.right * (burt.residuals @ solution.right), axis=0),
        1 - float(np.sum(missed**2) / np.sum(burt.between**2)),
    )
