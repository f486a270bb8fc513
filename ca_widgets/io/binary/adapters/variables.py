"""A data set's variables in the form in which they leave an adapter."""

import base64
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from . import Json


def variable(
    name: str,
    cells: Sequence[Any] | np.ndarray,
    label: str | None = None,
    value_labels: Mapping[Any, str] | None = None,
    ordered: bool = False,
) -> Json:
    """Each distinct value once, and for each record the position of its value.

    An array of floats is several times quicker than a list.
    """
    values, codes = _numbers(cells) if isinstance(cells, np.ndarray) else _objects(cells)
    code_type = "uint8" if len(values) <= 256 else "int32"
    return {
        "name": name,
        "codes": base64.b64encode(codes.astype(code_type).tobytes()).decode(),
        "code_type": code_type,
        "values": list(map(_plain, values)),
        "label": label,
        "value_labels": [(_plain(value), text) for value, text in (value_labels or {}).items()],
        "ordered": ordered,
    }


def _numbers(cells: np.ndarray) -> tuple[list[Any], np.ndarray]:
    values = np.unique(cells)
    return [v if v == v else None for v in values.tolist()], np.searchsorted(values, cells)


def _objects(cells: Sequence[Any]) -> tuple[list[Any], np.ndarray]:
    positions: dict[Any, int] = {}
    # NaN is not equal to itself, so each would be a value of its own.
    found = (positions.setdefault(c if c == c else None, len(positions)) for c in cells)
    codes = np.fromiter(found, np.int32)
    return list(positions), codes


def _plain(value: object) -> str | float | None:
    if isinstance(value, (float, Decimal)):
        number = float(value)
        return int(number) if number.is_integer() and abs(number) <= 2**53 else number
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return value if value is None or isinstance(value, int) else str(value)
