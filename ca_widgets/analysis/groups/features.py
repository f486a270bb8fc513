"""What a group can be described by, as plain arrays, and its comparison with the whole on each.

A group's members are given as codes by position in the map set, with −1 for a point in none. With
sampling weights, each comparison has its own effective size: Kish's, over the design effects of
the group and of the category.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import OTHER, Core, Side
from ca_widgets.analysis.groups.hypergeometric import log_mid_p
from ca_widgets.analysis.groups.membership import variables_of_rows
from ca_widgets.analysis.inference.counts import unless_counts
from ca_widgets.analysis.inference.means import design_effect
from ca_widgets.analysis.projection import lines_of
from ca_widgets.errors import label_text
from ca_widgets.survey.coded import Survey, labels_of
from ca_widgets.survey.variables import Codes, Variable, encode, offsets
from ca_widgets.tables.columns import is_numeric, numbers_of
from ca_widgets.tables.table import Matrix, Values, Vector


class Comparison(NamedTuple):
    """Some features of one kind. Each array is groups × features, or can be broadcast to that."""

    labels: pd.Index
    #: "share" or "mean".
    kind: str
    in_group: Matrix
    in_all: Matrix
    #: The group's part of all that have the feature.
    held: Matrix
    #: If not `tested`, because there is no sample size, it serves only to rank the features.
    test_value: Matrix
    tested: bool = True


@dataclass(frozen=True, eq=False)
class Answers:
    """Variables with a value for each active point: a survey's, or the constraints of sites."""

    variables: list[Variable]
    codes: list[Codes]
    #: By name, with NaN for a missing value.
    numbers: dict[str, Vector]
    weights: Vector | None
    #: The weight of one observation.
    unit: float
    has_sampling_weights: bool = False

    def compare(self, members: Codes, count: int, skip: str | None) -> Iterator[Comparison]:
        """`skip` names the variable that made the groups, which would only describe itself."""
        points = len([*self.codes, *self.numbers.values()][0])
        shifted = members[:points].astype(np.intp) + 1

        def by_group(values: Vector | None) -> Matrix:
            return np.bincount(shifted, values, count + 1).astype(float)[:, None]

        squared = (
            self.weights**2 if self.has_sampling_weights and self.weights is not None else None
        )

        def effect_of(codes: Codes, size: int, known: Any = 1.0) -> Any:
            if squared is None:
                return np.ones(size)
            sums, squares = (np.bincount(codes, w * known, size) for w in (self.weights, squared))
            return design_effect(sums, squares, sums.sum(), squares.sum())

        sizes, units = by_group(self.weights), self.unit * effect_of(shifted, count + 1)[1:, None]
        for variable, codes in zip(self.variables, self.codes, strict=True):
            cells = shifted * variable.size + codes
            counts = np.bincount(cells, self.weights, (count + 1) * variable.size)
            table = counts.reshape(count + 1, -1).astype(float)
            one_group_a_level = np.count_nonzero(table) == variable.size
            names = label_text(variable.title), label_text(variable.name)
            if not (one_group_a_level and skip in names):
                margins = sizes[1:], table.sum(axis=0), sizes.sum()
                unit = units * effect_of(codes, variable.size)
                yield shares(pd.Index(variable.labels), table[1:], *margins, unit)
        for name, values in self.numbers.items():
            known = ~np.isnan(values)
            if name != skip and known.any() and values[known].min() < values[known].max():
                weights = known * (1.0 if self.weights is None else self.weights)
                sizes, mean = by_group(weights), np.nan_to_num(values) @ weights / weights.sum()
                centred = np.where(known, values - mean, 0)
                sums, total = by_group(weights * centred)[1:], sizes.sum()
                spread = sizes[1:] * (total - sizes[1:]) / total * (weights @ centred**2)
                unit = self.unit * effect_of(shifted, count + 1, known)[1:, None]
                test_value = _correlation(sums, spread, total / unit)
                yield _means(pd.Index([name]), sums, sizes[1:], mean, test_value)


