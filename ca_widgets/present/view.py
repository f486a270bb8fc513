"""How a map is drawn: the checks, and then `View`, which declares each option once."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field, fields
from numbers import Real
from typing import Any, Literal

import numpy as np

from ca_widgets.analysis.core import ONE, SIDES, Core, Side
from ca_widgets.analysis.dimensions import checked_dims
from ca_widgets.analysis.groups.membership import given_labels
from ca_widgets.analysis.planes import checked_plane, dims_in
from ca_widgets.analysis.projection import locate
from ca_widgets.analysis.scalings import SCALINGS, check_scaling
from ca_widgets.errors import InputError, label_text, quote_all
from ca_widgets.present import wording
from ca_widgets.present.groups import NO_COLORS, ColorBy, Kept, checked_color_by, hidden_groups
from ca_widgets.present.sequences import checked_join_levels
from ca_widgets.present.source import why_no_ellipses
from ca_widgets.present.words import printable
from ca_widgets.tables.matching import distinct, one_or_many


def _dims(core: Core, _name: str, value: Any) -> tuple[int, ...]:
    return checked_dims(value, len(core.singular))


def _flip(core: Core, name: str, value: Any) -> tuple[int, ...]:
    none = value is None or np.size(value) == 0
    return () if none else _dims(core, name, value)


def _plane(core: Core, _name: str, value: Any) -> tuple[tuple[float, ...], ...] | None:
    if value is None:
        return None
    return tuple(map(tuple, checked_plane(value, len(core.singular)).tolist()))


def dims_under(plane: Any, dims: tuple[int, ...]) -> tuple[int, ...]:
    """The chosen dimensions, led by the plane's own if it lies in two others.

    The first two are thus those of the map before it was turned.
    """
    if plane is None:
        return dims
    own = dims_in(np.array(plane))
    if set(own) == set(dims[:2]) or (len(own) > 2 and len(dims) > 1):
        return dims
    return tuple(dict.fromkeys([*own[:2], *dims]))[: max(len(dims), 2)]


def _switch(_core: Core, _name: str, value: Any) -> bool:
    return bool(value)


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
    reasons = {side: why_no_ellipses(core, side) for side in SIDES}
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


def _require_cos2(core: Core, side: Side) -> None:
    point_set = core.point_sets[side]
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


def _own_labels(core: Core, side: Side, given: Iterable[Hashable]) -> list[Hashable]:
    labels = distinct(core.labels(side))
    return labels[[locate(labels, label, ONE[side]) for label in given]].tolist()


def _by_point(
    core: Core, name: str, value: Any, example: str, check: Callable[[Any], Any]
) -> dict[Side, dict[Hashable, Any]]:
    result = {}
    for side, given in _by_set_only(name, value, example).items():
        if not isinstance(given, Mapping):
            raise InputError(f"Give {name} by set and label, such as {example}.")
        values = map(check, given.values())
        result[side] = dict(zip(_own_labels(core, side, given), values, strict=True))
    return result


def _offsets(core: Core, name: str, value: Any) -> dict[Side, dict[Hashable, tuple[float, ...]]]:
    example = "{'rows': {'Physics': (30, -10)}}"
    return _by_point(core, name, value, example, lambda at: _numbers(name, at, "(right, down)"))


def _labels(core: Core, name: str, value: Any) -> dict[Side, dict[Hashable, str]]:
    example = "{'rows': {'Physics': 'Phys.'}}"
    return _by_point(core, name, value, example, lambda text: wording.label_text_of(name, text))


def _set_names(_core: Core, name: str, value: Any) -> dict[Side, str]:
    if isinstance(value, list | tuple) and len(value) == 2:
        value = dict(zip(SIDES, value, strict=True))
    given = _by_set_only(name, value, "{'rows': 'Brands', 'columns': 'Statements'}")
    return {side: text for side, each in given.items() if (text := wording.text_of(name, each))}


def _selection(core: Core, name: str, value: Any) -> dict[Side, list[Hashable]]:
    selection: dict[Side, list[Hashable]] = {each: [] for each in SIDES}
    for each, given in _by_set_only(name, value, "{'rows': ['Physics']}").items():
        labels = distinct(core.labels(each))
        in_order = each not in core.supplements and len(labels) == len(given_labels(core, each))
        chosen = one_or_many(given, labels, in_order=in_order)
        selection[each] = list(dict.fromkeys(_own_labels(core, each, chosen)))
    return selection


def _groups(core: Core, name: str, value: Any) -> dict[Side, dict[str, list[Hashable]]]:
    example = "{'rows': {'Hard': ['Physics', 'Chemistry']}}"
    kept: dict[Side, dict[str, list[Hashable]]] = {}
    for side, given in _by_set_only(name, value, example).items():
        if not isinstance(given, Mapping):
            raise InputError(f"Give {name} by set and name, such as {example}.")
        groups = {
            label_text(group): _selection(core, name, {side: members})[side]
            for group, members in given.items()
        }
        if empty := [group for group, members in groups.items() if not members]:
            raise InputError(f"The group {quote_all(empty)} is empty. Give it at least one label.")
        kept |= {side: groups} if groups else {}
    return kept


def _outlines(_core: Core, name: str, value: Any) -> str | None:
    if value is not None and not (isinstance(value, str) and value in ("ellipses", "hulls")):
        raise InputError(f"{name} takes 'ellipses', 'hulls' or None; got {value!r}.")
    return value


def _sites(_core: Core, name: str, value: Any) -> str:
    if not (isinstance(value, str) and value in _SITE_SCORES):
        raise InputError(f"{name} takes one of {quote_all(_SITE_SCORES)}; got {value!r}.")
    return value


def _group_names(_core: Core, _name: str, value: Any) -> tuple[str, ...]:
    return tuple(map(printable, one_or_many(value, ())))


@dataclass(frozen=True)
class Option:
    """All that is declared of one option, from which its trait, messages and flag follow."""

    default: Any
    #: Takes the core, the option's name and a value. Gives the value in its normal form.
    check: Callable[[Any, str, Any], Any]
    help: str
    #: What the value names, and so what of it carries over to another analysis. Points are given
    #: by side, as a list of labels or a mapping from labels, and reach the browser by position.
    #: So do the members of groups.
    refers_to: Literal["dimensions", "points", "groups", "coordinates"] | None = None
    #: Keywords for argparse, if `ca-widgets export` takes it.
    flag: Mapping[str, Any] | None = None
    #: What the map says while it is on.
    caption: str | None = None
    #: If not, an explorer that has no table yet takes it, and `check` gets no core.
    needs_table: bool = True
    #: Whether the explorer keeps it on opening other data.
    survives_opening: bool = False
    #: Whether it is something that the user added, and would miss. A change is then a step to undo.
    annotation: bool = False


def option(*declaration: Any, **keywords: Any) -> Any:
    """A field of a view. The arguments are those of `Option`."""
    declared = Option(*declaration, **keywords)
    return field(default_factory=lambda: deepcopy(declared.default), metadata={"option": declared})


_DIMS_FLAG = {"type": int, "nargs": "+", "metavar": "N"}
_SITE_SCORES = ("weighted_averages", "fitted", "both")
_SIDE_FLAG = {"choices": SIDES, "metavar": "SET"}


@dataclass(frozen=True)
class View:
    """Checked options. Make one with `view_of`."""

    dims: tuple[int, ...] = option(
        (1, 2),
        _dims,
        "The first two make the map; a single one makes a one-dimensional map.",
        refers_to="dimensions",
        flag={**_DIMS_FLAG, "help": "the dimensions (default: 1 2)"},
    )
    scaling: str = option(
        "symmetric",
        lambda _core, _name, value: check_scaling(value),
        "One of the six scalings.",
        flag={"choices": SCALINGS, "metavar": "NAME", "help": ", ".join(SCALINGS)},
        needs_table=False,
        survives_opening=True,
    )
    flip: tuple[int, ...] = option(
        (),
        _flip,
        "Dimensions drawn with their signs reversed.",
        refers_to="dimensions",
        flag={**_DIMS_FLAG, "help": "dimensions to reverse"},
    )
    size_by_mass: bool = option(
        False,
        _switch,
        "Whether the area of a mark shows its mass.",
        flag={"action": "store_true", "help": "draw heavy points larger"},
        caption="Areas show mass within each set.",
    )
    fade: Mapping[Side, Literal["cos2", "contribution"]] = option(
        {}, _fade, "By set, 'cos2' or 'contribution': points fade as it falls, on the map's plane."
    )
    min_cos2: Mapping[Side, float] = option(
        {}, _shares, "By set, the least cos² on the map's plane of an active point that is drawn."
    )
    # A contribution to a plane is the mean of those to its axes, weighted by their eigenvalues.
    min_contribution: Mapping[Side, float] = option(
        {}, _shares, "By set, the least contribution to the plane of an active point that is drawn."
    )
    join: tuple[Side, ...] = option(
        (),
        _sets,
        "The sets whose active points are joined in order; within each group, if grouped.",
        flag={**_SIDE_FLAG, "nargs": "+", "help": "join the rows or columns in the table's order"},
    )
    ellipses: tuple[Side, ...] = option(
        (),
        _ellipses,
        "The sets drawn with 95% sampling ellipses, centred on the unmoved points.",
        flag={**_SIDE_FLAG, "nargs": "+", "help": "sampling ellipses for the rows or columns"},
    )
    hide: Side | None = option(
        None,
        lambda _core, name, value: None if value is None else _set_name(name, value),
        "The set that is hidden, if any.",
        flag={**_SIDE_FLAG, "help": "leave out the rows or columns"},
    )
    magnify: Mapping[Side, float] = option({}, _magnify, "By set, a factor for its coordinates.")
    zoom: tuple[float, float, float, float] | None = option(
        None,
        _zoom,
        "The least (left, right, bottom, top) to show, in the units drawn; None fits the points.",
        refers_to="coordinates",
    )
    label_offsets: Mapping[Side, Mapping[Hashable, tuple[float, float]]] = option(
        {},
        _offsets,
        "By set and label, pixels right and down from a point's centre to its label's centre.",
        refers_to="points",
        annotation=True,
    )
    color_by: ColorBy = option(
        NO_COLORS,
        checked_color_by,
        "The groups that colour a set: a variable's name, a Series, a mapping or a clustering.",
        flag={"metavar": "VARIABLE", "help": "colour the rows by an answer or a constraint"},
        annotation=True,
    )
    selection: dict[Side, list[Hashable]] = option(
        {"rows": [], "columns": []}, _selection, "By set, the selected labels.", refers_to="points"
    )
    groups: Kept = option(
        {},
        _groups,
        "By set and name, the labels of groups. They colour a set that color_by does not.",
        refers_to="groups",
        annotation=True,
    )
    outlines: Literal["ellipses", "hulls"] | None = option(
        "ellipses", _outlines, "Around each group: concentration 'ellipses', 'hulls' or None."
    )
    hide_groups: tuple[str, ...] = option((), _group_names, "The groups that are hidden, by name.")
    sites: Literal["weighted_averages", "fitted", "both"] = option(
        "weighted_averages",
        _sites,
        "The sites of a canonical analysis: 'weighted_averages', 'fitted' or 'both'.",
        flag={"choices": _SITE_SCORES, "metavar": "NAME", "help": ", ".join(_SITE_SCORES)},
    )
    join_levels: tuple[str, ...] = option(
        (),
        checked_join_levels,
        "The supplementary variables of a survey whose levels are joined in order.",
        flag={"nargs": "+", "metavar": "VARIABLE", "help": "join these variables' levels"},
    )
    plane: tuple[tuple[float, float], ...] | None = option(
        None,
        _plane,
        "A turned plane to show, as `result.plane` makes it; None shows that of the dimensions.",
        refers_to="coordinates",
        annotation=True,
    )
    title: str | None = option(
        None, wording.checked_title, "The title: None is the analysis's own.", annotation=True
    )
    axis_names: wording.AxisNames = option(
        {},
        wording.checked_axis_names,
        "By dimension, a name, or names for its (negative, positive) ends, or all three.",
        annotation=True,
    )
    set_names: Mapping[Side, str] = option(
        {}, _set_names, "By set, its name in the legend and the notes.", annotation=True
    )
    labels: Mapping[Side, Mapping[Hashable, str]] = option(
        {}, _labels, "By set and label, the text to show.", refers_to="points", annotation=True
    )
    colors: Mapping[str, str] = option(
        {},
        wording.checked_colors,
        "A colour for 'rows' or 'columns', or by its name for a group or a survey's variable.",
        annotation=True,
    )
    palette: Literal["color", "grey"] = option(
        "color",
        wording.checked_palette,
        "'color', or 'grey' for print.",
        flag={"choices": ("color", "grey", "gray"), "metavar": "NAME", "help": "color or grey"},
        annotation=True,
    )


def options_of(view: type[View]) -> dict[str, Option]:
    return {each.name: each.metadata["option"] for each in fields(view)}


MAP_OPTIONS = options_of(View)


def option_named(options: Mapping[str, Option], name: str) -> Option:
    if name not in options:
        raise InputError(f"There is no option {name!r}. Choose from {quote_all(options, 20)}.")
    return options[name]


def view_of(core: Core, **options: Any) -> View:
    """A view of this analysis, or an error that names the option at fault."""
    given = {"dims": None, **options}.items()
    checked = {n: option_named(MAP_OPTIONS, n).check(core, n, value) for n, value in given}
    checked["hide_groups"] = hidden_groups(core, checked)
    wording.require_coloured(core, checked, checked.get("colors", {}))
    checked["dims"] = dims_under(checked.get("plane"), checked["dims"])
    return View(**checked)
