"""Simple correspondence analysis."""

from collections.abc import Hashable, Iterable
from functools import partial
from typing import Any

import numpy as np

from ca_widgets.analysis.centred import standardised_residuals
from ca_widgets.analysis.connection import warn_if_disconnected
from ca_widgets.analysis.core import OTHER, SIDES, Cloud, Core, Part, Recipe, Side, Supplement
from ca_widgets.analysis.dimensions import how_many
from ca_widgets.analysis.inference import chi_square, sampling_covariances
from ca_widgets.analysis.projection import lines_of, locate, profiles_of, squared_distances
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.ties import decompose
from ca_widgets.errors import InputError, quote_all, warn
from ca_widgets.tables.checks import check_cells, checked
from ca_widgets.tables.convert import as_table, match, one_or_many, title_of
from ca_widgets.tables.table import Positions, Table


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
        "row": _positions(whole, supplementary_rows, "row"),
        "column": _positions(whole, supplementary_columns, "column"),
    }
    rest = [_rest(aside[side], side, size) for side, size in zip(SIDES, whole.shape, strict=True)]
    active = checked(whole.take(*rest))

    residuals = standardised_residuals(active)
    solution = decompose(residuals, how_many(dimensions, min(active.shape) - 1))
    warn_if_disconnected(active, solution.singular)
    inertias = {"row": Part(residuals.row_squares), "column": Part(residuals.T.row_squares)}
    shorter = "column" if active.shape[1] < active.shape[0] else "row"
    total_inertia = float(inertias[shorter].value.sum())
    mass = {"row": active.row_sums / active.total, "column": active.column_sums / active.total}
    standard = {
        "row": solution.left / np.sqrt(mass["row"])[:, None],
        "column": solution.right / np.sqrt(mass["column"])[:, None],
    }

    def cloud(side: Side) -> Cloud:
        lines = Part(lambda: lines_of(active, side))
        return Cloud(
            labels=active.rows if side == "row" else active.columns,
            mass=mass[side],
            weight=mass[side],
            standard=standard[side],
            scale=solution.singular,
            squared_distance=Part(lambda: inertias[side].value / mass[side]),
            profiles=Part(lambda: profiles_of(lines.value)),
            covariances=Part(lambda: sampling_covariances(lines.value, standard[OTHER[side]])),
        )

    def recipe() -> Recipe:
        arguments = {
            "table": whole,
            "dimensions": dimensions,
            "supplementary_rows": whole.rows[aside["row"]].tolist(),
            "supplementary_columns": whole.columns[aside["column"]].tolist(),
            "title": title,
        }
        return Recipe(ca, arguments)

    clouds = {side: Part(partial(cloud, side)) for side in SIDES}
    supplements = {}
    for side in SIDES:
        if len(aside[side]) and (lines := _lines_aside(whole, active, side, aside[side])):
            supplements[side] = _supplement(lines, active.total, clouds[OTHER[side]].value)
    return Analysis(
        Core(
            method="Correspondence analysis",
            title=title,
            singular=solution.singular,
            total_inertia=total_inertia,
            clouds=clouds,
            table=Part(lambda: active),
            chi_square=Part(lambda: chi_square(active, total_inertia)),
            recipe=Part(recipe),
            immovable=None,
            supplements=supplements,
        )
    )


def _positions(table: Table, chosen: Any, side: Side) -> Positions:
    labels = table.rows if side == "row" else table.columns
    found = {locate(labels, label, side) for label in one_or_many(chosen, labels)}
    return np.array(sorted(found), dtype=np.intp)


def _rest(aside: Positions, side: Side, count: int) -> Positions | None:
    if len(aside) and count - len(aside) < 2:
        raise InputError(
            f"With {len(aside):,} of the {count:,} {side}s supplementary, fewer than two are left "
            f"to shape the map. Make fewer {side}s supplementary."
        )
    return np.delete(np.arange(count), aside) if len(aside) else None


def _lines_aside(whole: Table, active: Table, side: Side, aside: Positions) -> Table | None:
    """The supplementary points of one side, one a row, over the other side's active points."""
    if side == "row":
        lines = whole.take(aside, match(whole.columns, active.columns))
    else:
        lines = whole.take(match(whole.rows, active.rows), aside)
    check_cells(lines)
    lines = lines_of(lines, side)
    empty = lines.row_sums == 0
    if empty.any():
        plural = "s" if empty.sum() > 1 else ""
        warn(f"Left out the all-zero supplementary {side}{plural} {quote_all(lines.rows[empty])}.")
    return None if empty.all() else lines.take(np.flatnonzero(~empty))


def _supplement(lines: Table, total: float, other: Cloud) -> Supplement:
    profiles = profiles_of(lines)
    return Supplement(
        labels=lines.rows,
        mass=lines.row_sums / total,
        principal=np.asarray(profiles.values @ other.standard),
        squared_distance=Part(lambda: squared_distances(profiles, other.mass)),
        profiles=Part(lambda: profiles),
    )
