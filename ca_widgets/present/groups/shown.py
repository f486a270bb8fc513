"""The groups that a map shows: those of `color_by`, or else those that were kept."""

from collections.abc import Container, Hashable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Core, Side
from ca_widgets.errors import InputError, quote_all
from ca_widgets.present.groups.color_by import NO_COLORS, ColorBy
from ca_widgets.present.groups.map_groups import MapGroups
from ca_widgets.present.words import printable
from ca_widgets.tables.matching import distinct, match

#: By set and name, the members' labels.
Kept: TypeAlias = Mapping[Side, Mapping[str, list[Hashable]]]


def groups_shown(
    core: Core, color_by: ColorBy, kept: Kept, hidden: Container[str] = ()
) -> dict[Side, MapGroups]:
    """A point in several kept groups has the colour of the smallest that is not hidden.

    So a group inside another can be seen, and a point is hidden only when all its groups are.
    """
    shown = {}
    for side, groups in kept.items():
        labels = distinct(core.labels(side))
        names = [printable(name) for name in groups]
        members = [match(labels, pd.Index(each, tupleize_cols=False)) for each in groups.values()]
        precedence = [(names[k] not in hidden, -len(members[k])) for k in range(len(names))]
        codes = np.full(len(labels), -1)
        for code in sorted(range(len(names)), key=precedence.__getitem__):
            codes[members[code]] = code
        shown[side] = MapGroups(side, "", names, codes, members)
    if coloured := color_by.groups(core):
        shown[coloured.side] = coloured
    return shown


def hidden_groups(core: Core, options: Mapping[str, Any], strict: bool = True) -> tuple[str, ...]:
    """Those of `hide_groups` that are on the map, which depends on two other options."""
    if not (hidden := options.get("hide_groups", ())):
        return ()
    shown = groups_shown(core, options.get("color_by", NO_COLORS), options.get("groups", {}))
    levels = [level for each in shown.values() for level in each.levels]
    if strict and (unknown := [name for name in hidden if name not in levels]):
        choice = f"Choose from {quote_all(levels, 20)}" if levels else "Set color_by first"
        raise InputError(f"There is no group {quote_all(unknown)} to hide. {choice}.")
    return tuple(name for name in hidden if name in levels)
