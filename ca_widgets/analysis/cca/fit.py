"""Canonical correspondence analysis: the part of a table that outside variables explain."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.cca.constraints import constraints_by_site, design_of
from ca_widgets.analysis.cca.permutations import (
    association_of,
    frame_of_test,
    permutation_test,
    why_no_quick_test,
)
from ca_widgets.analysis.cca.result import CanonicalAnalysis
from ca_widgets.analysis.cca.sites import site_distances, weighted_averages
from ca_widgets.analysis.connection import warn_if_disconnected
from ca_widgets.analysis.core import Core, Method, PointSet, Quality, Recipe, Section, cos2
from ca_widgets.analysis.dimensions import by_dimension, how_many
from ca_widgets.analysis.lazy import Lazy, known, undefined
from ca_widgets.analysis.projection import profiles_of
from ca_widgets.analysis.result import keeping_warnings
from ca_widgets.analysis.solver import LEAST_SINGULAR, decompose, standardised_residuals
from ca_widgets.errors import InputError, warn
from ca_widgets.tables.checks import checked
from ca_widgets.tables.convert import as_table, title_of
from ca_widgets.tables.table import Table

_METHOD = Method("cca", "Canonical correspondence analysis", symmetric=False)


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
    if constrained <= LEAST_SINGULAR**2 < total:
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
        squared_distance=Lazy(site_distances, explained, design.basis, sites),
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

    averages = Lazy(weighted_averages, residuals, solution, active.rows)
    arrows = by_dimension(design.columns.T @ scores, design.labels)
    test = partial(permutation_test, residuals, design.basis, constrained, total)
    tested = Lazy(test, 999, 0, unless=why_no_quick_test(active, rank))
    # A species' quality is judged against its whole inertia. Against the constrained part alone,
    # a single constraint would show every species perfectly.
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
        association=Lazy(association_of, tested),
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
                "Inertia explained by the constraints", Lazy(inertia_split, constrained, total)
            ),
            "permutation test": Section(
                "Permutation test of the constraints", Lazy(frame_of_test, tested)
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


def inertia_split(constrained: float, total: float) -> pd.DataFrame:
    inertia = np.array([constrained, max(total - constrained, 0), total])
    return pd.DataFrame(
        {"inertia": inertia, "percent": 100 * inertia / total},
        index=["constrained", "residual", "total"],
    )
