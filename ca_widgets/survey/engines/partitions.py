"""Counting for Dask: each partition is a pandas frame, counted by its worker as one in memory."""

from collections.abc import Callable, Hashable, Sequence
from functools import reduce
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from ca_widgets.survey.burt import Counts, counts_of, sums_over_answers
from ca_widgets.survey.engines.engine import Summary, dimension_names, unstable_frame_error
from ca_widgets.survey.variables import Codes, Measure, Variable, encode, positions_among
from ca_widgets.tables.columns import is_numeric, numbers_of
from ca_widgets.tables.table import Matrix

T = TypeVar("T")

#: How many partial results one task merges.
_FAN_IN = 8


class Partitions:
    """An `Engine` over a Dask frame."""

    def __init__(self, frame: Any) -> None:
        self._frame = frame
        self.names: list[Hashable] = list(frame.columns)

    def is_numeric(self, name: Hashable) -> bool:
        kind = self._frame[name].dtype
        return is_numeric(pd.Series(dtype=kind)) or str(kind).startswith("decimal")

    def is_boolean(self, name: Hashable) -> bool:
        return bool(self._frame[name].dtype.kind == "b")

    def records(self) -> int:
        return len(self._frame)

    def summaries(self, names: Sequence[Hashable], weight: Hashable | None) -> list[Summary]:
        found = self._fold(names, weight, _merge_summaries, _summaries, names, weight)
        return [Summary(*row) for row in found.tolist()]

    def head(self, names: Sequence[Hashable], count: int) -> list[pd.Series]:
        first = self._frame[list(names)].partitions[0]
        found = first.map_partitions(pd.DataFrame.head, count).compute()
        return [found[name] for name in names]

    def pairs(self, row: Hashable, column: Hashable, weight: Hashable | None) -> pd.DataFrame:
        names = [row, column] if weight is None else [row, column, weight]
        found = self._fold(names, None, _merge_pairs, _pairs, row, column, weight)
        return found.assign(
            down=self._declared(row, found["down"]), across=self._declared(column, found["across"])
        )

    def distinct(self, names: Sequence[Hashable], weight: Hashable | None) -> list[pd.Series]:
        found = self._fold(names, weight, _merge_distinct, _distinct, names)
        return [self._declared(name, values) for name, values in zip(names, found, strict=True)]

    def count(
        self,
        variables: Sequence[Variable],
        measures: Sequence[Measure],
        weight: Hashable | None,
        power: int = 1,
    ) -> Counts:
        names = [*(variable.name for variable in variables), *(each.name for each in measures)]
        return self._fold(names, weight, Counts.__add__, _count, variables, measures, weight, power)

    def with_means(self, variables: Sequence[Variable], values: Matrix) -> Any:
        frame = self._frame
        meta = frame._meta.assign(**dict.fromkeys(dimension_names(values.shape[1] - 1), 0.0))
        return frame.map_partitions(lambda part: _with_means(part, variables, values), meta=meta)

    def _declared(self, name: Hashable, values: pd.Series) -> pd.Series:
        column = self._frame[name]
        if isinstance(column.dtype, pd.CategoricalDtype):
            # Unknown categories differ between partitions, and so have no order to keep.
            order = column.dtype.categories if column.cat.known else None
            values = pd.Series(pd.Categorical(values.astype(object), order))
        return pd.Series(values, name=name)

    def _fold(
        self,
        names: Sequence[Hashable],
        weight: Hashable | None,
        merge: Callable[[T, T], T],
        of_part: Callable[..., T],
        *arguments: Any,
    ) -> T:
        """Apply a function to each partition's records with weight, and merge on the workers."""
        from dask.delayed import delayed

        needed = list(dict.fromkeys(names if weight is None else [*names, weight]))

        def apply(part: pd.DataFrame) -> T:
            return of_part(part if weight is None else part[part[weight] > 0], *arguments)

        tasks = [delayed(apply)(part) for part in self._frame[needed].to_delayed()]
        while len(tasks) > 1:
            starts = range(0, len(tasks), _FAN_IN)
            tasks = [delayed(reduce)(merge, tasks[start : start + _FAN_IN]) for start in starts]
        result: T = tasks[0].compute()
        return result


