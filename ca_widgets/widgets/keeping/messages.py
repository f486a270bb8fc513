"""What the browser is told about the keeping of work."""

from typing import TypedDict


class SavedMessage(TypedDict):
    """The outcome of Save."""

    name: str
    #: The line of Python that resumes the work.
    line: str
    #: If the file could not be written: the cause, and its text for the browser to download.
    failure: str | None
    text: str | None


class KeepingMessage(TypedDict, total=False):
    #: The file that each step is written to, while that works.
    file: str | None
    #: Why the work is not being written to that file.
    problem: str | None
    #: What became of the file's earlier work, if it was not simply resumed.
    notice: str | None
    unsaved: bool
    #: It lasts until the next change.
    saved: SavedMessage | None
    #: The title of the earlier work that is on offer.
    offer: str | None
