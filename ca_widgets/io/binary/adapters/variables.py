"""A data set's variables in the form in which they leave an adapter."""

import base64
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from . import Json


def variable(
    name: str,
    cells: Sequence[Any],
    label: str | None = None,
    value_labels: Mapping[Any, str] | None = None,
    ordered: bool = False,
) -> Json:
    """Each distinct value once, and for each record the position of its value."""
    distinct = dict.fromkeys(cells)
    # NaN is not equal to itself, so each would be a value of its own.
    if any(value != value for value in distinct):
        cells = [cell if cell == cell else None for cell in cells]
        distinct = dict.fromkeys(cells)
    positions = {value: position for position, value in enumerate(distinct)}
    found = map(positions.__getitem__, cells)
    is_small = len(positions) <= 256
    codes = bytes(found) if is_small else np.fromiter(found, np.int32).tobytes()
    return {
        "name": name,
        "codes": base64.b64encode(codes).decode(),
        "code_type": "uint8" if is_small else "int32",
        "values": list(map(_plain, positions)),
        "label": label,
        "value_labels": [(_plain(value), text) for value, text in (value_labels or {}).items()],
        "ordered": ordered,
    }


def _plain(value: object) -> str | float | None:
    if isinstance(value, (float, Decimal)):
        number = float(value)
        return int(number) if number.is_integer() and abs(number) <= 2**53 else number
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return value if value is None or isinstance(value, int) else str(value)
