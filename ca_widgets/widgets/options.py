"""The explorer's options: those of a map, and its own."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from math import isfinite
from numbers import Real
from typing import Any, Literal, TypeAlias, get_args

import numpy as np

from ca_widgets.analysis.core import Core, Side
from ca_widgets.errors import InputError, quote_all
from ca_widgets.present.groups import ColorBy, hidden_groups
from ca_widgets.present.view import MAP_OPTIONS, View, option, option_named, options_of
from ca_widgets.widgets.shown import ShownAnalysis
from ca_widgets.widgets.variables import survey_behind

Pane: TypeAlias = Literal[
    "variables", "clusters", "fit", "profile", "residuals", "spin", "list", "table"
]
PANES: tuple[Pane, ...] = get_args(Pane)


def _dims(core: Core, name: str, value: Any) -> Any:
    first = range(1, min(3, len(core.singular)) + 1)
    return MAP_OPTIONS[name].check(core, name, first if value is None else value)


def _panes(_core: None, _name: str, value: Any) -> tuple[str, ...]:
    given = [] if value is None else list(value) if _is_sequence(value) else [value]
    for name in given:
        if not isinstance(name, str) or name not in PANES:
            raise InputError(f"There is no pane {name!r}. Choose from {quote_all(PANES, 20)}.")
    return tuple(name for name in PANES if name in given)


def _spin(_core: None, _name: str, value: Any) -> tuple[float, ...]:
    numbers = _is_sequence(value) and all(isinstance(a, Real) and isfinite(a) for a in value)
    if not numbers or len(value) != 3:
        raise InputError(f"spin takes (yaw, pitch, roll) in degrees; got {value!r}.")
    return tuple(float(angle) for angle in value)


def _shade(_core: None, _name: str, value: Any) -> str | None:
    if value is not None and not (isinstance(value, str) and value in ("independence", "map")):
        raise InputError(f"shade takes 'independence', 'map' or None; got {value!r}.")
    return value


def _is_sequence(value: Any) -> bool:
    return np.iterable(value) and not isinstance(value, str)


@dataclass(frozen=True)
class ExplorerView(View):
    """Each field is a trait of the explorer, a field of the browser's `View`, and is saved."""

    dims: tuple[int, ...] = option(
        (1, 2, 3),
        _dims,
        "The chosen dimensions. The first two make the map.",
        refers_to="dimensions",
    )
    panes: tuple[Pane, ...] = option(
        ("fit", "profile", "residuals", "spin"),
        _panes,
        f"Of {quote_all(PANES, 20)}, those on show.",
        needs_table=False,
        survives_opening=True,
        survives_undo=True,
    )
    spin: tuple[float, float, float] = option(
        (30.0, 20.0, 0.0),
        _spin,
        "The spin plot's yaw, pitch and roll, in degrees.",
        needs_table=False,
    )
    shade: Literal["independence", "map"] | None = option(
        None,
        _shade,
        "Shades the datasheet by residual from 'independence' or from the 'map'.",
        needs_table=False,
        survives_opening=True,
        survives_undo=True,
    )


OPTIONS = options_of(ExplorerView)
DEFAULTS = {name: each.default for name, each in OPTIONS.items()}


def first_options(shown: ShownAnalysis) -> dict[str, Any]:
    """The options of an explorer that was given none."""
    survey = {"panes": ("variables", "fit", "profile")} if survey_behind(shown) else {}
    return DEFAULTS | {"dims": checked(shown, "dims", None)} | survey


def refers_to(name: str) -> str | None:
    return option_named(OPTIONS, name).refers_to


def checked(shown: ShownAnalysis | None, name: str, value: Any) -> Any:
    """One option in its normal form."""
    declared = option_named(OPTIONS, name)
    if shown is None and declared.needs_table:
        raise InputError(f"The explorer has no table yet. Open one before you set {name}.")
    return declared.check(shown and shown.core, name, value)


def carried(
    shown: ShownAnalysis, options: Mapping[str, Any], old: ShownAnalysis | None = None
) -> tuple[dict[str, Any], list[str]]:
    """As much of an old analysis's options as makes sense for this one, and a note of each loss."""
    kept, fitting, notes = len(shown.core.singular), {}, []
    for name, given in options.items():
        value = given
        if refers_to(name) == "points":
            value = with_points_replaced(
                given,
                lambda side, labels: [(each, each) for each, _ in shown.located(side, labels)],
            )
        elif refers_to(name) == "groups":
            value = {side: _still_there(shown, side, groups) for side, groups in given.items()}
        elif refers_to(name) == "dimensions":
            value = tuple(dim for dim in given if dim <= kept)
        # The first dimensions stay the first, and one may be all that the other analysis had.
        if name == "dims" and (
            len(value) < min(kept, 2) or (old and given == checked(old, name, None))
        ):
            value = None
        try:
            if isinstance(value, ColorBy) and (reason := value.why_not(shown.core)):
                raise InputError(reason)
            fitting[name] = checked(shown, name, value)
        except InputError as error:  # Such as ellipses, once the table holds fractions.
            notes.append(f"The option {name} was turned off. {error}")
            fitting[name] = DEFAULTS[name]
    if {"color_by", "groups", "hide_groups"} <= fitting.keys():
        fitting["hide_groups"] = hidden_groups(shown.core, fitting, strict=False)
    return fitting, notes


def _still_there(shown: ShownAnalysis, side: Side, groups: Mapping[str, Any]) -> dict[str, Any]:
    found = {name: shown.located(side, labels) for name, labels in groups.items()}
    return {name: [label for label, _ in pairs] for name, pairs in found.items() if pairs}


def with_points_replaced(
    value: Mapping[Side, Any], pairs: Callable[[Side, list[Any]], Iterable[tuple[Any, Any]]]
) -> dict[Side, Any]:
    """An option that refers to points, given pairs of old and new for the points that stay."""
    return {
        side: {new: points[old] for old, new in pairs(side, list(points))}
        if isinstance(points, Mapping)
        else [new for _, new in pairs(side, points)]
        for side, points in value.items()
    }
