"""The permutation test of a canonical analysis's constraints."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ca_widgets.analysis.inference.results import Association
from ca_widgets.analysis.inference.shuffles import blocks_of, noise_of, shuffled_within, studentised
from ca_widgets.analysis.inference.simulation import Seed, generator_of
from ca_widgets.analysis.solver import Centred
from ca_widgets.errors import UndefinedError, whole_number
from ca_widgets.tables.progress import slices
from ca_widgets.tables.table import Matrix, Table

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
    """The reason why a report should not run the test unasked, if there is one."""
    sites = table.shape[0]
    if (table.stored.size + 10 * rank * sites) * rank > _MOST_MULTIPLICATIONS:
        return "This table is too large for a quick test. Run permutation_test()."
    return _NO_FREEDOM if rank == sites - 1 else None


def association_of(test: PermutationTest) -> Association:
    return Association("constraints and species", test.pseudo_f, test.dof[0], test.p_value, False)


def frame_of_test(test: PermutationTest) -> pd.DataFrame:
    figures = {
        "pseudo-F": test.pseudo_f,
        "dof": test.dof[0],
        "residual dof": test.dof[1],
        "permutations": test.permutations,
        "p-value": test.p_value,
    }
    return pd.DataFrame(figures, index=["constraints"])


def permutation_test(
    residuals: Centred,
    basis: Matrix,
    constrained: float,
    total: float,
    permutations: int,
    seed: Seed,
) -> PermutationTest:
    permutations = whole_number("permutations", permutations, 1)
    random = generator_of(seed)
    sites, rank = basis.shape
    if rank == sites - 1:
        raise UndefinedError(_NO_FREEDOM)
    root = residuals.left_centre[:, None]
    unweighted = basis / root
    mass = residuals.left_centre**2
    blocks, noise = blocks_of(mass), noise_of(residuals.row_squares(), mass)
    observed = studentised(np.array([constrained]), np.sum(basis**2, axis=1)[None], noise)
    extreme = 0
    for batch in slices(permutations, 2**18 // (rank * max(residuals.shape)), "Permuting sites"):
        orders = shuffled_within(blocks, batch.stop - batch.start, random)
        # Masses stay with their sites, so each shuffle is weighted and centred afresh.
        shuffled = root * unweighted[orders]
        shuffled -= root * (root.T @ shuffled)
        bases = np.linalg.qr(shuffled).Q
        side_by_side = bases.transpose(1, 0, 2).reshape(sites, -1)
        inertias = np.sum((residuals.T @ side_by_side) ** 2, axis=0).reshape(-1, rank).sum(axis=1)
        ratios = studentised(inertias, np.sum(bases**2, axis=2), noise)
        extreme += int(np.sum(ratios >= observed * (1 - 1e-10)))
    dof = rank, sites - rank - 1
    left = total - constrained
    pseudo_f = (constrained / dof[0]) / (left / dof[1]) if left > 1e-14 * total else np.inf
    return PermutationTest(pseudo_f, dof, (extreme + 1) / (permutations + 1), permutations)
