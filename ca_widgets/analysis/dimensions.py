"""Dimensions are numbered from 1 everywhere that a user sees them."""

from collections.abc import Iterable
from functools import cache
from numbers import Integral
from typing import TypeAlias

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
            raise InputError(f"This analysis has no dimension {dim!r}. Choose {choice}.")
    if not chosen or len(set(chosen)) < len(chosen):
        raise InputError(f"Choose at least one dimension, and each only once; got {chosen}.")
    return np.array(chosen, dtype=np.intp) - 1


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
