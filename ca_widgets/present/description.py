"""What is decided once about an analysis's map. Charts read it, and the explorer is sent it."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypedDict

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Core, PointSet, Side, SupplementarySet, cos2
from ca_widgets.analysis.scalings import scaled
from ca_widgets.present.source import anonymous, group_choices, own_group
from ca_widgets.present.view import MAP_OPTIONS
from ca_widgets.present.words import printable, set_name
from ca_widgets.tables.table import Matrix, Positions, Vector


class MapRules(TypedDict):
    #: More points in view than this, active or supplementary, are a crowd: small marks, few labels.
    crowd: int
    #: A crowd's labels, and those of one that is the backdrop of a set labelled in full.
    labels_alone: int
    labels_beside: int
    #: Among how many of a crowd's chief points to look for ones on different spots.
    searched: int
    #: Up to so many selected points of a set are always labelled, and as many moved ones.
    pinned: int
    #: A record's number is worth its room only if it contributes this many times its mass.
    outlying: float
    #: Supplementary points contribute nothing, but were added in order to be seen.
    supplementary_priority: float
    #: More ellipses or trails of a set would hide the map.
    paths: int
    #: The explorer, which draws it on every frame, has no line through more points.
    joined: int
    #: The opacity of a wholly faded mark, and the radius of the heaviest in usual radii.
    palest: float
    largest: float


RULES = MapRules(
    crowd=100,
    labels_alone=25,
    labels_beside=12,
    searched=1000,
    pinned=30,
    outlying=10,
    supplementary_priority=0.05,
    paths=200,
    joined=2000,
    palest=0.15,
    largest=2.4,
)

CAPTIONS = {
    "average": "{label} is the average of the {name}, weighted by its profile.",
    "hidden": "The {name} are hidden.",
    "magnified": "The {name} are magnified × {factor}.",
    "cos2": "Paler {names} have a lower cos².",
    "contribution": "Paler {names} have a lower contribution.",
    "ellipses": "Ellipses are 95% sampling regions.",
    "intervals": "Bars are 95% sampling regions.",
    "few_regions": "Only the {count} {name} that contribute most have their regions.",
    "arrows": "Arrows are correlations with the axes, × {factor}.",
    "arrows_unmoved": "Arrows are correlations with the unmoved axes, × {factor}.",
    # The explorer has its controls beside it, and can be zoomed.
    "unjoined": "Over {count} {name} are too many to join.",
    "filtered": "The filter leaves out {count} of {total} {name}.",
    "beyond": "{count} of the {name} are out of view.",
    "one_beyond": "1 of the {name} is out of view.",
    "unlabelled": "No room for {count} labels at this zoom.",
    "one_unlabelled": "No room for 1 label at this zoom.",
    # A chart must speak for itself.
    "below": "Left out for a {limits}: {count:,} of {total:,} {name}.",
    "drawn": "Drawn: {count:,} of {total:,} {name}, {which}.",
    "labelled": "Labelled: {count:,} of {total:,} {name}.",
    "few_trails": "Only the {count} longest trails of a set are drawn.",
    "absent": "The {name} are not drawn: this analysis does not hold them.",
    "alone": "The categories are shown alone: {count:,} individuals are too many to draw.",
}
#: What the map says while an option is on, for those whose declaration gives the words.
OPTION_CAPTIONS = {name: each.caption for name, each in MAP_OPTIONS.items() if each.caption}

_SCALINGS = {
    "symmetric": "Symmetric map: compare {rows} with {rows}, and {columns} with {columns}; "
    "do not read distances between the two sets.",
    "row": "Principal coordinates for the {rows}, standard for the {columns}.",
    "column": "Principal coordinates for the {columns}, standard for the {rows}.",
    "biplot": "Symmetric biplot: read directions from the origin, not distances.",
    "row-contribution": "Contribution biplot: the {columns} farthest along an axis shape it most.",
    "column-contribution": "Contribution biplot: the {rows} farthest along an axis shape it most.",
}

# Labels take their points' colours, so each of these is dark enough to read on white.
_GROUP_COLOURS = (
    *("#1b7f4b", "#7b3fb0", "#b35c00", "#00798c", "#c2298a", "#6b6b00", "#7a4a32", "#37474f"),
    *("#8c1c3f", "#4a7f00", "#4b3fd1", "#96700a", "#005247", "#a34fa3", "#6f7480", "#5c1a66"),
    *("#a85a5a", "#3d4d12", "#12306b"),
)
#: Each set's own colour, then those of its groups.
PALETTES: dict[Side, list[str]] = {
    "rows": ["#1f63b5", "#d07a00", *_GROUP_COLOURS[::-1]],
    "columns": ["#c8372d", *_GROUP_COLOURS],
}
_LONGEST_LABEL = 36


@dataclass(frozen=True, eq=False)
class MapSet:
    """One side's points as a map numbers them: the active ones, then the supplementary ones."""

    side: Side
    labels: pd.Index
    active: int
    anonymous: bool
    mass: Vector
    weight: Vector
    standard: Matrix
    scale: Vector
    squared_distance: Vector | None

    def contribution(self, dims: Sequence[int]) -> Vector:
        """Each point's share of these dimensions' inertia; NaN for a supplementary one."""
        chosen = np.array(dims) - 1
        inertia = self.scale[chosen] ** 2
        shares: Vector = self.weight * (self.standard[:, chosen] ** 2 @ (inertia / inertia.sum()))
        shares[self.active :] = np.nan
        return shares

    def quality(self, dims: Sequence[int]) -> Vector:
        """The sum of cos² on these dimensions; NaN where the method has none."""
        if self.squared_distance is None:
            return np.full(len(self.labels), np.nan)
        chosen = np.array(dims) - 1
        principal = self.standard[:, chosen] * self.scale[chosen]
        return np.asarray(cos2(principal, self.squared_distance).sum(axis=1))


