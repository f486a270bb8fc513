"""Arrays on their way to the browser. js/src/model/wire.ts reads them."""

from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

Wire: TypeAlias = dict[str, Any]


def pack(values: ArrayLike, dtype: Literal["float64", "int32", "int8"] = "float64") -> Wire:
    """An array as little-endian bytes. JSON would be slower, and cannot hold NaN."""
    array = np.asarray(values, dtype=np.dtype(dtype).newbyteorder("<"))
    return {"dtype": dtype, "shape": list(array.shape), "data": array.tobytes()}
