"""Records in other libraries' frames. Lazy ones are counted where they are."""

from collections.abc import Hashable, Sequence
from typing import Any

import narwhals.stable.v2 as nw
import pandas as pd

from ca_widgets.survey.engines.lazy import LazyRecords
from ca_widgets.survey.engines.partitions import Partitions
from ca_widgets.survey.engines.queries import Queries
from ca_widgets.tables.columns import require_columns
from ca_widgets.tables.foreign import as_narwhals, is_dask, to_pandas

__all__ = ["LazyRecords", "from_engine"]


def from_engine(data: Any, only: Sequence[Hashable] | None) -> pd.DataFrame | LazyRecords | None:
    """A frame in memory as pandas, a lazy one where it is, and `None` for anything else."""
    if is_dask(data):
        require_columns(list(data.columns), only or ())
        return LazyRecords(Partitions(data))
    frame = as_narwhals(data)
    if frame is None:
        return None
    names = frame.collect_schema().names()
    require_columns(names, only or ())
    if isinstance(frame, nw.LazyFrame):
        return LazyRecords(Queries(frame))
    return to_pandas(frame if only is None else frame[[name for name in names if name in only]])
