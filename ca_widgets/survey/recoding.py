"""Cutting measurements, ordering and merging levels and splitting ticks, before any counting."""

from collections.abc import Container, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, label_text, quote, quote_all, whole_number
from ca_widgets.survey.roles import Roles
from ca_widgets.survey.ticks import MOST_OPTIONS, TickRule, options_in, settled
from ca_widgets.survey.variables import MISSING, Variable, encode, positions_among
from ca_widgets.tables.columns import is_numeric, numbers_of
from ca_widgets.tables.table import Positions, Vector

_MOST_CLASSES = 100
#: The most levels of a variable that is crossed with another.
_MOST_CROSSED = 30


@dataclass(frozen=True)
class Recoding:
    """Each rule as the fitted records settled it, so that new records are coded alike."""

    #: By column, the values at which a new class starts.
    edges: Mapping[Hashable, list[float]] = field(default_factory=dict)
    #: By column and new level, the levels that it takes in.
    merges: Mapping[Hashable, Mapping[Hashable, list[Any]]] = field(default_factory=dict)
    #: By column, its separator and its options.
    ticks: Mapping[Hashable, tuple[str, list[str]]] = field(default_factory=dict)
    #: By column, the levels that come first.
    orders: Mapping[Hashable, list[Any]] = field(default_factory=dict)
    #: Pairs of columns whose combinations of levels make a further column.
    crossed: Sequence[tuple[Hashable, Hashable]] = ()

    def __bool__(self) -> bool:
        return bool(self.edges or self.merges or self.ticks or self.orders or self.crossed)

    @property
    def crossed_names(self) -> list[Hashable]:
        return [crossed_name(*pair) for pair in self.crossed]

    def columns_from(self, name: Hashable) -> list[Hashable]:
        """The columns that this one becomes."""
        if name not in self.ticks:
            return [name]
        return [option_name(name, option) for option in self.ticks[name][1]]

    def with_short_names(
        self, variables: Sequence[Variable], names: Mapping[Hashable, str]
    ) -> list[Variable]:
        """The variables under the names given to their columns. Ticks take their question's."""
        short = dict(names)
        for question in names.keys() & self.ticks.keys():
            for option in self.ticks[question][1]:
                short[option_name(question, option)] = option_name(names[question], option)
        for pair in self.crossed:
            if any(name in names for name in pair):
                short[crossed_name(*pair)] = crossed_name(*(names.get(name, name) for name in pair))
        return [replace(v, short_name=short[v.name]) if v.name in short else v for v in variables]

    def unseen_ticks(self, column: pd.Series) -> list[str]:
        """The options in a new batch of a question's answers that the fitted records lacked."""
        separator, options = self.ticks[column.name]
        answers = encode(column)[0].levels
        ticked = {each for answer in answers for each in options_in(answer, separator, options)}
        return sorted(ticked.difference(options))

    def apply(self, frame: pd.DataFrame) -> pd.DataFrame:
        if not self:
            return frame
        columns: dict[Hashable, Any] = {}
        for name, column in frame.items():
            if name in self.ticks:
                options = _split(column, *self.ticks[name])
                columns.update(zip(self.columns_from(name), options, strict=True))
                continue
            if name in self.edges:
                column = _classes(column, self.edges[name])
            if name in self.orders:
                column = _ordered(column, self.orders[name])
            if name in self.merges:
                column = _merged(column, self.merges[name])
            columns[name] = column.array
        for pair in self.crossed:
            if all(name in columns for name in pair):  # New records need only the active columns.
                both = (pd.Series(columns[name], name=name) for name in pair)
                columns[crossed_name(*pair)] = _combinations(*both)
        recoded = pd.DataFrame(dict(enumerate(columns.values())), index=frame.index, copy=False)
        return recoded.set_axis(pd.Index(list(columns), tupleize_cols=False), axis=1)


def option_name(question: Hashable, option: str) -> str:
    return f"{label_text(question)} / {option}"


def crossed_name(first: Hashable, second: Hashable) -> str:
    return f"{label_text(first)} × {label_text(second)}"


def crossed_level(first: str, second: str) -> str:
    return f"{first}, {second}"


