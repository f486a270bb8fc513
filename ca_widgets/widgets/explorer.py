"""The explorer's Python half: traits that are always consistent, mirrored to the browser."""

import os
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import traitlets

from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError
from ca_widgets.present import plot
from ca_widgets.present.picture import picture
from ca_widgets.present.view import View
from ca_widgets.widgets.base import Checked, Widget
from ca_widgets.widgets.cells import CellPicker
from ca_widgets.widgets.files import write_atomically
from ca_widgets.widgets.letters import answer
from ca_widgets.widgets.numbering import by_position
from ca_widgets.widgets.opening import DATASETS
from ca_widgets.widgets.options import DEFAULTS, MAP_OPTIONS, carried, checked
from ca_widgets.widgets.page import page
from ca_widgets.widgets.requests import carry_out
from ca_widgets.widgets.saving import document
from ca_widgets.widgets.scene import scene_of
from ca_widgets.widgets.stage import MOST_POINTS, Stage
from ca_widgets.widgets.wire import Wire

if TYPE_CHECKING:
    import altair as alt

_MOST_REMEMBERED = 200


class Explorer(Widget):
    """A map whose points can be dragged. Make one with `explore`.

    Every trait can be read, set, observed and linked.
    """

    analysis = Checked(help="The analysis on show. Setting it discards the moves.")
    revision = Checked(help="The analysis with its moves. Observers fire once for each gesture.")
    dims = Checked(help="The chosen dimensions. The first two make the map.")
    scaling = Checked(help="One of the six scalings.")
    selection = Checked(help="The selected labels, as {'rows': […], 'columns': […]}.")
    flip = Checked(help="Dimensions drawn with their signs reversed.")
    size_by_mass = Checked(help="Whether the area of a mark shows its mass.")
    fade = Checked(help="By set, 'cos2' or 'contribution'.")
    min_cos2 = Checked(help="By set, the least cos² of a point that is drawn.")
    min_contribution = Checked(help="By set, the least contribution of a point that is drawn.")
    join = Checked(help="The sets whose points are joined in order.")
    ellipses = Checked(help="The sets drawn with 95% sampling ellipses.")
    hide = Checked(help="The set that is hidden, if any.")
    magnify = Checked(help="By set, a factor for its coordinates.")
    zoom = Checked(help="(left, right, bottom, top), or None to fit the points.")
    label_offsets = Checked(help="By set and label, pixels right and down from the point.")
    color_by = Checked(help="The variable that colours the individuals.")
    panes = Checked(help="Of 'fit', 'residuals', 'spin', 'list' and 'table', those on show.")
    spin = Checked(help="The spin plot's yaw, pitch and roll, in degrees.")
    shade = Checked(help="Shades the datasheet by residual from 'independence' or from the 'map'.")

    # Each of these travels one way, so neither side can overwrite the other's newer state.
    _scene = traitlets.Any().tag(sync=True)
    _cells = traitlets.Any().tag(sync=True)
    _state = traitlets.Any().tag(sync=True)
    _requests = traitlets.Any().tag(sync=True, echo_update=False)

    def __init__(self, revision: Revision | None, options: Mapping[str, Any]) -> None:
        self._values: dict[str, Any] = {"analysis": None, "revision": None, **DEFAULTS}
        self._stage: Stage | None = None
        self._stages: dict[int, Stage] = {}
        self._count = 0
        self._receipts: Wire = {}
        self._warnings: list[str] = []
        self._datasets = None if revision else {name: each[0] for name, each in DATASETS.items()}
        self._shown: Wire = {"_scene": None, "_cells": None, "view": None}
        self._adopt({**options, "revision": revision} if revision else options)
        super().__init__("explorer", **self._synced())

    def chart(self, **options: Any) -> "alt.LayerChart":
        """The present view as an Altair chart. Keywords are those of `plot.map`, and win."""
        self._present()
        return plot.map(self.revision, **{**self._map_options(), **options})

    def save_html(self, path: str | os.PathLike[str]) -> None:
        """Write one page that works, dragging included, with no kernel and no network."""
        self._present()
        state: Wire = {**self._state, "receipts": {}, "datasets": None, "warnings": []}
        write_atomically(path, page({"scene": self._scene, "cells": self._cells, "state": state}))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the table, the options, the moves and the view as JSON, for `load`."""
        self._present()
        options = {name: self._values[name] for name in DEFAULTS}
        write_atomically(path, document(self.revision, options))

    def __repr__(self) -> str:
        if self._stage is None:
            return "Explorer, waiting for a table"
        return f"Explorer: {self._scene['title']}"

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        bundle = super()._repr_mimebundle_(**kwargs)
        if bundle and self._stage is not None:
            bundle[0]["image/png"] = picture(self.revision, View(**self._map_options()))
        return bundle

    def _map_options(self) -> dict[str, Any]:
        return {name: self._values[name] for name in MAP_OPTIONS}

    def _present(self) -> Stage:
        if self._stage is None:
            raise InputError("The explorer has no table yet. Open one first.")
        return self._stage

    def _recall(self, number: int) -> Stage:
        if number not in self._stages:
            raise InputError("That was too many refits ago, and the kernel no longer holds it.")
        return self._stages[number]

    @traitlets.observe("_requests")
    def _read_letter(self, change: Any) -> None:
        if change["new"]:
            with self.hold_sync():
                self._receipts = answer(change["new"], self._receipts, partial(carry_out, self))
                self._publish()

    def _change(self, changes: Mapping[str, Any], warnings: Sequence[str] = ()) -> None:
        """Make all of the changes, or none. Observers are called once all are in place."""
        before = self._values
        self._adopt(changes, warnings)
        self._publish()
        for name, value in self._values.items():
            if value != before[name]:
                self._notify_trait(name, before[name], getattr(self, name))

    def _adopt(self, changes: Mapping[str, Any], warnings: Sequence[str] = ()) -> None:
        revision = self._revision_after(changes)
        stage = self._stage if revision is None else self._stage_for(revision)
        values, notes = dict(self._values), list(warnings)
        if stage is not None and revision is not None:
            values |= {"analysis": revision.analysis, "revision": revision}
            if stage is not self._stage:
                old = {name: values[name] for name in DEFAULTS if name not in changes}
                kept, losses = carried(stage, {**old, "zoom": None}, self._stage)
                values |= kept
                notes += losses
        for name, value in changes.items():
            if name not in ("analysis", "revision"):
                values[name] = checked(stage, name, value)
        if stage is not None:
            self._show(stage, values, notes)
            stage.options = {name: values[name] for name in DEFAULTS}
        self._values = values

    def _revision_after(self, changes: Mapping[str, Any]) -> Revision | None:
        present: Revision | None = self._values["revision"]
        if "revision" in changes:
            revision = changes["revision"]
            if not isinstance(revision, Revision):
                raise InputError(
                    f"revision takes a revision, not a {type(revision).__name__}. To undo every "
                    "move, use revise(w.analysis)."
                )
            return revision
        analysis = changes.get("analysis", self._values["analysis"])
        if analysis is self._values["analysis"]:
            return present
        if not isinstance(analysis, Analysis):
            raise InputError(
                f"analysis takes an analysis, not a {type(analysis).__name__}. Use ca(table)."
            )
        return Revision(analysis, present is not None and present.weighted)

    def _stage_for(self, revision: Revision) -> Stage:
        known = (stage for stage in self._stages.values() if stage.analysis is revision.analysis)
        stage = next(known, None) or Stage(revision.analysis, self._count + 1)
        if revision.moves and stage.without_rows:
            raise InputError(f"{stage.without_rows} Use plot.map to see this revision.")
        return stage

    def _show(self, stage: Stage, values: Mapping[str, Any], warnings: Sequence[str]) -> None:
        """Bring the browser's form of the state up to date."""
        new = stage is not self._stage
        stale = [n for n in ("revision", *DEFAULTS) if new or values[n] is not self._values[n]]
        view = {name: by_position(stage, name, values[name]) for name in stale}
        view = {**(self._shown["view"] or {}), **view}
        picker = CellPicker(stage) if new else self._picker
        self._shown = {
            "_scene": scene_of(stage) if new else self._shown["_scene"],
            "_cells": picker.cells(values["revision"], values["dims"], view["selection"]),
            "view": view,
        }
        if new:
            self._picker: CellPicker = picker
            self._warnings = list(warnings)
            self._remember(stage)

    def _remember(self, stage: Stage) -> None:
        """Undo can go back over a refit, as far as a bounded memory of analyses reaches."""
        self._stage, self._count = stage, max(self._count, stage.number)
        self._stages.pop(stage.number, None)
        self._stages[stage.number] = stage
        while len(self._stages) > 2 and (
            len(self._stages) > _MOST_REMEMBERED
            or sum(each.size for each in self._stages.values()) > 2 * MOST_POINTS
        ):
            del self._stages[next(iter(self._stages))]

    def _synced(self) -> Wire:
        state: Wire = {
            "scene_id": self._stage.number if self._stage else 0,
            "view": self._shown["view"],
            "receipts": self._receipts,
            "datasets": self._datasets,
            "warnings": self._warnings,
        }
        return {"_scene": self._shown["_scene"], "_cells": self._shown["_cells"], "_state": state}

    def _publish(self) -> None:
        with self.hold_sync():
            for name, value in self._synced().items():
                setattr(self, name, value)
