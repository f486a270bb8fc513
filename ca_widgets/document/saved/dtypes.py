"""A column's dtype as text, and back. pandas cannot read every name that it prints."""

import re
from contextlib import suppress
from typing import Any

import pandas as pd

_DATEUTIL = re.compile(r"tzfile\('(?:[^']*zoneinfo[^/]*/)?([^']+)'\)")
_DECIMAL = re.compile(r"(decimal\d+)\((\d+), (-?\d+)\)")
_DICTIONARY = re.compile(r"dictionary<values=(.+), indices=(\w+), ordered=([01])>")


def name_of(dtype: Any) -> str:
    name = str(dtype)
    # pandas reads "string[pyarrow]" as its own dtype for text, and not as Arrow's.
    return "utf8[pyarrow]" if name == "string[pyarrow]" else name


def zone_of(moment: pd.Timestamp) -> str | None:
    """A named zone. A plain offset is already in the moment's text."""
    if found := _DATEUTIL.fullmatch(str(moment.tz)):
        return f"dateutil/{found[1]}"
    return getattr(moment.tz, "key", None) or getattr(moment.tz, "zone", None)


def column_of(values: list[Any], dtype: str) -> pd.Series:
    """The values with their dtype; or, where this machine lacks it, with one that holds them."""
    with suppress(TypeError, ValueError, LookupError, NotImplementedError, ImportError):
        return pd.Series(values, dtype=_named(dtype))
    return pd.Series([None if each is pd.NA else each for each in values])


def _named(name: str) -> Any:
    if name.endswith("[pyarrow]"):
        return pd.ArrowDtype(_arrow(name.removesuffix("[pyarrow]")))
    if name == "str" and int(pd.__version__.partition(".")[0]) < 3:
        return object
    return pd.api.types.pandas_dtype(_DATEUTIL.sub(r"dateutil/\1", name))


def _arrow(name: str) -> Any:
    import pyarrow as pa

    if found := _DECIMAL.fullmatch(name):
        return vars(pa)[found[1]](int(found[2]), int(found[3]))
    if found := _DICTIONARY.fullmatch(name):
        return pa.dictionary(_arrow(found[2]), _arrow(found[1]), found[3] == "1")
    spelt = "utf8" if name == "string" else name
    return pd.ArrowDtype.construct_from_string(f"{spelt}[pyarrow]").pyarrow_dtype  # type: ignore[attr-defined]