@dataclass(frozen=True, eq=False)
class Lines:
    """A table's counts: a line for each active and passive point, over the other map set."""

    values: Values
    labels: pd.Index
    #: How many of the first columns make up the totals. The others are supplementary, and each is
    #: compared as if it alone were added to the table.
    counted: int
    #: The weight of one observation; `None` if the cells are no sample.
    unit: float | None
    #: With sampling weights, the Σw² of each line and of each feature.
    squares: tuple[Vector, Vector] | None = None

    def compare(self, members: Codes, count: int, skip: str | None) -> Iterator[Comparison]:
        points = self.values.shape[0]
        marks = _indicator(members[:points] + 1, count + 1)
        table = _dense(marks @ self.values)
        added = np.arange(table.shape[1]) >= self.counted
        sizes = table[:, : self.counted].sum(axis=1, keepdims=True) + table * added
        margins = sizes[1:], table.sum(axis=0), sizes.sum(axis=0)
        unit: Any = self.unit
        if self.squares is not None:
            (lines, features), whole = self.squares, (sizes[:, 0].sum(), self.squares[0].sum())
            groups = design_effect(sizes[1:, 0], (marks @ lines)[1:], *whole)
            unit = unit * np.outer(groups, design_effect(margins[1], features, *whole))
        yield shares(self.labels, table[1:], *margins, unit)


@dataclass(frozen=True, eq=False)
class Pairs:
    """A survey's Burt table: categories are described by the answers of those who gave them.

    A record belongs to a group of categories as many times as it gave one of them. The
    hypergeometric test does not apply to that, so the test value is a correlation's: r √(n − 1).
    """

    survey: Survey

    def compare(self, members: Codes, count: int, skip: str | None) -> Iterator[Comparison]:
        survey, by_position = self.survey, np.empty_like(members)
        by_position[survey.map_order] = members
        marks = _indicator(by_position + 1, count + 1)[1:]
        table, own = _dense(marks @ survey.counts.burt), marks.toarray()
        frequency, total = survey.frequency, survey.total
        sizes = (marks @ frequency)[:, None]
        second = np.sum(table * own, axis=1, keepdims=True)
        squares = second - sizes**2 / total
        squares[squares < 1e-12 * second] = 0
        excess, spread = table - sizes * frequency / total, frequency * (1 - frequency / total)
        size = survey.size / (marks @ category_effects(survey) / own.sum(axis=1))[:, None]
        test_value = _correlation(excess, squares * spread, size / category_effects(survey))
        test_value = np.where(own, np.inf, test_value)
        labels = labels_of(survey.variables)
        held = np.full(1, np.nan)
        yield Comparison(labels, "share", table / sizes, frequency / total, held, test_value)
        yield from _measures(survey, marks @ survey.counts.sums, sizes, squares, size)


def category_effects(survey: Survey) -> Vector:
    """The design effect of each category of a survey."""
    if survey.squared_counts is None:
        return np.ones(len(survey.frequency))
    squares = survey.squared_counts.diagonal()
    whole = squares[: survey.active[0].size].sum()
    return np.asarray(design_effect(survey.frequency, squares, survey.total, whole))


Features: TypeAlias = Answers | Lines | Pairs


def features_of(core: Core, side: Side) -> list[Features]:
    """All that describes the points of a side. A revision changes none of it."""
    survey = core.survey
    if survey is None:
        of_rows = variables_of_rows(core) if side == "rows" else None
        return [_lines(core, side), *([] if of_rows is None else [_sites(of_rows)])]
    if side == "columns":
        return [Pairs(survey)]
    if (records := survey.records) is None:
        return []
    variables = survey.variables
    values = (records.numbers[measure.name] for measure in survey.measures)
    numbers = dict(zip(measure_names(survey), values, strict=True))
    unit, is_sampled = survey.total / survey.size, bool(survey.sample and not survey.sample.exact)
    return [
        Answers(variables, records.codes_of(variables), numbers, records.weights, unit, is_sampled)
    ]


def compare_levels(survey: Survey, variable: Variable) -> Iterator[Comparison]:
    """The records of each level, from the Burt table alone, as a lazy frame needs."""
    variables = survey.variables
    start = offsets(variables)[variables.index(variable)]
    own = np.arange(start, start + variable.size)
    others = np.delete(np.arange(len(survey.frequency)), own)
    table, sizes = _dense(survey.counts.burt[own])[:, others], survey.frequency[own, None]
    margins = sizes, survey.frequency[others], survey.total
    effects = category_effects(survey)
    size = survey.size / effects[own, None]
    yield shares(
        labels_of(variables)[others], table, *margins, survey.total / size * effects[others]
    )
    squares = sizes * (1 - sizes / survey.total)
    yield from _measures(survey, survey.counts.sums[own], sizes, squares, size)


