"""Labels, tables and frames as JSON that gives back the same types. Nothing in it is ever run.

A string, a finite number, a boolean, `null` and a list stand for themselves. Anything else is an
object with one key, which names its kind.
"""

import datetime as dt
import json
import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any
from uuid import UUID

import numpy as np
import pandas as pd

from ca_widgets.document.recipe import Grid
from ca_widgets.document.saved.dtypes import column_of, name_of, zone_of
from ca_widgets.errors import InputError, quote
from ca_widgets.tables.table import Sample, Table

_PLAIN = {str, int, bool, type(None)}


def encode(value: Any) -> Any:
    if isinstance(value, np.generic) and value.dtype.kind in "biufU":
        value = value.item()
    if type(value) in _PLAIN:
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else {"float": repr(value)}
    if isinstance(value, list):
        return value if _is_plain(value) else [encode(each) for each in value]
    for name, (kind, write, _) in _KINDS.items():
        if isinstance(value, kind):
            return {name: encode(write(value))}
    raise InputError(
        f"The label {quote(value)} is a {type(value).__name__}, which cannot be saved. "
        "Turn such labels into text, as with table.rename(index=str, columns=str)."
    )


def decode(value: Any) -> Any:
    if isinstance(value, list):
        return value if _is_plain(value) else [decode(each) for each in value]
    if not isinstance(value, dict):
        return value
    ((name, content),) = value.items()
    return _KINDS[name][2](decode(content))


def decoded(values: Mapping[str, Any]) -> dict[str, Any]:
    """Options or keywords, by name."""
    return {name: decode(value) for name, value in values.items()}


def can_be_saved(value: Any) -> bool:
    try:
        decode(json.loads(json.dumps(encode(value))))
    except Exception:  # The value may be any object.
        return False
    return True


def _is_plain(values: list[Any]) -> bool:
    """Whether a list stands for itself. This spares a long one a call for each value."""
    kinds = set(map(type, values))
    return kinds <= _PLAIN or (kinds == {float} and all(map(math.isfinite, values)))


def _write_table(table: Table) -> list[Any]:
    values = table.values
    sample = [_write_sample(table.sample)] if table.sample else []
    if isinstance(values, np.ndarray):
        return [table.rows, table.columns, "dense", values.tolist(), *sample]
    parts = [values.data.tolist(), values.indices.tolist(), values.indptr.tolist()]
    return [table.rows, table.columns, "sparse", parts, *sample]


def _read_table(content: list[Any]) -> Table:
    from scipy.sparse import csr_array

    rows, columns, form, cells, *rest = content
    shape = len(rows), len(columns)
    sample = _read_sample(rest[0], shape) if rest else None
    if not (rows.is_unique and columns.is_unique):
        raise ValueError("the table has repeated labels")
    if form == "sparse":
        sparse = csr_array(tuple(map(np.array, cells)), shape=shape, dtype=np.float64)
        sparse.check_format(full_check=True)
        return Table(sparse, rows, columns, sample)
    dense = np.array(cells, dtype=np.float64)
    if dense.shape != shape:
        raise ValueError("the cells do not match the labels")
    return Table(dense, rows, columns, sample)


def _write_sample(sample: Sample) -> list[Any]:
    units = sample.cell_units
    known = [units.tolist()] if isinstance(units, np.ndarray) else []
    return [sample.unit, sample.note, sample.exact, *([sample.ticks] if sample.ticks else known)]


def _read_sample(content: list[Any], shape: tuple[int, int]) -> Sample:
    unit, note, exact, *known = content
    if known and isinstance(known[0], str):
        return Sample(unit, note, exact, ticks=known[0])
    units = np.array(known[0], dtype=np.float64) if known else None
    if units is not None and (units.shape != shape or not (units > 0).all()):
        raise ValueError("the weights do not match the cells")
    return Sample(unit, note, exact, units)


def _write_column(values: Any) -> Any:
    """Of an index or a series. Its type is kept, because equal labels can differ in type.

    Text that repeats is written once, and followed by each value's position in that list.
    """
    if isinstance(values.dtype, pd.CategoricalDtype):
        return values.array
    dtype = name_of(values.dtype)
    if pd.api.types.infer_dtype(values) == "string":
        codes, texts = values.factorize()
        if 2 * len(texts) < len(codes):
            # A missing value has the code −1, and so comes last.
            return [dtype, [*texts.tolist(), *values.array[codes < 0][:1]], codes.tolist()]
    return [dtype, values.tolist()]


def _read_column(content: Any) -> pd.Series:
    if isinstance(content, pd.Categorical):
        return pd.Series(content)
    dtype, values, *codes = content
    column = column_of(values, dtype)
    return column.take(codes[0]).reset_index(drop=True) if codes else column


def _read_index(content: list[Any]) -> pd.Index:
    name, column = content[0], _read_column(content[1])
    index: pd.Index = pd.Index(column, dtype=column.dtype, tupleize_cols=False)
    return index.rename(name)


def _write_frame(frame: pd.DataFrame) -> list[Any]:
    columns = [_write_column(column) for _, column in frame.items()]
    attrs = dict(filter(can_be_saved, frame.attrs.items()))
    return [frame.index, frame.columns, columns, attrs]


def _read_frame(content: list[Any]) -> pd.DataFrame:
    index, names, columns, *attrs = content
    frame = pd.DataFrame(dict(enumerate(map(_read_column, columns))))
    frame = frame.set_axis(index, axis=0).set_axis(names, axis=1)
    frame.attrs = dict(*attrs)
    return frame


def _read_timestamp(content: list[Any]) -> pd.Timestamp:
    text, zone = content
    moment: pd.Timestamp = pd.Timestamp(text)
    return moment.tz_convert(zone) if zone else moment


def _iso(kind: Any) -> tuple[type, Callable[[Any], Any], Callable[[Any], Any]]:
    return kind, kind.isoformat, kind.fromisoformat


#: By name: the type, what is written of it, and how that is read. Subclasses come first.
_KINDS: dict[str, tuple[Any, Callable[[Any], Any], Callable[[Any], Any]]] = {
    "float": (float, repr, float),
    "tuple": (tuple, list, tuple),
    "dict": (dict, lambda d: [list(item) for item in d.items()], dict),
    "bytes": (bytes, bytes.hex, bytes.fromhex),
    "decimal": (Decimal, str, Decimal),
    "uuid": (UUID, str, UUID),
    "complex": (complex, repr, complex),
    "na": (type(pd.NA), lambda _: None, lambda _: pd.NA),
    "nat": (type(pd.NaT), lambda _: None, lambda _: pd.NaT),
    "timestamp": (pd.Timestamp, lambda t: [t.isoformat(), zone_of(t)], _read_timestamp),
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
    "index": (pd.Index, lambda i: [i.name, _write_column(i)], _read_index),
    "series": (
        pd.Series,
        lambda s: [s.index, s.name, _write_column(s)],
        lambda c: _read_column(c[2]).set_axis(c[0]).rename(c[1]),
    ),
    "frame": (pd.DataFrame, _write_frame, _read_frame),
    "grid": (Grid, lambda g: [g.columns, g.rows, g.by], lambda c: Grid(*c)),
    "table": (Table, _write_table, _read_table),
}
