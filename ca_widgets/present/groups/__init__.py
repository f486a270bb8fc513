"""Groups on a map: the options that name them, and which of them a map shows."""

from ca_widgets.present.groups.color_by import NO_COLORS, ColorBy, checked_color_by
from ca_widgets.present.groups.map_groups import MapGroups
from ca_widgets.present.groups.shown import Kept, groups_shown, hidden_groups
from ca_widgets.present.groups.variables import variable_groups

__all__ = [
    "NO_COLORS",
    "ColorBy",
    "Kept",
    "MapGroups",
    "checked_color_by",
    "groups_shown",
    "hidden_groups",
    "variable_groups",
]
