"""The explorer's options: those of a map, and its own."""

from dataclasses import dataclass
from math import isfinite
from numbers import Real
from typing import Any, Literal, TypeAlias, get_args

import numpy as np

from ca_widgets.analysis.core import Core
from ca_widgets.analysis.dimensions import position_of
from ca_widgets.document.fit import Fit
from ca_widgets.document.question import (
    ANSWERS_HELP,
    QUESTION_HELP,
    Question,
    checked_answers,
    checked_question,
)
from ca_widgets.errors import InputError, quote_all
from ca_widgets.present.view import MAP_OPTIONS, View, option, option_named, options_of

Pane: TypeAlias = Literal[
    "variables", "clusters", "fit", "profile", "residuals", "spin", "list", "table"
]
PANES: tuple[Pane, ...] = get_args(Pane)
Drag: TypeAlias = Literal["revise", "what_if", "turn"]
_SURVEY_PANES: tuple[Pane, ...] = ("variables", "fit", "profile")


def _dims(core: Core, name: str, value: Any) -> Any:
    first = range(1, min(3, len(core.singular)) + 1)
    return MAP_OPTIONS[name].check(core, name, first if value is None else value)


def _panes(_core: None, _name: str, value: Any) -> tuple[str, ...]:
    if value is None:
        return ()
    given = list(value) if _is_sequence(value) else [value]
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


def _drag(_core: None, _name: str, value: Any) -> str:
    if not (isinstance(value, str) and value in get_args(Drag)):
        raise InputError(f"drag takes 'revise', 'what_if' or 'turn'; got {value!r}.")
    return value


def _table_order(core: Core, _name: str, value: Any) -> int | None:
    return None if value is None else position_of(value, len(core.singular)) + 1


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
    sites: Literal["weighted_averages", "fitted", "both"] = option(
        "both", MAP_OPTIONS["sites"].check, MAP_OPTIONS["sites"].help
    )
    panes: tuple[Pane, ...] = option(
        ("fit", "profile"),
        _panes,
        f"Of {quote_all(PANES, 20)}, those on show.",
        needs_table=False,
        survives_opening=True,
    )
    drag: Drag = option(
        "revise",
        _drag,
        "What dragging a point does: 'revise', 'what_if' or 'turn'.",
        needs_table=False,
        survives_opening=True,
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
    )
    question: Question = option(
        None,
        lambda _core, _name, value: checked_question(value),
        QUESTION_HELP,
        needs_table=False,
        survives_opening=True,
    )
    # They are no step, or undoing a move would take back the answer that was written after it.
    answers: tuple[str, ...] = option(
        (),
        lambda _core, _name, value: checked_answers(value),
        ANSWERS_HELP,
        needs_table=False,
        survives_opening=True,
    )
    table_order: int | None = option(
        None, _table_order, "The dimension in whose order the datasheet has its rows and columns."
    )


OPTIONS = options_of(ExplorerView)
#: The options whose changes are steps to undo.
ANNOTATIONS = [name for name, each in OPTIONS.items() if each.annotation]


def default_of(fit: Fit, name: str) -> Any:
    """An option's value where the user has made no choice."""
    if name == "dims":
        return _dims(fit.core, name, None)
    if name == "panes" and fit.survey is not None:
        return _SURVEY_PANES
    return OPTIONS[name].default


def checked(core: Core | None, name: str, value: Any) -> Any:
    """One option in its normal form."""
    declared = option_named(OPTIONS, name)
    if core is None and declared.needs_table:
        raise InputError(f"The explorer has no table yet. Open one before you set {name}.")
    return declared.check(core, name, value)
