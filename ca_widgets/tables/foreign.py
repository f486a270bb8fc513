"""Frames of other libraries. None is imported here: only one already loaded can have made one."""

import sys
from importlib.util import find_spec
from typing import Any

import narwhals.stable.v2 as nw
import pandas as pd


def is_dask(data: Any) -> bool:
    """Narwhals is moving its support for Dask to another package, so it never sees these frames."""
    dask = sys.modules.get("dask.dataframe")
    return dask is not None and isinstance(data, dask.DataFrame)


def as_narwhals(data: Any) -> nw.DataFrame[Any] | nw.LazyFrame[Any] | None:
    """Another library's frame under the interface that they share, or `None` if it is no frame."""
    frame = nw.from_native(data, pass_through=True)
    return frame if isinstance(frame, nw.DataFrame | nw.LazyFrame) else None


def is_lazy(data: Any) -> bool:
    return is_dask(data) or isinstance(as_narwhals(data), nw.LazyFrame)


def to_pandas(frame: nw.DataFrame[Any]) -> pd.DataFrame:
    if not frame.implementation.is_polars():
        return frame.to_pandas()
    return pd.DataFrame({name: _from_polars(frame[name]) for name in frame.columns})


def _from_polars(column: nw.Series[Any]) -> Any:
    kind = column.dtype
    if isinstance(kind, nw.Enum):
        return _categorical(column, list(kind.categories))
    if isinstance(kind, nw.Categorical):
        # Polars numbers a Categorical's values as it meets them, so they have no order to keep.
        return _categorical(column, sorted(column.drop_nulls().unique().to_list()))
    if find_spec("pyarrow"):
        return column.to_pandas()
    # Polars needs PyArrow to reach pandas, and neither of them installs it.
    return pd.Series(
        column.to_numpy() if kind.is_integer() or kind.is_float() else column.to_list()
    )


def _categorical(column: nw.Series[Any], levels: list[str]) -> Any:
    positions = {level: position for position, level in enumerate(levels)}
    codes = column.cast(nw.String).replace_strict(positions, default=-1, return_dtype=nw.Int32)
    return pd.Categorical.from_codes(codes.fill_null(-1).to_numpy(), pd.Index(levels))
