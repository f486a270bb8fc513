"""From any way of naming groups to each point's group, by position."""

from collections.abc import Hashable, Mapping, Set
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import SIDES, Core, Side
from ca_widgets.analysis.projection import labels_on
from ca_widgets.errors import InputError, label_text, quote, quote_all
from ca_widgets.survey.variables import Codes, Variable, encode
from ca_widgets.tables.matching import (
    distinct,
    is_slice_or_where,
    match,
    match_as_read,
    one_or_many,
)
from ca_widgets.tables.table import Positions

#: A Series of floats with more distinct values than this is taken for a measurement.
_MOST_DECIMAL_LEVELS = 10


@dataclass(frozen=True, eq=False)
class Grouping:
    """Groups that do not overlap, among the points of one side."""

    side: Side
    #: For each point of the map set; missing for a point in no group.
    groups: "pd.Categorical[Any]"
    #: What the groups are of, such as "Management" or "cluster".
    name: str | None = None
    #: One set of points was chosen, by labels or by a mask.
    single: bool = False


class Partition:
    """Groups that were found in an analysis, and belong to it."""

    def __init__(self, core: Core, grouping: Grouping) -> None:
        self._core, self._grouping = core, grouping


def check_side(side: Any) -> Side:
    if not isinstance(side, str) or side not in SIDES:
        raise InputError(f"side must be 'rows' or 'columns'; got {side!r}.")
    return side


def grouping_of(
    core: Core, group: Any, side: Side | None = None, *, strict: bool = True
) -> Grouping:
    """`group` is labels, a mask, a variable's name, a Series, a mapping or a clustering.

    Without `side`, it is of whichever side it fits; of the rows, if it fits both. Unless
    `strict`, a Series may hold labels that the data lacks, so long as some of its labels match.
    """
    sides = list(SIDES) if side is None else [check_side(side)]
    if isinstance(group, Partition):
        own = group._grouping
        if own.side not in sides:
            raise InputError(f"These clusters are of the {own.side}. Leave out side.")
        if group._core is core:
            return own
        labels = group._core.point_set(own.side).labels
        series = pd.Series(own.groups[: len(labels)], labels, name=own.name)
        return _of_series(core, series, [own.side], strict=False)
    if isinstance(group, Mapping):
        group = series_of(group)
    if isinstance(group, pd.Series):
        return _of_series(core, group, sides, strict)
    if is_slice_or_where(group):
        own_side = _sides_with_points(core, sides)[0]
        active = core.point_set(own_side).labels
        in_order = active.equals(given_labels(core, own_side))
        return _of_labels(
            core, _flat_index(one_or_many(group, active, in_order=in_order)), [own_side]
        )
    if group is None or isinstance(group, pd.DataFrame) or getattr(group, "ndim", 1) > 1:
        raise InputError(
            "Give the group as a list of labels, a mask, a variable's name or a Series of groups, "
            f"not a {type(group).__name__}."
        )
    if isinstance(group, Hashable) and (found := _of_variable(core, group, sides)):
        return found
    if isinstance(group, str | tuple) or not np.iterable(group):
        # A tuple is one label if a point has it, and otherwise several.
        asked = sides if isinstance(group, tuple) else []
        known = [label for each in asked for label in core.labels(each).tolist()]
        return _of_labels(core, _flat_index(one_or_many(group, known)), sides, alone=True)
    keeps_type = isinstance(group, np.ndarray | pd.Index | pd.api.extensions.ExtensionArray)
    given: Any = group if keeps_type and not isinstance(group, pd.MultiIndex) else list(group)
    values = pd.Series(given)
    if isinstance(group, pd.MultiIndex | Set) or not _has_a_value_for_each_point(
        core, values, sides
    ):
        return _of_labels(
            core, group if isinstance(group, pd.Index) else _flat_index(values), sides
        )
    return _of_positions(core, values, sides)


