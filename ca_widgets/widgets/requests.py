"""What the browser can ask of the explorer. Each kind has its type in messages.py."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ca_widgets.analysis.core import ONE
from ca_widgets.analysis.projection import locate
from ca_widgets.errors import InputError
from ca_widgets.tables.table import Table
from ca_widgets.widgets import messages, opening, variable_requests
from ca_widgets.widgets.editing import with_implied
from ca_widgets.widgets.numbering import by_label, revision_from
from ca_widgets.widgets.options import carried
from ca_widgets.widgets.script import script
from ca_widgets.widgets.shown import ShownAnalysis
from ca_widgets.widgets.state import ExplorerState


def _set(state: ExplorerState, request: messages.SetRequest) -> None:
    seen, given = state.recall(request["scene_id"]), request["changes"]
    changes = {name: by_label(seen, name, given[name]) for name in given if name != "revision"}
    if seen is not state.shown:
        if "revision" in given:
            raise InputError("That move was made on the axes from before the refit. Make it again.")
        changes = carried(state.require_shown(), changes)[0]
    elif "revision" in given:
        changes["revision"] = revision_from(seen, given["revision"], state.revision)
    state.change(changes)


def _restore(state: ExplorerState, request: messages.RestoreRequest) -> None:
    state.restore(revision_from(state.recall(request["to"]), request["plan"]))


def _supplement(state: ExplorerState, request: messages.SupplementRequest) -> None:
    """Make a point supplementary, or passive; or active, if it is that already."""
    side, roles = request["side"], ["supplementary", "passive"]
    (label,) = state.recall(request["scene_id"]).labels_at(side, [request["point"]])
    shown = state.require_shown()
    wanted, other = (f"{role}_{side}" for role in roles[:: -1 if request.get("passive") else 1])
    recipe = shown.core.recipe.value
    if shown.table is None or not shown.core.method.has_roles:
        raise InputError("Only the points of a simple analysis can be set aside.")
    labels = shown.table.rows if side == "rows" else shown.table.columns
    point = {locate(labels, label, ONE[side])}
    aside = {
        name: {locate(labels, each, ONE[side]) for each in recipe.arguments[name]}
        for name in (wanted, other)
    }
    aside = {wanted: aside[wanted] ^ point, other: aside[other] - point}
    state.refit(**{name: labels[sorted(each)].tolist() for name, each in aside.items()})


def _edit(state: ExplorerState, request: messages.EditRequest) -> None:
    seen, table = _table_of(state.recall(request["scene_id"])), _table_of(state.require_shown())
    values = table.block().copy()
    for i, j, count in request["cells"]:
        row = locate(table.rows, seen.rows[i], "row")
        values[row, locate(table.columns, seen.columns[j], "column")] = count
    state.refit(table=replace(table, values=values))


def _line(state: ExplorerState, request: messages.LineRequest) -> None:
    if state.recall(request["scene_id"]) is state.shown:
        state.send_line(request["side"], request["point"])


def _imply(state: ExplorerState, request: messages.ImplyRequest) -> None:
    """Write a point's implied counts into the table."""
    seen, side = state.recall(request["scene_id"]), request["side"]
    if seen is not state.shown:
        raise InputError("Those counts were for the axes from before the refit. Drag it again.")
    (label,) = seen.labels_at(side, [request["point"]])
    to = {int(dim): at for dim, at in request["to"].items()}
    state.refit(table=with_implied(_table_of(seen), seen.analysis, side, label, to))


def _table_of(shown: ShownAnalysis) -> Table:
    if shown.table is None:
        raise InputError("This analysis has no table of counts to edit.")
    return shown.table


def _reopen(state: ExplorerState, request: messages.ReopenRequest) -> None:
    if (reopen := state.origin.reopen) is None:
        raise InputError("The explorer no longer holds what was opened. Open it again.")
    state.open(lambda: reopen(request["records"]))


def _code(state: ExplorerState, _request: messages.CodeRequest) -> None:
    state.code = script(state.require_shown(), state.revision, state.options)


HANDLERS: dict[str, Callable[[ExplorerState, Any], None]] = {
    "set": _set,
    "restore": _restore,
    "supplement": _supplement,
    "line": _line,
    "imply": _imply,
    "edit": _edit,
    "dataset": lambda state, request: state.open(lambda: opening.dataset(request["name"])),
    "paste": lambda state, request: state.open(lambda: opening.pasted(request)),
    "file": lambda state, request: state.open(lambda: opening.uploaded(request)),
    "reopen": _reopen,
    "code": _code,
    **variable_requests.HANDLERS,
}
