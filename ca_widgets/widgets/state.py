"""What an explorer shows, and every way to change it. Nothing here knows of widgets."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ca_widgets.analysis.core import SIDES, Core, Side
from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError, InputWarning
from ca_widgets.present.groups import hidden_groups
from ca_widgets.present.view import MAP_OPTIONS
from ca_widgets.tables.matching import match
from ca_widgets.widgets.cells import CellPicker
from ca_widgets.widgets.groups import GroupsMessage, groups_message
from ca_widgets.widgets.lines import LinePicker, LinesMessage
from ca_widgets.widgets.messages import CellsMessage, ViewMessage
from ca_widgets.widgets.numbering import by_position
from ca_widgets.widgets.options import DEFAULTS, OPTIONS, carried, checked, first_options
from ca_widgets.widgets.origin import Opened, Origin
from ca_widgets.widgets.scene import SceneMessage, scene_of
from ca_widgets.widgets.shown import MOST_POINTS, ShownAnalysis

_MOST_REMEMBERED = 200
#: A place on one map means nothing on another, unless that is a refit of it.
_PLACES = [name for name, option in OPTIONS.items() if option.refers_to == "coordinates"]


class ExplorerState:
    """An analysis with its moves and options, which always agree, and the analyses before it."""

    def __init__(
        self, revision: Revision | None, options: Mapping[str, Any], origin: Origin | None = None
    ) -> None:
        self.values: dict[str, Any] = {"analysis": None, "revision": None, **DEFAULTS}
        self.shown: ShownAnalysis | None = None
        #: What the user should know of how the analysis on show came about.
        self.warnings: list[str] = []
        # The same, as the browser takes it.
        self.scene: SceneMessage | None = None
        self.cells: CellsMessage | None = None
        self.lines: LinesMessage | None = None
        self.groups: GroupsMessage | None = None
        self.view: ViewMessage | None = None
        #: The script that the browser asked for, until the next change.
        self.code: str | None = None
        self._remembered: dict[int, ShownAnalysis] = {}
        self._newest = 0
        #: Whether the user said which panes to show before there was anything to show in them.
        self._panes_given = False
        self.change({**options, "revision": revision} if revision else options, origin=origin)

    @property
    def revision(self) -> Revision:
        self.require_shown()
        revision: Revision = self.values["revision"]
        return revision

    @property
    def origin(self) -> Origin:
        return self.require_shown().origin

    @property
    def options(self) -> dict[str, Any]:
        return {name: self.values[name] for name in OPTIONS}

    @property
    def map_options(self) -> dict[str, Any]:
        return {name: self.values[name] for name in MAP_OPTIONS}

    def require_shown(self) -> ShownAnalysis:
        if self.shown is None:
            raise InputError("The explorer has no table yet. Open one first.")
        return self.shown

    def recall(self, scene_id: int) -> ShownAnalysis:
        if scene_id not in self._remembered:
            raise InputError("That was too many refits ago, and the kernel no longer holds it.")
        return self._remembered[scene_id]

    def change(
        self, changes: Mapping[str, Any], notes: Sequence[str] = (), origin: Origin | None = None
    ) -> None:
        """Set any of the analysis, the revision and the options: all of them, or none."""
        revision, had_table = self._revision_after(changes), self.shown is not None
        shown = self._shown_for(revision, origin) if revision else None
        values = dict(self.values)
        if shown and shown is not self.shown:
            old = self.options | {name: DEFAULTS[name] for name in _PLACES}
            kept, losses = carried(shown, {n: old[n] for n in old if n not in changes}, self.shown)
            values, notes = values | kept, [*notes, *losses]
            if origin or self.shown is None:
                values |= self._panes_for(shown)
        for name, value in changes.items():
            if name not in ("analysis", "revision"):
                values[name] = checked(shown, name, value)
        if shown and revision:
            values["hide_groups"] = _hidden_groups(shown.core, values, changes)
            values |= {"analysis": revision.analysis, "revision": revision}
            self._show(shown, values, notes)
        self.values, self.code = values, None
        self._panes_given |= "panes" in changes and not had_table

    def open(self, analyse: Callable[[], Opened]) -> None:
        """Start afresh with other data."""
        (analysis, origin), notes = _with_warnings(analyse)
        fresh = {name: each.default for name, each in OPTIONS.items() if not each.survives_opening}
        self.change({**fresh, "analysis": analysis, "dims": None}, notes, origin)

    def refit(self, **arguments: Any) -> None:
        """Run the analysis again with some of its arguments changed, and keep the view."""
        shown, origin = self.require_shown(), self.origin
        if "table" in arguments and origin.unedited is None:
            origin = replace(origin, unedited=shown.table)
        self.follow(lambda: Opened(shown.core.recipe.value.run(**arguments), origin))

    def follow(self, analyse: Callable[[], Opened]) -> None:
        """Go on to another analysis of the same data, and keep the view."""
        old = self.require_shown().core
        (analysis, origin), notes = _with_warnings(analyse)
        view = {name: self.values[name] for name in _PLACES}
        view["flip"] = _unmirrored(old, core_of(analysis), self.values["flip"])
        self.change({**view, "analysis": analysis}, notes, origin)

    def restore(self, revision: Revision) -> None:
        """Go back to a revision of an earlier analysis, in the view that it last had."""
        shown = self._shown_for(revision)
        last = shown.options
        view = {name: value for name, value in last.items() if not OPTIONS[name].survives_undo}
        self.change({**view, **self._panes_for(shown), "revision": revision})

    def without_individuals(self) -> "ExplorerState":
        """The same view of a survey's categories alone, and so before any move."""
        shown, bare = self.require_shown(), ExplorerState(None, {})
        alone = ShownAnalysis(shown.analysis, 1, shown.origin, individuals=False)
        bare._remember(alone)
        panes = tuple(name for name in self.values["panes"] if name != "profile")
        options = carried(alone, self.options | {"hide": None, "panes": panes})[0]
        bare.change({**options, "analysis": shown.analysis})
        return bare

    def _panes_for(self, shown: ShownAnalysis) -> dict[str, Any]:
        """Between a table and a survey, the panes start afresh."""
        panes = first_options(shown)["panes"]
        before = first_options(self.shown)["panes"] if self.shown else None
        return {} if self._panes_given or panes == before else {"panes": panes}

    def cells_for_page(self) -> CellsMessage | None:
        """The residual plot's cells even if it is closed, since a page cannot ask for them."""
        selection = self.view["selection"] if self.view else {}
        return self._cell_picker.cells(self.revision, self.values["dims"], selection)

    def send_line(self, side: Side, point: int) -> None:
        """Add a point's counts to those that the browser has."""
        self.lines = self._line_picker.lines(self.view or {}, asked=(side, point))

    def _revision_after(self, changes: Mapping[str, Any]) -> Revision | None:
        present: Revision | None = self.values["revision"]
        if "revision" in changes:
            revision = changes["revision"]
            if not isinstance(revision, Revision):
                raise InputError(
                    f"revision takes a revision, not a {type(revision).__name__}. To undo every "
                    "move, use revise(w.analysis)."
                )
            return revision
        analysis = changes.get("analysis", self.values["analysis"])
        if analysis is self.values["analysis"]:
            return present
        if not isinstance(analysis, Analysis):
            raise InputError(
                f"analysis takes an analysis, not a {type(analysis).__name__}. Use ca(table)."
            )
        return Revision(analysis, present is not None and present.weighted)

    def _shown_for(self, revision: Revision, origin: Origin | None = None) -> ShownAnalysis:
        known = (each for each in self._remembered.values() if each.analysis is revision.analysis)
        shown = next(known, None) or ShownAnalysis(revision.analysis, self._newest + 1, origin)
        if revision.moves and shown.without_rows:
            raise InputError(f"{shown.without_rows} Use plot.map to see this revision.")
        return shown

    def _show(self, shown: ShownAnalysis, values: Mapping[str, Any], notes: Sequence[str]) -> None:
        """Bring the messages up to date. Nothing is stored until all of them are made."""
        new = shown is not self.shown
        stale = [n for n in ("revision", *OPTIONS) if new or values[n] is not self.values[n]]
        view = (self.view or {}) | {name: by_position(shown, name, values[name]) for name in stale}
        scene = scene_of(shown) if new else self.scene
        cell_picker = CellPicker(shown) if new else self._cell_picker
        line_picker = LinePicker(shown) if new else self._line_picker
        lines = line_picker.lines(view)
        regrouped = {"color_by", "panes", "selection"}.intersection(stale)
        groups = groups_message(shown, values, view["selection"]) if regrouped else self.groups
        on_show = "residuals" in values["panes"]
        self.cells = cell_picker.cells(
            values["revision"], values["dims"], view["selection"], on_show
        )
        self.scene, self.view, self.lines, self.groups = scene, view, lines, groups
        shown.options = {name: values[name] for name in OPTIONS}
        if new:
            self._cell_picker: CellPicker = cell_picker
            self._line_picker: LinePicker = line_picker
            self.shown, self.warnings = shown, list(notes)
            self._remember(shown)

    def _remember(self, shown: ShownAnalysis) -> None:
        """Undo can go back over a refit, as far as a bounded memory of analyses reaches."""
        self._newest = max(self._newest, shown.scene_id)
        known = self._remembered
        known.pop(shown.scene_id, None)
        known[shown.scene_id] = shown
        while len(known) > 2 and (
            len(known) > _MOST_REMEMBERED
            or sum(each.size for each in known.values()) > 2 * MOST_POINTS
        ):
            del known[next(iter(known))]


