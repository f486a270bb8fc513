"""How a map is drawn. The explorer's traits and `plot.map`'s keywords are these fields."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import ONE, SIDES, Core, Side
from ca_widgets.analysis.dimensions import positions
from ca_widgets.analysis.projection import locate
from ca_widgets.analysis.scalings import check_scaling
from ca_widgets.errors import InputError, quote_all
from ca_widgets.tables.convert import one_or_many


@dataclass(frozen=True)
class View:
    """Checked options. Make one with `view_of`."""

    #: The first two make the map; a single one makes a one-dimensional map.
    dims: tuple[int, ...] = (1, 2)
    scaling: str = "symmetric"
    #: Dimensions drawn with their signs reversed.
    flip: tuple[int, ...] = ()
    size_by_mass: bool = False
    #: By set, "cos2" or "contribution": points fade as that measure falls, on the map's plane.
    fade: Mapping[Side, str] = field(default_factory=dict)
    #: By set: active points below this cos² or contribution on the map's plane are not drawn.
    #: A contribution to a plane is the mean of those to its axes, weighted by their eigenvalues.
    min_cos2: Mapping[Side, float] = field(default_factory=dict)
    min_contribution: Mapping[Side, float] = field(default_factory=dict)
    #: Sets whose active points are joined in the table's order; within each group, if grouped.
    join: tuple[Side, ...] = ()
    #: Sets drawn with their 95% sampling ellipses, centred on the unmoved points.
    ellipses: tuple[Side, ...] = ()
    hide: Side | None = None
    #: By set, a factor for its coordinates, which the map states.
    magnify: Mapping[Side, float] = field(default_factory=dict)
    #: The least (left, right, bottom, top) to show, in the units drawn; `None` fits the points.
    zoom: tuple[float, float, float, float] | None = None
    #: By set and label: pixels right and down from a point's centre to its label's centre.
    label_offsets: Mapping[Side, Mapping[Hashable, tuple[float, float]]] = field(
        default_factory=dict
    )
    #: The group of the rows that colours them. Columns take the colours of their first group.
    color_by: str | None = None
    #: By set, the labels to highlight.
    selection: Mapping[Side, list[Hashable]] = field(
        default_factory=lambda: {"rows": [], "columns": []}
    )


def view_of(core: Core, **options: Any) -> View:
    """A view of this analysis, or an error that names the option at fault."""
    options = {"dims": None, **options}
    return View(**{name: check_option(core, name, value) for name, value in options.items()})


def check_option(core: Core, name: str, value: Any) -> Any:
    """One option in its normal form."""
    if name not in _CHECKS:
        raise InputError(f"There is no option {name!r}. Choose from {quote_all(_CHECKS, 20)}.")
    return _CHECKS[name](core, name, value)


def labels_of(core: Core, side: Side) -> pd.Index:
    """The labels of one side as maps number them: active points, then supplementary ones."""
    labels = core.point_set(side).labels if core.point_sets[side].defined else pd.Index([])
    return labels.append(core.supplements[side].labels) if side in core.supplements else labels


def _dims(core: Core, _name: str, value: Any) -> tuple[int, ...]:
    return tuple((positions(value, len(core.singular)) + 1).tolist())


def _flip(core: Core, name: str, value: Any) -> tuple[int, ...]:
    none = value is None or np.size(value) == 0
    return () if none else _dims(core, name, value)


def _set_name(name: str, value: Any) -> Side:
    if not isinstance(value, str) or value not in SIDES:
        raise InputError(f"{name} takes the sets 'rows' and 'columns'; got {value!r}.")
    return value


def _sets(_core: Core, name: str, value: Any) -> tuple[Side, ...]:
    if value is None or isinstance(value, bool):
        return tuple(SIDES) if value else ()
    many = isinstance(value, Iterable) and not isinstance(value, str)
    return tuple(_set_name(name, each) for each in (value if many else [value]))


def _ellipses(core: Core, name: str, value: Any) -> tuple[Side, ...]:
    sets = _sets(core, name, value)
    if not sets:
        return ()
    reasons = {
        side: core.point_sets[side].why_not or core.point_set(side).covariances.why_not
        for side in SIDES
    }
    possible = tuple(each for each in SIDES if reasons[each] is None)
    if value is True and possible:
        return possible
    for each in sets:
        if reasons[each]:
            remedy = f"Use ellipses={possible[0]!r}" if possible else "Leave ellipses off"
            raise InputError(f"{reasons[each]} {remedy}.")
    return sets


def _by_set(name: str, value: Any) -> dict[Side, Any]:
    """A value for each set, from one for both or a mapping."""
    given = value if isinstance(value, Mapping) else dict.fromkeys(SIDES, value)
    return {_set_name(name, key): each for key, each in given.items() if each is not None}


def _fade(core: Core, name: str, value: Any) -> dict[Side, str]:
    measures = _by_set(name, value)
    for each, measure in measures.items():
        if not isinstance(measure, str) or measure not in ("cos2", "contribution"):
            raise InputError(f"fade takes 'cos2', 'contribution' or None; got {measure!r}.")
        if measure == "cos2":
            _require_cos2(core, each)
    return measures


def _require_cos2(core: Core, each: Side) -> None:
    point_set = core.point_sets[each]
    if point_set.defined and (reason := point_set.value.squared_distance.why_not):
        raise InputError(reason)


def _number(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    if not isinstance(value, Real) or not math.isfinite(value) or not low <= float(value) <= high:
        span = f" from {low:g} to {high:g}" if math.isfinite(low) else ""
        raise InputError(f"{name} takes finite numbers{span}; got {value!r}.")
    return float(value)


def _shares(core: Core, name: str, value: Any) -> dict[Side, float]:
    shares = {key: _number(name, each, 0, 1) for key, each in _by_set(name, value).items()}
    for each in shares if name == "min_cos2" else ():
        _require_cos2(core, each)
    return shares


def _magnify(_core: Core, name: str, value: Any) -> dict[Side, float]:
    return {key: _number(name, each, 1e-6, 1e6) for key, each in _by_set(name, value).items()}


def _numbers(name: str, value: Any, form: str) -> tuple[float, ...]:
    if not isinstance(value, tuple | list | np.ndarray) or len(value) != form.count(",") + 1:
        raise InputError(f"{name} takes {form}; got {value!r}.")
    return tuple(_number(name, each) for each in value)


def _zoom(_core: Core, name: str, value: Any) -> tuple[float, ...] | None:
    if value is None:
        return None
    left, right, bottom, top = _numbers(name, value, "(left, right, bottom, top)")
    if left >= right or bottom >= top:
        raise InputError(f"zoom needs left below right and bottom below top; got {value!r}.")
    return left, right, bottom, top


def _by_set_only(name: str, value: Any, example: str) -> dict[Side, Any]:
    if value is not None and not isinstance(value, Mapping):
        raise InputError(f"Give {name} by set, such as {example}.")
    return _by_set(name, value)


def _own_labels(core: Core, each: Side, given: Iterable[Hashable]) -> list[Hashable]:
    labels = labels_of(core, each)
    return labels[[locate(labels, label, ONE[each]) for label in given]].tolist()


def _offsets(core: Core, name: str, value: Any) -> dict[Side, dict[Hashable, tuple[float, ...]]]:
    example = "{'rows': {'Physics': (30, -10)}}"
    offsets = {}
    for each, given in _by_set_only(name, value, example).items():
        if not isinstance(given, Mapping):
            raise InputError(f"Give {name} by set and label, such as {example}.")
        places = [_numbers(name, place, "(right, down)") for place in given.values()]
        offsets[each] = dict(zip(_own_labels(core, each, given), places, strict=True))
    return offsets


def _selection(core: Core, name: str, value: Any) -> dict[Side, list[Hashable]]:
    selection: dict[Side, list[Hashable]] = {each: [] for each in SIDES}
    for each, given in _by_set_only(name, value, "{'rows': ['Physics']}").items():
        chosen = one_or_many(given, labels_of(core, each))
        selection[each] = list(dict.fromkeys(_own_labels(core, each, chosen)))
    return selection


def _color_by(core: Core, _name: str, value: Any) -> str | None:
    if value is None:
        return None
    groups = list(core.point_set("rows").groups)
    if value not in groups:
        choice = f"Choose from {quote_all(groups, 20)}" if groups else "This analysis has none"
        raise InputError(f"There is no variable {value!r} to colour by. {choice}.")
    return str(value)


_CHECKS: dict[str, Callable[[Core, str, Any], Any]] = {
    "dims": _dims,
    "scaling": lambda _core, _name, value: check_scaling(value),
    "flip": _flip,
    "size_by_mass": lambda _core, _name, value: bool(value),
    "fade": _fade,
    "min_cos2": _shares,
    "min_contribution": _shares,
    "join": _sets,
    "ellipses": _ellipses,
    "hide": lambda _core, name, value: None if value is None else _set_name(name, value),
    "magnify": _magnify,
    "zoom": _zoom,
    "label_offsets": _offsets,
    "color_by": _color_by,
    "selection": _selection,
}
