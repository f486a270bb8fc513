"""What the teaching widgets share: the tables that they take, and a few checked settings."""

import warnings
from collections.abc import Mapping
from typing import Any

import traitlets

from ca_widgets.analysis.ca import ca
from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError, InputWarning, quote_all, warn
from ca_widgets.tables.table import Table
from ca_widgets.widgets.base import Widget
from ca_widgets.widgets.letters import answer
from ca_widgets.widgets.opening import revision_for
from ca_widgets.widgets.wire import Wire


def simple_table(data: Any, widget: str) -> tuple[Table, str | None]:
    """The active table and the title of a table, a file or a result of `ca`."""
    if isinstance(data, Revision):
        raise InputError(
            f"{widget} works from the table, so it cannot show moves. Pass revision.analysis."
        )
    core = core_of(revision_for(data))
    if core.method.name != "ca":
        raise InputError(
            f"{widget} teaches simple correspondence analysis, and this result is of another "
            f"method ({core.method.title}). Pass a two-way table of counts, or use explore(result)."
        )
    for side, points in core.supplements.items():
        warn(f"{widget} leaves out the supplementary {side}: {quote_all(points.labels)}.")
    return core.table.value, core.title


def in_full(table: Table, title: str | None) -> Analysis:
    """The analysis with every dimension, however few the caller kept."""
    with warnings.catch_warnings():
        # Any doubt about this table was raised when it was first analysed.
        warnings.simplefilter("ignore", InputWarning)
        return ca(table, dimensions=min(table.shape) - 1, title=title)


class Teaching(Widget):
    """A widget about one table, with settings that Python and the browser can both change."""

    # Each of these travels one way, so neither side can overwrite the other's newer state.
    _subject = traitlets.Any().tag(sync=True)
    _state = traitlets.Any().tag(sync=True)
    _requests = traitlets.Any().tag(sync=True, echo_update=False)

    def __init__(self, entry: str, subject: Wire, settings: Mapping[str, Any]) -> None:
        self._values = self._settled(settings)
        super().__init__(entry, _subject=subject, _state={"values": self._values, "receipts": {}})

    def _settled(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        """Every trait's value, given these settings, or an error that names the one at fault."""
        raise NotImplementedError

    def _fallback(self) -> dict[str, Any]:
        """By MIME type, what a reader without a kernel sees."""
        raise NotImplementedError

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        bundle = super()._repr_mimebundle_(**kwargs)
        if bundle:
            bundle[0].update(self._fallback())
        return bundle

    def _change(self, changes: Mapping[str, Any]) -> None:
        """Make all of the changes, or none. Observers are called once all are in place."""
        before = self._values
        self._values = after = self._settled({**before, **changes})
        self._state = {**self._state, "values": after}
        for name, value in after.items():
            if value != before[name]:
                self._notify_trait(name, before[name], value)

    @traitlets.observe("_requests")
    def _read_letter(self, change: Any) -> None:
        if change["new"]:
            with self.hold_sync():
                known = self._state["receipts"]
                receipts = answer(change["new"], known, lambda each: self._change(each["changes"]))
                self._state = {**self._state, "receipts": receipts}
