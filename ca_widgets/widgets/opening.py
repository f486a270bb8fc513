"""The requests that open data: a data set, pasted text, an upload, or the same in another way."""

import base64
from collections.abc import Callable
from typing import Any, Literal, TypeAlias, TypedDict

from ca_widgets.document.changes import with_notes
from ca_widgets.document.document import Document
from ca_widgets.document.fit import recorded_warnings
from ca_widgets.document.opening import DATASETS, opened, read, read_again
from ca_widgets.document.source import Reading
from ca_widgets.errors import InputError
from ca_widgets.io.data import InMemory
from ca_widgets.widgets.decisions import DecideRequest, decided
from ca_widgets.widgets.messages import Numbered
from ca_widgets.widgets.state import ExplorerState


class DatasetRequest(Numbered):
    kind: Literal["dataset"]
    name: str


class HowToRead(TypedDict):
    #: The readers' keywords, as they were typed.
    options: dict[str, str]
    empty_as_zero: bool
    #: Whether each line is one person's answers, for a multiple analysis; `None` to detect it.
    records: bool | None


class PasteRequest(Numbered, HowToRead):
    kind: Literal["paste"]
    text: str


class FileRequest(Numbered, HowToRead):
    kind: Literal["file"]
    name: str
    base64: str


class ReopenRequest(Numbered):
    kind: Literal["reopen"]
    records: bool


OpeningRequest: TypeAlias = (
    DatasetRequest | PasteRequest | FileRequest | ReopenRequest | DecideRequest
)


def _dataset(_state: ExplorerState, request: DatasetRequest) -> Document:
    _, analyse = DATASETS[request["name"]]
    return opened(analyse())


def _sent(_state: ExplorerState, request: PasteRequest | FileRequest) -> Document:
    options = {key: _typed(key, text) for key, text in request["options"].items() if text}
    kind: Literal["paste", "upload"]
    if request["kind"] == "paste":
        kind, name, given = "paste", "", InMemory(request["text"])
    else:
        kind, name, given = "upload", request["name"], InMemory(base64.b64decode(request["base64"]))
    return read(Reading(kind, name, options, request["empty_as_zero"], given), request["records"])


def _reopened(state: ExplorerState, request: ReopenRequest) -> Document:
    return read_again(state.document, request["records"])


def _decided(state: ExplorerState, request: DecideRequest) -> Document:
    return decided(state.document, state.recall(request["scene_id"]).fit, request)


def _typed(key: str, text: str) -> Any:
    if key in ("header_rows", "label_columns"):
        if not text.strip().isdecimal():
            raise InputError(f"{key} must be a whole number from 0, not {text!r}.")
        return int(text)
    return text == "True" if key == "corner" else text


def _opening(
    make: Callable[[ExplorerState, Any], Document],
) -> Callable[[ExplorerState, Any], None]:
    def action(state: ExplorerState, request: OpeningRequest) -> None:
        with recorded_warnings() as said:
            document = make(state, request)
        state.open(with_notes(document, *said))

    return action


ACTIONS = {
    "dataset": _opening(_dataset),
    "paste": _opening(_sent),
    "file": _opening(_sent),
    "reopen": _opening(_reopened),
    "decide": _opening(_decided),
}
