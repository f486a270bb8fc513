"""Profiles and their vertices, finding points by label, and placing new profiles on a map."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import ONE, OTHER, Core, Side
from ca_widgets.analysis.solver import Centred
from ca_widgets.errors import InputError, label_text, quote, quote_all, warn
from ca_widgets.tables.checks import check_cells
from ca_widgets.tables.convert import as_table
from ca_widgets.tables.matching import distinct, match
from ca_widgets.tables.table import Matrix, Table, Vector


def lines_of(table: Table, side: Side) -> Table:
    """The table with one row for each point of this side."""
    return table if side == "rows" else table.transposed()


def labels_on(table: Table, side: Side) -> pd.Index:
    return table.rows if side == "rows" else table.columns


def vertices_of(mass: Vector, standard: Matrix, passive: int) -> Matrix:
    """The vertex of each active point, and then of each passive one.

    A point's vertex is where the map puts a profile that has all its counts in that point's cell.
    The average profile must lie at the origin, so a set with passive points has to be shifted.
    """
    padded = np.pad(standard, ((0, passive), (0, 0))) if passive else standard
    return np.asarray(padded - mass @ standard)


def profiles_of(table: Table) -> Table:
    """Each row divided by its sum."""
    if isinstance(table.values, np.ndarray):
        return Table(table.values / table.row_sums[:, None], table.rows, table.columns)
    values = table.values.copy()
    values.data /= np.repeat(table.row_sums, np.diff(values.indptr))
    return Table(values, table.rows, table.columns)


def squared_distances(profiles: Table, average: Vector) -> Vector:
    """Each profile's squared chi-square distance to the average one."""
    ones, root = np.ones(profiles.shape[0]), np.sqrt(average)
    return Centred(profiles.values, ones, 1 / root, ones, root).row_squares()


def find(labels: pd.Index, label: object) -> int | None:
    """The one position of exactly this label. pandas alone would also match a part of a date."""
    try:
        position = labels.get_loc(label)
    except (KeyError, TypeError, pd.errors.InvalidIndexError):
        return None
    return int(position) if isinstance(position, int | np.integer) else None


def locate(labels: pd.Index, label: object, noun: str) -> int:
    """Like `find`, with an error for a label that has no one position."""
    if (position := find(labels, label)) is None:
        if isinstance(label, Hashable) and {(label, 1), (label, 2)} <= set(distinct(labels)):
            raise InputError(
                f"More than one {noun} is labelled {quote(label)}. Name the first as "
                f"{(label, 1)!r}, or give each its own label, as records.reset_index(drop=True) "
                "does."
            )
        raise InputError(f"There is no {noun} {quote(label)}. Choose from {quote_all(labels, 12)}.")
    return position


def matched_profiles(core: Core, side: Side, new: Any) -> Table:
    """Profiles of new points of one side, one a row, over the other's active and passive ones."""
    other = OTHER[side]
    unlabelled = isinstance(new, list | tuple | np.ndarray) or hasattr(new, "tocsr")
    table = as_table(_two_way(new, side))
    active = core.point_set(other).labels
    if passive := core.passive(other):
        active = active.append(core.supplements[other].labels[:passive])
    known = labels_on(core.given_table, other)
    if unlabelled:
        table = replace(
            table, **{other: _by_position(side, len(labels_on(table, other)), known, active)}
        )
    given = labels_on(table, other)
    order = match(given, active)
    _require_match(side, active[order < 0], given[match(known, given) < 0])

    _warn_of_unplaced_counts(core, other, table, active)
    table = table.take(**{other: order})
    check_cells(table)
    table = lines_of(table, side)
    if (table.row_sums == 0).any():
        raise InputError(
            f"The new {ONE[side]} {quote_all(table.rows[table.row_sums == 0])} is all zero, so "
            "it has no profile. Leave it out."
        )
    return profiles_of(table)


def _two_way(new: Any, side: Side) -> Any:
    """A single profile, given as a flat mapping, list or Series, as a table of one line."""
    if isinstance(new, Mapping) and not any(np.iterable(cell) for cell in new.values()):
        new = pd.Series(new)
    if isinstance(new, list | tuple | np.ndarray) and len(new) and not np.iterable(new[0]):
        new = pd.Series(new)
    if isinstance(new, pd.Series):
        return new.to_frame().T if side == "rows" else new.to_frame()
    return new


def _warn_of_unplaced_counts(core: Core, side: Side, table: Table, active: pd.Index) -> None:
    """Name the lines of this side that have counts now, but were all zero in the analysis."""
    given = labels_on(table, side)
    unplaced = match(active, given) < 0
    if side in core.supplements:
        unplaced &= match(core.supplements[side].labels, given) < 0
    if not unplaced.any():
        return
    lines = lines_of(table, side).take(np.flatnonzero(unplaced))
    if len(lost := lines.rows[lines.row_sums > 0]):
        warn(
            f"Left out the counts in the {ONE[side]} {quote_all(lost)}, which was all zero "
            "in the analysis and so has no place on the map."
        )


def _by_position(side: Side, count: int, known: pd.Index, active: pd.Index) -> Any:
    """The labels that an array stands for: those of the table as given, or else its active ones."""
    if count == len(known):
        return known
    if count == len(active):
        return known[np.sort(match(known, active))]
    raise InputError(
        f"The new {side} have {count:,} {OTHER[side]} and the table has {len(known):,}. Give one "
        "number for each, in the table's order, or a DataFrame with their labels."
    )


def _require_match(side: Side, lacking: pd.Index, unknown: pd.Index) -> None:
    problems = [f"lack {quote_all(lacking)}"] if len(lacking) else []
    problems += [f"have {quote_all(unknown)}, unknown to the analysis"] if len(unknown) else []
    if not problems:
        return
    remedy = f"Give the same {ONE[OTHER[side]]} labels as the analysis has, in any order."
    if {label_text(label) for label in lacking} & {label_text(label) for label in unknown}:
        remedy = "They read alike but differ in type: make both text, or both numbers."
    raise InputError(f"The {OTHER[side]} of the new {side} {' and '.join(problems)}. {remedy}")
