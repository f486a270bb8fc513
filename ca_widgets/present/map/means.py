"""The mean points and the outlines of the groups on a map, and the centroids of factors."""

from dataclasses import dataclass

import numpy as np

from ca_widgets.analysis.core import Core, Side
from ca_widgets.analysis.groups.outlines import concentration_ellipses, hulls, mean_points
from ca_widgets.present.colouring import group_colour
from ca_widgets.present.drawing.frame import INK, Path
from ca_widgets.present.groups import variable_groups
from ca_widgets.present.map.description import RULES
from ca_widgets.present.map.overlays import ellipse_edges
from ca_widgets.present.map.plotted import LANES, PlottedSet
from ca_widgets.present.view import View
from ca_widgets.tables.table import Matrix, Vector


@dataclass(frozen=True, eq=False)
class MeanPoint:
    side: Side
    code: int
    name: str
    at: Vector
    colour: str
    outline: Path | None
    #: It is of a factor's level, and not of a group that colours the map.
    is_centroid: bool = False


def mean_points_of(plotted: PlottedSet, view: View) -> list[MeanPoint]:
    """Of the active points, weighted by mass, whether or not a filter leaves some undrawn."""
    groups, active = plotted.colouring.groups, plotted.points.active
    if groups is None or (count := len(groups.levels)) > RULES["groups"]:
        return []
    members, codes = groups.memberships(active)
    at, mass = plotted.at[members], plotted.points.mass[members]
    means = mean_points(at, mass, codes, count)
    edges: list[Matrix] = []
    if len(view.dims) == 1:
        means[:, 1] = LANES[plotted.side]
    elif view.outlines == "hulls":
        edges = [np.vstack([corners, corners[:1]]) for corners in hulls(at, codes, count)]
    elif view.outlines == "ellipses":
        axes = concentration_ellipses(at, mass, codes, count)[:, 2:]
        edges = list(means[:, None] + ellipse_edges(*axes.T))
    colours = [plotted.palette[group_colour(plotted.side, code)] for code in range(count)]
    return [
        MeanPoint(
            plotted.side,
            code,
            groups.name(code),
            means[code],
            colours[code],
            Path(edges[code], colours[code]) if edges else None,
        )
        for code, level in enumerate(groups.levels)
        if level not in view.hide_groups and not np.isnan(means[code, 0])
    ]


def centroids_of(core: Core, rows: PlottedSet, view: View) -> list[MeanPoint]:
    """The factor that colours the map has its mean points instead."""
    colouring, centroids = view.color_by.trait_value(core), []
    for name, groups in variable_groups(core).items():
        count = len(groups.levels)
        if name in core.factors and name != colouring and count <= RULES["groups"]:
            members, codes = groups.memberships(rows.points.active)
            means = mean_points(rows.at[members], rows.points.mass[members], codes, count)
            if len(view.dims) == 1:
                means[:, 1] = LANES["rows"]
            centroids += [
                MeanPoint("rows", code, f"{groups.title}:{level}", means[code], INK, None, True)
                for code, level in enumerate(groups.levels)
            ]
    return centroids
