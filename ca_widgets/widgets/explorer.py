"""The explorer as a widget: traits and files over an `ExplorerState`."""

import io
import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ca_widgets.document.opening import DATASETS
from ca_widgets.document.options import OPTIONS
from ca_widgets.document.saved.writing import saved_text
from ca_widgets.document.script.script import script
from ca_widgets.document.supposed import MARK
from ca_widgets.present.files import File, write_text
from ca_widgets.present.picture import map_picture, save_figure
from ca_widgets.present.view import MAP_OPTIONS, View
from ca_widgets.widgets.base import Checked, Widget
from ca_widgets.widgets.buffers import to_browser
from ca_widgets.widgets.keeping.keeper import Keeper
from ca_widgets.widgets.page import write_page
from ca_widgets.widgets.requests import Request
from ca_widgets.widgets.state import ExplorerState

if TYPE_CHECKING:
    import altair as alt


class Explorer(Widget):
    """A map whose points can be dragged. Make one with `explore`.

    Every trait can be read, set, observed and linked.
    """

    analysis = Checked(
        help="The analysis on show, of any supposed counts. Setting it discards the moves."
    )
    revision = Checked(help="The analysis with its moves. Observers fire once for each gesture.")
    locals().update({name: Checked(help=option.help) for name, option in OPTIONS.items()})

    _scene = to_browser()
    _cells = to_browser()
    _lines = to_browser()
    _groups = to_browser()
    _supposed = to_browser()

    def __init__(self, keeper: Keeper) -> None:
        self._keeper, self._explored = keeper, keeper.state
        titles = {name: title for name, (title, _) in DATASETS.items()}
        self._datasets = None if keeper.call.document else titles
        super().__init__("explorer")
        keeper.announce = lambda change: self._announce(lambda _: change(), None)
        if keeper.file:
            keeper.file.on_problem = self._publish_keeping

    def chart(self, **options: Any) -> "alt.LayerChart":
        """The present view as an Altair chart. Keywords are those of `plot.map`, and win."""
        from ca_widgets.present import plot  # Altair is slow to import.

        revision = self._explored.require_snapshot().drawn.revision
        return plot.map(revision, **{**self._map_options(), **options})

    def save_figure(
        self,
        path: str | os.PathLike[str],
        size: str | tuple[float, float | None] = "two-columns",
        *,
        font_size: float | None = None,
        notes: bool = True,
    ) -> str | None:
        """Write the map as an .svg, .png or .pdf of an exact size.

        `size` is "slide", "column" or "two-columns" of a journal, or (width, height) in
        millimetres, where a height of None suits the points. No type is smaller than `font_size`
        points. With `notes=False` the notes are returned, for your own caption, and only a key to
        any labels that were cut stays under the map.
        """
        revision = self._explored.require_snapshot().drawn.revision
        return save_figure(path, revision, View(**self._map_options()), size, font_size, notes)

    def code(self) -> str:
        """A Python script that repeats what is on show: reading, roles, edits, moves and view."""
        return script(self._explored.document)

    def save_html(
        self,
        path: File,
        *,
        records: bool | None = None,
        question: str | Sequence[str] | None = None,
    ) -> None:
        """Write one page that works, dragging included, with no kernel and no network.

        The page of a survey holds each record's answers, and a warning says so unless `records` is
        given. With `records=False` it has the categories alone, which cannot be moved.

        `question` is shown above the map with an empty box for the answer, and the page's Save
        keeps both. A list is shown one part at a time.
        """
        state = self._explored
        if question is not None:
            state = ExplorerState(state.document, {"question": question, "answers": ()})
        write_page(path, state, records)

    def save(self, path: File) -> None:
        """Write the table, the options, the moves and the view as JSON, for `load`.

        `path` may be an open file. Nothing is written unless it is sure to open again.
        """
        write_text(path, saved_text(self._explored.document))
        self._keeper.note_saved()
        self._publish_keeping()

    def __repr__(self) -> str:
        snapshot = self._explored.snapshot
        if snapshot is None:
            return "Explorer, waiting for a table"
        mark = MARK if snapshot.document.supposed.points else ""
        return f"Explorer: {mark}{snapshot.scene['title']}"

    def _map_options(self) -> dict[str, Any]:
        options = self._explored.require_snapshot().drawn.options
        return {name: options[name] for name in MAP_OPTIONS}

    def _values(self) -> Mapping[str, Any]:
        return self._explored.traits()

    def _change(self, changes: Mapping[str, Any]) -> None:
        self._explored.set_traits(changes)
        self._keeper.follow()

    def _carry_out(self, request: Request) -> None:
        self._keeper.carry_out(request)

    def _publish_keeping(self) -> None:
        self._keeping = self._keeper.message()

    def _synced(self) -> dict[str, Any]:
        state = self._explored
        message = state.message()
        message["receipts"], message["datasets"] = self._receipts, self._datasets
        if state.code:
            message["code"] = state.code
        parts = ("scene", "cells", "lines", "groups", "supposed")
        return {f"_{part}": getattr(state.snapshot, part, None) for part in parts} | {
            "_state": message,
            "_keeping": self._keeper.message(),
        }

    def _fallback(self) -> dict[str, Any]:
        if self._explored.snapshot is None:
            return {}
        return map_picture(self._explored.snapshot.drawn.revision, View(**self._map_options()))

    def _page(self) -> str | None:
        if self._explored.snapshot is None:
            return None
        write_page(page := io.StringIO(), self._explored, records=True)
        return page.getvalue()
