"""The option `color_by`, in one form.

A user gives a variable's name, a Series, a mapping or a clustering. `checked_color_by` turns each
into a `ColorBy`, which says how to find the groups and belongs to no one analysis. So a refit needs
no conversion, and a member whose point leaves the map is there again when the point returns.
"""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Protocol, TypeAlias

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import SIDES, Core, Side
from ca_widgets.analysis.groups.clustering import Clustering, arguments_of, cluster, hierarchy_of
from ca_widgets.analysis.groups.membership import (
    Grouping,
    Partition,
    given_labels,
    grouping_of,
    outside_variables,
    series_of,
    variable_named,
)
from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.errors import InputError, label_text, quote_all
from ca_widgets.present.groups.map_groups import MapGroups
from ca_widgets.present.groups.variables import variable_groups
from ca_widgets.survey.variables import encode
from ca_widgets.tables.matching import distinct, match


class KnownGroups(Partition):
    """What the trait `color_by` gives for a Series or a mapping: `side`, and each point's group."""

    def __init__(self, core: Core, grouping: Grouping, members: pd.Series) -> None:
        super().__init__(core, grouping)
        self.side, self._members = grouping.side, members

    @property
    def labels(self) -> pd.Series:
        """The group of each point that has one."""
        on_map: pd.Series = self._members[~_left_out(self._core, self.side, self._members.index)]
        return on_map.cat.remove_unused_categories()

    def __repr__(self) -> str:
        return f"Groups of the {self.side}: {quote_all(self._grouping.groups.categories, 12)}"


#: What reading the trait gives. Text is the name of one of `variable_groups`.
TraitValue: TypeAlias = str | KnownGroups | Clustering | None
#: Takes some points of a side. Gives, by old name, the new name of those that have one.
RenamePoints: TypeAlias = Callable[[Side, list[Hashable]], Mapping[Hashable, Hashable]]
RenameVariable: TypeAlias = Callable[[Hashable], Hashable]


class Script(Protocol):
    """What `ColorBy.write` needs of the script that is being written."""

    def assign(self, name: str, value: Any) -> None: ...
    def call(self, function: str, /, *arguments: Any, **keywords: Any) -> Any: ...
    def variable(self, name: str) -> Any: ...


@dataclass(frozen=True)
class _Found:
    """What a `ColorBy` comes to in one analysis."""

    trait_value: TraitValue = None
    groups: MapGroups | None = None
    why_not: str | None = None


@dataclass(frozen=True)
class ColorBy:
    """How to find the groups that colour a set. This base class finds none: see `NO_COLORS`.

    Where an analysis lacks the groups, the value is dormant: it colours nothing, and `why_not`
    gives the reason.
    """

    def groups(self, core: Core) -> MapGroups | None:
        return self._found(core).groups

    def trait_value(self, core: Core) -> TraitValue:
        return self._found(core).trait_value

    def why_not(self, core: Core) -> str | None:
        return self._found(core).why_not

    def renamed(self, points: RenamePoints, variable: RenameVariable) -> "ColorBy":
        """The same groups, where the points and the variables go by other names."""
        return self

    def to_plain(self) -> Any:
        """Plain data for a saved file, which `from_plain` reads."""
        return None

    @staticmethod
    def from_plain(saved: Any) -> "ColorBy":
        if saved is None:
            return NO_COLORS
        if not isinstance(saved, Mapping):
            return ByVariable(saved)
        ((kind, content),) = saved.items()
        if kind == "cluster":
            return ByClusters.of_arguments(content)
        if kind not in SIDES:
            raise ValueError("its groups are of neither the rows nor the columns")
        return ByMembers(kind, content.astype("category"))

    def write(self, script: Script, core: Core) -> Any:
        """Add any lines that it needs to a script, and return what to pass as `color_by`.

        The script's analysis is called `result`. A dormant value returns `None`.
        """
        return None

    def _find(self, core: Core) -> _Found:
        """Raises `InputError` if the analysis lacks the groups."""
        return _Found()

    def _found(self, core: Core) -> _Found:
        """The answer for the latest analysis is kept, since a tree may take seconds to grow."""
        latest: tuple[Core, _Found] | None = vars(self).get("_latest")
        if latest and latest[0] is core:
            return latest[1]
        try:
            found = self._find(core)
        except InputError as error:
            found = _Found(why_not=str(error))
        if found.groups:
            self._keep(core, found)
        return found

    def _keep(self, core: Core, found: _Found) -> None:
        vars(self)["_latest"] = (core, found)

    def __deepcopy__(self, memo: dict[int, Any]) -> "ColorBy":
        return self


