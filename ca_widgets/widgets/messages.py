"""The types that the messages of several features share, and the explorer's state.

scripts/message_types.py writes the browser's types from these.
"""

from typing import Annotated, Any, Literal, NotRequired, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from ca_widgets.analysis.core import Side

DType: TypeAlias = Literal["float64", "float32", "int32", "int8"]
#: The fields of `ExplorerView`, with points by position, the "revision" and what is "supposed".
ViewMessage: TypeAlias = Annotated[dict[str, Any], "View"]


class Packed(TypedDict):
    dtype: DType
    shape: list[int]
    data: bytes


def pack(values: ArrayLike, dtype: DType = "float64") -> Packed:
    """An array as little-endian bytes. JSON would be slower, and cannot hold NaN."""
    array = np.asarray(values, dtype=np.dtype(dtype).newbyteorder("<"))
    return {"dtype": dtype, "shape": list(array.shape), "data": array.tobytes()}


def pack_codes(codes: ArrayLike, count: int) -> Packed:
    """Positions among so many, or −1."""
    return pack(codes, "int8" if count < 128 else "int32")


class FilledCells(TypedDict):
    """Compressed sparse rows: where each row starts, and each filled cell's column and count."""

    starts: Packed
    cells: Packed
    counts: Packed


def filled_cells(values: Any) -> FilledCells:
    """Of a dense or a sparse matrix."""
    if isinstance(values, np.ndarray):
        rows, cells = np.nonzero(values)
        starts, counts = np.searchsorted(rows, np.arange(len(values) + 1)), values[rows, cells]
    else:
        by_row = values.tocsr()
        starts, cells, counts = by_row.indptr, by_row.indices, by_row.data
    return {"starts": pack(starts, "int32"), "cells": pack(cells, "int32"), "counts": pack(counts)}


class Gesture(TypedDict):
    """Points of one set that are moved at once. The one under the pointer comes last."""

    side: Side
    points: list[int]
    #: For each point, its new principal coordinates, by dimension.
    places: list[dict[str, float]]


class Plan(TypedDict):
    """All that is needed to repeat a revision."""

    weighted: bool
    gestures: list[Gesture]


class Supposition(TypedDict):
    """What is supposed of one point. See document/supposed.py."""

    side: Side
    point: int
    to: dict[str, float]
    locked: list[int]
    weight: float


class Supposed(TypedDict):
    points: list[Supposition]
    axes: list[int]


class Receipt(TypedDict):
    """The last request carried out, and by number the recent ones that failed."""

    number: int
    errors: dict[str, str]


class HistoryMessage(TypedDict):
    #: The number of each step, and the position of the present one.
    steps: list[int]
    at: int
    #: The fields of the view whose changes are steps.
    fields: list[str]


class InfluenceMessage(TypedDict):
    scene_id: int
    dims: list[int]
    #: By side and point, in degrees, for the points that have one.
    angles: dict[Side, dict[str, float]]
    #: Why other points have none, or nothing.
    note: str


class StateMessage(TypedDict):
    scene_id: int
    view: ViewMessage | None
    history: HistoryMessage
    #: By client.
    receipts: dict[str, Receipt]
    #: The data sets to offer, by name, if the explorer was started without a table.
    datasets: dict[str, str] | None
    warnings: list[str]
    #: The script, from when it is asked for until the next change.
    code: NotRequired[str]
    #: Likewise.
    influence: NotRequired[InfluenceMessage | None]
    #: How many leading dimensions are more than chance; `None` if no test can tell. A slow test
    #: leaves it out until the browser asks, which it does once the map is drawn.
    beyond_chance: NotRequired[int | None]


class Numbered(TypedDict):
    """What every request has."""

    number: int
    #: Positions are those of the analysis that the user saw, which may have been replaced since.
    scene_id: int