def variable_named(core: Core, name: Any) -> Variable | None:
    """A survey's categorical variable, by its column's name or its short one."""
    named = (v for v in core.variables if name in (v.name, label_text(v.title)))
    return next(named, None) if isinstance(name, Hashable) else None


def variables_of_rows(core: Core) -> pd.DataFrame | None:
    """A table's row variables, or its constraints and conditions, for each active row."""
    arguments = core.recipe.value.arguments if core.recipe.defined else {}
    given = (arguments.get(name) for name in ("row_variables", "constraints", "conditions"))
    if not (frames := [frame for frame in given if frame is not None]):
        return None
    rows = core.point_set("rows").labels
    aligned = [frame.iloc[match_as_read(frame.index, rows)].set_axis(rows) for frame in frames]
    return pd.DataFrame(pd.concat(aligned, axis=1))


def _flat_index(labels: Any) -> pd.Index:
    index: pd.Index = pd.Index(list(labels), tupleize_cols=False)
    if index.dtype == object and not all(map(pd.api.types.is_hashable, index)):
        raise InputError("A group is a flat list of labels. For several, give {name: labels, …}.")
    return index


def _sides_with_points(core: Core, sides: list[Side]) -> list[Side]:
    if not (present := [side for side in sides if core.point_sets[side].defined]):
        raise InputError(_lazy_frame_remedy(core).strip())
    return present


def _lazy_frame_remedy(core: Core) -> str:
    """The remedy to add to an error, if there are no individuals to choose among."""
    if core.point_sets["rows"].defined:
        return ""
    return (
        " The records stayed in their lazy frame, so a group of them must be a variable of the "
        "analysis, by name. Add it as a supplementary one, or collect the records."
    )


def given_labels(core: Core, side: Side) -> pd.Index:
    """The points as the user gave them, before any was set aside or left out."""
    if core.method.has_given_table:
        return labels_on(core.given_table, side)
    return core.labels(side) if core.records is None or side == "columns" else core.records.index


def _lists_members(mapping: Mapping[Any, Any]) -> bool:
    """Whether a mapping is {group: labels}, and not {label: group}."""
    kinds = (list, Set, range, np.ndarray, pd.Index)
    return bool(mapping) and all(isinstance(each, kinds) for each in mapping.values())


def groupings_of(core: Core, group: Any, side: Side | None = None) -> list[Grouping]:
    """Like `grouping_of`; but groups of a mapping that overlap each become a grouping."""
    if isinstance(group, Mapping) and _lists_members(group):
        listed = _flat_index(
            label for each in group.values() for label in _flat_index(each).unique()
        )
        if not listed.is_unique:
            own_side = _of_labels(
                core, listed, list(SIDES) if side is None else [check_side(side)]
            ).side
            return [grouping_of(core, {name: each}, own_side) for name, each in group.items()]
    return [grouping_of(core, group, side)]


def series_of(mapping: Mapping[Any, Any]) -> pd.Series:
    """Each label's group, from a mapping of {label: group} or of {group: labels}."""
    pairs = list(mapping.items())
    if _lists_members(mapping):
        if empty := [name for name, labels in pairs if not len(labels)]:
            raise InputError(f"The group {quote_all(empty)} is empty. Give it at least one label.")
        members = [
            (label, name) for name, labels in pairs for label in _flat_index(labels).unique()
        ]
        labels = _flat_index(label for label, _ in members)
        if not labels.is_unique:
            twice = quote_all(labels[labels.duplicated()].unique())
            raise InputError(
                f"{twice} is in more than one group. Keep each point in one, or give groups that "
                "overlap to the option groups, as in groups={'rows': {name: labels, …}}."
            )
        return pd.Series(
            pd.Categorical([name for _, name in members], _flat_index(mapping)), labels
        )
    return pd.Series([value for _, value in pairs], _flat_index(mapping))