def map_set(core: Core, side: Side) -> MapSet:
    points, extra, parts = core.point_set(side), core.supplements.get(side), _parts(core, side)
    distances = [part.squared_distance for part in parts]
    return MapSet(
        side=side,
        labels=points.labels.append(extra.labels) if extra else points.labels,
        active=len(points.labels),
        anonymous=anonymous(core, side),
        mass=np.concatenate([part.mass for part in parts]),
        weight=np.append(points.weight, extra.mass if extra else []),
        standard=np.vstack([points.standard, extra.principal / points.scale])
        if extra
        else points.standard,
        scale=points.scale,
        squared_distance=np.concatenate([each.value for each in distances])
        if all(each.defined for each in distances)
        else None,
    )


def _parts(core: Core, side: Side) -> list[PointSet | SupplementarySet]:
    extra = core.supplements.get(side)
    return [core.point_set(side), extra] if extra else [core.point_set(side)]


def short_labels(texts: Iterable[str]) -> list[str]:
    """The labels as the map writes them."""
    return [
        text if len(text) <= _LONGEST_LABEL else printable(text, _LONGEST_LABEL) for text in texts
    ]


class LegendEntry(TypedDict):
    text: str
    #: A position in the set's palette.
    colour: int
    hollow: bool


@dataclass(frozen=True, eq=False)
class Colouring:
    """One way to colour a set: by one of its groups, or else in its own way."""

    group: str | None
    legend: list[LegendEntry]
    #: In place of a legend that is too long for a line or two.
    brief: list[LegendEntry] | None
    #: Each point's position in the legend. Points with the same one are joined.
    entries: Positions


def colouring_of(core: Core, side: Side, color_by: str | None) -> Colouring:
    group = color_by if color_by in group_choices(core, side) else None
    name, title = group or own_group(core, side), set_name(core, side)
    prefix = f"{printable(group, 20)}: " if group else ""
    legend: list[LegendEntry] = []
    brief: list[LegendEntry] = []
    colours: dict[Hashable, int] = {}
    entries = []
    for part in _parts(core, side):
        hollow = isinstance(part, SupplementarySet)
        suffix = " (supplementary)" * hollow
        levels = part.groups.get(name or "")
        codes = np.zeros(len(part.labels), dtype=np.intp) if levels is None else levels.codes
        used = np.bincount(codes) > 0
        entries.append(len(legend) + (np.cumsum(used) - 1)[codes])
        for level in [None] if levels is None else levels.categories[np.flatnonzero(used)]:
            text = title if levels is None else prefix + printable(level, 30)
            colour = colours.setdefault(level, len(colours)) % len(PALETTES[side])
            legend.append({"text": text + suffix, "colour": colour, "hollow": hollow})
        summary = suffix or f", coloured by {printable(name, 20)}"
        brief.append({"text": title + summary, "colour": 0, "hollow": hollow})
    # A category's label names its variable, so a long legend of variables adds nothing.
    long = len(colours) > (24 if group else 8)
    return Colouring(group, legend, brief if long else None, np.concatenate(entries))


def scaling_note(core: Core, scaling: str) -> str:
    """How to read a map in this scaling."""
    if scaling == "symmetric" and not core.method.symmetric:
        return "Principal coordinates: between the two sets, read directions, not distances."
    return _SCALINGS[scaling].format(rows=core.names["rows"], columns=core.names["columns"])


def arrow_factor(core: Core, side: Side, scaling: str) -> float:
    """The round length at which a correlation of 1 spans a set, so that weak ones look weak.

    A map takes the greater of its sets' factors, which is the same on all its planes.
    """
    points = core.point_set(side)
    places = scaled(points.standard, side, scaling, points, points.weight)[:, :2]
    return float(f"{np.abs(places).max():.1g}")
