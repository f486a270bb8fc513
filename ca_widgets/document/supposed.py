"""Counts that the user supposes, as plain data, and the analysis that they would give."""

from collections.abc import Container, Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import OTHER, SIDES, Side
from ca_widgets.analysis.projection import labels_on, lines_of, locate
from ca_widgets.document.fit import Fit, fit_of
from ca_widgets.document.recipe import Edits, Recipe
from ca_widgets.errors import InputError, quote, quote_all
from ca_widgets.present.map.description import map_set
from ca_widgets.tables.matching import match
from ca_widgets.tables.table import Matrix, Table, Vector

MOST_WEIGHT = 3
#: What every title of supposed counts begins with.
MARK = "Supposed: "


@dataclass(frozen=True)
class Supposition:
    """One point has the counts that a place on the observed map implies, times a weight."""

    side: Side
    label: Hashable
    #: Principal coordinates, by dimension. Without any, only the weight is supposed.
    to: Mapping[int, float] = field(default_factory=dict)
    #: The cells that keep their counts, by their labels in the other set.
    locked: tuple[Hashable, ...] = ()
    #: With 0, the point is supplementary.
    weight: float = 1.0


@dataclass(frozen=True)
class Supposed:
    points: tuple[Supposition, ...] = ()
    #: For each axis of the observed map, the dimension of the supposed analysis that a drag has
    #: brought into its place. It is negative if it is drawn against that axis. By default each
    #: dimension is in its own place, and drawn along it.
    axes: tuple[int, ...] = ()

    def reversed_on(self, dims: Container[int]) -> "Supposed":
        """The same counts, for an observed map that has these dimensions the other way round."""
        points = tuple(
            replace(each, to={dim: -at if dim in dims else at for dim, at in each.to.items()})
            for each in self.points
        )
        return replace(self, points=points)


class SupposedSet(NamedTuple):
    """A supposed map set, in the order of the observed one."""

    mass: Vector
    standard: Matrix
    squared_distance: Vector


def supposed_fit(observed: Fit, supposed: Supposed) -> Fit:
    """The analysis of the supposed counts. Its title says that they are supposed."""
    known = observed.cache.get("supposed")
    if known is None or known[0] != supposed.points:
        title = MARK + (observed.core.title or observed.core.method.title)
        recipe = supposed_recipe(observed, supposed).with_table_arguments(title=title)
        fit = fit_of(observed.source, recipe, observed)
        for side in SIDES:
            labels = observed.core.labels(side)
            if (emptied := match(fit.core.labels(side), labels) < 0).any():
                raise InputError(
                    f"Those supposed counts would leave {quote_all(labels[emptied])} with none, "
                    "and so with no place on the map. Suppose a smaller change."
                )
        observed.cache["supposed"] = known = (supposed.points, fit)
    return known[1]


def supposed_recipe(observed: Fit, supposed: Supposed, whole_numbers: bool = False) -> Recipe:
    recipe = observed.recipe
    edits = {**recipe.edits, **supposed_cells(observed, supposed, whole_numbers)}
    for each in supposed.points:
        if each.weight == 0:
            keyword = f"supplementary_{each.side}"
            labels = [*recipe.table_arguments.get(keyword, ()), each.label]
            recipe = recipe.with_table_arguments(**{keyword: labels})
    return replace(recipe, edits=edits)


def supposed_cells(observed: Fit, supposed: Supposed, whole_numbers: bool = False) -> Edits:
    """The cells that change. With `whole_numbers`, lines of whole counts stay whole."""
    table = observed.table
    if table is None:
        raise InputError("What if changes a table of counts, and this analysis has none.")
    lines = [_changed_line(observed, table, each) for each in supposed.points]
    cells: dict[tuple[Hashable, Hashable], float] = {}
    for each, line in zip(supposed.points, lines, strict=True):
        change, weights = line.change.copy(), np.full(len(line.counts), each.weight or 1.0)
        # Where a supposed row crosses a supposed column, their changes add up.
        for other, crossing in zip(supposed.points, lines, strict=True):
            if other.side != each.side:
                change[crossing.position] += crossing.change[line.position]
                weights[crossing.position] *= other.weight or 1.0
        counts = np.maximum(line.counts + change, 0) * weights
        if whole_numbers and np.array_equal(line.counts, np.rint(line.counts)):
            counts = rounded(counts)
        changed = counts != line.counts
        across = labels_on(table, OTHER[each.side])[changed].tolist()
        for label, count in zip(across, counts[changed].tolist(), strict=True):
            cells[(each.label, label) if each.side == "rows" else (label, each.label)] = count
    return cells


class _Line(NamedTuple):
    """A point's line of the whole table, and what its implied counts add to it."""

    position: int
    counts: Vector
    change: Vector


def _changed_line(observed: Fit, table: Table, each: Supposition) -> _Line:
    if not 0 <= each.weight <= MOST_WEIGHT:
        raise InputError(
            f"The weight of {quote(each.label)} must be from 0 to {MOST_WEIGHT}; got {each.weight}."
        )
    points = observed.core.point_set(each.side)
    locate(points.labels, each.label, "active point")
    cells: pd.Index = points.implied.value.lines.columns
    position = locate(labels_on(table, each.side), each.label, "point")
    counts = lines_of(table.take(**{each.side: np.array([position])}), each.side).block()[0]
    change = np.zeros(len(counts))
    if each.to:
        changing = cells[~cells.isin(each.locked)] if each.locked else None
        side = getattr(observed.analysis, each.side)
        implied = side.implied(each.label, each.to, changing=changing).counts.to_numpy()
        places = match(labels_on(table, OTHER[each.side]), cells)
        change[places] = implied - counts[places]
    return _Line(position, counts, change)


def rounded(counts: Vector) -> Vector:
    """Whole numbers with the nearest whole total. The largest remainders go up."""
    whole = np.floor(counts)
    short = int(counts.sum() - whole.sum() + 0.5)
    # Remainders that differ by rounding error alone go in the table's order, as in the browser.
    whole[np.argsort(np.round(whole - counts, 6), kind="stable")[:short]] += 1
    return whole


def supposed_sets(observed: Fit, fit: Fit) -> dict[Side, SupposedSet]:
    """Another fit's points in the observed order, which a weight of none has changed."""
    sets = {}
    for side in SIDES:
        points = map_set(fit.core, side)
        order = match(points.labels, observed.core.labels(side))
        assert points.squared_distance is not None
        sets[side] = SupposedSet(
            points.mass[order], points.standard[order], points.squared_distance[order]
        )
    return sets


def drawn_axes(observed: Fit, fit: Fit, axes: tuple[int, ...]) -> dict[int, int]:
    """By observed dimension, the one of `fit` that is drawn in its place: negative if reversed."""
    sets, drawn = supposed_sets(observed, fit), {}
    for k in range(len(observed.core.singular)):
        axis = axes[k] if k < len(axes) else k + 1
        if abs(axis) > len(fit.core.singular):
            continue
        agreement = 0.0
        for side in SIDES:
            first = observed.core.point_set(side)
            after = sets[side].standard[: len(first.mass), abs(axis) - 1]
            agreement += float(first.mass @ (first.standard[:, k] * after))
        drawn[k + 1] = axis if agreement >= 0 else -axis
    return drawn
