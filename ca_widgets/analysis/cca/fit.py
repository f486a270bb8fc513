"""Canonical correspondence analysis: the part of a table that outside variables explain."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.cca.constraints import constraints_by_site, design_of
from ca_widgets.analysis.centred import ZERO, Centred, standardised_residuals
from ca_widgets.analysis.connection import warn_if_disconnected
from ca_widgets.analysis.core import (
    Association,
    Core,
    Method,
    PointSet,
    Quality,
    Recipe,
    Section,
    Seed,
    cos2,
)
from ca_widgets.analysis.dimensions import by_dimension, how_many
from ca_widgets.analysis.inference import generator_of
from ca_widgets.analysis.lazy import Lazy, known, undefined
from ca_widgets.analysis.projection import profiles_of
from ca_widgets.analysis.result import Analysis, keeping_warnings
from ca_widgets.analysis.solver import Solution
from ca_widgets.analysis.ties import decompose
from ca_widgets.errors import InputError, UndefinedError, warn, whole_number
from ca_widgets.tables.checks import checked
from ca_widgets.tables.convert import as_table, title_of
from ca_widgets.tables.progress import slices
from ca_widgets.tables.table import Matrix, Table, Vector

#: A report runs the permutation test only if one permutation takes fewer multiplications.
_QUICK_TEST = 2e6
_METHOD = Method("cca", "Canonical correspondence analysis", symmetric=False)
_NO_FREEDOM = (
    "The constraints fit every site exactly, which leaves nothing to test them against. "
    "Use fewer constraints."
)


@dataclass(frozen=True)
class PermutationTest:
    """Whether the constraints explain more than they would if dealt to the sites at random."""

    pseudo_f: float
    #: Of the constraints, and of the residual.
    dof: tuple[int, int]
    p_value: float
    permutations: int


class CanonicalAnalysis(Analysis):
    """The result of `cca`. Its rows are the sites' linear combinations of the constraints.

    Distances and cos² refer to the constrained part of the table. `project_rows` places new sites
    by their species, so it gives weighted averages, in principal coordinates.
    """

    def __init__(
        self, core: Core, constrained: float, test: Callable[[int, Seed], PermutationTest]
    ) -> None:
        super().__init__(core)
        self._constrained, self._test = constrained, test

    @property
    def constrained_inertia(self) -> float:
        """The inertia that the constraints explain, whatever the number of dimensions kept."""
        return self._constrained

    @property
    def residual_inertia(self) -> float:
        """The inertia that the constraints leave."""
        return max(self.total_inertia - self._constrained, 0.0)

    @property
    def inertia(self) -> pd.DataFrame:
        """Each dimension's inertia, in percent of the whole table's and of the constrained."""
        inertia = super().inertia
        inertia["percent of constrained"] = 100 * self.eigenvalues / self._constrained
        return inertia

    @property
    def weighted_averages(self) -> pd.DataFrame:
        """Site scores from the species found there, on the scale of `rows.standard`."""
        return self._section("weighted averages")

    @property
    def correlations(self) -> pd.DataFrame:
        """Each constraint's correlation with each dimension, with sites weighted by mass."""
        return self._section("correlations")

    def permutation_test(self, permutations: int = 999, seed: Seed = 0) -> PermutationTest:
        """Test the pseudo-F by shuffling the constraints among sites. One seed gives one answer."""
        return self._test(permutations, seed)


