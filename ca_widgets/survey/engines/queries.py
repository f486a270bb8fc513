"""Counting by query, for Polars, DuckDB and PySpark.

Each record becomes one integer key for each pair of packs of variables, so that a single
`GROUP BY` over a single scan gives the whole Burt matrix.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import combinations
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np
import pandas as pd
from scipy.sparse import block_diag, coo_array, csr_array, diags_array

from ca_widgets.survey.burt import MOST_DENSE, Counts, Pack, packs_of
from ca_widgets.survey.engines.engine import Summary, dimension_names, unstable_frame_error
from ca_widgets.survey.variables import Measure, Variable, encode, not_levels, offsets
from ca_widgets.tables.foreign import to_pandas
from ca_widgets.tables.table import Matrix

#: Packs are made smaller until no more than this many groups can come back.
_MOST_GROUPS = 2**20

#: Up to this many levels, a chain of comparisons is quicker than a look-up table.
_FEW_LEVELS = 12


class Queries:
    """An `Engine` that narwhals speaks to."""

    def __init__(self, frame: nw.LazyFrame[Any]) -> None:
        self._types: dict[Hashable, nw.dtypes.DType] = dict(frame.collect_schema().items())
        self.names = list(self._types)
        # Spark reads the dot in "Q1.a" as a path, and a name of the user's could clash with ours.
        self._aliases = {name: f"column{position}" for position, name in enumerate(self.names)}
        self._frame = _renamed(frame, list(self._aliases.values()))
        #: Each variable's values as the engine gave them, and their codes.
        self._codes: dict[Hashable, dict[Any, int]] = {}

    def is_numeric(self, name: Hashable) -> bool:
        return self._types[name].is_numeric()

    def is_boolean(self, name: Hashable) -> bool:
        return self._types[name] == nw.Boolean

    def records(self) -> int:
        return int(_collect(self._frame.select(nw.len())).item())

    def summaries(self, names: Sequence[Hashable], weight: Hashable | None) -> list[Summary]:
        weights = nw.lit(1.0) if weight is None else self._number(weight)
        figures = []
        for value in map(self._number, names):
            figures += [
                nw.len(),
                value.count(),
                (value == 0).cast(nw.Float64).sum(),
                (value * weights).sum(),
                ((~value.is_null()).cast(nw.Float64) * weights).sum(),
                value.min(),
                value.max(),
                (value % 1).max(),
            ]
        named = (figure.alias(f"figure{f}") for f, figure in enumerate(figures))
        found = _fetch(self._with_weight(weight).select(named)).astype(np.float64)
        return [Summary(*row) for row in found.to_numpy().reshape(len(names), -1).tolist()]

    def head(self, names: Sequence[Hashable], count: int) -> list[pd.Series]:
        found = _fetch(self._frame.select(map(self._key, names)).head(count))
        return [self._declared(name, found[self._aliases[name]]) for name in names]

    def pairs(self, row: Hashable, column: Hashable, weight: Hashable | None) -> pd.DataFrame:
        columns = {"down": self._key(row), "across": self._key(column)}
        figures = {"records": nw.len()}
        if weight is not None:
            columns["weight"], each = self._number(weight), nw.col("weight")
            figures |= {"total": each.sum(), "least": each.min(), "known": each.count()}
            columns |= {"square": self._number(weight) ** 2, "fraction": self._number(weight) % 1}
            figures |= {"squares": nw.col("square").sum(), "fractions": nw.col("fraction").sum()}
        found = _fetch(self._frame.select(**columns).group_by("down", "across").agg(**figures))
        return found.assign(
            down=self._declared(row, found["down"]), across=self._declared(column, found["across"])
        )

    def distinct(self, names: Sequence[Hashable], weight: Hashable | None) -> list[pd.Series]:
        # Columns can share a scan only if they share a type.
        by_type = defaultdict(list)
        for name in names:
            by_type[nw.String() if self._is_coded(name) else self._types[name]].append(name)
        columns = {}
        for alike in by_type.values():
            for name, values in zip(alike, self._distinct(alike, weight), strict=True):
                columns[name] = self._declared(name, values)
                codes = encode(columns[name])[1].tolist()
                self._codes[name] = dict(zip(values, codes, strict=True))
        return [columns[name] for name in names]

    def _distinct(self, names: list[Hashable], weight: Hashable | None) -> list[pd.Series]:
        frame = self._with_weight(weight).select(self._key(name) for name in names)
        if frame.implementation.is_duckdb():
            # DuckDB's UNPIVOT drops nulls, and this is several times quicker besides.
            lists = ", ".join(f"list(DISTINCT {self._aliases[name]})" for name in names)
            (found,) = frame.to_native().aggregate(lists).fetchall()
            return [_series(values or []) for values in found]
        groups = frame.unpivot().group_by("variable", "value").agg(nw.len())
        rows = groups.to_native().collect() if _is_spark(frame) else _collect(groups).rows()
        by_alias = defaultdict(list)
        for alias, value, _ in rows:
            by_alias[alias].append(value)
        return [_series(by_alias[self._aliases[name]]) for name in names]

    def count(
        self,
        variables: Sequence[Variable],
        measures: Sequence[Measure],
        weight: Hashable | None,
        power: int = 1,
    ) -> Counts:
        packs = _packs(variables)
        starts = np.cumsum([0, *(pack.size for pack in packs)]).tolist()
        amounts = {} if weight is None else {"weight": self._number(weight) ** power}
        for m, measure in enumerate(measures):
            centred = (self._number(measure.name) - measure.mean).fill_null(0.0)
            weighted = centred if weight is None else centred * amounts["weight"]
            amounts |= {f"sum{m}": weighted, f"square{m}": weighted * centred}

        codes = {f"code{q}": self._code(variable) for q, variable in enumerate(variables)}
        packed = {
            f"pack{g}": pack.code([nw.col(f"code{q}") for q in pack.members]) + starts[g]
            for g, pack in enumerate(packs)
        }
        keys = {f"{a}{b}": nw.col(a) * starts[-1] + nw.col(b) for a, b in combinations(packed, 2)}
        found = _fetch(
            self._with_weight(weight)
            .select(**codes, **amounts)
            .select(*amounts, **packed)
            .select(*amounts, **{name: key.fill_null(-1) for name, key in keys.items()})
            .unpivot(list(keys), index=list(amounts))
            .group_by("value")
            .agg(nw.len(), *(nw.col(name).sum() for name in amounts))
        )
        if found.empty or found["value"].min() < 0:
            raise unstable_frame_error()
        found = found.sort_values("value")
        return _unpacked(found, packs, "len" if weight is None else "weight", len(measures))

    def with_means(self, variables: Sequence[Variable], values: Matrix) -> Any:
        codes = {f"code{q}": self._code(variable) for q, variable in enumerate(variables)}
        by_variable = np.split(values, offsets(variables)[1:-1])
        *sums, known = (
            nw.sum_horizontal(
                _look_up(nw.col(code), dict(enumerate(rows[:, k].tolist())), nw.Float64())
                for code, rows in zip(codes, by_variable, strict=True)
            )
            for k in range(values.shape[1])
        )
        added = dimension_names(len(sums))
        kept = {str(name): alias for name, alias in self._aliases.items() if name not in added}
        means = {
            name: nw.when(known > 0).then(total / known)
            for name, total in zip(added, sums, strict=True)
        }
        frame = self._frame.with_columns(**codes).select(*kept.values(), **means)
        return _renamed(frame, [*kept, *added]).to_native()

    def _with_weight(self, weight: Hashable | None) -> nw.LazyFrame[Any]:
        return self._frame if weight is None else self._frame.filter(self._number(weight) > 0)

    def _is_coded(self, name: Hashable) -> bool:
        return isinstance(self._types[name], nw.Enum | nw.Categorical)

    def _number(self, name: Hashable) -> nw.Expr:
        return nw.col(self._aliases[name]).cast(nw.Float64).fill_nan(None)

    def _key(self, name: Hashable) -> nw.Expr:
        """A column's values in a form that can be compared. As in pandas, NaN is missing."""
        column, kind = nw.col(self._aliases[name]), self._types[name]
        if kind.is_nested():
            raise not_levels(name)
        if kind.is_float():
            return column.fill_nan(None)
        return column.cast(nw.String) if self._is_coded(name) else column

    def _declared(self, name: Hashable, values: pd.Series) -> pd.Series:
        """Some of a column's values, as a pandas categorical if the column is of such a type."""
        kind = self._types[name]
        if self._is_coded(name):
            order = list(kind.categories) if isinstance(kind, nw.Enum) else None
            values = pd.Series(pd.Categorical(values, order))
        return pd.Series(values, name=name)

    def _code(self, variable: Variable) -> nw.Expr:
        """Each record's code; null for a value that `distinct` did not see."""
        codes, key = dict(self._codes[variable.name]), self._key(variable.name)
        missing = codes.pop(None, None)
        if self._types[variable.name] == nw.Float32:
            key = key.cast(nw.Float64)
        code = _look_up(key, codes, nw.Int64())
        return code if missing is None else nw.when(key.is_null()).then(missing).otherwise(code)


