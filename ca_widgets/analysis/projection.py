"""Profiles, and the matching of new ones to an analysis by label."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import OTHER, Core, Side
from ca_widgets.errors import InputError, quote, quote_all
from ca_widgets.tables.checks import check_cells
from ca_widgets.tables.convert import as_table
from ca_widgets.tables.table import Table


def profiles_of(table: Table) -> Table:
    """Each row divided by its sum."""
    if isinstance(table.values, np.ndarray):
        return Table(table.values / table.row_sums[:, None], table.rows, table.columns)
    values = table.values.copy()
    values.data /= np.repeat(table.row_sums, np.diff(values.indptr))
    return Table(values, table.rows, table.columns)


def locate(labels: pd.Index, label: object, noun: str) -> int:
    """The position of exactly this label. pandas alone would also match a part of a date."""
    try:
        position = labels.get_loc(label)
    except (KeyError, TypeError, pd.errors.InvalidIndexError):
        position = slice(0)
    if not isinstance(position, int | np.integer):
        raise InputError(f"There is no {noun} {quote(label)}. Choose from {quote_all(labels, 12)}.")
    return int(position)


def matched_profiles(core: Core, side: Side, new: Any) -> Table:
    """Profiles of new points of one side, one a row, over the other side's active points."""
    other = OTHER[side]
    active = core.cloud(other).labels
    if isinstance(new, Mapping) and not any(np.iterable(cell) for cell in new.values()):
        new = pd.Series(new)
    if isinstance(new, pd.Series):
        new = new.to_frame().T if side == "row" else new.to_frame()
    table = as_table(new)
    given = table.columns if side == "row" else table.rows
    order = given.get_indexer(active)
    unknown = given[~given.isin(active)]
    if other in core.supplements:
        unknown = unknown[~unknown.isin(core.supplements[other].labels)]
    problems = [f"lack {quote_all(active[order < 0])}"] if (order < 0).any() else []
    problems += [f"have {quote_all(unknown)}, unknown to the analysis"] if len(unknown) else []
    if problems:
        raise InputError(
            f"The {other}s of the new {side}s {' and '.join(problems)}. "
            f"Give the same {other} labels as the analysis has, in any order."
        )
    table = table.take(columns=order) if side == "row" else table.take(rows=order)
    check_cells(table)
    table = table if side == "row" else table.transposed()
    if (table.row_sums == 0).any():
        raise InputError(
            f"The new {side} {quote_all(table.rows[table.row_sums == 0])} is all zero, so it has "
            "no profile. Leave it out."
        )
    return profiles_of(table)
