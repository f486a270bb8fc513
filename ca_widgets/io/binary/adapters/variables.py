"""A data set's variables in the form in which they leave an adapter."""

import base64
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from . import Json


def variable(
    name: str,
    cells: Iterable[Any],
    label: str | None = None,
    value_labels: Mapping[Any, str] | None = None,
    ordered: bool = False,
) -> Json:
    """Each distinct value once, and for each record the position of its value."""
    positions: dict[Any, int] = {}
    # NaN is not equal to itself, so each would be a value of its own.
    codes = (positions.setdefault(c if c == c else None, len(positions)) for c in cells)
    return {
        "name": name,
        "codes": base64.b64encode(np.fromiter(codes, np.int32).tobytes()).decode(),
        "values": list(map(_plain, positions)),
        "label": label,
        "value_labels": [(_plain(value), text) for value, text in (value_labels or {}).items()],
        "ordered": ordered,
    }


def _plain(value: object) -> str | float | None:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | Decimal):
        number = float(value)
        return int(number) if number.is_integer() and abs(number) <= 2**53 else number
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return value if value is None or isinstance(value, int) else str(value)