def _summaries(part: pd.DataFrame, names: Sequence[Hashable], weight: Hashable | None) -> Matrix:
    weights = np.ones(len(part)) if weight is None else numbers_of(part[weight])
    found = []
    for name in names:
        values = numbers_of(part[name])
        known = ~np.isnan(values)
        values, each = values[known], weights[known]
        with np.errstate(invalid="ignore"):
            sums = len(part), len(values), np.sum(values == 0), values @ each, each.sum()
            ends = (values.min(), values.max(), (values % 1).max()) if len(values) else [np.nan] * 3
        found.append([*sums, *ends])
    return np.array(found)


def _merge_summaries(some: Matrix, more: Matrix) -> Matrix:
    least = Summary._fields.index("least")
    with np.errstate(invalid="ignore"):
        merged = some + more
    merged[:, least] = np.fmin(some, more)[:, least]
    merged[:, least + 1 :] = np.fmax(some, more)[:, least + 1 :]
    return merged


def _pairs(
    part: pd.DataFrame, row: Hashable, column: Hashable, weight: Hashable | None
) -> pd.DataFrame:
    columns = {"down": part[row].array, "across": part[column].array, "records": 1}
    if weight is not None:
        each = numbers_of(part[weight])
        columns |= {"total": each, "least": each, "known": ~np.isnan(each)}
        with np.errstate(invalid="ignore"):
            columns |= {"squares": each**2, "fractions": each % 1}
    return _merge_pairs(pd.DataFrame(columns))


def _merge_pairs(*parts: pd.DataFrame) -> pd.DataFrame:
    pairs = pd.concat([part for part in parts if len(part)] or parts)
    figures = {name: "min" if name == "least" else "sum" for name in pairs.columns[2:]}
    groups = pairs.groupby(["down", "across"], dropna=False, observed=True, sort=False)
    return groups.agg(figures).reset_index()


def _distinct(part: pd.DataFrame, names: Sequence[Hashable]) -> list[pd.Series]:
    found = []
    for name in names:
        variable = encode(part[name])[0]
        values = [*variable.levels, None] if variable.has_missing else list(variable.levels)
        found.append(pd.Series(values, dtype=object))
    return found


def _merge_distinct(some: list[pd.Series], more: list[pd.Series]) -> list[pd.Series]:
    return [pd.concat(both).drop_duplicates() for both in zip(some, more, strict=True)]


def _codes(part: pd.DataFrame, variables: Sequence[Variable]) -> list[Codes]:
    """A partition's codes among the levels of the whole frame."""
    recoded = []
    for variable in variables:
        local, codes = encode(part[variable.name])
        among_all = positions_among(variable, local)
        if (among_all < 0).any():
            raise unstable_frame_error()
        recoded.append(among_all.astype(np.min_scalar_type(-variable.size))[codes])
    return recoded


def _count(
    part: pd.DataFrame,
    variables: Sequence[Variable],
    measures: Sequence[Measure],
    weight: Hashable | None,
    power: int,
) -> Counts:
    centred = [numbers_of(part[measure.name]) - measure.mean for measure in measures]
    weights = None if weight is None else numbers_of(part[weight]) ** power
    return counts_of(variables, _codes(part, variables), centred, weights)


def _with_means(part: pd.DataFrame, variables: Sequence[Variable], values: Matrix) -> pd.DataFrame:
    sums = sums_over_answers(variables, _codes(part, variables), values)
    means = sums[:, :-1] / np.where(sums[:, -1:] > 0, sums[:, -1:], np.nan)
    return part.assign(**dict(zip(dimension_names(means.shape[1]), means.T, strict=True)))