def _of_variable(core: Core, name: Hashable, sides: list[Side]) -> Grouping | None:
    variable = variable_named(core, name) if "rows" in sides else None
    title = label_text(variable.title if variable else name)
    if variable and not core.point_sets["rows"].defined:
        raise InputError("The records stayed in their lazy frame, so there are none to group.")
    for side in sides:
        if core.point_sets[side].defined and title in core.point_set(side).groups:
            groups = core.point_set(side).groups[title]
            if side in core.supplements:
                placed = core.supplements[side].groups[title]
                levels = groups.categories.append(placed.categories).unique()
                codes = np.append(groups.codes, placed.set_categories(levels).codes)
                groups = pd.Categorical.from_codes(codes, levels)
            return Grouping(side, groups, title)
    frame = outside_variables(core) if "rows" in sides else None
    if frame is None or name not in list(frame.columns):
        return None
    return _of_series(core, frame[name], ["rows"], strict=False)


def outside_variables(core: Core) -> pd.DataFrame | None:
    """A survey's records as they were given, or the variables of a table's rows."""
    return variables_of_rows(core) if core.records is None else core.records


def _of_labels(core: Core, wanted: pd.Index, sides: list[Side], alone: bool = False) -> Grouping:
    if not len(wanted):
        raise InputError("The group is empty. Give at least one label.")
    wanted = wanted.unique()
    labels = {side: core.labels(side) for side in _sides_with_points(core, sides)}
    places = {side: _positions_among(wanted, each) for side, each in labels.items()}
    counts = {s: np.bincount(at[at >= 0], minlength=len(wanted)) for s, at in places.items()}
    side = max(counts, key=lambda side: np.count_nonzero(counts[side]))
    if not counts[side].all():
        if np.all(np.sum(list(counts.values()), axis=0)):
            raise InputError(
                f"The group mixes {core.names['rows']} and {core.names['columns']}, such as "
                f"{quote_all(wanted[counts[side] == 0], 1)}. Choose from one side."
            )
        frame = outside_variables(core) if alone else None
        variables = "" if frame is None else f", or the variables {quote_all(frame.columns, 12)}"
        raise InputError(
            f"The analysis has no {quote_all(wanted[counts[side] == 0])}. Choose from the "
            f"{core.names[side]} {quote_all(labels[side], 8)}{variables}.{_lazy_frame_remedy(core)}"
        )
    if counts[side].max() > 1:
        raise InputError(
            f"More than one of the {core.names[side]} is labelled "
            f"{quote_all(wanted[counts[side] > 1])}. Give a mask, or name the nth as (label, n)."
        )
    return _one_group(side, places[side] >= 0, None)


def _positions_among(wanted: pd.Index, labels: pd.Index) -> Positions:
    """Which wanted label each point has. Of several that share one, the nth is `(label, n)`."""
    places = match(wanted, labels)
    if wanted.dtype == object and not labels.is_unique:
        places = np.maximum(places, match(wanted, distinct(labels)))
    return places


def _one_group(side: Side, chosen: Any, name: str | None) -> Grouping:
    if not chosen.any():
        raise InputError("The group is empty: its mask is true of no point. Choose at least one.")
    codes = chosen.astype(np.int8) - 1
    return Grouping(side, pd.Categorical.from_codes(codes, pd.Index([name or "group"])), name, True)


def _is_mask(values: pd.Series) -> bool:
    return pd.api.types.infer_dtype(values) == "boolean"


def _possible_orders(core: Core, sides: list[Side]) -> list[tuple[Side, pd.Index]]:
    """The labels that an unlabelled list may follow: the active points', or all that were given."""
    return [
        (side, labels)
        for side in _sides_with_points(core, sides)
        for labels in (core.point_set(side).labels, given_labels(core, side))
    ]


def _has_a_value_for_each_point(core: Core, values: pd.Series, sides: list[Side]) -> bool:
    """True of a mask, and of a list of groups, which unlike a list of labels repeats values."""
    fits = any(len(labels) == len(values) for _, labels in _possible_orders(core, sides))
    return _is_mask(values) or (fits and not _flat_index(values.iloc[:100_000]).is_unique)


