"""The permutation test of a canonical analysis's constraints."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ca_widgets.analysis.inference.results import Association
from ca_widgets.analysis.inference.shuffles import blocks_of, noise_of, shuffled_within, studentised
from ca_widgets.analysis.inference.simulation import Seed, generator_of
from ca_widgets.analysis.solver import Centred
from ca_widgets.errors import UndefinedError, whole_number
from ca_widgets.tables.progress import slices
from ca_widgets.tables.table import Matrix, Positions, Table, Vector

#: A report runs the test only if one permutation takes fewer multiplications than this.
_MOST_MULTIPLICATIONS = 2e6
_NO_FREEDOM = (
    "The constraints fit every site exactly, which leaves nothing to test them against. "
    "Use fewer constraints."
)


@dataclass(frozen=True)
class PermutationTest:
    """Whether the constraints explain more than they would if shuffled among like sites."""

    pseudo_f: float
    #: Of the constraints, and of the residual.
    dof: tuple[int, int]
    p_value: float
    permutations: int


def why_no_quick_test(table: Table, rank: int) -> str | None:
    """The reason why a report should not run tests unasked. `rank` counts the conditions too."""
    sites = table.shape[0]
    if (table.stored.size + 10 * rank * sites) * rank > _MOST_MULTIPLICATIONS:
        return "This table is too large for a quick test. Run permutation_test()."
    return _NO_FREEDOM if rank == sites - 1 else None


def association_of(test: PermutationTest) -> Association:
    name = f"Pseudo-F, against {test.permutations:,} shuffles among sites of similar totals"
    figures = test.pseudo_f, test.dof[0], test.p_value
    return Association("constraints and species", *figures, approximate=False, test=name)


def frame_of_test(test: PermutationTest) -> pd.DataFrame:
    figures = {
        "pseudo-F": test.pseudo_f,
        "dof": test.dof[0],
        "residual dof": test.dof[1],
        "permutations": test.permutations,
        "p-value": test.p_value,
    }
    return pd.DataFrame(figures, index=["constraints"])


def residual_dof(held: Matrix, basis: Matrix) -> int:
    if (dof := len(basis) - held.shape[1] - basis.shape[1]) < 1:
        raise UndefinedError(_NO_FREEDOM)
    return int(dof)


def pseudo_f(explained: float, left: float, dof: tuple[int, int], total: float) -> float:
    return (explained / dof[0]) / (left / dof[1]) if left > 1e-14 * total else np.inf


def permutation_test(
    residuals: Centred,
    basis: Matrix,
    constrained: float,
    total: float,
    permutations: int,
    seed: Seed,
    held: Matrix | None = None,
) -> PermutationTest:
    """`held` is as in `Hypothesis`; by default there are no conditions."""
    permutations, random = whole_number("permutations", permutations, 1), generator_of(seed)
    held = residuals.left_centre[:, None] if held is None else held
    dof = basis.shape[1], residual_dof(held, basis)
    left = total - constrained - float(np.sum((residuals.T @ held) ** 2))
    p_value = Hypothesis(residuals, held, basis).p_value(permutations, random)
    return PermutationTest(pseudo_f(constrained, left, dof, total), dof, p_value, permutations)


@dataclass(frozen=True, eq=False)
class Hypothesis:
    """That some variables explain nothing of the table beyond what others do.

    What is shuffled is the part of the tested variables that the held ones leave. The table and
    the masses stay with their sites.
    """

    residuals: Centred
    #: Orthonormal columns: the root of the masses, and then the variables that are held.
    held: Matrix
    #: Orthonormal columns for what the tested variables add.
    tested: Matrix
    #: Judge by the pseudo-F of the first axis that they give, and not by that of all.
    first_axis: bool = False

    def p_value(self, permutations: int, random: np.random.Generator) -> float:
        squares = self._squares_left()
        # A site that is alone in a level is fitted exactly, and has no noise left.
        noise = noise_of(squares, np.minimum(np.sum(self.held**2, axis=1), 0.999))

        def ratios(bases: Matrix) -> Vector:
            explained = self._explained(bases)
            inertias = np.einsum("ijk,ijk->i", explained, explained)
            if self.first_axis:
                first = np.linalg.eigvalsh(explained @ explained.transpose(0, 2, 1))[:, -1]
                inertias = first / np.maximum(squares.sum() - inertias, 1e-14 * squares.sum())
            return studentised(inertias, np.sum(bases**2, axis=2), noise)

        observed = ratios(self.tested[None]) * (1 - 1e-10)
        shuffles = self._shuffled(blocks_of(self.held[:, 0] ** 2), permutations, random)
        extreme = sum(int(np.sum(ratios(bases) >= observed)) for bases in shuffles)
        return (extreme + 1) / (permutations + 1)

    def mean_inertia(self, permutations: int) -> float:
        """What the variables would explain by chance, if dealt freely among the sites."""
        one_block = np.zeros(len(self.held), dtype=np.intp)
        shuffles = self._shuffled(one_block, permutations, generator_of(0))
        return sum(float(np.sum(self._explained(bases) ** 2)) for bases in shuffles) / permutations

    def _shuffled(
        self, blocks: Positions, count: int, random: np.random.Generator
    ) -> Iterator[Matrix]:
        """Batches of shuffles × sites × columns, each shuffle orthonormal and beyond `held`."""
        root = self.held[:, :1]
        unweighted = self.tested / root
        size = 2**18 // (self.tested.shape[1] * max(self.residuals.shape))
        for batch in slices(count, size, "Permuting sites"):
            shuffled = root * unweighted[shuffled_within(blocks, batch.stop - batch.start, random)]
            shuffled -= self.held @ (self.held.T @ shuffled)
            yield np.linalg.qr(shuffled).Q

    def _explained(self, bases: Matrix) -> Matrix:
        """Shuffles × columns × species: the residuals, projected on each column."""
        count, sites, rank = bases.shape
        side_by_side = bases.transpose(1, 0, 2).reshape(sites, -1)
        return (self.residuals.T @ side_by_side).T.reshape(count, rank, -1)

    def _squares_left(self) -> Vector:
        """The inertia that the held variables leave at each site."""
        squares, variables = self.residuals.row_squares(), self.held[:, 1:]
        if variables.size:
            explained = self.residuals.T @ variables
            shared = variables @ (explained.T @ explained) - 2 * (self.residuals @ explained)
            squares = np.maximum(squares + np.sum(variables * shared, axis=1), 0)
        return squares
