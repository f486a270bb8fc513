"""Frames of other libraries. None is imported here: only one already loaded can have made one."""

import sys
from collections.abc import Hashable, Sequence
from typing import Any

import narwhals.stable.v2 as nw
import pandas as pd

from ca_widgets.tables.columns import require_columns
from ca_widgets.tables.engines.eager import to_pandas
from ca_widgets.tables.engines.lazy import LazyRecords
from ca_widgets.tables.engines.partitions import Partitions
from ca_widgets.tables.engines.queries import Queries

__all__ = ["LazyRecords", "from_engine"]


def from_engine(data: Any, only: Sequence[Hashable] | None) -> pd.DataFrame | LazyRecords | None:
    """A frame in memory as pandas, a lazy one where it is, and `None` for anything else."""
    # Narwhals is moving its support for Dask to another package, so it never sees these frames.
    if (dask := sys.modules.get("dask.dataframe")) and isinstance(data, dask.DataFrame):
        require_columns(list(data.columns), only or ())
        return LazyRecords(Partitions(data))
    frame = nw.from_native(data, pass_through=True)
    if not isinstance(frame, nw.DataFrame | nw.LazyFrame):
        return None
    names = frame.collect_schema().names()
    require_columns(names, only or ())
    if isinstance(frame, nw.LazyFrame):
        return LazyRecords(Queries(frame))
    return to_pandas(frame if only is None else frame[[name for name in names if name in only]])
