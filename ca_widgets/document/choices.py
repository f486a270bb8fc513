"""Between an option's value on one map, and the choice that a document keeps for it.

A choice names points by their lasting names, and is kept even while it cannot apply. It is then
dormant: the option has its default, or the part of the choice that does apply.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ca_widgets.analysis.core import Side
from ca_widgets.analysis.planes import dims_in
from ca_widgets.document.fit import Fit
from ca_widgets.document.options import OPTIONS, default_of
from ca_widgets.errors import InputError
from ca_widgets.present.groups import ColorBy

#: Takes a side and some of its points. Gives, by old name, the new name of those that have one.
Translate = Callable[[Side, Iterable[Any]], Mapping[Any, Any]]


class Applied(NamedTuple):
    value: Any
    #: Why the choice is dormant, if all of it is.
    why_not: str | None = None


def applied(fit: Fit, name: str, choice: Any) -> Applied:
    """What a choice comes to on this map."""
    known = fit.cache.get(("option", name))
    if known is None or known[0] is not choice:
        try:
            result = Applied(_value_of(fit, name, choice))
        except InputError as error:  # Such as ellipses, once the table holds fractions.
            result = Applied(default_of(fit, name), str(error))
        fit.cache["option", name] = known = (choice, result)
    return known[1]


def _value_of(fit: Fit, name: str, choice: Any) -> Any:
    option, core = OPTIONS[name], fit.core
    if option.refers_to == "points":
        return with_points_translated(choice, fit.names.labels)
    if option.refers_to == "groups":
        return _with_members_translated(choice, fit.names.labels)
    if option.refers_to == "dimensions":
        kept = len(core.singular)
        fitting = tuple(dim for dim in choice if dim <= kept)
        if name == "dims" and len(fitting) < min(len(choice), kept, 2):
            return default_of(fit, name)
        return option.check(core, name, fitting)
    if name == "plane":
        return _plane_on(fit, choice)
    if isinstance(choice, ColorBy):
        value = choice.renamed(_keeping_dormant(fit, fit.names.labels), lambda column: column)
        if reason := value.why_not(core):
            raise InputError(reason)
        return value
    return option.check(core, name, choice)


def _plane_on(fit: Fit, plane: Any) -> Any:
    """A refit may keep more dimensions or fewer. A plane needs only those that it lies in."""
    kept, needed = len(fit.core.singular), max(dims_in(np.array(plane)))
    if needed > kept:
        raise InputError(f"It was turned into dimension {needed}, which this analysis lacks.")
    return OPTIONS["plane"].check(fit.core, "plane", [*plane, *[(0, 0)] * kept][:kept])


def mirrored_plane(plane: Any, dims: tuple[int, ...], mirrored: frozenset[int]) -> Any:
    """The plane that gives the same picture once these dimensions are reversed and flipped."""
    if plane is None or not mirrored:
        return plane
    signs = np.array([-1 if dim in mirrored else 1 for dim in range(1, len(plane) + 1)])
    changed = np.array(plane) * np.outer(signs, signs[np.array(dims[:2]) - 1])
    return tuple(map(tuple, (changed + 0.0).tolist()))  # Adding zero turns −0.0 into 0.0.


def choice_of(fit: Fit, name: str, value: Any, earlier: Any = None) -> Any:
    """The choice behind a checked value. The dormant part of the `earlier` choice stays in it."""
    refers_to, names = OPTIONS[name].refers_to, fit.names
    if refers_to == "points":
        choice = with_points_translated(value, names.lasting_names)
        return _with_dormant_points(fit, choice, earlier) if OPTIONS[name].annotation else choice
    if refers_to == "groups":
        choice = _with_members_translated(value, names.lasting_names)
        return _with_dormant_members(fit, choice, earlier)
    if isinstance(value, ColorBy):
        return value.renamed(_keeping_dormant(fit, names.lasting_names), names.column_named)
    return value


def with_points_translated(value: Mapping[Side, Any], translate: Translate) -> dict[Side, Any]:
    """An option that has, by side, a list of points or a mapping from points."""
    result: dict[Side, Any] = {}
    for side, points in value.items():
        new_names = translate(side, points) if points else {}
        if isinstance(points, Mapping):
            result[side] = {new: points[old] for old, new in new_names.items()}
        else:
            result[side] = list(new_names.values())
    return result


def _with_members_translated(kept: Mapping[Side, Any], translate: Translate) -> dict[Side, Any]:
    """Groups that have no member left are left out."""
    result = {}
    for side, groups in kept.items():
        found = {name: list(translate(side, members).values()) for name, members in groups.items()}
        if found := {name: members for name, members in found.items() if members}:
            result[side] = found
    return result


def _keeping_dormant(fit: Fit, translate: Translate) -> Translate:
    """Where labels are the lasting names, a point that is off the map can keep its name too."""

    def translated(side: Side, points: Iterable[Hashable]) -> Mapping[Hashable, Hashable]:
        if fit.names.are_labels(side):
            return {point: point for point in points}
        return translate(side, points)

    return translated


def _with_dormant_points(fit: Fit, choice: dict[Side, Any], earlier: Any) -> dict[Side, Any]:
    for side, points in (earlier or {}).items():
        on_map = fit.names.labels(side, points)
        if dormant := {name: value for name, value in points.items() if name not in on_map}:
            choice[side] = choice.get(side, {}) | dormant
    return choice


def _with_dormant_members(fit: Fit, choice: dict[Side, Any], earlier: Any) -> dict[Side, Any]:
    """Members that are off the map follow their group: they stay, are renamed or go with it."""
    for side, old_groups in (earlier or {}).items():
        groups = dict(choice.get(side, {}))
        for name, members in old_groups.items():
            on_map = fit.names.labels(side, members)
            dormant = [member for member in members if member not in on_map]
            renamed = (
                new for new in groups if new not in old_groups and set(groups[new]) == set(on_map)
            )
            heir = name if name in groups or not on_map else next(renamed, None)
            if dormant and heir is not None:
                groups[heir] = [*groups.get(heir, []), *dormant]
        if groups:
            choice[side] = groups
    return choice
