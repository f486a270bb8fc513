"""An explorer's history of documents, and the snapshot of the present one."""

from collections.abc import Mapping
from itertools import count
from typing import Any
from weakref import WeakKeyDictionary

from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.document import changes
from ca_widgets.document.document import Document
from ca_widgets.document.fit import Fit
from ca_widgets.document.history import History
from ca_widgets.document.options import ANNOTATIONS, OPTIONS, checked
from ca_widgets.document.supposed import Supposed
from ca_widgets.document.what_if import on_observed_axes, with_supposed
from ca_widgets.errors import InputError
from ca_widgets.widgets.messages import StateMessage
from ca_widgets.widgets.shown import ShownAnalysis
from ca_widgets.widgets.snapshot import Snapshot

#: A request may be about one of so many analyses, since a reply takes time to reach the browser.
_MOST_RECALLED = 8
_NO_TABLE = "The explorer has no table yet. Open one first."


class ExplorerState:
    """Every change goes through `_show`, which alters nothing unless all of it succeeds."""

    def __init__(self, document: Document | None, options: Mapping[str, Any]) -> None:
        self.history: History | None = None
        self.snapshot: Snapshot | None = None
        #: The script that the browser asked for, until the next change.
        self.code: str | None = None
        #: The scenes whose slow tests the browser has asked for.
        self.tested: set[int] = set()
        #: The options that were set before there was a table.
        self._waiting_options: dict[str, Any] = {}
        self._scene_ids: WeakKeyDictionary[Fit, int] = WeakKeyDictionary()
        self._unused_ids = count(1)
        #: By scene, the most recently used last.
        self._recalled: dict[int, ShownAnalysis] = {}
        if document is None:
            self.set_traits(options)
        else:
            self.commit(changes.with_options(document, options))

    @property
    def document(self) -> Document:
        return self.require_snapshot().document

    def require_snapshot(self) -> Snapshot:
        if self.snapshot is None:
            raise InputError(_NO_TABLE)
        return self.snapshot

    def traits(self) -> dict[str, Any]:
        """The value of each of the explorer's public traits."""
        if self.snapshot is None:
            defaults = {name: option.default for name, option in OPTIONS.items()}
            return (
                defaults
                | self._waiting_options
                | dict.fromkeys(("analysis", "revision", "color_by"))
            )
        document = self.snapshot.drawn
        return {
            "analysis": document.analysis,
            "revision": document.revision,
            **document.options,
            "color_by": document.options["color_by"].trait_value(document.fit.core),
        }

    def set_traits(self, values: Mapping[str, Any]) -> None:
        """Set the analysis, or the revision, or any of the options."""
        if "revision" in values:
            self._set_revision(values["revision"])
        elif "analysis" in values:
            self._set_analysis(values["analysis"])
        elif self.snapshot:
            values = on_observed_axes(self.document, values)
            self.commit(changes.with_options(self.document, values))
        else:
            self._waiting_options |= {
                name: checked(None, name, each) for name, each in values.items()
            }

    def commit(self, document: Document) -> None:
        """Go on to a document that was made from the present one."""
        self._show(self.history.after(document) if self.history else History.of(document))

    def open(self, document: Document) -> None:
        """Start afresh with other data."""
        if self.snapshot:
            self.commit(changes.viewed_like(document, self.document))
        else:
            self.commit(changes.with_options(document, self._waiting_options))

    def step(self, by: int) -> None:
        """Undo (−1) or redo (1)."""
        if self.history:
            self._show(self.history.moved(by))

    def recall(self, scene_id: int) -> ShownAnalysis:
        """The analysis that the browser showed when it made a request."""
        self.require_snapshot()
        if scene_id not in self._recalled:
            raise InputError("That was too many refits ago, and the kernel no longer holds it.")
        self._keep(self._recalled[scene_id])
        return self._recalled[scene_id]

    def message(self) -> StateMessage:
        """Without what only a running kernel offers."""
        snapshot, history = self.snapshot, self.history
        message: StateMessage = {
            "scene_id": snapshot.shown.scene_id if snapshot else 0,
            "view": snapshot.view if snapshot else None,
            "history": {
                "steps": [step.number for step in history.steps] if history else [],
                "at": history.at if history else -1,
                "fields": ["revision", "supposed", *ANNOTATIONS],
            },
            "receipts": {},
            "datasets": None,
            "warnings": snapshot.document.warnings if snapshot else [],
            "influence": snapshot.influence if snapshot else None,
        }
        if snapshot:
            core = snapshot.shown.core
            if snapshot.shown.scene_id in self.tested or not core.tests_are_slow.value:
                message["beyond_chance"] = core.beyond_chance
        return message

    def _set_revision(self, revision: object) -> None:
        if not isinstance(revision, Revision):
            raise InputError(
                f"revision takes a revision, not a {type(revision).__name__}. To undo every "
                "move, use revise(w.analysis)."
            )
        self.commit(changes.with_revision(self._showing(revision.analysis), revision))

    def _set_analysis(self, analysis: object) -> None:
        if not isinstance(analysis, Analysis):
            raise InputError(
                f"analysis takes an analysis, not a {type(analysis).__name__}. Use ca(table)."
            )
        self.commit(self._showing(analysis))

    def _showing(self, analysis: Analysis) -> Document:
        """The present document with this analysis. One from the history keeps its source."""
        if self.history is None:
            return changes.with_options(Document(Fit.of(analysis)), self._waiting_options)
        if analysis is self.document.analysis:
            return with_supposed(self.document, Supposed())
        if analysis is self.require_snapshot().drawn.analysis:
            return self.require_snapshot().drawn  # Its title still says that it is supposed.
        fits = (step.document.fit for step in self.history.steps)
        known = next((fit for fit in fits if fit.analysis is analysis), None)
        return changes.with_other_analysis(self.document, known or Fit.of(analysis))

    def _show(self, history: History) -> None:
        fit = history.present.fit
        scene_id = self._scene_ids.get(fit) or next(self._unused_ids)
        shown = self._recalled.get(scene_id) or ShownAnalysis(fit, scene_id)
        snapshot = Snapshot.of(history.present, shown, self.snapshot)
        self.history, self.snapshot, self.code = history, snapshot, None
        self._scene_ids[fit] = scene_id
        self._keep(shown)

    def _keep(self, shown: ShownAnalysis) -> None:
        """Of the analyses that the history has let go, none is kept."""
        fits = {step.document.fit for step in self.history.steps} if self.history else set()
        present = self.require_snapshot().shown
        others = [
            each
            for each in self._recalled.values()
            if each.fit in fits and each is not shown and each is not present
        ]
        recent = [*others[-_MOST_RECALLED:], present, shown]
        self._recalled = {each.scene_id: each for each in recent}
