"""The constraints of a canonical analysis, matched to the sites and turned into numbers."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, label_text, quote, quote_all, warn
from ca_widgets.survey.opening import open_records
from ca_widgets.survey.variables import encode, require_categorical
from ca_widgets.tables.columns import is_numeric, numbers_of
from ca_widgets.tables.matching import match, match_as_read
from ca_widgets.tables.table import Matrix, Vector

#: As in R, a column is aliased when the columns before it leave less than this of its length.
_ALIASED = 1e-7


@dataclass(frozen=True, eq=False)
class Design:
    """Constraints as columns of numbers, with one dummy for each level of a categorical one."""

    labels: pd.Index
    #: Centred, multiplied by the root of the sites' masses and scaled to length 1.
    columns: Matrix
    #: Orthonormal columns that span the same space.
    basis: Matrix


def constraints_by_site(constraints: Any, sites: pd.Index) -> pd.DataFrame:
    """A private frame of the constraints, labelled by site. An array is matched by position."""
    if isinstance(constraints, pd.Series):
        name = constraints.name
        constraints = constraints.to_frame("constraint" if name is None else name)
    frame = open_records(constraints)
    if not isinstance(frame, pd.DataFrame):
        raise InputError("The constraints must be in memory. Collect them into a DataFrame.")
    frame = frame.copy()
    if not isinstance(constraints, pd.DataFrame) and isinstance(frame.index, pd.RangeIndex):
        if len(frame) != len(sites):
            raise InputError(
                f"The table has {len(sites):,} sites and the constraints have {len(frame):,} rows. "
                "Give one row for each site, or a DataFrame labelled by site."
            )
        frame.index = sites
    if not frame.index.is_unique:
        twice = frame.index[frame.index.duplicated()].unique()
        raise InputError(f"The constraints list the site {quote_all(twice)} twice. Keep one row.")
    return frame


def design_of(frame: pd.DataFrame, sites: pd.Index, listed: pd.Index, mass: Vector) -> Design:
    """The design for the active `sites`, out of all those `listed` in the table."""
    # pandas' default numbering is no label, and site '1' need not be its second line.
    numbered = frame.index.equals(pd.RangeIndex(len(frame))) and frame.index.name is None
    find = match if numbered else match_as_read
    order = find(frame.index, sites)
    if (order < 0).any():
        raise InputError(
            f"The constraints lack the site {quote_all(sites[order < 0])}; they have "
            f"{quote_all(frame.index) or 'none'}. {_labelling(frame, sites)}"
        )
    if (extra := find(listed, frame.index) < 0).any():
        warn(f"Left out the constraints of {quote_all(frame.index[extra])}, not in the table.")
    frame = frame.iloc[order]

    root = np.sqrt(mass)
    basis = root[:, None]
    labels, columns, dropped = [], [], []
    for name in frame.columns:
        parts, rank, aliased = _numbers(frame[name]), basis.shape[1], []
        for position, (label, values) in enumerate(parts.items()):
            if values.min() == values.max():
                continue
            column = root * (values - mass @ values)
            column /= np.abs(column).max()  # Squares of very large or small units would not fit.
            column /= np.linalg.norm(column)
            rest = column - basis @ (column @ basis)
            rest -= basis @ (rest @ basis)  # Once is not enough when the columns nearly align.
            if np.linalg.norm(rest) > _ALIASED:
                basis = np.column_stack([basis, rest / np.linalg.norm(rest)])
            elif basis.shape[1] == rank or position < len(parts) - 1:
                # The last level always follows from the others, and keeps its arrow.
                aliased.append(label)
                continue
            labels.append(label)
            columns.append(column)
        dropped += aliased if basis.shape[1] > rank else [name]
    if not labels:
        raise InputError("No constraint varies between the sites. Add one that does, or use ca.")
    if dropped:
        warn(
            f"Left out the constraint {quote_all(dropped)}: constant, or a combination of the "
            "constraints before it. The map is the same without it."
        )
    return Design(pd.Index(labels, name="constraint"), np.column_stack(columns), basis[:, 1:])


def _labelling(frame: pd.DataFrame, sites: pd.Index) -> str:
    for name, column in frame.items():
        if column.is_unique and (match_as_read(pd.Index(column), sites) >= 0).all():
            return f"Label their rows with constraints.set_index({quote(name)})."
    return "Label their rows as the table's rows are."


def _numbers(column: pd.Series) -> dict[str, Vector]:
    numeric = is_numeric(column)
    bad = ~np.isfinite(numbers_of(column)) if numeric else column.isna().to_numpy()
    if bad.any():
        raise InputError(
            f"The constraint {quote(column.name)} is missing or infinite at the site "
            f"{quote_all(column.index[bad])}. Fill it in, or leave out the site or the constraint."
        )
    if numeric:
        return {label_text(column.name): numbers_of(column)}
    if column.dtype.kind in "mM":
        raise InputError(
            f"The constraint {quote(column.name)} holds dates or durations. Turn them into "
            "numbers, such as days since the first, or give the column a categorical type."
        )
    variable, codes = encode(column)
    require_categorical(variable, len(codes))
    return {label: (codes == level) * 1.0 for level, label in enumerate(variable.labels)}
