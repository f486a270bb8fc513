"""Values as Python source. A user's text reaches a script only through `repr`."""

import datetime as dt
import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.document.saved.dtypes import zone_of
from ca_widgets.errors import InputError, quote

_WIDTH = 88
_INDENT = "    "
_IMPORTS = {
    "datetime": "import datetime",
    "decimal": "import decimal",
    "io": "import io",
    "pd": "import pandas as pd",
    "scipy": "import scipy.sparse",
}


class Code(str):
    """Source that is written as it stands."""

    __slots__ = ()


class Writer:
    """Writes the lines of a script, and notes the imports that they need."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._imports = {"import ca_widgets as caw"}

    def text(self) -> str:
        """The standard library comes first, and this package last."""
        order = sorted(self._imports, key=lambda line: ("caw" in line, " as " in line, line))
        return "\n".join([*order, "", *self.lines, ""])

    def assign(self, name: str, value: Any) -> None:
        self.lines.append(f"{name} = {self.literal(value)}")

    def comment(self, text: str) -> None:
        """The text must be ours, not a user's."""
        self.lines.append(f"# {text}")

    def variable(self, name: str) -> Code:
        return Code(name)

    def call(self, function: str, /, *arguments: Any, **keywords: Any) -> Code:
        module = function.partition(".")[0]
        if module in _IMPORTS:
            self._imports.add(_IMPORTS[module])
        items = [*map(self.literal, arguments)]
        items += [f"{name}={self.literal(value)}" for name, value in keywords.items()]
        return Code(_bracketed(f"{function}(", items, ")"))

    def literal(self, value: Any) -> str:
        if isinstance(value, np.generic) and value.dtype.kind in "biufU":
            value = value.item()
        if isinstance(value, Code):
            return str(value)
        if value is None or isinstance(value, bool):
            return repr(value)
        if isinstance(value, float) and not math.isfinite(value):
            return f'float("{value}")'
        for kind in (str, bytes, int, float):
            if isinstance(value, kind):
                return kind.__repr__(value)  # A subclass's own repr may be anything.
        if isinstance(value, Mapping):
            pairs = [f"{self.literal(key)}: {self.literal(each)}" for key, each in value.items()]
            return _bracketed("{", pairs, "}")
        if isinstance(value, tuple):
            items = [*map(self.literal, value)]
            return f"({items[0]},)" if len(items) == 1 else _bracketed("(", items, ")", fill=True)
        if isinstance(value, list | np.ndarray):
            return _bracketed("[", [*map(self.literal, value)], "]", fill=True)
        return self._constructed(value)

    def _constructed(self, value: Any) -> str:
        if value is pd.NA or value is pd.NaT:
            return "None"
        if isinstance(value, pd.DataFrame):
            columns = {name: self._cells(column) for name, column in value.items()}
            return self.call("pd.DataFrame", columns, **self.labelled(index=value.index))
        if isinstance(value, pd.Series):
            return self.call("pd.Series", self._cells(value), **self.labelled(index=value.index))
        if isinstance(value, pd.Timestamp):
            zone = zone_of(value)
            return self.call("pd.Timestamp", value.isoformat(), **{"tz": zone} if zone else {})
        for kind in (dt.datetime, dt.date, dt.time):
            if isinstance(value, kind):
                return self.call(f"datetime.{kind.__name__}.fromisoformat", value.isoformat())
        if isinstance(value, dt.timedelta):
            return self.call("pd.Timedelta", pd.Timedelta(value).value)
        if isinstance(value, pd.Period):
            return self.call("pd.Period", ordinal=value.ordinal, freq=value.freqstr)
        if isinstance(value, pd.Interval):
            return self.call("pd.Interval", value.left, value.right, value.closed)
        if isinstance(value, Decimal):
            return self.call("decimal.Decimal", str(value))
        raise InputError(
            f"The label {quote(value)} is a {type(value).__name__}, which cannot be written as "
            "code. Turn such labels into text, as with table.rename(index=str, columns=str)."
        )

    def _cells(self, column: pd.Series) -> Any:
        cells = column.astype(object).where(column.notna(), None).tolist()
        if isinstance(kind := column.dtype, pd.CategoricalDtype):
            return self.call("pd.Categorical", cells, kind.categories.tolist(), bool(kind.ordered))
        return cells

    def labelled(self, **axes: pd.Index) -> dict[str, Any]:
        """The keywords that give a frame these labels, where they are not pandas' own."""
        return {
            axis: self._index(labels)
            for axis, labels in axes.items()
            if labels.name is not None or not labels.equals(pd.RangeIndex(len(labels)))
        }

    def _index(self, labels: pd.Index) -> Any:
        values = labels.tolist()
        if isinstance(labels, pd.MultiIndex):
            return self.call("pd.MultiIndex.from_tuples", values, names=list(labels.names))
        if any(isinstance(each, tuple) for each in values):
            return self.call("pd.Index", values, name=labels.name, tupleize_cols=False)
        return values if labels.name is None else self.call("pd.Index", values, name=labels.name)


def _bracketed(start: str, items: list[str], end: str, fill: bool = False) -> str:
    """On one line if that is short. Otherwise an item to a line, or with `fill` as many as fit."""
    line = start + ", ".join(items) + end
    if len(line) <= _WIDTH - 24 and "\n" not in line:
        return line
    nested = any(item.endswith(("]", ")")) for item in items)
    lines = _filled(items) if fill and not nested else [f"{item}," for item in items]
    # The repr of a string holds no line break, so every break here is one of ours.
    body = "\n".join(lines).replace("\n", f"\n{_INDENT}")
    return f"{start}\n{_INDENT}{body}\n{end}"


def _filled(items: Iterable[str]) -> list[str]:
    lines: list[str] = []
    for item in items:
        if lines and len(lines[-1]) + len(item) < _WIDTH - 12:
            lines[-1] += f" {item},"
        else:
            lines.append(f"{item},")
    return lines
