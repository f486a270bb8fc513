"""Sections with a line for each point."""

import numpy as np
import pandas as pd

from ca_widgets.analysis.axis_summary import above_mean, axis_summary
from ca_widgets.analysis.core import Side, cos2
from ca_widgets.analysis.dimensions import by_dimension
from ca_widgets.analysis.internal import coordinates_of, core_of
from ca_widgets.errors import UndefinedError
from ca_widgets.present.report.quality import judged_by
from ca_widgets.present.report.sheet import Scope, Sheet
from ca_widgets.present.source import quality_on
from ca_widgets.present.words import dimensions_named

#: A printed summary of an axis has up to this many points of each set.
_MOST_IN_AXIS_SUMMARY = 15


def summary(side: Side, scope: Scope) -> Sheet:
    core = core_of(scope.revision)
    point_set = core.point_set(side)
    shown, cut = scope.points(side)
    figures = {"mass": point_set.mass[shown]}
    named = dimensions_named(scope.dims)
    notes = [f"Best dimension: of {named}, the one to which the point contributes most."]
    judged = {}
    if point_set.squared_distance.defined:
        inertia = point_set.weight * point_set.squared_distance.value
        qualities = {"quality": scope.dims}
        note = f"Quality: the share of a point's inertia on {named}."
        if len(scope.dims) > 2:
            qualities["on the map"] = scope.dims[:2]
            note += " On the map: that on the first two."
        if core.quality and core.quality.side == side and core.quality.cos2.defined:
            headings = core.quality.name, f"{core.quality.name}, map"
            for heading, dims in zip(headings, qualities.values(), strict=False):
                judged[heading] = judged_by(core, side, dims)[shown]
            note += f" In this method those mislead, so the reading goes by the {headings[0]}."
        notes.insert(0, note)
        figures = {
            **{name: quality_on(point_set, dims)[shown] for name, dims in qualities.items()},
            **figures,
            "inertia": inertia[shown],
            "percent of inertia": 100 * inertia[shown] / inertia.sum(),
        }
        if not np.isclose(inertia.sum(), core.total_inertia, rtol=1e-6, atol=0):
            notes.append(
                f"In this method the inertias sum to {inertia.sum():.4g}, not to the total."
            )
    frame = pd.DataFrame(figures, index=point_set.labels[shown], copy=True)
    frame["best dimension"] = np.abs(point_set.standard[shown, scope.chosen]).argmax(axis=1) + 1
    return Sheet(core.names[side].capitalize(), frame.assign(**judged), notes + cut)


def supplementary(side: Side, scope: Scope) -> Sheet:
    revision, core = scope.revision, core_of(scope.revision)
    if side not in core.supplements:
        raise UndefinedError(f"This analysis has no supplementary {core.names[side]}.")
    points = core.supplements[side]
    frame = coordinates_of(revision, side, "symmetric", active=False)
    frame = frame[list(scope.dims)].add_prefix("principal ")
    if points.squared_distance.defined:
        frame.insert(0, "quality", quality_on(points, scope.dims))
    frame, cut = scope.head(frame.rename_axis(columns=None))
    notes = ["Coordinates follow the moves."] if revision.moves else []
    if points.passive:
        notes.append(f"The first {points.passive:,} are passive: they count in the masses.")
    return Sheet(f"Supplementary {core.names[side]}", frame, notes + cut)


def coordinates(side: Side, scope: Scope) -> Sheet:
    revision = scope.revision
    shown, cut = scope.points(side)
    heading = f"{'Revised principal' if revision.moves else 'Principal'} coordinates"
    frame = coordinates_of(revision, side, "symmetric").iloc[shown, scope.chosen]
    return Sheet(f"{heading} of the {core_of(revision).names[side]}", frame, cut)


def contributions(side: Side, scope: Scope) -> Sheet:
    core = core_of(scope.revision)
    point_set = core.point_set(side)
    shown, cut = scope.points(side)
    frame = by_dimension(point_set.contribution[shown, scope.chosen], point_set.labels[shown])
    note = "Each point's share of a dimension's inertia."
    return Sheet(f"Contributions of the {core.names[side]}", frame, [note, *cut])


def axis_summaries(scope: Scope) -> Sheet:
    core = core_of(scope.revision)
    most = None if scope.whole else _MOST_IN_AXIS_SUMMARY
    summaries = {dim: axis_summary(core, dim - 1, most) for dim in scope.dims}
    # The labels become columns first, since joining indexes would sort them.
    named = list(summaries[scope.dims[0]].index.names)
    parts = {
        dim: summary.reset_index().astype(dict.fromkeys(named, object))
        for dim, summary in summaries.items()
    }
    frame = pd.concat(parts, names=["dimension", None]).droplevel(1)
    notes = ["The points that contribute more than the mean of their set."]
    sides: list[Side] = ["rows", "columns"]
    if categories := core.method.categories:
        notes.append("A variable's total counts all its categories.")
        sides = [categories]
    above = sum(
        len(above_mean(core.point_set(side), dim - 1)) for side in sides for dim in scope.dims
    )
    if len(frame) < above:
        notes.append(f"Cut to the {most} of a set that contribute most to each dimension.")
    return Sheet("What each axis opposes", frame, notes)


def squared_cosines(side: Side, scope: Scope) -> Sheet:
    core = core_of(scope.revision)
    point_set = core.point_set(side)
    shown, cut = scope.points(side)
    shares = cos2(point_set.principal[shown, scope.chosen], point_set.squared_distance.value[shown])
    note = "Each dimension's share of a point's inertia."
    frame = by_dimension(shares, point_set.labels[shown])
    return Sheet(f"Squared cosines (cos²) of the {core.names[side]}", frame, [note, *cut])
