"""Canonical correspondence analysis: the part of a table that outside variables explain."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.cca.constraints import CONDITIONS, CONSTRAINTS, design_of, held_by
from ca_widgets.analysis.cca.permutations import (
    association_of,
    frame_of_test,
    permutation_test,
    why_no_quick_test,
)
from ca_widgets.analysis.cca.result import CanonicalAnalysis
from ca_widgets.analysis.cca.sites import site_distances, weighted_averages
from ca_widgets.analysis.cca.terms import Model
from ca_widgets.analysis.connection import warn_if_disconnected
from ca_widgets.analysis.core import Core, Method, PointSet, Quality, Recipe, Section, cos2
from ca_widgets.analysis.dimensions import by_dimension, how_many
from ca_widgets.analysis.lazy import Lazy, known, undefined
from ca_widgets.analysis.projection import profiles_of
from ca_widgets.analysis.result import keeping_warnings
from ca_widgets.analysis.row_variables import centroids_section, factors_in
from ca_widgets.analysis.solver import LEAST_SINGULAR, decompose, standardised_residuals
from ca_widgets.errors import InputError, label_text, quote_all, warn
from ca_widgets.tables.checks import checked
from ca_widgets.tables.convert import as_table, title_of
from ca_widgets.tables.table import Table

_METHOD = Method("cca", "Canonical correspondence analysis", symmetric=False)
_PARTIAL = replace(_METHOD, title="Partial canonical correspondence analysis")


@keeping_warnings
def cca(
    table: Any,
    constraints: Any,
    dimensions: int | None = None,
    title: str | None = None,
    *,
    conditions: Any = None,
) -> CanonicalAnalysis:
    """Canonical correspondence analysis of a sites × species table.

    `constraints` has a row for each site, matched by label, and a column for each explanatory
    variable. Columns that do not hold numbers are factors. `conditions`, given likewise, are
    removed from both the table and the constraints before the fit: that is partial CCA.

    >>> import ca_widgets as caw
    >>> sites = caw.datasets.dune_sites()[["A1", "Management"]]
    >>> round(caw.cca(caw.datasets.dune_species(), sites).constrained_inertia, 3)
    0.78

    Reference: ter Braak (1986), "Canonical correspondence analysis", *Ecology* 67.
    """
    title = title_of(table, title)
    whole = as_table(table)
    active = checked(whole)
    given = CONSTRAINTS.labelled(constraints, whole.rows)
    arguments = {"table": whole, "constraints": given, "dimensions": dimensions, "title": title}
    sites, species = active.row_sums / active.total, active.column_sums / active.total
    removed = None
    if conditions is not None:
        frame = CONDITIONS.labelled(conditions, whole.rows)
        if isinstance(frame.columns, pd.RangeIndex):  # The constraints may be numbered too.
            frame = frame.add_prefix("condition ")
        arguments["conditions"] = frame
        _refuse_shared_names(given, frame)
        removed = design_of(CONDITIONS, CONDITIONS.aligned(frame, active.rows, whole.rows), sites)
    variables = CONSTRAINTS.aligned(given, active.rows, whole.rows)
    design, held = design_of(CONSTRAINTS, variables, sites, removed), held_by(removed, sites)
    variables = variables[list(design.terms)]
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
    if rank + held.shape[1] == len(sites):
        outcome = "what the conditions leave" if removed else "that of ca(table)"
        warn(
            f"{rank:,} constraints fit {len(sites):,} sites exactly, so they constrain nothing and "
            f"the result is {outcome}. Use fewer constraints."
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

    model = Model(residuals, total, held, design.basis, design.terms, scores)
    conditional = model.inertia(held[:, 1:]) if removed else None
    averages = Lazy(weighted_averages, residuals, solution, active.rows, held[:, 1:])
    labels = pd.Index(list(design.columns), name="constraint")
    correlations = by_dimension(np.array(list(design.columns.values())) @ scores, labels)
    factors = factors_in(variables)
    measured = [name for name in map(label_text, variables.columns) if name not in factors]
    test = partial(permutation_test, residuals, design.basis, constrained, total, held=held)
    not_quick = why_no_quick_test(active, rank + held.shape[1] - 1)
    tested = Lazy(test, 999, 0, unless=not_quick)
    only_one = "There is only one constraint." if len(design.terms) == 1 else None
    # A species' quality is judged against its whole inertia. Against the constrained part alone,
    # a single constraint would show every species perfectly.
    observed = Lazy(np.divide, Lazy(residuals.T.row_squares), species)
    core = Core(
        method=_PARTIAL if removed else _METHOD,
        title=title,
        singular=solution.singular,
        total_inertia=total,
        point_sets={"rows": known(rows), "columns": known(columns)},
        table=known(active),
        chi_square=undefined("A canonical analysis is tested by permutation_test(), not by χ²."),
        association=Lazy(association_of, tested),
        tests_are_slow=known(True),
        quality=Quality(
            "columns", Lazy(cos2, columns.principal, observed), "share of their whole inertia"
        ),
        recipe=known(Recipe(cca, arguments)),
        immovable="Points of a canonical analysis cannot be moved: the constraints fix the sites.",
        names={"rows": "sites", "columns": "species"},
        arrows=correlations.loc[measured] if measured else None,
        factors=factors,
        variable_tests=undefined(
            "The constraints made these axes, so their fit to them is no test. Use term_tests()."
        ),
        findings=(_finding(constrained, total, conditional),),
        sections={
            "constrained inertia": Section(
                "Inertia explained by the constraints",
                Lazy(inertia_split, constrained, total, conditional),
            ),
            "adjusted r2": Section(
                "Share explained beyond what shuffled constraints would",
                Lazy(_adjusted_share, model, unless=not_quick),
            ),
            "permutation test": Section(
                "Permutation test of the constraints", Lazy(frame_of_test, tested)
            ),
            "term tests": Section(
                "Permutation test of each constraint, after all the others",
                Lazy(model.term_tests, "margin", 999, 0, unless=only_one or not_quick),
            ),
            "correlations": Section(
                "Correlations of the constraints with the dimensions",
                known(correlations),
                by_dimension=True,
            ),
            "centroids": centroids_section(variables, sites, rows.principal),
            "weighted averages": Section(
                "Sites as weighted averages of species", averages, by_dimension=True
            ),
        },
    )
    return CanonicalAnalysis(core, constrained, test, model)


def _refuse_shared_names(constraints: pd.DataFrame, conditions: pd.DataFrame) -> None:
    if both := [name for name in constraints.columns if name in list(conditions.columns)]:
        raise InputError(
            f"{quote_all(both)} is both a constraint and a condition. Give it as one or the other."
        )


def _finding(constrained: float, total: float, conditional: float | None) -> str:
    if conditional is None:
        return f"The constraints explain {constrained / total:.1%} of the inertia."
    return (
        f"The conditions remove {conditional / total:.1%} of the inertia, and the constraints "
        f"explain a further {constrained / total:.1%}."
    )


def inertia_split(
    constrained: float, total: float, conditional: float | None = None
) -> pd.DataFrame:
    parts = {} if conditional is None else {"conditional": conditional}
    parts["constrained"] = constrained
    parts |= {"residual": max(total - sum(parts.values()), 0), "total": total}
    inertia = pd.Series(parts)
    return pd.DataFrame({"inertia": inertia, "percent": 100 * inertia / total})


def _adjusted_share(model: Model) -> pd.DataFrame:
    return pd.DataFrame({"percent": 100 * model.adjusted_r2()}, ["adjusted R²"])
