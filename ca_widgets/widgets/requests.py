"""What the browser can ask of the explorer. A feature's module has its requests and handlers."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Annotated, Any, Literal, TypeAlias, TypedDict

from ca_widgets.analysis.core import Side
from ca_widgets.document.changes import with_moves, with_options
from ca_widgets.document.document import Document
from ca_widgets.document.script.script import script
from ca_widgets.document.what_if import with_supposed
from ca_widgets.errors import InputError
from ca_widgets.widgets import opening, sheet, survey, what_if
from ca_widgets.widgets.influence import InfluenceRequest, influence_message
from ca_widgets.widgets.messages import Numbered
from ca_widgets.widgets.numbering import by_label, moves_from
from ca_widgets.widgets.shown import ShownAnalysis
from ca_widgets.widgets.state import ExplorerState


class SetRequest(Numbered):
    kind: Literal["set"]
    changes: Annotated[dict[str, Any], "Partial<View>"]


class HistoryRequest(Numbered):
    kind: Literal["undo", "redo"]


class LineRequest(Numbered):
    """Asks for a point's counts."""

    kind: Literal["line"]
    side: Side
    point: int


class CodeRequest(Numbered):
    kind: Literal["code"]


class ChanceRequest(Numbered):
    """Asks for the tests of the dimensions."""

    kind: Literal["chance"]


class KeepingRequest(Numbered):
    """Saves; or takes or declines the earlier work on offer. The explorer's `Keeper` answers it."""

    kind: Literal["save", "resume", "decline"]


Request: TypeAlias = (
    SetRequest
    | HistoryRequest
    | LineRequest
    | CodeRequest
    | ChanceRequest
    | KeepingRequest
    | InfluenceRequest
    | opening.OpeningRequest
    | sheet.SheetRequest
    | survey.SurveyRequest
    | what_if.AcceptRequest
)


class RequestBatch(TypedDict):
    client: str
    requests: list[Request]


def with_view(document: Document, seen: ShownAnalysis, changes: Mapping[str, Any]) -> Document:
    """Set some fields of the browser's `View`."""
    drags = {"revision", "supposed"} & set(changes)
    if drags and seen.fit is not document.fit:
        raise InputError("That move was made on the axes from before the refit. Make it again.")
    if "revision" in changes:
        document = with_moves(document, moves_from(seen, changes["revision"]))
    if "supposed" in changes:
        document = with_supposed(document, what_if.supposed_by_label(seen, changes["supposed"]))
    options = {
        name: by_label(seen, name, each) for name, each in changes.items() if name not in drags
    }
    return with_options(document, options, seen.fit)


def _send_line(state: ExplorerState, request: LineRequest) -> None:
    snapshot = state.require_snapshot()
    if request["scene_id"] == snapshot.shown.scene_id:
        state.snapshot = snapshot.with_line(request["side"], request["point"])


def _send_influence(state: ExplorerState, request: InfluenceRequest) -> None:
    snapshot = state.require_snapshot()
    if request["scene_id"] == snapshot.shown.scene_id:
        message = influence_message(snapshot.shown, request["dims"])
        state.snapshot = replace(snapshot, influence=message)


def _send_tests(state: ExplorerState, request: ChanceRequest) -> None:
    state.tested.add(request["scene_id"])


def _send_code(state: ExplorerState, _request: CodeRequest) -> None:
    state.code = script(state.document)


#: Each takes the present document, the analysis that the user saw, and the request.
_CHANGES: dict[str, Callable[[Document, ShownAnalysis, Any], Document]] = {
    "set": lambda document, seen, request: with_view(document, seen, request["changes"]),
    **sheet.CHANGES,
    **survey.CHANGES,
    **what_if.CHANGES,
}
#: The requests that are no change of the present document.
_ACTIONS: dict[str, Callable[[ExplorerState, Any], None]] = {
    "undo": lambda state, _request: state.step(-1),
    "redo": lambda state, _request: state.step(1),
    "line": _send_line,
    "code": _send_code,
    "chance": _send_tests,
    "influence": _send_influence,
    **opening.ACTIONS,
}


def carry_out(state: ExplorerState, request: Request) -> None:
    kind = request["kind"]
    if kind in _ACTIONS:
        _ACTIONS[kind](state, request)
    else:
        state.commit(_CHANGES[kind](state.document, state.recall(request["scene_id"]), request))
