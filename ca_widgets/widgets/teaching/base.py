"""What the teaching widgets share: the tables that they take, and a few checked settings."""

from collections.abc import Mapping
from typing import Any

from ca_widgets.analysis.ca import ca
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.document.opening import opened
from ca_widgets.document.question import (
    ANSWERS_HELP,
    QUESTION_HELP,
    checked_answers,
    checked_question,
)
from ca_widgets.errors import InputError, held_warnings, quote_all, warn
from ca_widgets.tables.table import Table
from ca_widgets.widgets.base import Checked, Widget
from ca_widgets.widgets.buffers import to_browser
from ca_widgets.widgets.keeping.settings import SettingsKeeper
from ca_widgets.widgets.teaching.page import teaching_page


def simple_table(data: Any, widget: str) -> tuple[Table, str | None]:
    """The active table and the title of a table, a file or a result of `ca`."""
    if isinstance(data, Revision):
        raise InputError(
            f"{widget} works from the table, so it cannot show moves. Pass revision.analysis."
        )
    core = opened(data, False).fit.core
    if core.method.name != "ca":
        raise InputError(
            f"{widget} teaches simple correspondence analysis, and this result is of another "
            f"method ({core.method.title}). Pass a two-way table of counts, or use explore(result)."
        )
    for side, points in core.supplements.items():
        warn(f"{widget} leaves out the supplementary {side}: {quote_all(points.labels)}.")
    return core.table.value, core.title


def with_every_dimension(table: Table, title: str | None) -> Analysis:
    """The analysis with every dimension, however few the caller kept."""
    with held_warnings():
        # Any doubt about this table was raised when it was first analysed.
        return ca(table, dimensions=min(table.shape) - 1, title=title)


class TeachingWidget(Widget):
    """A widget about one table, with settings that Python and the browser can both change."""

    question = Checked(help=QUESTION_HELP)
    answers = Checked(help=ANSWERS_HELP)

    #: All that the browser needs to know of the table. It never changes.
    _subject = to_browser()

    def __init__(
        self,
        entry: str,
        table: Table,
        subject: Mapping[str, Any],
        settings: Mapping[str, Any],
        remember: Any,
    ) -> None:
        self._settings = self._all_checked(settings)
        self._keeper = None
        if remember is not None:
            self._keeper = SettingsKeeper(remember, entry, table, self._settings)
            self._settings = dict(self._keeper.resumed(self._all_checked))
            self._keeper.write(self._settings, wait=True)
        super().__init__(entry, _subject=subject)
        if keeper := self._keeper:
            keeper.file.on_problem = lambda: setattr(self, "_keeping", keeper.message())

    def _checked(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        """The widget's own traits, given these settings, or an error that names the bad one."""
        raise NotImplementedError

    def _all_checked(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        return self._checked(settings) | {
            "question": checked_question(settings["question"]),
            "answers": checked_answers(settings.get("answers")),
        }

    def _values(self) -> Mapping[str, Any]:
        return self._settings

    def _change(self, changes: Mapping[str, Any], by_hand: bool = False) -> None:
        self._settings = self._all_checked({**self._settings, **changes})
        if self._keeper:
            self._keeper.write(self._settings, wait=not by_hand)

    def _carry_out(self, request: Any) -> None:
        self._change(request["changes"], by_hand=True)

    def _synced(self) -> dict[str, Any]:
        return {
            "_state": {"values": self._settings, "receipts": self._receipts},
            "_keeping": self._keeper and self._keeper.message(),
        }

    def _page(self) -> str:
        traits = {"_subject": self._subject, "_state": self._state}
        return teaching_page(repr(self), self._esm, traits)