def _collect(query: nw.LazyFrame[Any]) -> nw.DataFrame[Any]:
    if query.implementation.is_polars():
        return query.collect(engine="streaming")
    return query.collect(backend="pandas")


def _fetch(query: nw.LazyFrame[Any]) -> pd.DataFrame:
    return to_pandas(_collect(query))


def _look_up(key: nw.Expr, table: dict[Any, Any], kind: nw.dtypes.DType) -> nw.Expr:
    found = nw.lit(None, kind)
    if len(table) > _FEW_LEVELS:
        return key.replace_strict(table, default=found, return_dtype=kind)
    for old, new in table.items():
        found = nw.when(key == nw.lit(old)).then(nw.lit(new, kind)).otherwise(found)
    return found


def _series(values: list[Any]) -> pd.Series:
    # As objects, large integers beside a missing value are not rounded to floats.
    return pd.Series(values, dtype=object)


def _is_spark(frame: nw.LazyFrame[Any]) -> bool:
    return bool(frame.implementation.is_spark_like())


def _renamed(frame: nw.LazyFrame[Any], names: list[str]) -> nw.LazyFrame[Any]:
    if _is_spark(frame):
        renamed: nw.LazyFrame[Any] = nw.from_native(frame.to_native().toDF(*names))
        return renamed
    pairs = dict(zip(frame.collect_schema().names(), names, strict=True))
    if frame.implementation.is_duckdb():
        # Before release 2, DuckDB reads the dot in an unquoted "Q1.a" as a path too.
        columns = ", ".join(f"{_quoted(old)} AS {_quoted(new)}" for old, new in pairs.items())
        projected: nw.LazyFrame[Any] = nw.from_native(frame.to_native().project(columns))
        return projected
    return frame.rename(pairs)


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _packs(variables: Sequence[Variable]) -> list[Pack]:
    """At least two packs, as large as the limit on groups allows."""
    most = min(256, math.prod(variable.size for variable in variables) - 1)
    while True:
        packs = packs_of(variables, most)
        if most < 4 or sum(a.size * b.size for a, b in combinations(packs, 2)) <= _MOST_GROUPS:
            return packs
        most //= 2


