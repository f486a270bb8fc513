"""Simple correspondence analysis."""

from collections.abc import Hashable, Iterable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import OTHER, SIDES, Cloud, Core, Part, Recipe, Side, Supplement
from ca_widgets.analysis.dimensions import how_many
from ca_widgets.analysis.inference import chi_square, sampling_covariances
from ca_widgets.analysis.projection import locate, profiles_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.solver import solve, standardised_residuals
from ca_widgets.errors import quote_all, warn
from ca_widgets.tables.checks import check_cells, checked
from ca_widgets.tables.convert import as_table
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
        "row": _positions(whole.rows, supplementary_rows, "row"),
        "column": _positions(whole.columns, supplementary_columns, "column"),
    }
    active = checked(
        whole.take(*(_rest(aside[s], n) for s, n in zip(SIDES, whole.shape, strict=True)))
    )

    residuals = standardised_residuals(active)
    solution = solve(residuals, how_many(dimensions, min(active.shape) - 1))
    inertias = dict(zip(SIDES, residuals.sums_of_squares(), strict=True))
    total_inertia = float(inertias["row"].sum())
    mass = {"row": active.row_sums / active.total, "column": active.column_sums / active.total}
    standard = {
        "row": solution.left / np.sqrt(mass["row"])[:, None],
        "column": solution.right / np.sqrt(mass["column"])[:, None],
    }

    def cloud(side: Side) -> Cloud:
        lines = Part(lambda: active if side == "row" else active.transposed())
        return Cloud(
            labels=active.rows if side == "row" else active.columns,
            mass=mass[side],
            weight=mass[side],
            standard=standard[side],
            scale=solution.singular,
            squared_distance=Part(lambda: inertias[side] / mass[side]),
            profiles=Part(lambda: profiles_of(lines.value)),
            covariances=Part(lambda: sampling_covariances(lines.value, standard[OTHER[side]])),
        )

    clouds = {side: Part(partial(cloud, side)) for side in SIDES}
    supplements = {
        side: _supplement(whole, active, side, aside[side], clouds[OTHER[side]].value)
        for side in SIDES
        if len(aside[side])
    }
    arguments = {
        "table": whole,
        "dimensions": dimensions,
        "supplementary_rows": list(whole.rows[aside["row"]]) if len(aside["row"]) else [],
        "supplementary_columns": list(whole.columns[aside["column"]])
        if len(aside["column"])
        else [],
        "title": title,
    }
    return Analysis(
        Core(
            method="Correspondence analysis",
            title=title,
            singular=solution.singular,
            total_inertia=total_inertia,
            clouds=clouds,
            table=Part(lambda: active),
            chi_square=Part(lambda: chi_square(active, total_inertia)),
            recipe=Part(lambda: Recipe(ca, arguments)),
            immovable=None,
            supplements=supplements,
        )
    )


def title_of(data: Any, title: str | None) -> str | None:
    """The title given, or else the one that a data set or a file brought in its `attrs`."""
    if title is None and isinstance(data, pd.DataFrame):
        title = data.attrs.get("title")
    return None if title is None else str(title)


def _positions(labels: pd.Index, chosen: Any, side: Side) -> Positions:
    one = isinstance(chosen, str) or not np.iterable(chosen)
    found = {locate(labels, label, side) for label in ([chosen] if one else chosen)}
    return np.array(sorted(found), dtype=np.intp)


def _rest(aside: Positions, count: int) -> Positions | None:
    return np.delete(np.arange(count), aside) if len(aside) else None


def _supplement(
    whole: Table, active: Table, side: Side, aside: Positions, other: Cloud
) -> Supplement:
    if side == "row":
        lines = whole.take(aside, whole.columns.get_indexer(active.columns))
    else:
        lines = whole.take(whole.rows.get_indexer(active.rows), aside)
    check_cells(lines)
    lines = lines if side == "row" else lines.transposed()
    empty = lines.row_sums == 0
    if empty.any():
        warn(f"Left out the all-zero supplementary {side} {quote_all(lines.rows[empty])}.")
        lines = lines.take(np.flatnonzero(~empty))
    profiles = profiles_of(lines)
    return Supplement(
        labels=lines.rows,
        mass=lines.row_sums / active.total,
        principal=np.asarray(profiles.values @ other.standard),
        squared_distance=Part(lambda: ((profiles.block() - other.mass) ** 2) @ (1 / other.mass)),
        profiles=Part(lambda: profiles),
    )