@keeping_warnings
def cca(
    table: Any, constraints: Any, dimensions: int | None = None, title: str | None = None
) -> CanonicalAnalysis:
    """Canonical correspondence analysis of a sites × species table.

    `constraints` has a row for each site, matched by label, and a column for each explanatory
    variable. Columns that do not hold numbers are categorical.

    >>> import ca_widgets as caw
    >>> sites = caw.datasets.dune_sites()[["A1", "Management"]]
    >>> round(caw.cca(caw.datasets.dune_species(), sites).constrained_inertia, 3)
    0.78

    Reference: ter Braak (1986), "Canonical correspondence analysis", *Ecology* 67.
    """
    title = title_of(table, title)
    whole = as_table(table)
    active = checked(whole)
    given = constraints_by_site(constraints, whole.rows)
    sites, species = active.row_sums / active.total, active.column_sums / active.total
    design = design_of(given, active.rows, whole.rows, sites)
    rank = design.basis.shape[1]

    residuals = standardised_residuals(active)
    total = float(residuals.T.row_squares().sum())
    explained = (residuals.T @ design.basis).T
    constrained = float(np.sum(explained**2))
    if constrained <= ZERO**2 < total:
        raise InputError(
            "The constraints explain none of the table, so there is nothing to map. Choose "
            "others, or use ca(table)."
        )
    if rank == len(sites) - 1:
        warn(
            f"{rank:,} constraints fit {len(sites):,} sites exactly, so they constrain nothing and "
            "the result is that of ca(table). Use fewer constraints."
        )
    solution = decompose(explained, how_many(dimensions, min(rank, len(species) - 1)))
    warn_if_disconnected(active, solution.singular)
    scores = design.basis @ solution.left

    no_ellipses = undefined("A canonical analysis has no sampling ellipses.")
    no_metric = undefined(
        "A canonical analysis maps fitted profiles, not the observed ones. For the distances "
        "between those, use ca(table)."
    )
    point_set = partial(PointSet, scale=solution.singular, ellipses=no_ellipses, metric=no_metric)
    rows = point_set(
        labels=active.rows,
        mass=sites,
        weight=sites,
        standard=scores / np.sqrt(sites)[:, None],
        squared_distance=Lazy(_site_distances, explained, design.basis, sites),
        profiles=Lazy(profiles_of, active),
    )
    columns = point_set(
        labels=active.columns,
        mass=species,
        weight=species,
        standard=solution.right / np.sqrt(species)[:, None],
        squared_distance=known(np.sum(explained**2, axis=0) / species),
        profiles=Lazy(profiles_of, Lazy(Table.transposed, active)),
    )

    averages = Lazy(_weighted_averages, residuals, solution, active.rows)
    arrows = by_dimension(design.columns.T @ scores, design.labels)
    test = partial(_permutation_test, residuals, design.basis, constrained, total)
    untested = _NO_FREEDOM if rank == len(sites) - 1 else None
    if (active.stored.size + 10 * rank * len(sites)) * rank > _QUICK_TEST:
        untested = "This table is too large for a quick test. Run permutation_test()."
    tested = Lazy(test, 999, 0, unless=untested)
    # Of the constrained part alone, one constraint would show every species perfectly.
    observed = Lazy(np.divide, Lazy(residuals.T.row_squares), species)
    arguments = {"table": whole, "constraints": given, "dimensions": dimensions, "title": title}
    core = Core(
        method=_METHOD,
        title=title,
        singular=solution.singular,
        total_inertia=total,
        point_sets={"rows": known(rows), "columns": known(columns)},
        table=known(active),
        chi_square=undefined("A canonical analysis is tested by permutation_test(), not by χ²."),
        association=Lazy(_association, tested),
        quality=Quality(
            "columns", Lazy(cos2, columns.principal, observed), "share of their whole inertia"
        ),
        recipe=known(Recipe(cca, arguments)),
        immovable="Points of a canonical analysis cannot be moved: the constraints fix the sites.",
        names={"rows": "sites", "columns": "species"},
        arrows=arrows,
        findings=(f"The constraints explain {constrained / total:.1%} of the inertia.",),
        sections={
            "constrained inertia": Section(
                "Inertia explained by the constraints", Lazy(_split, constrained, total)
            ),
            "permutation test": Section(
                "Permutation test of the constraints", Lazy(_test_frame, tested)
            ),
            "correlations": Section(
                "Correlations of the constraints with the dimensions",
                known(arrows),
                by_dimension=True,
            ),
            "weighted averages": Section(
                "Sites as weighted averages of species", averages, by_dimension=True
            ),
        },
    )
    return CanonicalAnalysis(core, constrained, test)


def _site_distances(explained: Matrix, basis: Matrix, mass: Vector) -> Vector:
    # A triangular factor gives the fitted rows their lengths without forming them.
    triangle = np.asarray(np.linalg.qr(explained.T, mode="r"))
    return np.asarray(np.sum((basis @ triangle.T) ** 2, axis=1) / mass)


def _weighted_averages(residuals: Centred, solution: Solution, sites: pd.Index) -> pd.DataFrame:
    principal = (residuals @ solution.right) / residuals.left_centre[:, None]
    return by_dimension(principal / solution.singular, sites)


def _split(constrained: float, total: float) -> pd.DataFrame:
    inertia = np.array([constrained, max(total - constrained, 0), total])
    return pd.DataFrame(
        {"inertia": inertia, "percent": 100 * inertia / total},
        index=["constrained", "residual", "total"],
    )


def _association(test: PermutationTest) -> Association:
    return Association("constraints and species", test.pseudo_f, test.dof[0], test.p_value, False)


def _test_frame(test: PermutationTest) -> pd.DataFrame:
    figures = {
        "pseudo-F": test.pseudo_f,
        "dof": test.dof[0],
        "residual dof": test.dof[1],
        "permutations": test.permutations,
        "p-value": test.p_value,
    }
    return pd.DataFrame(figures, index=["constraints"])


def _permutation_test(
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
    extreme = 0
    for batch in slices(permutations, 2**18 // (rank * max(residuals.shape)), "Permuting sites"):
        orders = [random.permutation(sites) for _ in range(batch.start, batch.stop)]
        # Masses stay with their sites, so each shuffle is weighted and centred afresh.
        shuffled = root * unweighted[np.array(orders)]
        shuffled -= root * (root.T @ shuffled)
        bases = np.linalg.qr(shuffled).Q.transpose(1, 0, 2).reshape(sites, -1)
        inertias = np.sum((residuals.T @ bases) ** 2, axis=0).reshape(-1, rank).sum(axis=1)
        # The total is fixed, so the pseudo-F ranks the shuffles as their inertias do.
        extreme += int(np.sum(inertias >= constrained * (1 - 1e-10)))
    dof = rank, sites - rank - 1
    left = total - constrained
    pseudo_f = (constrained / dof[0]) / (left / dof[1]) if left > 1e-14 * total else np.inf
    return PermutationTest(pseudo_f, dof, (extreme + 1) / (permutations + 1), permutations)