def _unpacked(found: pd.DataFrame, packs: list[Pack], weight: str, measures: int) -> Counts:
    """From the sums for each pair of pack codes to those for each pair of categories."""
    marks: Any = csr_array(block_diag([pack.indicator for pack in packs]))
    size = marks.shape[0]
    first, second = np.divmod(found["value"].to_numpy(dtype=np.int64), size)

    def margin(name: str) -> Any:
        # A record is counted once for each other pack, so one partner is enough: the first pack's
        # is the second, and every other pack's is the first.
        amounts = found[name].to_numpy(dtype=np.float64) * (first < packs[0].size)
        with_second = second < packs[0].size + packs[1].size
        return np.bincount(second, amounts, size) + np.bincount(first, amounts * with_second, size)

    pairs = coo_array((found[weight].to_numpy(dtype=np.float64), (first, second)), (size, size))
    burt = csr_array(marks.T @ (pairs + pairs.T + diags_array(margin(weight))) @ marks)
    sums, squares = np.zeros((burt.shape[0], measures)), np.zeros(measures)
    for m in range(measures):
        sums[:, m] = marks.T @ margin(f"sum{m}")
        squares[m] = margin(f"square{m}")[: packs[0].size].sum()
    burt.sum_duplicates()
    return Counts(burt if burt.shape[0] > MOST_DENSE else burt.toarray(), sums, squares)
