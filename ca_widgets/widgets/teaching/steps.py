"""A correspondence analysis worked by hand, one step at a time."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.document.opening import opened
from ca_widgets.errors import InputError, held_warnings, whole_number
from ca_widgets.io.data import in_memory, read_data
from ca_widgets.present.picture import map_picture
from ca_widgets.present.view import view_of
from ca_widgets.tables.checks import checked
from ca_widgets.tables.convert import as_table, title_of
from ca_widgets.tables.table import Table
from ca_widgets.widgets.base import Checked
from ca_widgets.widgets.messages import ViewMessage
from ca_widgets.widgets.scene import SceneMessage
from ca_widgets.widgets.state import ExplorerState
from ca_widgets.widgets.teaching.base import TeachingWidget, simple_table, with_every_dimension
from ca_widgets.widgets.teaching.worksheet import STEPS, Worksheet, worksheet_of
from ca_widgets.widgets.teaching.worksheet_html import worksheet_html

_MOST_ROWS = 20
_MOST_COLUMNS = 12
_MOST_DECIMALS = 8


class StepsSubject(TypedDict):
    worksheet: Worksheet
    most_decimals: int
    #: The map of the last step.
    scene: SceneMessage | None
    view: ViewMessage | None


def steps(
    table: Any,
    step: int = 1,
    precision: int = 3,
    *,
    question: str | Sequence[str] | None = None,
    remember: str | os.PathLike[str] | None = None,
) -> "Steps":
    """One table that grows, in six steps, from the counts to the map.

    Pointing at a figure shows its formula with this table's numbers in it, and lights up the cells
    that it came from. `table` is a table, a file or a result of `ca`, with up to 20 rows and 12
    columns. `precision` is the number of decimal places. `question` is shown at the top, with a
    box for the answer. `remember` is a file that keeps the step and the answers for another day.

    >>> import ca_widgets as caw
    >>> w = caw.steps(caw.datasets.students())
    >>> w.step = 3
    >>> w
    Students' majors, step 3 of 6: Chi-square distances and inertias
    """
    counts, title = _table_of(table)
    rows, columns = counts.shape
    if rows > _MOST_ROWS or columns > _MOST_COLUMNS:
        fits_transposed = columns <= _MOST_ROWS and rows <= _MOST_COLUMNS
        remedy = "Transpose it, as with table.T" if fits_transposed else "Take a part of it"
        raise InputError(
            f"steps shows every figure, so it takes up to {_MOST_ROWS} rows and {_MOST_COLUMNS} "
            f"columns; this table has {rows:,} and {columns:,}. {remedy}, or use explore(table)."
        )
    return Steps(
        counts, title, {"step": step, "precision": precision, "question": question}, remember
    )


def _table_of(data: Any) -> tuple[Table, str | None]:
    """A table with no association cannot be analysed, but it can be worked through."""
    data = in_memory(data) if hasattr(data, "readline") else data
    try:
        return simple_table(data, "steps")
    except InputError as error:
        if error.kind != "no association":
            raise
    with held_warnings():  # The first reading gave them.
        read = read_data(data, False)
        return checked(as_table(read.frame)), title_of(read.frame, read.title)


def _analysis_of(table: Table, title: str | None) -> Analysis | None:
    try:
        return with_every_dimension(table, title)
    except InputError as error:
        if error.kind != "no association":
            raise
        return None


class Steps(TeachingWidget):
    """A table that grows into a map. Make one with `steps`."""

    step = Checked(help="The step on show, from 1 (masses) to 6 (the map).")
    precision = Checked(help="The number of decimal places, from 1 to 8.")

    def __init__(
        self, table: Table, title: str | None, settings: Mapping[str, Any], remember: Any = None
    ) -> None:
        analysis = _analysis_of(table, title)
        self._unmoved = Revision(analysis) if analysis else None
        self._worksheet = worksheet_of(table, title, core_of(analysis) if analysis else None)
        snapshot = ExplorerState(opened(analysis), {}).snapshot if analysis else None
        subject: StepsSubject = {
            "worksheet": self._worksheet,
            "most_decimals": _MOST_DECIMALS,
            "scene": snapshot.scene if snapshot else None,
            "view": snapshot.view if snapshot else None,
        }
        super().__init__("steps", table, subject, settings, remember)

    def __repr__(self) -> str:
        title = self._worksheet["title"]
        return f"{title}, step {self.step} of {len(STEPS)}: {STEPS[self.step - 1]}"

    def _checked(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        return {
            "step": whole_number("step", settings["step"], 1, len(STEPS)),
            "precision": whole_number("precision", settings["precision"], 1, _MOST_DECIMALS),
        }

    def _fallback(self) -> dict[str, Any]:
        if self.step == len(STEPS) and self._unmoved:
            return map_picture(self._unmoved, view_of(core_of(self._unmoved)))
        step = min(self.step, len(STEPS) - 1)
        return {"text/html": worksheet_html(self._worksheet, repr(self), step, self.precision)}
