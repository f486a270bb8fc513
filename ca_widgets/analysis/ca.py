"""Simple correspondence analysis."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from ca_widgets.analysis.centred import standardised_residuals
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
from ca_widgets.analysis.inference import (
    SamplingCovariances,
    chi_square,
    unless_counts,
)
from ca_widgets.analysis.lazy import Lazy, known
from ca_widgets.analysis.projection import lines_of, locate, profiles_of, squared_distances
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.ties import decompose
from ca_widgets.errors import InputError, quote_all, warn
from ca_widgets.tables.checks import check_cells, checked
from ca_widgets.tables.convert import as_table, match, one_or_many, title_of
from ca_widgets.tables.table import Positions, Table

_METHOD = Method("ca", "Correspondence analysis", has_roles=True)


def ca(
    table: Any,
    dimensions: int | None = None,
    supplementary_rows: Iterable[Hashable] = (),
    supplementary_columns: Iterable[Hashable] = (),
    title: str | None = None,
) -> Analysis:
    """Correspondence analysis of a two-way table of counts.

    `table` is a DataFrame, an array (dense or SciPy sparse) or nested lists. `dimensions` is how
    many to keep: by default all, up to 10. Supplementary rows and columns, given by label, are
    placed on the map without shaping it.

    >>> import ca_widgets as caw
    >>> caw.ca(caw.datasets.smoking()).inertia["percent"].round(1).tolist()
    [87.8, 11.8, 0.5]

    Reference: Greenacre (1984), *Theory and Applications of Correspondence Analysis*.
    """
    title = title_of(table, title)
    whole = as_table(table)
    aside: dict[Side, Positions] = {
        "rows": _positions(whole, supplementary_rows, "rows"),
        "columns": _positions(whole, supplementary_columns, "columns"),
    }
    rest = [_rest(aside[side], side, size) for side, size in zip(SIDES, whole.shape, strict=True)]
    active = checked(whole.take(*rest))

    residuals = standardised_residuals(active)
    solution = decompose(residuals, how_many(dimensions, min(active.shape) - 1))
    warn_if_disconnected(active, solution.singular)
    inertias = {"rows": Lazy(residuals.row_squares), "columns": Lazy(residuals.T.row_squares)}
    shorter = "columns" if active.shape[1] < active.shape[0] else "rows"
    total_inertia = float(inertias[shorter].value.sum())
    mass = {"rows": active.row_sums / active.total, "columns": active.column_sums / active.total}
    standard = {
        "rows": solution.left / np.sqrt(mass["rows"])[:, None],
        "columns": solution.right / np.sqrt(mass["columns"])[:, None],
    }

    point_sets = {}
    for side, labels in zip(SIDES, (active.rows, active.columns), strict=True):
        lines, no_ellipses = (
            Lazy(lines_of, active, side),
            unless_counts(active, "sampling ellipses"),
        )
        point_sets[side] = PointSet(
            labels=labels,
            mass=mass[side],
            weight=mass[side],
            standard=standard[side],
            scale=solution.singular,
            squared_distance=Lazy(np.divide, inertias[side], mass[side]),
            profiles=Lazy(profiles_of, lines),
            covariances=Lazy(SamplingCovariances, lines, standard[OTHER[side]], unless=no_ellipses),
        )
    supplements = {}
    for side in SIDES:
        if len(aside[side]) and (extra := _lines_aside(whole, active, side, aside[side])):
            supplements[side] = _supplement(extra, active.total, point_sets[OTHER[side]])
    arguments = {
        "table": whole,
        "dimensions": dimensions,
        **{f"supplementary_{side}": _labels(whole, side, aside[side]) for side in SIDES},
        "title": title,
    }
    no_test = unless_counts(active, "test of independence")
    return Analysis(
        Core(
            method=_METHOD,
            title=title,
            singular=solution.singular,
            total_inertia=total_inertia,
            point_sets={side: known(each) for side, each in point_sets.items()},
            table=known(active),
            chi_square=Lazy(chi_square, active, total_inertia, unless=no_test),
            recipe=known(Recipe(ca, arguments)),
            immovable=None,
            supplements=supplements,
        )
    )


def _positions(table: Table, chosen: Any, side: Side) -> Positions:
    labels = table.rows if side == "rows" else table.columns
    found = {locate(labels, label, ONE[side]) for label in one_or_many(chosen, labels)}
    return np.array(sorted(found), dtype=np.intp)


def _labels(table: Table, side: Side, positions: Positions) -> list[Hashable]:
    labels = table.rows if side == "rows" else table.columns
    return labels[positions].tolist() if len(positions) else []


def _rest(aside: Positions, side: Side, count: int) -> Positions | None:
    if len(aside) and count - len(aside) < 2:
        raise InputError(
            f"With {len(aside):,} of the {count:,} {side} supplementary, fewer than two are left "
            f"to shape the map. Make fewer {side} supplementary."
        )
    return np.delete(np.arange(count), aside) if len(aside) else None


def _lines_aside(whole: Table, active: Table, side: Side, aside: Positions) -> Table | None:
    """The supplementary points of one side, one a row, over the other side's active points."""
    if side == "rows":
        lines = whole.take(aside, match(whole.columns, active.columns))
    else:
        lines = whole.take(match(whole.rows, active.rows), aside)
    check_cells(lines)
    lines = lines_of(lines, side)
    empty = lines.row_sums == 0
    if empty.any():
        noun = side if empty.sum() > 1 else ONE[side]
        warn(f"Left out the all-zero supplementary {noun} {quote_all(lines.rows[empty])}.")
    return None if empty.all() else lines.take(np.flatnonzero(~empty))


def _supplement(lines: Table, total: float, other: PointSet) -> SupplementarySet:
    profiles = profiles_of(lines)
    return SupplementarySet(
        labels=lines.rows,
        mass=lines.row_sums / total,
        principal=np.asarray(profiles.values @ other.standard),
        squared_distance=Lazy(squared_distances, profiles, other.mass),
        profiles=known(profiles),
    )
