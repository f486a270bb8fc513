"""The cells of the residual plot: all of a small table, and a stated part of a large one."""

from typing import TypedDict

import numpy as np

from ca_widgets.analysis.core import SIDES
from ca_widgets.analysis.internal import fitted_by
from ca_widgets.analysis.residuals import choose_cells
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.words import dimensions_named
from ca_widgets.tables.table import Positions, Table
from ca_widgets.widgets.messages import Packed, pack
from ca_widgets.widgets.shown import ShownAnalysis

MOST_CELLS = 5000
_MOST_SELECTED = 500
#: Searching a larger table for its worst cells after every gesture would make the kernel lag.
_MOST_SEARCHED = 20_000_000


class CellsMessage(TypedDict):
    scene_id: int
    rows: Packed
    columns: Packed
    share: Packed
    #: Says which part of the table these are; `None` if they are all of it.
    note: str | None


class CellPicker:
    """Chooses cells for one analysis, and searches again only when the fit has changed."""

    def __init__(self, shown: ShownAnalysis) -> None:
        self._shown = shown
        self._searched: tuple[Revision, tuple[int, ...]] | None = None
        self._found: Positions = np.empty(0, dtype=np.intp)
        self._note: str | None = "Waiting for the kernel…"

    def cells(
        self,
        revision: Revision,
        dims: tuple[int, ...],
        selected: dict[str, list[int]],
        on_show: bool = True,
    ) -> CellsMessage | None:
        """A large table is not searched until its residuals are `on_show`."""
        shown = self._shown
        if shown.without_rows or not shown.core.table.defined:
            return None
        table = shown.core.table.value
        count = table.shape[0] * table.shape[1]
        stale = self._searched != (revision, dims) and MOST_CELLS < count <= _MOST_SEARCHED
        if (self._searched is None or stale) and (on_show or count <= MOST_CELLS):
            chosen = choose_cells(fitted_by(revision, dims), MOST_CELLS)
            self._searched = revision, dims
            self._found = chosen.rows * table.shape[1] + chosen.columns
            self._note = None
            if chosen.worst:
                self._note = (
                    f"Of {count:,} cells, the {chosen.worst:,} worst fitted on "
                    f"{dimensions_named(dims)} and {MOST_CELLS - chosen.worst:,} at random."
                )
        rows, columns = np.divmod(np.union1d(self._found, _under(table, selected)), table.shape[1])
        counts = np.asarray(table.values[rows, columns]).ravel() if len(rows) else np.empty(0)
        return {
            "scene_id": shown.scene_id,
            "rows": pack(rows, "int32"),
            "columns": pack(columns, "int32"),
            "share": pack(counts / table.total),
            "note": self._note,
        }


def _under(table: Table, selected: dict[str, list[int]]) -> Positions:
    """The cells that a selection highlights, if they are few."""
    rows, columns = (
        np.asarray([at for at in selected[side] if at < size] or np.arange(size), dtype=np.intp)
        for side, size in zip(SIDES, table.shape, strict=True)
    )
    if len(rows) * len(columns) > _MOST_SELECTED:
        return np.empty(0, dtype=np.intp)
    return np.asarray((rows[:, None] * table.shape[1] + columns).ravel())