NO_COLORS = ColorBy()


@dataclass(frozen=True)
class ByVariable(ColorBy):
    """The rows by a column of a survey's records, or by a constraint."""

    name: Hashable

    def renamed(self, points: RenamePoints, variable: RenameVariable) -> ColorBy:
        name = variable(self.name)
        return self if name == self.name else ByVariable(name)

    def to_plain(self) -> Any:
        return self.name

    def write(self, script: Script, core: Core) -> Any:
        return None if self.why_not(core) else self.name

    def _find(self, core: Core) -> _Found:
        variables, variable = variable_groups(core), variable_named(core, self.name)
        title = label_text(variable.title if variable else self.name)
        if title in variables:
            return _Found(title, variables[title])
        # A column that takes no part in the analysis can still colour its map.
        records = outside_variables(core)
        if variable or (records is not None and self.name in list(records.columns)):
            return _by_members(core, self.name, "rows")._find(core)  # noqa: SLF001
        choice = (
            f"Choose from {quote_all(variables, 20)}" if variables else "This analysis has none"
        )
        raise InputError(
            f"There is no variable {self.name!r} to colour by. {choice}. color_by also takes a "
            "Series or a mapping of groups, or a clustering."
        )


@dataclass(frozen=True, eq=False)
class ByMembers(ColorBy):
    """Groups that were given point by point."""

    side: Side
    #: By label, each member's group, as categories. It includes members that are off the map.
    members: pd.Series

    def renamed(self, points: RenamePoints, variable: RenameVariable) -> ColorBy:
        old = self.members.index.tolist()
        new = points(self.side, old)
        if list(new.values()) == old:
            return self
        index = pd.Index(list(new.values()), tupleize_cols=False, name=self.members.index.name)
        return ByMembers(self.side, self.members[[label in new for label in old]].set_axis(index))

    def to_plain(self) -> Any:
        return {self.side: self.members}

    def write(self, script: Script, core: Core) -> Any:
        if self.why_not(core):
            return None
        # `checked_color_by` would take a label from other data for a misspelling.
        labels = self.members.index
        on_map = match(distinct(core.labels(self.side)), labels) >= 0
        script.assign("groups", self.members[on_map | _left_out(core, self.side, labels)])
        if self.members.name is not None:
            script.assign("groups.name", self.members.name)
        groups = script.variable("groups")
        return groups if self.side == "rows" else {"columns": groups}

    def _find(self, core: Core) -> _Found:
        grouping = grouping_of(core, self.members, self.side, strict=False)
        return _Found(KnownGroups(core, grouping, self.members), MapGroups.of(grouping))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ByMembers):
            return NotImplemented
        ours, theirs = self.members, other.members
        same_name = (self.side, ours.name) == (other.side, theirs.name)
        return same_name and (ours is theirs or ours.equals(theirs))

    def __hash__(self) -> int:
        return hash((self.side, len(self.members)))


