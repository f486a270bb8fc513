"""What the browser can ask of the explorer. Each kind has its type in messages.py."""

from collections.abc import Callable
from typing import Any

from ca_widgets.errors import InputError
from ca_widgets.widgets import messages, opening
from ca_widgets.widgets.numbering import by_label, revision_from
from ca_widgets.widgets.options import carried
from ca_widgets.widgets.refit import table_of, with_counts, with_role_swapped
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
    (label,) = state.recall(request["scene_id"]).labels_at(request["side"], [request["point"]])
    state.refit(**with_role_swapped(state.require_shown(), request["side"], label))


def _edit(state: ExplorerState, request: messages.EditRequest) -> None:
    seen = table_of(state.recall(request["scene_id"]))
    cells = [(seen.rows[i], seen.columns[j], count) for i, j, count in request["cells"]]
    state.refit(table=with_counts(table_of(state.require_shown()), cells))


HANDLERS: dict[str, Callable[[ExplorerState, Any], None]] = {
    "set": _set,
    "restore": _restore,
    "supplement": _supplement,
    "edit": _edit,
    "dataset": lambda state, request: state.open(opening.DATASETS[request["name"]][1]),
    "paste": lambda state, request: state.open(lambda: opening.pasted(request)),
    "file": lambda state, request: state.open(lambda: opening.uploaded(request)),
}
