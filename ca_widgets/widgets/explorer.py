"""The explorer as a widget: traits and files over an `ExplorerState`."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ca_widgets.present.files import File, write_text
from ca_widgets.present.view import View
from ca_widgets.widgets.base import Checked, Widget
from ca_widgets.widgets.buffers import to_browser
from ca_widgets.widgets.messages import Request, StateMessage
from ca_widgets.widgets.opening import DATASETS
from ca_widgets.widgets.options import OPTIONS
from ca_widgets.widgets.page import page
from ca_widgets.widgets.requests import HANDLERS
from ca_widgets.widgets.saving import document
from ca_widgets.widgets.state import ExplorerState

if TYPE_CHECKING:
    import altair as alt


class Explorer(Widget):
    """A map whose points can be dragged. Make one with `explore`.

    Every trait can be read, set, observed and linked.
    """

    analysis = Checked(help="The analysis on show. Setting it discards the moves.")
    revision = Checked(help="The analysis with its moves. Observers fire once for each gesture.")
    locals().update({name: Checked(help=option.help) for name, option in OPTIONS.items()})

    _scene = to_browser()
    _cells = to_browser()
    _lines = to_browser()

    def __init__(self, state: ExplorerState) -> None:
        self._explored = state
        self._datasets = None if state.shown else {name: each[0] for name, each in DATASETS.items()}
        super().__init__("explorer")

    def chart(self, **options: Any) -> "alt.LayerChart":
        """The present view as an Altair chart. Keywords are those of `plot.map`, and win."""
        from ca_widgets.present import plot  # Altair is slow to import.

        return plot.map(self._explored.revision, **{**self._explored.map_options, **options})

    def save_html(self, path: File) -> None:
        """Write one page that works, dragging included, with no kernel and no network."""
        warnings = self._explored.require_shown().core.warnings
        state = self._synced()["_state"] | {"receipts": {}, "datasets": None, "warnings": warnings}
        write_text(
            path,
            page(
                {"scene": self._scene, "cells": self._cells, "lines": self._lines, "state": state}
            ),
        )

    def save(self, path: File) -> None:
        """Write the table, the options, the moves and the view as JSON, for `load`.

        `path` may be an open file. Nothing is written unless it is sure to open again.
        """
        write_text(path, document(self._explored.revision, self._explored.options))

    def __repr__(self) -> str:
        scene = self._explored.scene
        return f"Explorer: {scene['title']}" if scene else "Explorer, waiting for a table"

    def _values(self) -> Mapping[str, Any]:
        return self._explored.values

    def _change(self, changes: Mapping[str, Any]) -> None:
        self._explored.change(changes)

    def _carry_out(self, request: Request) -> None:
        HANDLERS[request["kind"]](self._explored, request)

    def _synced(self) -> dict[str, Any]:
        state = self._explored
        kept = state.shown.core.warnings if state.shown else ()
        message: StateMessage = {
            "scene_id": state.shown.scene_id if state.shown else 0,
            "view": state.view,
            "receipts": self._receipts,
            "datasets": self._datasets,
            "warnings": list(dict.fromkeys([*state.warnings, *kept])),
        }
        return {
            "_scene": state.scene,
            "_cells": state.cells,
            "_lines": state.lines,
            "_state": message,
        }

    def _fallback(self) -> dict[str, Any]:
        state = self._explored
        if state.shown is None:
            return {}
        from ca_widgets.present.picture import picture

        return {"image/png": picture(state.revision, View(**state.map_options))}