def _of_positions(core: Core, values: pd.Series, sides: list[Side]) -> Grouping:
    for side, labels in _possible_orders(core, sides):
        if len(labels) == len(values):
            return _of_series(core, values.set_axis(labels), [side], strict=False)
    sizes = (
        f"{len(core.point_set(s).labels):,} {core.names[s]}"
        for s in _sides_with_points(core, sides)
    )
    raise InputError(
        f"The mask has {len(values):,} values, and the analysis has {' and '.join(sizes)}. Give "
        f"one for each, or a Series that is labelled as they are.{_lazy_frame_remedy(core)}"
    )


def _of_series(core: Core, series: pd.Series, sides: list[Side], strict: bool = True) -> Grouping:
    places = {side: _places(core, side, series.index) for side in _sides_with_points(core, sides)}
    side = max(places, key=lambda side: _closeness_of_match(core, side, places[side]))
    at, active = places[side], core.point_set(side).labels
    if (at < 0).all() and not series.index.is_unique and core.point_sets["rows"].defined:
        raise InputError(
            "The groups' labels repeat, so they cannot be matched to the points. Give each record "
            "its own label before the analysis, as records.reset_index(drop=True) does."
        )
    # An unknown label is harmless while every point has a group. If a point has none, the unknown
    # label may be a misspelling of its label.
    if (at < 0).all() or (strict and (at[: len(active)] < 0).any()):
        unknown = series.index[match(given_labels(core, side).unique(), series.index) < 0]
        if len(unknown):
            raise InputError(
                f"The groups name {quote_all(unknown)}, which the analysis lacks. Label them as "
                f"its {core.names[side]} are: {quote_all(active, 8)}.{_lazy_frame_remedy(core)}"
            )
    name = None if series.name is None else label_text(series.name)
    if _is_mask(series):
        return _one_group(side, np.append(series.to_numpy(bool, na_value=False), False)[at], name)
    variable, codes = encode(series)
    if variable.levels.dtype.kind == "f" and len(variable.levels) > _MOST_DECIMAL_LEVELS:
        raise InputError(
            f"{quote(name) if name else 'The Series'} has {len(variable.levels):,} different "
            "values, so it looks continuous. Cut it into classes, as pandas.qcut does."
        )
    codes = np.append(np.where(codes < len(variable.levels), codes, -1), -1)[at]
    if (codes < 0).all():
        raise InputError("The groups are empty: no point has one. Give at least one a group.")
    return _without_empty_groups(
        Grouping(side, pd.Categorical.from_codes(codes, variable.levels), name), codes
    )


def _without_empty_groups(grouping: Grouping, codes: Codes) -> Grouping:
    counts = np.bincount(codes + 1, minlength=len(grouping.groups.categories) + 1)
    if counts[1:].all():
        return grouping
    return replace(grouping, groups=grouping.groups.remove_unused_categories())


def _places(core: Core, side: Side, given: pd.Index) -> Positions:
    """Where each point of the map set is among the given labels; −1 if nowhere."""
    labels, active = core.labels(side), core.point_set(side).labels
    if given.is_unique:
        places = _positions_among(given, labels)
        # The text '1' may stand for the label 1, but not for line 1 of pandas' default numbering.
        # Matching labels by their text is too slow for a very long index.
        exact = isinstance(given, pd.RangeIndex) or len(labels) > 100_000 or len(given) > 100_000
        if exact or (places >= 0).all():
            return places
        return np.where(places >= 0, places, match_as_read(given, labels))
    places = np.full(len(labels), -1)
    if given.equals(active):
        places[: len(active)] = np.arange(len(active))
    elif given.equals(given_labels(core, side)) and given.isin(labels).sum() == len(labels):
        # Records that share a label can be told apart by their order, if none of them was dropped.
        places = match(distinct(given), distinct(labels))
    return places


def _closeness_of_match(core: Core, side: Side, places: Positions) -> tuple[int, bool]:
    """How many labels match, and whether they cover the side."""
    found = places >= 0
    return int(found.sum()), bool(found[: len(core.point_set(side).labels)].all())
