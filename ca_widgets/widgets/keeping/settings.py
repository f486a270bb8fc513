"""`remember=` for a teaching widget, whose work is its settings."""

from collections.abc import Callable, Mapping
from typing import Any

from ca_widgets.document.keeping.work_file import WorkFile
from ca_widgets.document.saved.codec import decoded
from ca_widgets.document.saved.content import (
    DAMAGE,
    FORMAT,
    VERSION,
    CannotOpenError,
    complaint_about,
    content_in,
)
from ca_widgets.document.saved.writing import encoded
from ca_widgets.errors import label_text
from ca_widgets.tables.table import Table
from ca_widgets.widgets.keeping.messages import KeepingMessage

Settings = Mapping[str, Any]


class SettingsKeeper:
    def __init__(self, remember: Any, widget: str, table: Table, called: Settings) -> None:
        """`called` has the settings that the cell gave, in their normal form."""
        self.file = WorkFile(remember)
        self._called = called
        self._notice: str | None = None
        self._about = {
            "format": FORMAT,
            "version": VERSION,
            "widget": widget,
            "rows": list(map(label_text, table.rows)),
            "columns": list(map(label_text, table.columns)),
            # With the counts, `ca-widgets export` can show the work.
            "counts": table.block().tolist(),
            "call": encoded(called),
        }

    def resumed(self, check: Callable[[Settings], Settings]) -> Settings:
        """The file's settings, apart from those that the call has changed since."""
        if (text := self.file.read()) is None:
            return self._called
        try:
            content, about = content_in(text), self._about
            if content.get("widget") != about["widget"]:
                raise CannotOpenError("holds the work of another kind of widget.")
            if all(set(content[side]).isdisjoint(about[side]) for side in ("rows", "columns")):
                raise CannotOpenError("holds work on other data.")
            then, now = content["call"], encoded(self._called)
            saved = decoded(content["settings"])
            kept = {name: saved[name] for name in now if name in saved and then[name] == now[name]}
            return check({**self._called, **kept})
        except DAMAGE as error:
            complaint = complaint_about(repr(self.file.name), error)
            self._notice = f"{complaint} {self.file.keep_copy()}"
            return self._called

    def write(self, settings: Settings, wait: bool) -> None:
        self.file.write(self._about | {"settings": encoded(settings)}, None, wait=wait)

    def message(self) -> KeepingMessage:
        return {"problem": self.file.problem, "notice": self._notice}