def recoding_of(
    frame: pd.DataFrame, roles: Roles, names: Container[Hashable], weights: Vector
) -> Recoding:
    """The rules that `roles` gives for the columns named.

    Classes of equal size hold equal `weights`, which are zero for records that are not active.
    """

    def only(rules: Mapping[Hashable, Any]) -> dict[Hashable, Any]:
        return {name: rule for name, rule in rules.items() if name in names}

    cut, merge, multiple, order = map(only, (roles.cut, roles.merge, roles.multiple, roles.order))
    if both := [name for name in multiple if name in cut or name in merge]:
        raise InputError(f"{quote_all(both)} is split into ticks, so it cannot be cut or merged.")
    if both := [name for name in order if name in cut or name in multiple]:
        raise InputError(f"{quote_all(both)} is cut or split, so its levels cannot be ordered.")
    for name, levels in order.items():
        _check_levels(encode(frame[name])[0], levels, "order", "ordered")
    edges = {name: edges_of(frame[name], classes, weights) for name, classes in cut.items()}
    for name, groups in merge.items():
        column = _classes(frame[name], edges[name]) if name in edges else frame[name]
        levels = [level for members in groups.values() for level in members]
        _check_levels(encode(column)[0], levels, "merge", "merged")
    ticks = {name: _options(frame[name], rule) for name, rule in multiple.items()}
    if split := [name for pair in roles.crossed for name in pair if name in multiple]:
        raise InputError(f"{quote_all(split)} is split into ticks, so it cannot be crossed.")
    recoding = Recoding(edges, merge, ticks, order, roles.crossed)
    if clash := [name for name in recoding.crossed_names if name in frame]:
        raise InputError(f"Crossing would make a second column {quote_all(clash)}. Rename it.")
    if clash := [new for name in ticks for new in recoding.columns_from(name) if new in frame]:
        raise InputError(f"Splitting the ticks would make {quote_all(clash)} twice. Rename it.")
    return recoding


def edges_of(column: pd.Series, classes: Any, weights: Vector) -> list[float]:
    name = quote(column.name)
    if not is_numeric(column):
        raise InputError(f"Column {name} does not hold numbers, so it cannot be cut. Use merge.")
    if not isinstance(classes, Integral):
        edges = list(classes) if np.iterable(classes) else []
        if not edges or not all(isinstance(e, Real) and np.isfinite(float(e)) for e in edges):
            raise InputError(
                f"To cut {name}, give a number of classes, or the values at which new classes "
                f"start, such as [25, 45]; got {classes!r}."
            )
        return sorted({float(edge) for edge in edges})
    count = whole_number(f"The number of classes of {name}", classes, 2, _MOST_CLASSES)
    values = numbers_of(column)
    counted = np.flatnonzero(np.isfinite(values) & (weights > 0))
    counted = counted[np.argsort(values[counted])]
    values, reached = values[counted], np.cumsum(weights[counted])
    if not len(values) or values[0] == values[-1]:
        raise InputError(f"Column {name} does not vary, so it cannot be cut. Leave it out.")
    # An edge at the least value would leave the first class empty.
    second = values[np.searchsorted(values, values[0], side="right")]
    # The margin keeps rounding error from moving a record that ends exactly on a quantile.
    quantiles = reached[-1] * np.arange(1, count) / count * (1 + 1e-12)
    starts = np.maximum(values[np.searchsorted(reached, quantiles, side="right")], second)
    return [_roundest(values[np.searchsorted(values, at) - 1], at) for at in np.unique(starts)]


def _roundest(below: float, at: float) -> float:
    """The shortest number that parts two neighbouring values."""
    rounded = (float(f"{at:.{digits}g}") for digits in range(2, 18))
    return next(edge for edge in rounded if below < edge <= at)


def _classes(column: pd.Series, edges: list[float]) -> pd.Series:
    if not is_numeric(column) and column.notna().any():
        raise InputError(f"Column {quote(column.name)} is cut into classes. Give it numbers.")
    texts = [repr(float(edge)).removesuffix(".0") for edge in edges]
    middle = [f"{low} to <{high}" for low, high in pairwise(texts)]
    labels = [f"under {texts[0]}", *middle, f"{texts[-1]} and over"]
    values = numbers_of(column)
    codes = np.where(np.isnan(values), -1, np.searchsorted(edges, values, side="right"))
    classes = pd.Categorical.from_codes(codes, pd.Index(labels), ordered=True)
    return pd.Series(classes, name=column.name)


