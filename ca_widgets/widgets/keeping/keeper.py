"""Follows an explorer's state, and sees that its work is kept."""

import threading
from collections.abc import Callable, Hashable
from typing import Any
from weakref import WeakValueDictionary

from ca_widgets.document.document import Document
from ca_widgets.document.keeping.call import Call
from ca_widgets.document.keeping.resuming import remembered, resumed
from ca_widgets.document.keeping.work_file import WorkFile
from ca_widgets.document.privacy import personal_columns
from ca_widgets.document.saved.content import DAMAGE, complaint_about, content_in
from ca_widgets.document.saved.writing import cells_in, compact, data_of, saved_text
from ca_widgets.document.source import Source
from ca_widgets.errors import InputError
from ca_widgets.widgets.keeping import earlier_work
from ca_widgets.widgets.keeping.earlier_work import EarlierWork, Place
from ca_widgets.widgets.keeping.messages import KeepingMessage, SavedMessage
from ca_widgets.widgets.keeping.page_work import document_with_page
from ca_widgets.widgets.keeping.saving import SaveButton
from ca_widgets.widgets.requests import Request, carry_out
from ca_widgets.widgets.state import ExplorerState

#: Data that a cell can give again are written to a remembered file only up to this many cells.
_MOST_CELLS_WRITTEN = 50_000
_MOST_NAMED_AS_LOST = 6
_OPENING_OTHER_DATA = ("dataset", "paste", "file")

#: Some kernels answer the browser in one thread while they run a cell in another.
LOCK = threading.RLock()
_NEWEST: WeakValueDictionary[Place, "Keeper"] = WeakValueDictionary()


class Keeper:
    def __init__(self, call: Call, remember: Any = None) -> None:
        """Makes the `state` of an explorer: that of the call, or the work in `remember`."""
        # A call that is refused must not take the file from the explorer that has it.
        self.state = ExplorerState(call.document, {} if call.document else call.options)
        self.file = None if remember is None else WorkFile(remember)
        self.save_button = SaveButton()
        #: Runs a function that changes the state, and tells the browser. The widget sets it.
        self.announce: Callable[[Callable[[], None]], None] = lambda change: change()
        self.call = call
        self._notice: str | None = None
        self._saved: SavedMessage | None = None
        self._followed: Document | None = None
        #: The latest source and its blanked columns, with their JSON if the file is to hold it.
        self._data: tuple[tuple[Source, set[Hashable]], str | None] | None = None
        if self.file:
            self._resume_from(self.file)
        self._at_start = self._at_save = self._progress
        self._place = earlier_work.next_place()
        self._offer = earlier_work.find(self._place, call)
        if self._place:
            _NEWEST[self._place] = self
        self.follow()

    def message(self) -> KeepingMessage:
        return {
            "file": self.file.name if self.file and self._is_remembering else None,
            "problem": self.file.problem if self.file else None,
            "notice": self._notice,
            "unsaved": not self._is_remembering and self._progress != self._at_save,
            "saved": self._saved,
            "offer": self._offer.title if self._offer else None,
        }

    def carry_out(self, request: Request) -> None:
        """Answer the browser. What the user makes by hand, no script will make again."""
        with LOCK:
            if request["kind"] == "save":
                self._save()
            elif request["kind"] in ("resume", "decline"):
                self._settle_offer(take=request["kind"] == "resume")
            else:
                carry_out(self.state, request)
            if request["kind"] in _OPENING_OTHER_DATA and self._followed:
                self._set_earlier_work_aside()
            if self._write(wait=False) and not self._is_remembering:
                self._keep_in_kernel()

    def follow(self) -> None:
        """Call this after a change from Python."""
        self._write(wait=True)

    def note_saved(self) -> None:
        self._at_save = self._progress

    @property
    def _progress(self) -> tuple[int, Any] | None:
        """It changes with whatever the user would miss: a step, or an answer to a question."""
        history = self.state.history
        return (history.number, history.present.options["answers"]) if history else None

    @property
    def _is_remembering(self) -> bool:
        return self.file is not None and self.file.problem is None

    def _save(self) -> None:
        snapshot = self.state.require_snapshot()
        self._saved = self.save_button.save(saved_text(snapshot.document), snapshot.scene["title"])
        self.note_saved()

    def _set_earlier_work_aside(self) -> None:
        if self.file and self._is_remembering and self.file.path.exists():
            self._notice = f"{self.file.name!r} now keeps these data. {self.file.keep_copy()}"

    def _resume_from(self, file: WorkFile) -> None:
        if (text := file.read()) is None:
            return
        try:
            content = content_in(text)
            if "call" not in content and "widget" not in content:
                content = self._as_remembered(document_with_page(content))
            document, lost = resumed(content, self.call)
            self.state = ExplorerState(document, {})
        except DAMAGE as error:
            self._notice = f"{complaint_about(repr(file.name), error)} {file.keep_copy()}"
            return
        if lost:
            self._notice = f"{_not_applied(lost)} {file.keep_copy()}"

    def _as_remembered(self, document: Document) -> dict[str, Any]:
        """A file that `save` wrote knows of no call, so each option of this call wins over it."""
        work = remembered(document, Call(None, {}))
        if self.call.document is None:
            work["data"] = data_of(document.source, personal_columns(document))
        return work

    def _write(self, wait: bool) -> bool:
        """Returns whether the document has changed."""
        if self.state.snapshot is None or self.state.document is self._followed:
            return False
        document = self._followed = self.state.document
        self._saved = None
        if self.file:
            try:
                kept = document.source, personal_columns(document)
                if self._data is None or self._data[0] != kept:
                    self._data = kept, _data_text(*kept)
                self.file.write(remembered(document, self.call), self._data[1], wait=wait)
            except InputError as error:
                self.file.wait()
                self.file.report(f"Your work cannot be written to {self.file.name!r}. {error}")
        return True

    def _settle_offer(self, take: bool) -> None:
        """Taking the earlier work is one step to undo."""
        if self._offer is None:
            return
        if take:
            document, lost = self._offer.resumed(self.call)
            self.state.commit(document)
            self._notice = _not_applied(lost) if lost else None
        earlier_work.forget(self._offer.call)
        self._offer = None

    def _keep_in_kernel(self) -> None:
        if self._progress == self._at_start:
            earlier_work.forget(self.call)
            return
        work = EarlierWork(self._place, self.call, self.state.document)
        earlier_work.add(work)
        # A field that Shift+Enter commits may reach the kernel after the cell has run again.
        newest = _NEWEST.get(self._place) if self._place else None
        if newest and newest is not self:
            newest.receive_late(work, self.file)

    def receive_late(self, work: EarlierWork, file: WorkFile | None) -> None:
        """Offer the work of this cell's earlier explorer, or resume it if they share a file."""

        def receive() -> None:
            self._offer = work
            if file and self.file and file.path == self.file.path:
                self._settle_offer(take=True)
                self._at_start = self._progress
                self.follow()

        if self._progress == self._at_start and work.suits(self._place, self.call):
            self.announce(receive)


def _data_text(source: Source, blanked: set[Hashable]) -> str | None:
    only_here = source.reading is not None and source.reading.kind in ("paste", "upload")
    if only_here or (source.data and cells_in(source) <= _MOST_CELLS_WRITTEN):
        return compact(data_of(source, blanked))
    return None


def _not_applied(lost: list[str]) -> str:
    named = lost[:_MOST_NAMED_AS_LOST]
    if more := len(lost) - len(named):
        named.append(f"and {more:,} more")
    return (
        "The data or the call have changed, and some of your work no longer applies: "
        f"{'; '.join(named)}."
    )
