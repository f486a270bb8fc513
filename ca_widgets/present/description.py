"""What the explorer's scene takes from the description of the map."""

from ca_widgets.present.map.description import (
    CAPTIONS,
    OPTION_CAPTIONS,
    RULES,
    MapRules,
    MapSet,
    arrow_factor,
    ellipse_note,
    map_set,
    scaling_note,
    variables_of,
)

__all__ = [
    "CAPTIONS",
    "OPTION_CAPTIONS",
    "RULES",
    "MapRules",
    "MapSet",
    "arrow_factor",
    "ellipse_note",
    "map_set",
    "scaling_note",
    "variables_of",
]
