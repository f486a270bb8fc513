"""The explorer as a widget: traits and files over an `ExplorerState`."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ca_widgets.errors import warn
from ca_widgets.present.files import File, write_text
from ca_widgets.present.picture import map_picture
from ca_widgets.present.view import View
from ca_widgets.widgets.base import Checked, Widget
from ca_widgets.widgets.buffers import to_browser
from ca_widgets.widgets.groups import with_small_trees
from ca_widgets.widgets.messages import Request, StateMessage
from ca_widgets.widgets.opening import DATASETS
from ca_widgets.widgets.options import OPTIONS
from ca_widgets.widgets.page import page
from ca_widgets.widgets.requests import HANDLERS
from ca_widgets.widgets.saving import document
from ca_widgets.widgets.script import script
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
    _groups = to_browser()

    def __init__(self, state: ExplorerState) -> None:
        self._explored = state
        self._datasets = None if state.shown else {name: each[0] for name, each in DATASETS.items()}
        super().__init__("explorer")

    def chart(self, **options: Any) -> "alt.LayerChart":
        """The present view as an Altair chart. Keywords are those of `plot.map`, and win."""
        from ca_widgets.present import plot  # Altair is slow to import.

        return plot.map(self._explored.revision, **{**self._explored.map_options, **options})

    def code(self) -> str:
        """A Python script that repeats what is on show: reading, roles, edits, moves and view."""
        state = self._explored
        return script(state.require_shown(), state.revision, state.options)

    def save_html(self, path: File, *, records: bool | None = None) -> None:
        """Write one page that works, dragging included, with no kernel and no network.

        The page of a survey holds each record's answers, and a warning says so unless `records` is
        given. With `records=False` it has the categories alone, which cannot be moved.
        """
        state = self._explored
        shown = state.require_shown()
        if not shown.core.method.of_records or (shown.without_rows and records is not False):
            write_text(path, page(_snapshot(state)))
            return
        bare = _snapshot(state.without_individuals())
        # A rare category's line is its few people's answers, and a warning may name a record.
        bare["lines"], bare["state"]["warnings"] = None, []
        write_text(path, page(_snapshot(state), bare) if records in (None, True) else page(bare))
        if records is None:
            warn(
                "The page holds each record's answers, for anyone who has it to read. For a page "
                "of the categories alone, pass records=False; records=True stops this warning."
            )
        elif not records and state.revision.moves:
            warn("A page without the records shows the categories as they were before any move.")

    def save(self, path: File) -> None:
        """Write the table, the options, the moves and the view as JSON, for `load`.

        `path` may be an open file. Nothing is written unless it is sure to open again.
        """
        state = self._explored
        write_text(path, document(state.revision, state.options, state.origin))

    def __repr__(self) -> str:
        scene = self._explored.scene
        return f"Explorer: {scene['title']}" if scene else "Explorer, waiting for a table"

    def _values(self) -> Mapping[str, Any]:
        values, shown = self._explored.values, self._explored.shown
        return {**values, "color_by": shown and values["color_by"].trait_value(shown.core)}

    def _change(self, changes: Mapping[str, Any]) -> None:
        self._explored.change(changes)

    def _carry_out(self, request: Request) -> None:
        HANDLERS[request["kind"]](self._explored, request)

    def _synced(self) -> dict[str, Any]:
        state = self._explored
        message = _state_message(state)
        message["receipts"], message["datasets"] = self._receipts, self._datasets
        message["warnings"] = list(dict.fromkeys([*state.warnings, *message["warnings"]]))
        if state.code:
            message["code"] = state.code
        return {
            "_scene": state.scene,
            "_cells": state.cells,
            "_lines": state.lines,
            "_groups": state.groups,
            "_state": message,
        }

    def _fallback(self) -> dict[str, Any]:
        state = self._explored
        if state.shown is None:
            return {}
        return map_picture(state.revision, View(**state.map_options))


def _state_message(state: ExplorerState) -> StateMessage:
    """Without what only a running kernel offers."""
    return {
        "scene_id": state.shown.scene_id if state.shown else 0,
        "view": state.view,
        "receipts": {},
        "datasets": None,
        "warnings": list(state.shown.core.warnings) if state.shown else [],
    }


def _snapshot(state: ExplorerState) -> dict[str, Any]:
    return {
        "scene": state.scene,
        "cells": state.cells_for_page(),
        "lines": state.lines,
        "groups": state.groups and with_small_trees(state.require_shown(), state.groups),
        "state": _state_message(state),
    }