def _positions_of(variable: Variable, levels: list[Any]) -> Positions:
    """Which of the variable's categories each of these levels is; −1 if none."""
    index = pd.Index(levels, dtype=object, tupleize_cols=False)
    wanted = Variable(variable.name, index, has_missing=False, declared=True)
    return positions_among(variable, wanted)


def _check_levels(variable: Variable, levels: list[Any], verb: str, done: str) -> None:
    found = _positions_of(variable, levels)
    if unknown := [level for level, at in zip(levels, found, strict=True) if at < 0]:
        raise InputError(
            f"Column {quote(variable.name)} has no level {quote_all(unknown)} to {verb}. Choose "
            f"from {quote_all(variable.texts, 12)}."
        )
    if len(set(found)) < len(found):
        raise InputError(f"A level of {quote(variable.name)} is {done} twice. Name each once.")


def _ordered(column: pd.Series, first: list[Any]) -> pd.Series:
    variable, codes = encode(column)
    count, found = len(variable.levels), _positions_of(variable, first)
    named = found[(found >= 0) & (found < count)]
    order = np.append(named, np.setdiff1d(np.arange(count), named))
    recode = np.append(np.argsort(order), -1)  # Missing answers have the last code.
    ordered = pd.Categorical.from_codes(recode[codes], variable.levels[order], ordered=True)
    return pd.Series(ordered, name=column.name)


def _merged(column: pd.Series, groups: Mapping[Hashable, list[Any]]) -> pd.Series:
    """A merged level stands where the first of its members stood."""
    variable, codes = encode(column)
    texts = list(variable.texts)
    for new, members in groups.items():
        for at in _positions_of(variable, members):
            if at >= 0:
                texts[at] = label_text(new)
    levels = pd.Index([text for text in dict.fromkeys(texts) if text != MISSING])
    merged = pd.Categorical.from_codes(levels.get_indexer(pd.Index(texts))[codes], levels)
    return pd.Series(merged, name=column.name)


def _combinations(first: pd.Series, second: pd.Series) -> Any:
    """The first's levels within each of the second's. Missing in either is missing."""
    (inner, inner_codes), (outer, outer_codes) = encode(first), encode(second)
    for variable in (inner, outer):
        if len(variable.levels) > _MOST_CROSSED:
            name = quote(variable.name)
            remedy = (
                f"Cut it, with cut={{{name}: 4}}"
                if variable.levels.dtype.kind in "iuf"
                else "Merge some"
            )
            raise InputError(
                f"{name} has {len(variable.levels):,} levels, too many to cross. {remedy}."
            )
    inners, outers = inner.texts[: len(inner.levels)], outer.texts[: len(outer.levels)]
    known = (inner_codes < len(inners)) & (outer_codes < len(outers))
    codes = np.where(known, outer_codes.astype(np.intp) * len(inners) + inner_codes, -1)
    levels = [crossed_level(within, each) for each in outers for within in inners]
    return pd.Categorical.from_codes(codes, pd.Index(levels))


def _options(column: pd.Series, rule: TickRule) -> tuple[str, list[str]]:
    separator, options = settled(rule, encode(column)[0].levels)
    if not 0 < len(options) <= MOST_OPTIONS:
        raise InputError(
            f"Column {quote(column.name)}, split at {separator!r}, has {len(options):,} options, "
            f"and ticks may have from 1 to {MOST_OPTIONS}. Give its separator, as in "
            f"multiple={{{quote(column.name)}: ';'}}, or leave it out."
        )
    return separator, options


def _split(column: pd.Series, separator: str, options: list[str]) -> list[Any]:
    """A yes-or-no variable for each option. An empty cell ticks none."""
    variable, codes = encode(column)
    ticked = [set(options_in(level, separator, options)) for level in variable.levels] + [set()]
    answers = (np.array([option in each for each in ticked], np.int8)[codes] for option in options)
    return [pd.Categorical.from_codes(each, pd.Index(["no", "yes"])) for each in answers]
