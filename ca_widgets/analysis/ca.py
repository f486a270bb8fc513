"""Simple correspondence analysis."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ca_widgets.analysis.connection import warn_if_disconnected
from ca_widgets.analysis.core import (
    ONE,
    OTHER,
    SIDES,
    Core,
    Method,
    PointSet,
    Recipe,
    Side,
    SupplementarySet,
)
from ca_widgets.analysis.dimensions import how_many
from ca_widgets.analysis.inference.counts import unless_counts
from ca_widgets.analysis.inference.dimensions import tests_in_turn
from ca_widgets.analysis.inference.ellipses import Sampling
from ca_widgets.analysis.inference.independence import association_in, chi_square, is_slow_to_test
from ca_widgets.analysis.inference.presences import presences_in
from ca_widgets.analysis.lazy import Lazy, known
from ca_widgets.analysis.outliers import outliers_of
from ca_widgets.analysis.projection import (
    labels_on,
    lines_of,
    locate,
    profiles_of,
    squared_distances,
    vertices_of,
)
from ca_widgets.analysis.result import Analysis, keeping_warnings
from ca_widgets.analysis.row_variables import with_row_variables
from ca_widgets.analysis.solver import decompose, standardised_residuals
from ca_widgets.errors import InputError, quote_all, warn
from ca_widgets.tables.checks import check_cells, checked
from ca_widgets.tables.convert import as_table, title_of
from ca_widgets.tables.matching import match, one_or_many
from ca_widgets.tables.table import Positions, Table

_METHOD = Method("ca", "Correspondence analysis", has_roles=True)
_SUBSET = replace(_METHOD, title="Subset correspondence analysis")
_NO_PEARSON = (
    "The inertia of a subset is only a part of χ² / n. Use association, which tests that part."
)


@keeping_warnings
def ca(
    table: Any,
    dimensions: int | None = None,
    supplementary_rows: Iterable[Hashable] = (),
    supplementary_columns: Iterable[Hashable] = (),
    title: str | None = None,
    *,
    passive_rows: Iterable[Hashable] = (),
    passive_columns: Iterable[Hashable] = (),
    row_variables: Any = None,
) -> Analysis:
    """Correspondence analysis of a two-way table of counts.

    `table` is a DataFrame, an array (dense or SciPy sparse) or nested lists. `dimensions` is how
    many to keep: by default all, up to 10. Supplementary rows and columns, given by label, are
    placed on the map without shaping it. Passive ones are placed likewise, but still count in the
    masses and the profiles: that is subset analysis.

    `row_variables` is a frame of the rows' measurements and factors, matched by label. They are
    fitted to the map without changing it: see `correlations`, `centroids` and `variable_tests`.

    >>> import ca_widgets as caw
    >>> caw.ca(caw.datasets.smoking()).inertia["percent"].round(1).tolist()
    [87.8, 11.8, 0.5]

    Reference: Greenacre (1984), *Theory and Applications of Correspondence Analysis*.
    """
    title, whole = title_of(table, title), as_table(table)
    supplementary = _positions(whole, supplementary_rows, supplementary_columns)
    passive = _positions(whole, passive_rows, passive_columns)
    # Three tables, each within the last: `whole` is as given, `counted` lacks the supplementary
    # and the all-zero points, and `active` lacks the passive points too.
    counted = checked(_without_supplementary(whole, supplementary, passive))
    counted, n_passive = _passive_last(counted, whole, passive)
    is_subset = any(n_passive.values())
    sizes = {side: len(labels_on(counted, side)) - n_passive[side] for side in SIDES}
    active = counted.subset(*map(np.arange, sizes.values())) if is_subset else counted

    residuals = standardised_residuals(active)
    # Centring costs a side one dimension, unless some of its points are passive.
    most = min(sizes[side] if n_passive[side] else sizes[side] - 1 for side in SIDES)
    solution = decompose(residuals, how_many(dimensions, most))
    is_disconnected = warn_if_disconnected(active, solution.singular)
    inertias = {"rows": Lazy(residuals.row_squares), "columns": Lazy(residuals.T.row_squares)}
    shorter = min(SIDES, key=sizes.__getitem__)
    total_inertia = solution.total_inertia or float(inertias[shorter].value.sum())
    mass = {"rows": active.row_sums / active.total, "columns": active.column_sums / active.total}
    standard = {
        "rows": solution.left / np.sqrt(mass["rows"])[:, None],
        "columns": solution.right / np.sqrt(mass["columns"])[:, None],
    }

    point_sets, supplements = {}, {}
    no_ellipses, no_implied = (
        unless_counts(counted, what) for what in ("sampling ellipses", "implied counts")
    )
    for side, other in OTHER.items():
        lines = Lazy(_active_lines, counted, side, n_passive[side])
        vertices = Lazy(vertices_of, mass[other], standard[other], n_passive[other])
        point_sets[side] = PointSet(
            labels=labels_on(active, side),
            mass=mass[side],
            weight=mass[side],
            standard=standard[side],
            scale=solution.singular,
            squared_distance=Lazy(np.divide, inertias[side], mass[side]),
            profiles=Lazy(profiles_of, lines),
            ellipses=Lazy(Sampling, lines, vertices, unless=no_ellipses),
            implied=Lazy(Sampling, lines, vertices, unless=no_implied),
            metric=Lazy(np.pad, Lazy(np.reciprocal, mass[other]), (0, n_passive[other])),
        )
        if placed := _placed_lines(whole, counted, side, supplementary[side], n_passive[side]):
            profiles = profiles_of(placed)
            over_active = profiles.take(columns=np.arange(sizes[other]))
            supplements[side] = SupplementarySet(
                labels=placed.rows,
                mass=placed.row_sums / counted.total,
                principal=np.asarray(profiles.values @ vertices.value),
                squared_distance=Lazy(squared_distances, over_active, mass[other]),
                profiles=known(profiles),
                passive=n_passive[side],
                ellipses=Lazy(
                    Sampling, placed, vertices, unless=unless_counts(placed, "sampling ellipses")
                ),
            )

    if not is_disconnected and (outliers := outliers_of(point_sets)):
        warn(outliers.warning)

    arguments: dict[str, Any] = {"table": whole, "dimensions": dimensions, "title": title}
    for role, chosen in (("supplementary", supplementary), ("passive", passive)):
        arguments |= {f"{role}_{side}": _labels(whole, side, chosen[side]) for side in SIDES}
    untested = unless_counts(counted, "test of independence")
    no_pearson = _NO_PEARSON if is_subset else untested
    association = association_in(counted, active.shape, total_inertia)
    coordinates = standard["rows"], standard["columns"]
    in_turn = active, total_inertia, solution.singular, coordinates, association
    core = Core(
        method=_SUBSET if is_subset else _METHOD,
        title=title,
        singular=solution.singular,
        total_inertia=total_inertia,
        point_sets={side: known(each) for side, each in point_sets.items()},
        table=known(active),
        chi_square=Lazy(chi_square, active, total_inertia, unless=no_pearson),
        association=association,
        tests_are_slow=Lazy(is_slow_to_test, counted),
        presences=presences_in(counted, active.shape),
        dimension_tests=Lazy(tests_in_turn, *in_turn, unless=no_pearson),
        recipe=known(Recipe(ca, arguments)),
        immovable=None,
        supplements=supplements,
        sample=whole.sample,
    )
    return Analysis(core if row_variables is None else with_row_variables(core, row_variables))


def _positions(table: Table, *chosen: Any) -> dict[Side, Positions]:
    """Where the chosen rows, and the chosen columns, are in the table."""
    found = {}
    for side, given in zip(SIDES, chosen, strict=True):
        labels = labels_on(table, side)
        places = {locate(labels, label, ONE[side]) for label in one_or_many(given, labels)}
        found[side] = np.array(sorted(places), dtype=np.intp)
    return found


def _labels(table: Table, side: Side, positions: Positions) -> list[Hashable]:
    return labels_on(table, side)[positions].tolist() if len(positions) else []


def _without_supplementary(
    whole: Table, supplementary: dict[Side, Positions], passive: dict[Side, Positions]
) -> Table:
    rest = []
    for side, count in zip(SIDES, whole.shape, strict=True):
        if len(passive[side]) and len(both := np.intersect1d(supplementary[side], passive[side])):
            raise InputError(
                f"The {ONE[side]} {quote_all(_labels(whole, side, both))} is both supplementary "
                "and passive. Choose one."
            )
        taken = len(supplementary[side])
        if taken and count - taken < 2:
            raise InputError(
                f"With {taken:,} of the {count:,} {side} supplementary, fewer than two "
                f"are left to shape the map. Make fewer {side} supplementary."
            )
        rest.append(np.delete(np.arange(count), supplementary[side]) if taken else None)
    return whole.take(*rest)


def _passive_last(
    table: Table, whole: Table, passive: dict[Side, Positions]
) -> tuple[Table, dict[Side, int]]:
    """The table with its passive points after its active ones, and how many each side has."""
    counts = dict.fromkeys(SIDES, 0)
    for side in SIDES:
        if len(passive[side]):
            is_passive = match(labels_on(whole, side)[passive[side]], labels_on(table, side)) >= 0
            counts[side] = int(is_passive.sum())
            if (~is_passive).sum() < 2:
                raise InputError(
                    f"With {counts[side]:,} of the {len(is_passive):,} {side} passive, fewer than "
                    f"two are left to shape the map. Make fewer {side} passive."
                )
            table = table.take(**{side: np.argsort(is_passive, kind="stable")})
    return table, counts


def _active_lines(table: Table, side: Side, passive: int) -> Table:
    """The counts of one side's active points, one a row, in active and passive cells."""
    lines = lines_of(table, side)
    return lines.take(np.arange(lines.shape[0] - passive)) if passive else lines