@dataclass(frozen=True)
class ByClusters(ColorBy):
    """Clusters, as the arguments of `cluster`. Each analysis grows its own tree."""

    count: int
    side: Side = "rows"
    #: `None` for all that the analysis keeps.
    dims: tuple[int, ...] | None = None
    consolidate: bool = False

    @classmethod
    def of_arguments(cls, arguments: Mapping[str, Any]) -> "ByClusters":
        dims = arguments.get("dims")
        return replace(cls(**arguments), dims=dims and tuple(dims))

    @classmethod
    def of(cls, clustering: Clustering) -> "ByClusters":
        """It remembers the clustering, so that its own analysis does not grow the tree again."""
        value = cls.of_arguments(arguments_of(clustering))
        core = core_of(hierarchy_of(clustering).revision)
        value._keep(core, _clusters_found(core, clustering))  # noqa: SLF001
        return value

    def to_plain(self) -> Any:
        return {"cluster": self._arguments()}

    def write(self, script: Script, core: Core) -> Any:
        if self.why_not(core):
            return None
        result = script.variable("result")
        script.assign("clusters", script.call("caw.cluster", result, **self._arguments()))
        return script.variable("clusters")

    def _arguments(self) -> dict[str, Any]:
        """Without those that are at their default."""
        arguments: dict[str, Any] = {"count": self.count}
        if self.side != "rows":
            arguments["side"] = self.side
        if self.dims:
            arguments["dims"] = list(self.dims)
        if self.consolidate:
            arguments["consolidate"] = True
        return arguments

    def _find(self, core: Core) -> _Found:
        return _clusters_found(core, cluster(Analysis(core), **self._arguments()))


def _clusters_found(core: Core, clustering: Clustering) -> _Found:
    return _Found(clustering, MapGroups.of(grouping_of(core, clustering)))


def checked_color_by(core: Core, _name: str, value: Any) -> ColorBy:
    """What a user gave must fit this analysis. A `ColorBy` passes as it is, even if dormant."""
    if isinstance(value, ColorBy):
        return value
    color_by = _color_by(core, value)
    if reason := color_by.why_not(core):
        raise InputError(reason)
    return color_by


def _color_by(core: Core, value: Any) -> ColorBy:
    if value is None:
        return NO_COLORS
    if isinstance(value, KnownGroups):
        return ByMembers(value.side, value._members)  # noqa: SLF001
    if isinstance(value, Clustering):
        revision = hierarchy_of(value).revision
        if core_of(revision) is core and not revision.moves:
            return ByClusters.of(value)
        # The tree is of other points than this map's, so only its clusters can be shown.
        return _by_members(core, value, None)
    if np.iterable(value) and not isinstance(value, str):
        return _by_members(core, *_with_side(value))
    return ByVariable(value)


def _with_side(value: Any) -> tuple[Any, Side | None]:
    """Groups that would fit either set can be given as {"columns": groups}."""
    sides = [side for side in SIDES if isinstance(value, Mapping) and side in value]
    if not sides or not all(isinstance(each, pd.Series | Mapping) for each in value.values()):
        return value, None
    if len(value) > 1:
        raise InputError("color_by colours one set at a time. Give the other's groups as groups=.")
    return value[sides[0]], sides[0]


def _by_members(core: Core, given: Any, side: Side | None) -> ByMembers:
    if isinstance(given, Mapping):
        given = series_of(given)
    if isinstance(given, pd.Series) and pd.api.types.is_bool_dtype(given):
        given = given.astype("category")  # Two groups, True and False, and not a mask.
    grouping = grouping_of(core, given, side)
    labels = distinct(core.labels(grouping.side))
    members = pd.Series(grouping.groups, labels, name=None if grouping.single else grouping.name)
    if isinstance(given, pd.Series) and given.index.is_unique and not grouping.single:
        off_map = given[_left_out(core, grouping.side, given.index)]
        if len(off_map):
            levels = pd.CategoricalDtype(encode(given)[0].levels)
            both = pd.concat([members.astype(object), off_map.astype(object)])
            members = both[both.isin(levels.categories)].astype(levels).rename(members.name)
    return ByMembers(grouping.side, members.dropna())


def _left_out(core: Core, side: Side, labels: pd.Index) -> Any:
    """Which of the labels are in the analysis's data but not on its map."""
    in_data = match(given_labels(core, side).unique(), labels) >= 0
    return in_data & (match(core.labels(side).unique(), labels) < 0)
