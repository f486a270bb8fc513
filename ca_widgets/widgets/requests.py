"""Carrying out what the browser asks of the explorer."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from ca_widgets.analysis.result import Analysis
from ca_widgets.errors import InputError, InputWarning
from ca_widgets.widgets.numbering import by_label, revision_from
from ca_widgets.widgets.opening import opened
from ca_widgets.widgets.options import DEFAULTS, carried
from ca_widgets.widgets.refit import unmirrored, with_counts, with_role_swapped
from ca_widgets.widgets.stage import Stage
from ca_widgets.widgets.wire import Wire

if TYPE_CHECKING:
    from ca_widgets.widgets.explorer import Explorer


_LAYOUT = ("panes", "shade")
_KEPT_ON_OPENING = ("scaling", *_LAYOUT)


def carry_out(explorer: "Explorer", request: Wire) -> None:
    kind = request["kind"]
    if kind in ("dataset", "paste", "file"):
        with _noting() as notes:
            analysis = opened(request)
        fresh = {name: value for name, value in DEFAULTS.items() if name not in _KEPT_ON_OPENING}
        explorer._change({**fresh, "analysis": analysis, "dims": None}, notes)
        return
    # Positions are those of the analysis that the user saw, which may have been replaced since.
    seen, now = explorer._recall(request["scene_id"]), explorer._present()
    if kind == "set":
        explorer._change(_changes(explorer, seen, now, request["changes"]))
    elif kind == "restore":
        stage = explorer._recall(request["to"])
        view = {name: value for name, value in stage.options.items() if name not in _LAYOUT}
        explorer._change({**view, "revision": revision_from(stage, request["plan"])})
    else:
        with _noting() as notes:
            analysis = _refitted(seen, now, request)
        flip = unmirrored(explorer.analysis, analysis, explorer.flip)
        explorer._change({"analysis": analysis, "flip": flip, "zoom": explorer.zoom}, notes)


def _changes(explorer: "Explorer", seen: Stage, now: Stage, given: Wire) -> dict[str, Any]:
    changes = {name: by_label(seen, name, given[name]) for name in given if name != "revision"}
    if seen is not now:
        if "revision" in given:
            raise InputError("That move was made on the axes from before the refit. Make it again.")
        return carried(now, changes)[0]
    if "revision" in given:
        changes["revision"] = revision_from(now, given["revision"], explorer.revision)
    return changes


def _refitted(seen: Stage, now: Stage, request: Wire) -> Analysis:
    if request["kind"] == "supplement":
        side = request["side"]
        return with_role_swapped(now, side, seen.labels_at(side, [request["point"]])[0])
    table = seen.table
    if table is None:
        raise InputError("This analysis has no table of counts to edit.")
    cells = [(table.rows[i], table.columns[j], count) for i, j, count in request["cells"]]
    return with_counts(now, cells)


@contextmanager
def _noting() -> Iterator[list[str]]:
    """Collects the input warnings, which the widget shows because no cell is running."""
    notes: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        yield notes
    notes += [str(each.message) for each in caught if issubclass(each.category, InputWarning)]