def shares(
    labels: pd.Index, both: Matrix, group: Matrix, feature: Vector, total: Any, unit: Any
) -> Comparison:
    """Compare shares, from the weights of a 2 × 2 table for each group and feature.

    `both` is the weight that is in the group and has the feature; `group` and `feature` are the
    margins. `unit` is the weight of one observation in each table; `None` if they are no sample.
    """
    from scipy.special import ndtri_exp  # Slow to import.

    excess = both - group * feature / total
    if unit is None:
        spread = group * (total - group) * feature * (total - feature) / total**2
        test_value = _correlation(excess, spread, 2)
    else:
        cells = np.array([both, group - both, feature - both, total - group - feature + both])
        # Round to whole observations. With 1e-9 added, a half goes up despite rounding error.
        whole = np.floor(cells / unit + 0.5 + 1e-9).reshape(4, -1)
        deviate = np.abs(ndtri_exp(log_mid_p(whole) - np.log(2))).reshape(both.shape)
        test_value = np.sign(excess) * (np.abs(excess) > 1e-14 * both) * deviate
    in_group, in_all = both / group, feature / total
    return Comparison(
        labels, "share", in_group, in_all, both / feature, test_value, unit is not None
    )


def _correlation(products: Matrix, squares: Matrix, size: Any) -> Matrix:
    """r √(n − 1), from a sum of centred products and the product of both sums of squares."""
    root = np.sqrt(np.maximum(squares, 0))
    ratio = np.divide(products, root, out=np.zeros(products.shape), where=root > 0)
    return np.asarray(ratio * np.sqrt(np.maximum(size - 1, 0)))


def _means(labels: pd.Index, sums: Matrix, sizes: Matrix, mean: Any, test: Matrix) -> Comparison:
    offset = np.divide(sums, sizes, out=np.full(sums.shape, np.nan), where=sizes > 0)
    return Comparison(labels, "mean", mean + offset, mean, np.full(1, np.nan), test)


def _measures(
    survey: Survey, sums: Matrix, sizes: Matrix, squares: Matrix, size: Matrix
) -> Iterator[Comparison]:
    if survey.measures:
        mean = np.array([measure.mean for measure in survey.measures])
        test_value = _correlation(sums, squares * survey.counts.squares, size)
        yield _means(pd.Index(measure_names(survey)), sums, sizes, mean, test_value)


def measure_names(survey: Survey) -> list[str]:
    return [label_text(survey.roles.names.get(each.name, each.name)) for each in survey.measures]


def _indicator(codes: Codes, count: int) -> Any:
    from scipy.sparse import csr_array

    return csr_array((np.ones(len(codes)), (codes, np.arange(len(codes)))), (count, len(codes)))


def _dense(values: Any) -> Matrix:
    return values if isinstance(values, np.ndarray) else np.asarray(values.toarray())


def _lines(core: Core, side: Side) -> Lines:
    table, other = core.table.value, OTHER[side]
    unit = table.unit if unless_counts(table, "test").value is None else None
    values: Any = lines_of(table, side).values
    counted = len(core.point_set(other).labels) + core.passive(other)
    if core.passive(side) or other in core.supplements:
        values = _with_placed(core, side, values)
    squares = None
    if table.has_unequal_units:
        # Passive and supplementary points are given the average weight.
        lines = lines_of(table, side)
        sums = values[:, :counted].sum(axis=1), values.sum(axis=0)
        down, across = (
            each * np.pad(units, (0, len(each) - len(units)), constant_values=table.unit)
            for each, units in zip(sums, (lines.row_units, lines.column_units), strict=True)
        )
        squares = down, across
    return Lines(values, core.labels(other), counted, unit, squares)


def _with_placed(core: Core, side: Side, values: Any) -> Any:
    """The counts of the passive points too, and of the other side's supplementary ones."""
    from scipy.sparse import csr_array, hstack, vstack

    total, other = core.table.value.total, OTHER[side]
    if core.passive(side) or core.passive(other):
        values = _counts(core.point_set(side), slice(None), total)
    if passive := core.passive(side):
        values = vstack([values, _counts(core.supplements[side], slice(passive), total)])
    if other in core.supplements and len(core.supplements[other].labels) > core.passive(other):
        added = _counts(core.supplements[other], slice(core.passive(other), None), total)
        values = hstack([csr_array(values), added.T])
    return csr_array(values)


def _counts(points: Any, chosen: slice, total: float) -> Any:
    from scipy.sparse import csr_array

    profiles = csr_array(points.profiles.value.values[chosen])
    return csr_array(profiles.multiply(points.mass[chosen, None] * total))


def _sites(constraints: pd.DataFrame) -> Answers:
    """A constraint is observed once at a site, however many individuals were counted there."""
    columns = [column for _, column in constraints.items()]
    coded = [encode(column) for column in columns if not is_numeric(column)]
    numbers = {label_text(c.name): numbers_of(c) for c in columns if is_numeric(c)}
    return Answers([each[0] for each in coded], [each[1] for each in coded], numbers, None, 1.0)
