"""The groups that a map shows: those of `color_by`, or else those that were kept."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import SIDES, Core, Side
from ca_widgets.analysis.groups.clustering import Clustering, hierarchy_of
from ca_widgets.analysis.groups.membership import (
    Grouping,
    Partition,
    constraints_of,
    grouping_of,
    outside_variables,
    variable_named,
)
from ca_widgets.analysis.internal import core_of
from ca_widgets.errors import InputError, label_text, quote_all
from ca_widgets.present.naming import short_questions
from ca_widgets.present.words import printable
from ca_widgets.survey.variables import Codes, encode
from ca_widgets.tables.columns import is_numeric
from ca_widgets.tables.matching import distinct, match


class KnownGroups(Partition):
    """What `color_by` holds of a Series or a mapping: the `side`, and each point's group."""

    def __init__(self, core: Core, grouping: Grouping, labels: pd.Series) -> None:
        super().__init__(core, grouping)
        self.side, self._labels = grouping.side, labels

    @property
    def labels(self) -> pd.Series:
        """The group of each point that has one."""
        return self._labels.copy()

    def __repr__(self) -> str:
        return f"Groups of the {self.side}: {quote_all(self._grouping.groups.categories, 12)}"


ColorBy: TypeAlias = str | KnownGroups | Clustering | None
#: By set and name, the members' labels.
Kept: TypeAlias = Mapping[Side, Mapping[str, list[Hashable]]]


@dataclass(frozen=True, eq=False)
class MapGroups:
    """One set's groups, in the map's words."""

    side: Side
    #: What they are of, in short; empty if that is not known.
    title: str
    levels: list[str]
    #: For each point of the map set; −1 for one in no group.
    codes: Codes

    def name(self, code: int, titled: bool = False) -> str:
        """A number always has the title, since alone it would be taken for a point's label."""
        level = printable(self.levels[code], 30)
        if not any(map(str.isalpha, level)):
            return f"{self.title} {level}".strip()
        return f"{self.title}: {level}" if titled and self.title else level


def checked_color_by(core: Core, _name: str, value: Any) -> ColorBy:
    if value is None:
        return None
    if isinstance(value, Partition):
        return _of_partition(core, value)
    if np.iterable(value) and not isinstance(value, str):
        return _known(core, *_with_side(value))
    variables, variable = variable_groupings(core), variable_named(core, value)
    name = label_text(variable.title if variable else value)
    if name in variables:
        return name
    records = outside_variables(core)
    if variable or (records is not None and value in list(records.columns)):
        return _known(core, value, "rows")
    choice = f"Choose from {quote_all(variables, 20)}" if variables else "This analysis has none"
    raise InputError(
        f"There is no variable {value!r} to colour by. {choice}. color_by also takes a Series or "
        "a mapping of groups, or a clustering."
    )


def _of_partition(core: Core, value: Partition) -> ColorBy:
    if isinstance(value, KnownGroups):
        grouping = grouping_of(core, value.labels, value.side)
        return KnownGroups(core, grouping, value.labels)
    if isinstance(value, Clustering):
        revision = hierarchy_of(value).revision
        if core_of(revision) is core and not revision.moves:
            return value
    # The tree is of other points than this map's, so only its clusters can be shown.
    return _known(core, value, None)


def _with_side(value: Any) -> tuple[Any, Side | None]:
    """Groups that would fit either set can be given as {"columns": groups}."""
    sides = [side for side in SIDES if isinstance(value, Mapping) and side in value]
    if not sides or not all(isinstance(each, pd.Series | Mapping) for each in value.values()):
        return value, None
    if len(value) > 1:
        raise InputError("color_by colours one set at a time. Give the other's groups as groups=.")
    return value[sides[0]], sides[0]


def _known(core: Core, given: Any, side: Side | None) -> KnownGroups:
    if isinstance(given, pd.Series) and pd.api.types.is_bool_dtype(given):
        given = given.astype("category")
    grouping = grouping_of(core, given, side)
    grouping = replace(grouping, name=None, single=False) if grouping.single else grouping
    index = distinct(core.labels(grouping.side))
    labels = pd.Series(grouping.groups, index, name=grouping.name).dropna()
    return KnownGroups(core, grouping, labels)


def variable_groupings(core: Core) -> dict[str, Grouping]:
    """The rows by each variable of a survey, or by each constraint that has categories."""
    if not core.point_sets["rows"].defined:
        return {}
    if (constraints := constraints_of(core)) is None:
        return {name: grouping_of(core, name, "rows") for name in core.point_set("rows").groups}
    coded = [encode(column) for _, column in constraints.items() if not is_numeric(column)]
    return {
        label_text(variable.title): Grouping(
            "rows", pd.Categorical.from_codes(codes, pd.Index(variable.texts))
        )
        for variable, codes in coded
    }


def variable_groups(core: Core) -> dict[str, MapGroups]:
    groupings = variable_groupings(core)
    titles = short_questions([printable(name) for name in groupings])
    pairs = zip(groupings.items(), titles, strict=True)
    return {name: _in_words(grouping, title) for (name, grouping), title in pairs}


def coloured_groups(core: Core, color_by: str | Partition) -> MapGroups:
    if isinstance(color_by, str):
        return variable_groups(core)[color_by]
    grouping = grouping_of(core, color_by)
    title = printable(grouping.name or "", 30)
    return _in_words(grouping, "Cluster" if title == "cluster" else title)


def _in_words(grouping: Grouping, title: str) -> MapGroups:
    levels = [printable(level) for level in grouping.groups.categories]
    return MapGroups(grouping.side, title, levels, grouping.groups.codes)


def groups_shown(core: Core, color_by: ColorBy, kept: Kept) -> dict[Side, MapGroups]:
    """Of several kept groups that hold a point, the last shows it."""
    coloured = [coloured_groups(core, color_by)] if color_by else []
    shown = {}
    for side, groups in kept.items():
        labels = distinct(core.labels(side))
        codes = np.full(len(labels), -1)
        for code, members in enumerate(groups.values()):
            codes[match(labels, pd.Index(members, tupleize_cols=False))] = code
        shown[side] = MapGroups(side, "", [printable(name) for name in groups], codes)
    return shown | {each.side: each for each in coloured}


def hidden_groups(core: Core, options: Mapping[str, Any], strict: bool = True) -> tuple[str, ...]:
    """Those of `hide_groups` that are on the map, which depends on two other options."""
    if not (hidden := options.get("hide_groups", ())):
        return ()
    shown = groups_shown(core, options.get("color_by"), options.get("groups", {}))
    levels = [level for each in shown.values() for level in each.levels]
    if strict and (unknown := [name for name in hidden if name not in levels]):
        choice = f"Choose from {quote_all(levels, 20)}" if levels else "Set color_by first"
        raise InputError(f"There is no group {quote_all(unknown)} to hide. {choice}.")
    return tuple(name for name in hidden if name in levels)