def _hidden_groups(core: Core, values: Mapping[str, Any], changes: Mapping[str, Any]) -> Any:
    """Other colours start with every group on show, and a group that is gone is not hidden."""
    if "color_by" in changes and "hide_groups" not in changes:
        return ()
    return hidden_groups(core, values, strict="hide_groups" in changes)


def _with_warnings(analyse: Callable[[], Opened]) -> tuple[Opened, list[str]]:
    """An analysis and its input warnings, which the explorer shows because no cell is running."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        opened = analyse()
    return opened, [str(w.message) for w in caught if issubclass(w.category, InputWarning)]


def _unmirrored(old: Core, new: Core, flip: tuple[int, ...]) -> tuple[int, ...]:
    """The flips under which a new analysis faces the way that the old one was drawn.

    The sign rule looks at a single point, so a small change can reverse an axis. The analysis keeps
    the rule, and the view makes up for it.
    """
    shared = min(len(old.singular), len(new.singular))
    agreement = np.zeros(shared)
    for side in SIDES:
        if not (old.point_sets[side].defined and new.point_sets[side].defined):
            continue
        before, after = old.point_set(side), new.point_set(side)
        if before.labels.is_unique:  # Individuals may share a label.
            at = match(before.labels, after.labels)
            both = at >= 0
            products = before.standard[at[both], :shared] * after.standard[both, :shared]
            agreement += after.weight[both] @ products
    return tuple(k + 1 for k in range(shared) if (agreement[k] < 0) != (k + 1 in flip))
