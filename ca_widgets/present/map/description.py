"""What is decided once about an analysis's map. Charts read it, and the explorer is sent it."""

from dataclasses import dataclass
from typing import TypedDict

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Core, Side, cos2
from ca_widgets.analysis.scalings import scaled
from ca_widgets.present.drawing.placement import CLOSE, FAR, NEAR
from ca_widgets.present.drawing.primitives import Style
from ca_widgets.present.map.style import LAYERS, LayerName
from ca_widgets.present.source import anonymous, parts_of, samplings_of, sides_of
from ca_widgets.present.view import MAP_OPTIONS
from ca_widgets.present.words import printable
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.variables import Variable
from ca_widgets.tables.matching import distinct
from ca_widgets.tables.table import Matrix, Positions, Vector


class MapRules(TypedDict):
    #: More points in view than this, active or supplementary, are a crowd, with small marks.
    crowd: int
    #: A crowd of more than this has no room inside: a few of its points get labels, on leaders.
    dense: int
    #: So few points of a set all count as chief ones. No more of a dense crowd are labelled.
    few: int
    #: At most so many points of a set count as chief ones, and so many ask for a label at all.
    chief: int
    most: int
    #: A map of up to so many points tries to label them all. Categories' labels are longer.
    in_full: int
    in_full_survey: int
    #: The longest leader, in pixels: of a label that must be there, of a chief point, of another.
    far: float
    near: float
    close: float
    #: With fewer square pixels than this for each point, marks are small and leaders short.
    room: float
    #: Among how many of a crowd's chief points to look for ones on different spots.
    searched: int
    #: Up to so many selected points of a set are always labelled, and as many moved ones.
    pinned: int
    #: A record's number is worth its room only if it contributes this many times its mass.
    outlying: float
    #: More ellipses or trails of a set would hide the map.
    paths: int
    #: The explorer, which draws it on every frame, has no line through more points.
    joined: int
    #: More groups than this have no mean points or outlines, and in the explorer no legend.
    groups: int
    #: A figure lists in full up to so many labels that it has cut short.
    keyed: int
    #: The opacity of a wholly faded mark, and the radius of the heaviest in usual radii.
    palest: float
    largest: float
    #: The opacity of a mark with no label on a map that cannot label all, unless marks are faded.
    unlabelled: float
    #: In pixels, the radius of a mark: usually, among many, and of a group's mean point.
    radius: float
    small_radius: float
    mean_radius: float
    #: Of a centroid, and of a mark that only ends a line.
    centroid_radius: float
    least_radius: float
    #: So many times that radius a triangle takes, to look as large as a circle.
    triangle: float
    #: So much larger than its mark is the ring of a selected point.
    ring: float
    #: The frame widens for points that are not active only while the active ones fill this share
    #: of its width or height. The rest are marked so many pixels inside its edge.
    filled: float
    edge: float
    #: A supplementary category with less than this share of the mean active mass never widens the
    #: frame, and is labelled last.
    rare: float
    #: Back to front.
    layers: list[tuple[LayerName, Style]]


RULES = MapRules(
    crowd=100,
    dense=1000,
    few=12,
    chief=20,
    most=150,
    in_full=60,
    in_full_survey=30,
    far=FAR,
    near=NEAR,
    close=CLOSE,
    room=4200,
    searched=1000,
    pinned=30,
    outlying=10,
    paths=200,
    joined=2000,
    groups=24,
    keyed=6,
    palest=0.15,
    largest=2.4,
    unlabelled=0.45,
    radius=4,
    small_radius=3,
    mean_radius=8,
    centroid_radius=5,
    least_radius=2.2,
    triangle=1.2,
    ring=4,
    filled=0.6,
    edge=7,
    rare=0.1,
    layers=list(LAYERS.items()),
)

