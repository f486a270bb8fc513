"""The same analysis again, with one thing changed."""

from collections.abc import Hashable, Iterable

import numpy as np

from ca_widgets.analysis.core import ONE, SIDES, Side
from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.projection import locate
from ca_widgets.analysis.result import Analysis
from ca_widgets.errors import InputError
from ca_widgets.tables.convert import match
from ca_widgets.tables.table import Table
from ca_widgets.widgets.stage import Stage


def with_role_swapped(stage: Stage, side: Side, label: Hashable) -> Analysis:
    """With an active point made supplementary, or a supplementary one active."""
    recipe, name = stage.core.recipe.value, f"supplementary_{side}"
    if stage.table is None or not stage.core.method.has_roles:
        raise InputError("Only the points of a simple analysis can be made supplementary.")
    labels = stage.table.rows if side == "rows" else stage.table.columns
    aside = {locate(labels, each, ONE[side]) for each in recipe.arguments[name]}
    aside ^= {locate(labels, label, ONE[side])}
    analysis: Analysis = recipe.run(**{name: labels[sorted(aside)].tolist()})
    return analysis


def with_counts(stage: Stage, cells: Iterable[tuple[Hashable, Hashable, float]]) -> Analysis:
    """With new counts in some cells."""
    table = stage.table
    if table is None:
        raise InputError("This analysis has no table of counts to edit.")
    values = table.block().copy()
    for row, column, count in cells:
        values[locate(table.rows, row, "row"), locate(table.columns, column, "column")] = count
    analysis: Analysis = stage.core.recipe.value.run(table=Table(values, table.rows, table.columns))
    return analysis


def unmirrored(old: Analysis, new: Analysis, flip: tuple[int, ...]) -> tuple[int, ...]:
    """The flips under which a new analysis faces the way that the old one was drawn.

    The sign rule looks at a single point, so a small change can reverse an axis. The analysis keeps
    the rule, and the view makes up for it.
    """
    shared = min(len(core_of(old).singular), len(core_of(new).singular))
    agreement = np.zeros(shared)
    for side in SIDES:
        if not (core_of(old).point_sets[side].defined and core_of(new).point_sets[side].defined):
            continue
        before, after = core_of(old).point_set(side), core_of(new).point_set(side)
        if before.labels.is_unique:  # Individuals may share a label.
            at = match(before.labels, after.labels)
            both = at >= 0
            products = before.standard[at[both], :shared] * after.standard[both, :shared]
            agreement += after.weight[both] @ products
    return tuple(k + 1 for k in range(shared) if (agreement[k] < 0) != (k + 1 in flip))
