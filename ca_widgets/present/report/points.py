"""Sections with a line for each point."""

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Side, cos2
from ca_widgets.analysis.dimensions import by_dimension
from ca_widgets.errors import UndefinedError
from ca_widgets.present.report.sheet import Scope, Sheet
from ca_widgets.present.source import quality_on
from ca_widgets.present.words import dimensions_named


def summary(side: Side, scope: Scope) -> Sheet:
    core = scope.revision.analysis._core
    cloud, (shown, cut) = core.cloud(side), scope.points(side)
    figures = {"mass": cloud.mass[shown]}
    named = dimensions_named(scope.dims)
    notes = [f"Best dimension: of {named}, the one to which the point contributes most."]
    if cloud.squared_distance.defined:
        inertia = cloud.weight * cloud.squared_distance.value
        qualities = {"quality": scope.dims}
        note = f"Quality: the share of a point's inertia on {named}."
        if len(scope.dims) > 2:
            qualities["on the map"] = scope.dims[:2]
            note += " On the map: that on the first two."
        notes.insert(0, note)
        figures = {
            **{name: quality_on(cloud, dims)[shown] for name, dims in qualities.items()},
            **figures,
            "inertia": inertia[shown],
            "percent of inertia": 100 * inertia[shown] / inertia.sum(),
        }
        if not np.isclose(inertia.sum(), core.total_inertia, rtol=1e-6, atol=0):
            notes.append(
                f"In this method the inertias sum to {inertia.sum():.4g}, not to the total."
            )
    frame = pd.DataFrame(figures, index=cloud.labels[shown], copy=True)
    frame["best dimension"] = np.abs(cloud.standard[shown, scope.chosen]).argmax(axis=1) + 1
    return Sheet(core.names[side].capitalize(), frame, notes + cut)


def supplementary(side: Side, scope: Scope) -> Sheet:
    revision, core = scope.revision, scope.revision.analysis._core
    if side not in core.supplements:
        raise UndefinedError(f"This analysis has no supplementary {core.names[side]}.")
    points = core.supplements[side]
    frame = revision._supplementary(side, "symmetric")[list(scope.dims)].add_prefix("principal ")
    if points.squared_distance.defined:
        frame.insert(0, "quality", quality_on(points, scope.dims))
    frame, cut = scope.head(frame.rename_axis(columns=None))
    notes = ["Coordinates follow the moves."] if revision.moves else []
    return Sheet(f"Supplementary {core.names[side]}", frame, notes + cut)


def coordinates(side: Side, scope: Scope) -> Sheet:
    revision, (shown, cut) = scope.revision, scope.points(side)
    heading = f"{'Revised principal' if revision.moves else 'Principal'} coordinates"
    frame = revision._active(side, "symmetric").iloc[shown, scope.chosen]
    return Sheet(f"{heading} of the {revision.analysis._core.names[side]}", frame, cut)


def contributions(side: Side, scope: Scope) -> Sheet:
    core = scope.revision.analysis._core
    cloud, (shown, cut) = core.cloud(side), scope.points(side)
    frame = by_dimension(cloud.contribution[shown, scope.chosen], cloud.labels[shown])
    note = "Each point's share of a dimension's inertia."
    return Sheet(f"Contributions of the {core.names[side]}", frame, [note, *cut])


def squared_cosines(side: Side, scope: Scope) -> Sheet:
    core = scope.revision.analysis._core
    cloud, (shown, cut) = core.cloud(side), scope.points(side)
    shares = cos2(cloud.principal[shown, scope.chosen], cloud.squared_distance.value[shown])
    note = "Each dimension's share of a point's inertia."
    frame = by_dimension(shares, cloud.labels[shown])
    return Sheet(f"Squared cosines (cos²) of the {core.names[side]}", frame, [note, *cut])