def _placed_lines(
    whole: Table, counted: Table, side: Side, supplementary: Positions, passive: int
) -> Table | None:
    """The passive and then the supplementary points of one side, one a row."""
    if not passive and not len(supplementary):
        return None
    other, own = OTHER[side], labels_on(counted, side)
    order = np.append(match(labels_on(whole, side), own[len(own) - passive :]), supplementary)
    across = match(labels_on(whole, other), labels_on(counted, other))
    given = whole.take(**{side: order})
    cells = given.take(**{other: across})
    check_cells(cells)
    lines = lines_of(cells, side)
    lost = _warn_of_lost_counts(lines_of(whole, other), lines_of(given, other), side, across, own)
    if (empty := (lines.row_sums == 0) & ~lost).any():
        noun = side if empty.sum() > 1 else ONE[side]
        warn(f"Left out the all-zero supplementary {noun} {quote_all(lines.rows[empty])}.")
    return lines.take(np.flatnonzero(lines.row_sums)) if lines.row_sums.any() else None


def _warn_of_lost_counts(
    whole: Table, given: Table, side: Side, kept: Positions, active: pd.Index
) -> NDArray[np.bool_]:
    """Which supplementary points have counts in a line that was dropped for being all zero.

    Both tables have a row for each point of the other side, of which `kept` were not dropped.
    """
    left_out = np.delete(np.arange(whole.shape[0]), kept)
    blank = whole.take(left_out, match(whole.columns, active)).row_sums == 0
    cells = given.take(left_out[blank])
    filled: Any = np.nan_to_num(cells.block()) > 0
    if filled.any():
        warn(
            f"The supplementary {ONE[side]} {quote_all(cells.columns[filled.any(axis=0)])} has "
            f"counts in the {ONE[OTHER[side]]} {quote_all(cells.rows[filled.any(axis=1)])}, which "
            "is otherwise all zero and so has no place on the map. It is placed by its other "
            "counts, or left out if it has none."
        )
    return np.asarray(filled.any(axis=0))
