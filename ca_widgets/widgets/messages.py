"""What the kernel and the browser send each other; the scene's types are in scene.py.

scripts/message_types.py writes the browser's types from these.
"""

from typing import Annotated, Any, Literal, NotRequired, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from ca_widgets.analysis.core import Side

DType: TypeAlias = Literal["float64", "float32", "int32", "int8"]
#: The fields of `ExplorerView`, with points by position, and the `Plan` of the "revision".
ViewMessage: TypeAlias = Annotated[dict[str, Any], "View"]
#: A number of classes, the values at which classes start, or no cut.
Classes: TypeAlias = int | list[float] | Literal["number", "categories"]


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


class Receipt(TypedDict):
    """The last request carried out, and by number the recent ones that failed."""

    number: int
    errors: dict[str, str]


class StateMessage(TypedDict):
    scene_id: int
    view: ViewMessage | None
    #: By client.
    receipts: dict[str, Receipt]
    #: The data sets to offer, by name, if the explorer was started without a table.
    datasets: dict[str, str] | None
    warnings: list[str]
    #: The script, from when it is asked for until the next change.
    code: NotRequired[str]


class CellsMessage(TypedDict):
    scene_id: int
    rows: Packed
    columns: Packed
    share: Packed
    #: Says which part of the table these are; `None` if they are all of it.
    note: str | None


class _Numbered(TypedDict):
    number: int
    #: Positions are those of the analysis that the user saw, which may have been replaced since.
    scene_id: int


class SetRequest(_Numbered):
    kind: Literal["set"]
    changes: Annotated[dict[str, Any], "Partial<View>"]


class RestoreRequest(_Numbered):
    kind: Literal["restore"]
    to: int
    plan: Plan


class SupplementRequest(_Numbered):
    kind: Literal["supplement"]
    side: Side
    point: int
    passive: NotRequired[bool]


class LineRequest(_Numbered):
    kind: Literal["line"]
    side: Side
    point: int


class ImplyRequest(_Numbered):
    kind: Literal["imply"]
    side: Side
    point: int
    to: dict[str, float]


class EditRequest(_Numbered):
    kind: Literal["edit"]
    #: Row, column and new count.
    cells: list[tuple[int, int, float]]


class DatasetRequest(_Numbered):
    kind: Literal["dataset"]
    name: str


class Reading(TypedDict):
    options: dict[str, str]
    empty_as_zero: bool
    #: Whether each line is one person's answers, for a multiple analysis; `None` to detect it.
    records: bool | None


class PasteRequest(_Numbered, Reading):
    kind: Literal["paste"]
    text: str


class FileRequest(_Numbered, Reading):
    kind: Literal["file"]
    name: str
    base64: str


class ReopenRequest(_Numbered):
    kind: Literal["reopen"]
    records: bool


class CodeRequest(_Numbered):
    kind: Literal["code"]


class _OfVariable(_Numbered):
    #: The column's position in the records. Levels go by their positions in the Variables pane.
    variable: int


class RoleRequest(_OfVariable):
    kind: Literal["role"]
    role: Literal["active", "supplementary", "unused"]
    #: Whether the later variables that are in use take the role too.
    onward: NotRequired[bool]


class PassiveRequest(_OfVariable):
    kind: Literal["passive"]
    levels: list[int]
    passive: bool


class MergeRequest(_OfVariable):
    kind: Literal["merge"]
    levels: list[int]
    name: str


class CutRequest(_OfVariable):
    kind: Literal["cut"]
    classes: Classes


class RenameRequest(_OfVariable):
    kind: Literal["rename"]
    name: str


class WeightsRequest(_Numbered):
    kind: Literal["weights"]
    variable: int | Literal["same"] | None
    weight_kind: Literal["counts", "sampling"] | None


class MethodRequest(_Numbered):
    kind: Literal["method"]
    method: str


class PairRequest(_Numbered):
    kind: Literal["pair"]
    #: The two variables to cross.
    pair: tuple[int, int]


Request: TypeAlias = (
    SetRequest
    | RestoreRequest
    | SupplementRequest
    | LineRequest
    | ImplyRequest
    | EditRequest
    | DatasetRequest
    | PasteRequest
    | FileRequest
    | ReopenRequest
    | CodeRequest
    | RoleRequest
    | PassiveRequest
    | MergeRequest
    | CutRequest
    | RenameRequest
    | WeightsRequest
    | MethodRequest
    | PairRequest
)


class RequestBatch(TypedDict):
    client: str
    requests: list[Request]
