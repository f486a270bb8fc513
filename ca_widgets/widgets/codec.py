"""Labels, tables and frames as JSON that gives back the same types. Nothing in it is ever run.

A string, a finite number, a boolean, `null` and a list stand for themselves. Anything else is an
object with one key, which names its kind.
"""

import datetime as dt
import math
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from ca_widgets.errors import InputError, quote
from ca_widgets.tables.table import Table


def encode(value: Any) -> Any:
    if isinstance(value, np.generic) and value.dtype.kind in "biufU":
        value = value.item()
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else {"float": repr(value)}
    if isinstance(value, list):
        return [encode(each) for each in value]
    for name, (kind, write, _) in _KINDS.items():
        if isinstance(value, kind):
            return {name: encode(write(value))}
    raise InputError(
        f"The label {quote(value)} is a {type(value).__name__}, which cannot be saved. "
        "Turn such labels into text, as with table.rename(index=str, columns=str)."
    )


def decode(value: Any) -> Any:
    if isinstance(value, list):
        return [decode(each) for each in value]
    if not isinstance(value, dict):
        return value
    ((name, content),) = value.items()
    return _KINDS[name][2](decode(content))


def _write_table(table: Table) -> list[Any]:
    values = table.values
    if isinstance(values, np.ndarray):
        return [table.rows, table.columns, "dense", values.tolist()]
    parts = [values.data.tolist(), values.indices.tolist(), values.indptr.tolist()]
    return [table.rows, table.columns, "sparse", parts]


def _read_table(content: list[Any]) -> Table:
    rows, columns, form, cells = content
    shape = len(rows), len(columns)
    if not (rows.is_unique and columns.is_unique):
        raise ValueError("the table has repeated labels")
    if form == "sparse":
        sparse = csr_array(tuple(map(np.array, cells)), shape=shape, dtype=np.float64)
        sparse.check_format(full_check=True)
        return Table(sparse, rows, columns)
    dense = np.array(cells, dtype=np.float64)
    if dense.shape != shape:
        raise ValueError("the cells do not match the labels")
    return Table(dense, rows, columns)


def _write_column(values: Any) -> Any:
    """Of an index or a series. Its type is kept, because equal labels can differ in type."""
    if isinstance(values.dtype, pd.CategoricalDtype):
        return values.array
    return [str(values.dtype), values.tolist()]


def _read_column(content: Any) -> Any:
    if isinstance(content, pd.Categorical):
        return content
    dtype, values = content
    return pd.Index(values, dtype=dtype, tupleize_cols=False)


def _read_frame(content: list[Any]) -> pd.DataFrame:
    index, names, columns = content
    frame = pd.DataFrame(dict(enumerate(map(_read_column, columns))))
    return frame.set_axis(index, axis=0).set_axis(names, axis=1)


def _read_timestamp(content: list[Any]) -> pd.Timestamp:
    text, zone = content
    moment: pd.Timestamp = pd.Timestamp(text)
    return moment.tz_convert(zone) if zone else moment


def _zone(moment: pd.Timestamp) -> str | None:
    """A named zone. A plain offset is already in the moment's text."""
    return getattr(moment.tz, "key", None) or getattr(moment.tz, "zone", None)


def _iso(kind: Any) -> tuple[type, Callable[[Any], Any], Callable[[Any], Any]]:
    return kind, kind.isoformat, kind.fromisoformat


#: By name: the type, what is written of it, and how that is read. Subclasses come first.
_KINDS: dict[str, tuple[Any, Callable[[Any], Any], Callable[[Any], Any]]] = {
    "float": (float, repr, float),
    "tuple": (tuple, list, tuple),
    "dict": (dict, lambda d: [list(item) for item in d.items()], dict),
    "bytes": (bytes, bytes.hex, bytes.fromhex),
    "decimal": (Decimal, str, Decimal),
    "na": (type(pd.NA), lambda _: None, lambda _: pd.NA),
    "nat": (type(pd.NaT), lambda _: None, lambda _: pd.NaT),
    "timestamp": (pd.Timestamp, lambda t: [t.isoformat(), _zone(t)], _read_timestamp),
    "datetime": _iso(dt.datetime),
    "date": _iso(dt.date),
    "time": _iso(dt.time),
    "timedelta": (dt.timedelta, lambda t: pd.Timedelta(t).value, pd.Timedelta),
    "period": (
        pd.Period,
        lambda p: [p.ordinal, p.freqstr],
        lambda c: pd.Period(ordinal=c[0], freq=c[1]),
    ),
    "interval": (pd.Interval, lambda i: [i.left, i.right, i.closed], lambda c: pd.Interval(*c)),
    "categorical": (
        pd.Categorical,
        lambda c: [c.codes.tolist(), c.categories, bool(c.ordered)],
        lambda c: pd.Categorical.from_codes(c[0], c[1], c[2]),
    ),
    "range": (
        pd.RangeIndex,
        lambda r: [r.start, r.stop, r.step, r.name],
        lambda c: pd.RangeIndex(c[0], c[1], c[2], name=c[3]),
    ),
    "multiindex": (
        pd.MultiIndex,
        lambda m: [m.get_level_values(level) for level in range(m.nlevels)],
        pd.MultiIndex.from_arrays,
    ),
    "index": (
        pd.Index,
        lambda i: [i.name, _write_column(i)],
        lambda c: pd.Index(_read_column(c[1]), tupleize_cols=False).rename(c[0]),
    ),
    "series": (
        pd.Series,
        lambda s: [s.index, s.name, _write_column(s)],
        lambda c: pd.Series(_read_column(c[2]), index=c[0], name=c[1]),
    ),
    "frame": (
        pd.DataFrame,
        lambda f: [f.index, f.columns, [_write_column(column) for _, column in f.items()]],
        _read_frame,
    ),
    "table": (Table, _write_table, _read_table),
}
