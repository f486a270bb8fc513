"""The groups that a map shows: those of `color_by`, or else those that were kept."""

from collections.abc import Hashable, Mapping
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


def groups_shown(core: Core, color_by: ColorBy, kept: Kept) -> dict[Side, MapGroups]:
    """Of several kept groups that hold a point, the last shows it."""
    shown = {}
    for side, groups in kept.items():
        labels = distinct(core.labels(side))
        codes = np.full(len(labels), -1)
        for code, members in enumerate(groups.values()):
            codes[match(labels, pd.Index(members, tupleize_cols=False))] = code
        shown[side] = MapGroups(side, "", [printable(name) for name in groups], codes)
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
