"""The table of counts: what the datasheet shows, and the requests that change the table."""

from collections.abc import Callable
from typing import Any, Literal, NotRequired, TypeAlias, TypedDict

from ca_widgets.analysis.core import SIDES, Side
from ca_widgets.analysis.projection import labels_on
from ca_widgets.document import table_changes
from ca_widgets.document.document import Document
from ca_widgets.present.words import texts
from ca_widgets.widgets.messages import Numbered, Packed, pack
from ca_widgets.widgets.shown import ShownAnalysis

MOST_SHEET_CELLS = 2500


class SheetMessage(TypedDict):
    labels: dict[Side, list[str]]
    #: Which point each line of the table is; −1 if it was left out.
    points: dict[Side, list[int]]
    values: Packed


class EditRequest(Numbered):
    kind: Literal["edit"]
    #: Row, column and new count.
    cells: list[tuple[int, int, float]]


class SupplementRequest(Numbered):
    """Makes a point supplementary, or passive; or active, if it is that already."""

    kind: Literal["supplement"]
    side: Side
    point: int
    passive: NotRequired[bool]


SheetRequest: TypeAlias = EditRequest | SupplementRequest


def sheet_message(shown: ShownAnalysis) -> SheetMessage | str:
    """The table for the datasheet, or the reason why there is none."""
    table = shown.table
    if shown.core.changes:
        return "This map is of several tables, so it has no one table of counts to edit."
    if table is None:
        return "This analysis is of records, so it has no table of counts to edit."
    if (cells := table.shape[0] * table.shape[1]) > MOST_SHEET_CELLS:
        return f"The datasheet holds up to {MOST_SHEET_CELLS:,} cells; this table has {cells:,}."
    points = {}
    for side in SIDES:
        labels = labels_on(table, side).tolist()
        on_map = shown.positions(side, labels)
        points[side] = [on_map.get(label, -1) for label in labels]
    return {
        "labels": {side: texts(labels_on(table, side)) for side in SIDES},
        "points": points,
        "values": pack(table.block()),
    }


def _edit(document: Document, seen: ShownAnalysis, request: EditRequest) -> Document:
    table = table_changes.table_of(seen.fit)
    rows, columns = table.rows.tolist(), table.columns.tolist()
    counts = {(rows[row], columns[column]): count for row, column, count in request["cells"]}
    return table_changes.with_counts(document, counts)


def _supplement(document: Document, seen: ShownAnalysis, request: SupplementRequest) -> Document:
    (label,) = seen.labels_at(request["side"], [request["point"]])
    role: Any = "passive" if request.get("passive") else "supplementary"
    return table_changes.with_point_set_aside(document, request["side"], label, role)


CHANGES: dict[str, Callable[[Document, ShownAnalysis, Any], Document]] = {
    "edit": _edit,
    "supplement": _supplement,
}
