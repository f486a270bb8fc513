"""From whatever holds a user's records to a pandas frame, or to a lazy one left where it is."""

import os
from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, quote, quote_all
from ca_widgets.tables.columns import require_columns

if TYPE_CHECKING:
    from ca_widgets.survey.engines import LazyRecords


def open_records(data: Any, only: Sequence[Hashable] | None = None) -> "pd.DataFrame | LazyRecords":
    """A frame in memory as pandas, or a lazy one where it is. `only` names the columns needed."""
    if not isinstance(data, pd.DataFrame | Mapping | np.ndarray | list | tuple):
        from ca_widgets.survey.engines import from_engine

        if (opened := from_engine(data, only)) is not None:
            return opened
    frame = _as_frame(data)
    if not frame.columns.is_unique:
        twice = frame.columns[frame.columns.duplicated()].unique()
        if only is None or any(name in twice for name in only):
            raise InputError(f"More than one column is named {quote_all(twice)}. Rename them.")
    require_columns(list(frame.columns), only or ())
    return frame


def without_attrs(frame: pd.DataFrame) -> pd.DataFrame:
    """The same data. pandas copies a frame's `attrs`, such as every variable's wording, each time
    that a column is taken from it, which in a wide survey costs more than the analysis."""
    return pd.DataFrame(frame, copy=False) if frame.attrs else frame


def labelled_by(frame: pd.DataFrame, identifier: Hashable | None) -> pd.DataFrame:
    """The records with this column as their labels. It stays a column too."""
    return frame if identifier is None else frame.set_index([identifier], drop=False)


def _as_frame(data: Any) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data
    if isinstance(data, str | os.PathLike):
        raise InputError(f"{quote(data)} is not a frame. To read a file, use read_records(path).")
    advice = "Pass a DataFrame with one row for each record and one column for each variable."
    if not isinstance(data, Mapping | np.ndarray | list | tuple):
        raise InputError(f"A {type(data).__name__} does not hold records. {advice}")
    try:
        return pd.DataFrame(dict(data) if isinstance(data, Mapping) else data)
    except (ValueError, TypeError) as error:
        raise InputError(f"These records do not make a frame: {error}. {advice}") from error
