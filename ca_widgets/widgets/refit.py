"""What `ExplorerState.refit` changes in an analysis's arguments, and in its view."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from ca_widgets.analysis.core import ONE, SIDES, Core, Side
from ca_widgets.analysis.projection import locate
from ca_widgets.errors import InputError
from ca_widgets.tables.convert import match
from ca_widgets.tables.table import Table
from ca_widgets.widgets.shown import ShownAnalysis


def with_role_swapped(shown: ShownAnalysis, side: Side, label: Hashable) -> dict[str, Any]:
    """The arguments that make an active point supplementary, or a supplementary one active."""
    recipe, name = shown.core.recipe.value, f"supplementary_{side}"
    if shown.table is None or not shown.core.method.has_roles:
        raise InputError("Only the points of a simple analysis can be made supplementary.")
    labels = shown.table.rows if side == "rows" else shown.table.columns
    aside = {locate(labels, each, ONE[side]) for each in recipe.arguments[name]}
    aside ^= {locate(labels, label, ONE[side])}
    return {name: labels[sorted(aside)].tolist()}


def table_of(shown: ShownAnalysis) -> Table:
    if shown.table is None:
        raise InputError("This analysis has no table of counts to edit.")
    return shown.table


def with_counts(table: Table, cells: Iterable[tuple[Hashable, Hashable, float]]) -> Table:
    """With new counts in some cells."""
    values = table.block().copy()
    for row, column, count in cells:
        values[locate(table.rows, row, "row"), locate(table.columns, column, "column")] = count
    return Table(values, table.rows, table.columns)


def unmirrored(old: Core, new: Core, flip: tuple[int, ...]) -> tuple[int, ...]:
    """The flips under which a new analysis faces the way that the old one was drawn.

    The sign rule looks at a single point, so a small change can reverse an axis. The analysis keeps
    the rule, and the view makes up for it.
    """
    shared = min(len(old.singular), len(new.singular))
    agreement = np.zeros(shared)
    for side in SIDES:
        if not (old.point_sets[side].defined and new.point_sets[side].defined):
            continue
        before, after = old.point_set(side), new.point_set(side)
        if before.labels.is_unique:  # Individuals may share a label.
            at = match(before.labels, after.labels)
            both = at >= 0
            products = before.standard[at[both], :shared] * after.standard[both, :shared]
            agreement += after.weight[both] @ products
    return tuple(k + 1 for k in range(shared) if (agreement[k] < 0) != (k + 1 in flip))
