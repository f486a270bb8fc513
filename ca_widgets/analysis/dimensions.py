"""Dimensions are numbered from 1 everywhere that a user sees them."""

import math
import sys
from collections.abc import Iterable, Mapping
from functools import cache
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, whole_number
from ca_widgets.tables.table import Matrix, Positions

DEFAULT_DIMENSIONS = 10
#: A joint analysis fits its dimensions together, so by default it keeps only the map's.
JOINT_DIMENSIONS = 2

Dims: TypeAlias = int | Iterable[int] | None


def how_many(dimensions: int | None, most: int) -> int:
    """The number of dimensions to look for, given the `dimensions` argument of a method."""
    if dimensions is None:
        return min(DEFAULT_DIMENSIONS, most)
    return min(whole_number("dimensions", dimensions, 1), most)


def positions(dims: Dims, kept: int, default: int = 2) -> Positions:
    """Zero-based positions of the chosen dimensions; `None` chooses the `default` leading ones."""
    if dims is None:
        return np.arange(min(default, kept))
    chosen = list(dims) if isinstance(dims, Iterable) else [dims]
    for dim in chosen:
        if isinstance(dim, bool) or not isinstance(dim, Integral) or not 1 <= int(dim) <= kept:
            choice = f"from 1 to {kept}" if kept > 1 else "1, the only one"
            message = f"This analysis has no dimension {dim!r}. Choose {choice}."
            if isinstance(dim, Integral) and int(dim) > kept:
                message += f" If the data have more, keep them with dimensions={dim}."
            raise InputError(message)
    if not chosen or len(set(chosen)) < len(chosen):
        raise InputError(f"Choose at least one dimension, and each only once; got {chosen}.")
    return np.array(chosen, dtype=np.intp) - 1


def position_of(dimension: Any, kept: int) -> int:
    """The zero-based position of a single dimension."""
    return int(positions([dimension], kept)[0])


def checked_dims(dims: Dims, kept: int, default: int = 2) -> tuple[int, ...]:
    """The same dimensions by their numbers."""
    return tuple((positions(dims, kept, default) + 1).tolist())


def checked_place(to: Any, kept: int, point: str) -> tuple[tuple[int, float], ...]:
    """A place given by dimension, as pairs in order."""
    if not isinstance(to, Mapping | pd.Series):
        raise InputError(f"Give the place of {point} by dimension, such as {{1: 0.1, 2: -0.05}}.")
    place = dict(to)
    positions(place, kept)
    for dim, value in place.items():
        # An integer can be too large for a float, and math.isfinite would then raise.
        size: Any = abs(value) if isinstance(value, Real) else math.inf
        if not size <= sys.float_info.max:
            raise InputError(
                f"Cannot move {point} to {value!r} on dimension {dim}. Give a finite number."
            )
    return tuple(sorted((int(dim), float(value)) for dim, value in place.items()))


@cache
def _index(count: int) -> pd.Index:
    return pd.Index(np.arange(1, count + 1), name="dimension")


def dimension_index(count: int) -> pd.Index:
    return _index(count).copy()


def by_dimension(values: Matrix, labels: pd.Index, copy: bool = True) -> pd.DataFrame:
    """A points × dimensions array with labels. Only one that nothing else holds needs no copy."""
    return pd.DataFrame(
        values, index=labels.copy(), columns=dimension_index(values.shape[1]), copy=copy
    )