CAPTIONS = {
    "average": "{label} is the average of the {name}, weighted by its profile.",
    "tilted": "The plane is tilted, and holds {share} of the inertia; the best holds {best}.",
    "tilted_joint": "The plane is tilted.",
    "hidden": "The {name} are hidden.",
    "magnified": "The {name} are magnified × {factor}.",
    "cos2": "Paler {names} have a lower cos².",
    "contribution": "Paler {names} have a lower contribution.",
    "ellipses": "Ellipses are 95% sampling regions.",
    "intervals": "Bars are 95% sampling regions.",
    "few_regions": "Only the {count} {name} that contribute most have their regions.",
    "arrows": "Arrows are correlations with the axes.",
    "arrows_unmoved": "Arrows are correlations with the unmoved axes.",
    "circle": "The circle is r = 1.",
    "strokes": "The strokes are r = ±1.",
    "passive": "Passive categories ({count}) show only when selected.",
    "means": "Large marks are group means.",
    "spread": "Large marks are group means; ellipses show spread.",
    "centroids": "A cross named for a level is its centroid.",
    "steps": "Arrows run from {order}: firm where the change is more than sampling (adjusted "
    "p < 0.05), and otherwise faint.",
    "untested_steps": "Arrows run from {order}. The changes are not tested.",
    "some_untested": "Faint for too few counts to test: {count}.",
    "few_steps": "Only {count} are drawn, the firm and the longest first.",
    "weighted_averages": "Sites are weighted averages of their species.",
    "fitted": "Sites are fitted from the constraints, so they look tidier than the data.",
    "both": "Sites are fitted from the constraints; rings are their weighted averages.",
    "hidden_groups": "Hidden: {names}.",
    "moved": "Moved: {names}. On {dims} the map explains {share} of the inertia; unmoved, {best}.",
    "below": "Left out for a {limits}: {count} of {total} {name}.",
    "beyond": "{count} of the {name} are out of view.",
    "one_beyond": "1 of the {name} is out of view.",
    "at_edge": "Arrowheads at the edge point to {name} beyond it.",
    "labelled": "Labelled: {count} of {total} {name}.",
    "key": "Cut short for want of room: {names}.",
    "cut": "{count} labels are cut short for want of room.",
    # The explorer can be pointed at and zoomed, and draws on every frame.
    "unlabelled": "Zoom in for {count} more labels.",
    "one_unlabelled": "Zoom in for 1 more label.",
    "lit": "Lit up: {count} of the {name}, with {label}.",
    "lit_above": "Lit up: {count} of the {name}, above the average in {label}.",
    "calibrated": "The scale gives observed ÷ expected for {label}.",
    "unjoined": "Over {count} {name} are too many to join.",
    # A chart has limits of its own.
    "drawn": "Drawn: {count} of {total} {name}, {which}.",
    "few_trails": "Only the {count} longest trails of a set are drawn.",
    "absent": "The {name} are not drawn: this analysis does not hold them.",
    "alone": "The categories are shown alone: {count} individuals are too many to draw.",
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
    #: Of the points that are not active, by dimension. Those of a table are only in proportion.
    test_values: Matrix
    of_records: bool = False
    #: So many points after the active ones are passive.
    passive: int = 0
    #: Those after the active ones are the ends of arrows between waves: small, and not labelled.
    of_waves: bool = False

    @property
    def individuals(self) -> bool:
        """Whether the active points are the pale ground behind a survey's categories."""
        return self.of_records and self.side == "rows"

    @property
    def withheld(self) -> int:
        """So many points after the active ones are drawn only if selected.

        A survey's passive categories are rare, and so far out that they would set the frame.
        """
        return self.passive if self.of_records else 0

    def rare_mass(self, rules: MapRules) -> float:
        """A supplementary category with less mass is too rare to matter. No other point is."""
        are_categories = self.of_records and self.side == "columns"
        return rules["rare"] * float(self.mass[: self.active].mean()) if are_categories else 0

    def contribution(self, basis: Matrix) -> Vector:
        """Each point's share of the inertia on a map's axes; NaN for a supplementary one."""
        to_principal = self.scale[:, None] * basis
        squared = ((self.standard @ to_principal) ** 2).sum(axis=1)
        shares: Vector = self.weight * squared / (to_principal**2).sum()
        shares[self.active :] = np.nan
        return shares

    def quality(self, basis: Matrix) -> Vector:
        """The sum of cos² on a map's axes; NaN where the method has none."""
        if self.squared_distance is None:
            return np.full(len(self.labels), np.nan)
        principal = self.standard @ (self.scale[:, None] * basis)
        return np.asarray(cos2(principal, self.squared_distance).sum(axis=1))


def map_set(core: Core, side: Side) -> MapSet:
    points, extra, parts = core.point_set(side), core.supplements.get(side), parts_of(core, side)
    distances = [part.squared_distance for part in parts]
    return MapSet(
        side=side,
        labels=distinct(core.labels(side)),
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
        test_values=_test_values(core, side),
        of_records=core.method.of_records,
        passive=core.passive(side),
        of_waves=side == "rows" and core.changes is not None,
    )


def _test_values(core: Core, side: Side) -> Matrix:
    if (extra := core.supplements.get(side)) is None:
        return np.empty((0, len(core.singular)))
    if side == core.method.categories:
        return np.asarray(core.sections["test values"].frame.value.fillna(0), dtype=float)
    return np.asarray(extra.principal * np.sqrt(extra.mass)[:, None])


def variables_of(core: Core, side: Side) -> tuple[Positions, Positions] | None:
    """For categories: each one's variable, and its step among ordered levels, or else −1."""
    if side != "columns" or (survey := core.survey) is None:
        return None
    variables, order = survey.variables, survey.map_order
    owners = np.repeat(np.arange(len(variables)), [variable.size for variable in variables])
    steps = np.concatenate([_steps(survey, variable) for variable in variables])
    return owners[order], steps[order]


def _steps(survey: Survey, variable: Variable) -> Positions:
    given = survey.given[0].dtypes.get(variable.name) if survey.given else None
    ordered = (
        variable.levels.dtype.kind in "iuf"
        or variable.name in {*survey.recoding.orders, *survey.recoding.edges}
        or getattr(given, "ordered", False)
    )
    steps = np.full(variable.size, -1)
    if ordered and len(variable.levels) > 2:
        steps[: len(variable.levels)] = np.arange(len(variable.levels))
    return steps


def ellipse_note(core: Core, side: Side) -> str | None:
    """Why some points of a set that has ellipses have none."""
    notes = (sampling.unsupported_note for _, sampling in samplings_of(core, side))
    return printable(" ".join(filter(None, notes))) or None


def scaling_note(core: Core, scaling: str) -> str:
    """How to read a map in this scaling, with the blanks {rows} and {columns} for their names."""
    if scaling == "symmetric" and core.method.of_records:
        return "Symmetric map: read distances within each set, not between them."
    if scaling == "symmetric" and not core.method.symmetric:
        return "Principal coordinates: between the two sets, read directions, not distances."
    return _SCALINGS[scaling]


def arrow_factor(core: Core, scaling: str) -> float:
    """The length of a correlation of 1, on every plane: the radius of the circle.

    It is 1, so that arrows are read on the axes and never stretched. Only where that circle
    would dwarf the points is it a smaller round length.
    """
    extent = max(
        np.abs(scaled(points.standard, side, scaling, points, points.weight)[:, :2]).max()
        for side, points in ((side, core.point_set(side)) for side in sides_of(core))
    )
    return 1.0 if extent >= 0.5 else float(f"{extent:.1g}")
