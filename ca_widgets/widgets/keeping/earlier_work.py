"""The last few documents that were made by hand, to be offered when their cells run again."""

import sys
from dataclasses import dataclass
from typing import NamedTuple

from ca_widgets.document.document import Document
from ca_widgets.document.keeping.call import Call, is_of_same_subject, sampled_labels
from ca_widgets.document.keeping.resuming import Resumed, remembered, resumed

MOST_KEPT = 4


class Place(NamedTuple):
    """Where in a notebook an explorer was made."""

    cell: str
    #: Its turn among the explorers of that cell.
    turn: int


@dataclass(frozen=True, eq=False)
class EarlierWork:
    #: `None` where the host does not say which cell is running.
    place: Place | None
    call: Call
    document: Document

    @property
    def title(self) -> str:
        core = self.document.fit.core
        return core.title or core.method.title

    def suits(self, place: Place | None, call: Call) -> bool:
        if place != self.place or (call.document is None) != (self.call.document is None):
            return False
        if call.document is None:
            return True
        return is_of_same_subject(sampled_labels(self.document.fit), call.document.fit)

    def resumed(self, call: Call) -> Resumed:
        if call.document is None:
            return Resumed(self.document, [])
        return resumed(remembered(self.document, self.call), call)


#: The newest last.
_kept: list[EarlierWork] = []
#: The request to run a cell that last made an explorer, and how many it has made.
_last_run: tuple[str | None, int] = (None, 0)


def next_place() -> Place | None:
    """The place of the explorer that is being made."""
    global _last_run
    shell = "IPython" in sys.modules and sys.modules["IPython"].get_ipython()
    request = getattr(shell, "parent_header", None) or {}
    if not (cell := (request.get("metadata") or {}).get("cellId")):
        return None
    run = request["header"]["msg_id"]
    _last_run = run, _last_run[1] + 1 if run == _last_run[0] else 1
    return Place(cell, _last_run[1])


def find(place: Place | None, call: Call) -> EarlierWork | None:
    return next((work for work in reversed(_kept) if work.suits(place, call)), None)


def add(work: EarlierWork) -> None:
    forget(work.call)
    _kept[:] = [*_kept, work][-MOST_KEPT:]


def forget(call: Call) -> None:
    """Let go of the work in the explorer that this call made."""
    _kept[:] = [work for work in _kept if work.call is not call]
