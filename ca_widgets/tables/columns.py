"""The columns of a frame of records, whichever way pandas stores them."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, quote, quote_all
from ca_widgets.tables.table import Vector

# Beyond this, a float no longer holds every whole number.
LARGEST_WHOLE = 2**53


def require_columns(names: Sequence[Hashable], wanted: Sequence[Any]) -> None:
    for name in wanted:
        if not isinstance(name, Hashable):
            raise InputError(
                f"Name a column of the records, not a {type(name).__name__}. "
                f"Choose from {quote_all(names, 12)}."
            )
        if name not in names:
            raise InputError(
                f"The records have no column {quote(name)}. Choose from {quote_all(names, 12)}."
            )


def plain(column: pd.Series) -> pd.Series:
    """A column with Arrow's categories as pandas' own, and its decimals as Python's."""
    kind = column.dtype
    if not isinstance(kind, pd.ArrowDtype):
        return column
    import pyarrow as pa

    if pa.types.is_dictionary(kind.pyarrow_dtype):
        values = pa.chunked_array(pa.array(column.array)) if len(column) else None
        found = pd.Categorical([]) if values is None else values.to_pandas().array
        return pd.Series(found, column.index, name=column.name)
    return column.astype(object) if pa.types.is_decimal(kind.pyarrow_dtype) else column


def is_numeric(column: pd.Series) -> bool:
    """Whether a column holds numbers, as a database's decimals do, and not yes or no."""
    column = plain(column)
    if column.dtype == object:
        kinds = ("integer", "floating", "mixed-integer-float", "decimal")
        return pd.api.types.infer_dtype(column.dropna()) in kinds
    return column.dtype.kind in "iuf"


def numbers_of(column: pd.Series) -> Vector:
    """A private array of floats, with NaN for missing values."""
    return np.array(plain(column).to_numpy(dtype=np.float64, na_value=np.nan))


def whole_if_possible(values: np.ndarray) -> np.ndarray:
    """As integers, if every value is one."""
    if values.dtype.kind == "i" or (values[:1] != np.rint(values[:1])).any():
        return values
    if not -LARGEST_WHOLE <= values.min(initial=0) <= values.max(initial=0) <= LARGEST_WHOLE:
        return values
    whole = values.astype(np.int64)
    return whole if np.array_equal(whole, values) else values
