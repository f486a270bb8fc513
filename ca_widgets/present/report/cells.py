"""Sections with a figure for each cell. A sparse table is cut before it is made dense."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import OTHER, Side
from ca_widgets.analysis.internal import core_of
from ca_widgets.present.report.sheet import COLUMN_LIMIT, Scope, Sheet
from ca_widgets.tables.memory import require_memory
from ca_widgets.tables.table import Matrix, Positions, Table


def _cut(
    scope: Scope, down: Side = "rows", across: Side = "columns"
) -> tuple[Positions, Positions, list[str]]:
    """The rows and the columns to show, and notes on any that are left out."""
    rows, row_note = scope.points(down)
    columns, column_note = scope.points(across, COLUMN_LIMIT)
    return rows, columns, list(dict.fromkeys(row_note + column_note))


def _frame(scope: Scope, table: Table) -> pd.DataFrame:
    """A whole sparse table stays sparse. A cut one is small, and prints better dense."""
    return (table if scope.whole else replace(table, values=table.block())).to_frame()


def percent(scope: Scope) -> Sheet:
    table = core_of(scope.revision).table.value
    rows, columns, cut = _cut(scope)
    part = table.take(rows, columns)
    frame = _frame(scope, replace(part, values=part.values * (100 / table.total)))
    return Sheet("The table in percent of its total", frame, cut, coarse=True, cells=True)


def profiles(side: Side, scope: Scope) -> Sheet:
    core = core_of(scope.revision)
    point_set = core.point_set(side)
    table = point_set.profiles.value
    # The profiles of a Burt table run over their own set.
    across = side if side == "columns" and not core.table.defined else OTHER[side]
    rows, columns, cut = _cut(scope, side, across)
    if len(columns) == len(core.point_set(across).labels):
        columns = np.arange(table.shape[1])  # With the passive points, which come last.
    frame = _frame(scope, table.take(rows, columns))
    return Sheet(
        f"Profiles of the {core.names[side]}", frame, cut or ["Each line sums to 1."], cells=True
    )


def _counts(scope: Scope) -> tuple[Table, Matrix, list[str]]:
    """The observed cells, the counts that independence would give them, and notes on the cut."""
    table = core_of(scope.revision).table.value
    rows, columns, cut = _cut(scope)
    require_memory(
        3 * len(rows) * len(columns),
        f"A figure for each of {len(rows):,} × {len(columns):,} cells",
        "The printed report shows the part that contributes most.",
    )
    expected = np.outer(table.row_sums[rows], table.column_sums[columns] / table.total)
    return table.take(rows, columns), expected, cut


def expected(scope: Scope) -> Sheet:
    part, counts, cut = _counts(scope)
    frame = replace(part, values=counts).to_frame()
    return Sheet("Expected counts, under independence", frame, cut, coarse=True, cells=True)


def deviations(scope: Scope) -> Sheet:
    part, counts, cut = _counts(scope)
    frame = replace(part, values=part.block() - counts).to_frame()
    return Sheet("Observed minus expected", frame, cut, coarse=True, cells=True)


def shares(scope: Scope) -> Sheet:
    core = core_of(scope.revision)
    part, counts, cut = _counts(scope)
    rows, columns, _ = _cut(scope)
    point_sets = core.point_set("rows"), core.point_set("columns")
    weights = np.outer(point_sets[0].weight[rows], point_sets[1].weight[columns])
    inertias = ((part.block() - counts) / core.table.value.total) ** 2 / weights
    frame = replace(part, values=100 * inertias / core.total_inertia).to_frame()
    # Only under the chi-square metric is a share of the inertia a share of the statistic too.
    pearson = core.chi_square.defined and all(np.array_equal(c.weight, c.mass) for c in point_sets)
    whole = "chi-square" if pearson else "the inertia"
    return Sheet(f"Each cell's share of {whole}, in percent", frame, cut, coarse=True, cells=True)
