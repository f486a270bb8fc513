"""The explorer's options: those of a map, and three of its own."""

from collections.abc import Mapping
from dataclasses import asdict
from math import isfinite
from numbers import Real
from typing import Any

import numpy as np

from ca_widgets.analysis.core import Side
from ca_widgets.analysis.scalings import check_scaling
from ca_widgets.errors import InputError, quote_all
from ca_widgets.present.view import View, check_option
from ca_widgets.widgets.stage import Stage

PANES = ("fit", "residuals", "spin", "list", "table")
MAP_OPTIONS = asdict(View())
DEFAULTS: dict[str, Any] = {
    **MAP_OPTIONS,
    "dims": (1, 2, 3),
    "panes": PANES[:4],
    "spin": (30.0, 20.0, 0.0),
    "shade": None,
}


def checked(stage: Stage | None, name: str, value: Any) -> Any:
    """One option in its normal form."""
    if name not in DEFAULTS:
        raise InputError(f"There is no option {name!r}. Choose from {quote_all(DEFAULTS, 20)}.")
    if name in _OWN:
        return _OWN[name](value)
    if stage is None:
        raise InputError(f"The explorer has no table yet. Open one before you set {name}.")
    if name == "dims" and value is None:
        return _first_dims(stage)
    return check_option(stage.core, name, value)


def carried(
    stage: Stage, options: Mapping[str, Any], old: Stage | None = None
) -> tuple[dict[str, Any], list[str]]:
    """As much of an old analysis's options as makes sense for this one, and a note of each loss."""
    kept = len(stage.core.singular)
    wanted = dict(options)
    if old is not None and wanted.get("dims") == _first_dims(old):
        wanted["dims"] = _first_dims(stage)
    for name in ("dims", "flip"):
        if name in wanted:
            wanted[name] = tuple(dim for dim in wanted[name] if dim <= kept)
    # One dimension may be all that the other analysis had.
    if "dims" in wanted and len(wanted["dims"]) < min(kept, 2):
        wanted["dims"] = None
    if "selection" in wanted:
        wanted["selection"] = {
            key: _present(stage, key, labels) for key, labels in wanted["selection"].items()
        }
    if "label_offsets" in wanted:
        wanted["label_offsets"] = {
            key: {label: offsets[label] for label in _present(stage, key, list(offsets))}
            for key, offsets in wanted["label_offsets"].items()
        }
    fitting, notes = {}, []
    for name, value in wanted.items():
        try:
            fitting[name] = checked(stage, name, value)
        except InputError as error:  # Such as ellipses, once the table holds fractions.
            notes.append(f"The option {name} was turned off. {error}")
            fitting[name] = DEFAULTS[name]
    return fitting, notes


def _present(stage: Stage, side: Side, labels: list[Any]) -> list[Any]:
    places = stage.positions(side, labels)
    return [label for label, at in zip(labels, places, strict=True) if at is not None]


def _first_dims(stage: Stage) -> tuple[int, ...]:
    return tuple(range(1, min(3, len(stage.core.singular)) + 1))


def _panes(value: Any) -> tuple[str, ...]:
    given = [] if value is None else list(value) if _is_sequence(value) else [value]
    for name in given:
        if not isinstance(name, str) or name not in PANES:
            raise InputError(f"There is no pane {name!r}. Choose from {quote_all(PANES)}.")
    return tuple(name for name in PANES if name in given)


def _spin(value: Any) -> tuple[float, ...]:
    numbers = _is_sequence(value) and all(isinstance(a, Real) and isfinite(a) for a in value)
    if not numbers or len(value) != 3:
        raise InputError(f"spin takes (yaw, pitch, roll) in degrees; got {value!r}.")
    return tuple(float(angle) for angle in value)


def _shade(value: Any) -> str | None:
    if value is not None and not (isinstance(value, str) and value in ("independence", "map")):
        raise InputError(f"shade takes 'independence', 'map' or None; got {value!r}.")
    return value


def _is_sequence(value: Any) -> bool:
    return np.iterable(value) and not isinstance(value, str)


_OWN: dict[str, Any] = {"scaling": check_scaling, "panes": _panes, "spin": _spin, "shade": _shade}
