"""Records sorted into active, supplementary and numeric variables, checked and counted."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ca_widgets.errors import InputError, label_text, quote, quote_all, warn
from ca_widgets.survey.burt import Counts
from ca_widgets.survey.crosstab import crosstab
from ca_widgets.survey.doubts import (
    HEAD,
    warn_if_coded,
    warn_of_abundances,
    warn_of_dummies,
    warn_of_levels,
)
from ca_widgets.survey.opening import open_records
from ca_widgets.survey.recoding import Recoding, option_name, recoding_of
from ca_widgets.survey.records import Records
from ca_widgets.survey.roles import Roles, roles_of
from ca_widgets.survey.variables import MISSING, Measure, Variable, encode
from ca_widgets.survey.weights import check_kind, is_column_name, sample_of, weights_of
from ca_widgets.tables.columns import require_columns
from ca_widgets.tables.table import Positions, Sample, Vector

if TYPE_CHECKING:
    from ca_widgets.survey.engines import LazyRecords

_NEED_MEMORY = ("cut", "merge", "multiple", "order", "supplementary_rows", "drop_unanswered")


@dataclass(frozen=True, eq=False)
class Survey:
    """The input of a multiple correspondence analysis."""

    active: list[Variable]
    supplementary: list[Variable]
    measures: list[Measure]
    #: Over the categories of the active variables, then those of the supplementary ones.
    counts: Counts
    #: What the weights stand for; `None` if there are none.
    sample: Sample | None
    roles: Roles
    recoding: Recoding
    #: `None` if the records stayed in a lazy frame.
    records: Records | None
    #: The records and the weights as they were given, if in memory.
    given: tuple[pd.DataFrame, Any] | None = None
    #: The recoded answers of the supplementary individuals, and their weights.
    extra: tuple[pd.DataFrame, Vector] | None = None

    @property
    def variables(self) -> list[Variable]:
        return [*self.active, *self.supplementary]

    @cached_property
    def frequency(self) -> Vector:
        """The weight in each category, active variables first."""
        return np.array(self.counts.burt.diagonal())

    @cached_property
    def total(self) -> float:
        return float(self.frequency[: self.active[0].size].sum())

    @property
    def size(self) -> float:
        """The number of independent observations."""
        return self.total / ((self.sample and self.sample.unit) or 1)

    @cached_property
    def shares(self) -> Vector:
        """Of the records, for each category of the active variables."""
        return self.frequency[: sum(variable.size for variable in self.active)] / self.total

    @cached_property
    def passive(self) -> NDArray[np.bool_]:
        """Which categories of the active variables are passive."""
        return self.roles.passive_among(self.active, self.shares)

    @property
    def map_order(self) -> Positions:
        """The categories of all variables as a map numbers them: active, passive, supplementary."""
        supplementary = np.arange(len(self.passive), len(self.frequency))
        return np.append(np.argsort(self.passive, kind="stable"), supplementary)


def survey_of(data: Any, weights: Any, arguments: Mapping[str, Any]) -> Survey:
    """`arguments` are those of `mca` that `Roles` holds."""
    opened = open_records(data)
    check_kind(arguments["weight_kind"], weights)
    if not isinstance(opened, pd.DataFrame):
        roles = roles_of(opened.names, (), arguments)
        for name in _NEED_MEMORY:
            if getattr(roles, name):
                raise InputError(
                    f"{name} needs the records in memory, and these are in a lazy frame. Collect "
                    "them, or filter and recode them with their own engine."
                )
        return _counted(opened.weighted(weights), weights, roles, Recoding())

    # From pandas 3, a shallow copy is private too.
    given = opened.copy(deep=int(pd.__version__.partition(".")[0]) < 3)
    roles = roles_of(list(given.columns), given.index, arguments)
    amounts = weights_of(given, weights)
    if amounts is not None and not is_column_name(weights):
        weights = pd.Series(amounts, given.index)
    recoding = recoding_of(given, roles, set(given.columns).difference(roles.unused))
    frame, extra = recoding.apply(given), None
    kept = np.ones(len(frame), dtype=bool)
    if roles.supplementary_rows:
        kept = ~_chosen(frame.index, roles.supplementary_rows)
        extra = frame[~kept], np.ones((~kept).sum()) if amounts is None else amounts[~kept]
    if roles.drop_unanswered:
        names = _active_names(list(frame.columns), weights, roles, recoding)
        kept[kept] = _answered(
            frame[kept], names, None if amounts is None else amounts[kept], roles, recoding
        )
    if not kept.all():
        frame, amounts = frame[kept], None if amounts is None else amounts[kept]
    survey = _counted(Records(frame, amounts), weights, roles, recoding)
    return replace(survey, given=(given, weights), extra=extra)


def _chosen(index: pd.Index, labels: list[Hashable]) -> NDArray[np.bool_]:
    wanted, present = set(labels), index.tolist()
    if unknown := wanted.difference(present):
        raise InputError(
            f"There is no record {quote_all(unknown)} to make supplementary. Choose from "
            f"{quote_all(index, 12)}."
        )
    return np.array([label in wanted for label in present])


def _answered(
    frame: pd.DataFrame,
    names: list[Hashable],
    weights: Vector | None,
    roles: Roles,
    recoding: Recoding,
) -> NDArray[np.bool_]:
    """Which records have an answer that is neither missing nor passive."""
    answered = np.zeros(len(frame), dtype=bool)
    for name in names if len(frame) else ():
        variable, codes = encode(frame[name])
        frequency = np.bincount(codes, weights, variable.size)
        shares = frequency / (frequency.sum() or 1)
        idle = roles.passive_among([_titled(variable, roles, recoding)], shares)
        if variable.size > 1:
            answered |= ~(idle | (np.array(variable.texts) == MISSING))[codes]
        if answered.all():
            break
    # If nobody has answered, a later check gives the better reason.
    return answered if answered.any() else ~answered


def _active_names(
    names: list[Hashable], weights: Any, roles: Roles, recoding: Recoding
) -> list[Hashable]:
    idle = [*roles.supplementary, *roles.unused, *[weights] * is_column_name(weights)]
    aside = {column for name in idle for column in recoding.columns_from(name)}
    return [name for name in names if name not in aside]


def _titled(variable: Variable, roles: Roles, recoding: Recoding) -> Variable:
    for question, (_, options) in recoding.ticks.items():
        for option in options if question in roles.names else ():
            if variable.name == option_name(question, option):
                return replace(variable, short_name=option_name(roles.names[question], option))
    return replace(variable, short_name=roles.names.get(variable.name))


def _counted(
    source: "Records | LazyRecords", weights: Any, roles: Roles, recoding: Recoding
) -> Survey:
    active_names = _active_names(source.names, weights, roles, recoding)
    _require_two(active_names, "")
    aside = [column for name in roles.supplementary for column in recoding.columns_from(name)]
    categorical = roles.categorical or []
    numeric = [name for name in aside if name not in categorical and source.is_numeric(name)]
    found = source.variables(active_names, [n for n in aside if n not in numeric], categorical)
    variables = [_titled(variable, roles, recoding) for variable in found]
    if variables[0].size == 0:
        raise InputError("There are no records. Pass a frame with one row for each record.")
    measures = source.measures(numeric)

    constant = [v.name for v in variables if v.size < 2]
    constant += [measure.name for measure in measures if not measure.varies]
    active = [v for v in variables[: len(active_names)] if v.size > 1]
    supplementary = [v for v in variables[len(active_names) :] if v.size > 1]
    measures = [measure for measure in measures if measure.varies]
    _require_two([variable.name for variable in active], " with more than one level")
    if constant:
        warn(f"Left out {quote_all(constant)}: every record has the same value there.")
    _check_labels([*active, *supplementary])
    _check_measures(measures)
    if roles.passive:
        # A level may have gone with the records that answered nothing else.
        gone = active_names if roles.drop_unanswered or roles.supplementary_rows else []
        roles.check_passive(variables, [*roles.supplementary, *roles.unused, *gone])
    for variable in [*active, *supplementary]:
        warn_of_levels(variable)
    for head in source.head(numeric if roles.categorical is None else [], HEAD):
        warn_if_coded(head)

    sums = source.weight_sums(roles.weight_kind)
    sample = sums and sample_of(sums, roles.weight_kind)
    counts = source.count([*active, *supplementary], measures)
    records = source if isinstance(source, Records) else None
    survey = Survey(active, supplementary, measures, counts, sample, roles, recoding, records)
    warn_of_dummies(active, counts.burt, survey.total)
    warn_of_abundances(active, survey.frequency)
    return survey


def pair_of(survey: Survey, row: Hashable, column: Hashable) -> pd.DataFrame:
    """The crosstab of two of a survey's columns, whatever their roles."""
    if survey.given is None:
        raise InputError("The records are in a lazy frame. Use crosstab(records, row, column).")
    (given, weights), roles, pair = survey.given, survey.roles, (row, column)
    require_columns(list(given.columns), pair)
    # crosstab splits ticks itself, into the lines of one side.
    multiple = {name: mark for name, mark in roles.multiple.items() if name in pair}
    frame = given[list(dict.fromkeys(pair))]
    frame = recoding_of(frame, replace(roles, multiple={}), pair).apply(frame)
    amounts = weights_of(given, weights)
    if roles.supplementary_rows:
        kept = ~_chosen(frame.index, roles.supplementary_rows)
        frame, amounts = frame[kept], None if amounts is None else amounts[kept]
    table = crosstab(frame, row, column, amounts, weight_kind=roles.weight_kind, multiple=multiple)
    table.index.name, table.columns.name = (roles.names.get(name, name) for name in pair)
    return table


def labels_of(variables: Sequence[Variable]) -> pd.Index:
    return pd.Index([label for variable in variables for label in variable.labels], name="category")


def _require_two(names: Sequence[Hashable], which: str) -> None:
    if len(names) < 2:
        found = f"only {quote(names[0])}" if names else "none"
        raise InputError(
            f"The analysis needs at least two active variables{which}; these records have "
            f"{found}. Add a column, or make fewer of them supplementary."
        )


def _check_labels(variables: Sequence[Variable]) -> None:
    for labels in (pd.Index([label_text(v.title) for v in variables]), labels_of(variables)):
        if not labels.is_unique:
            raise InputError(
                f"More than one variable or category would be labelled "
                f"{quote_all(labels[labels.duplicated()].unique())}. Give each column's values "
                "one type, or rename the column."
            )


def _check_measures(measures: Sequence[Measure]) -> None:
    for measure in measures:
        if not np.isfinite(measure.mean):
            raise InputError(
                f"Column {quote(measure.name)} holds an infinite value. Replace it with a number, "
                "or with a missing value."
            )
        if measure.missing:
            warn(
                f"Column {quote(measure.name)} lacks {measure.missing:,} of its values; its "
                "correlations take them to be the mean."
            )
