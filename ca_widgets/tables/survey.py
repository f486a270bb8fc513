"""Records sorted into active, supplementary and numeric variables, checked and counted."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, label_text, quote, quote_all, warn
from ca_widgets.tables.burt import Counts
from ca_widgets.tables.convert import one_or_many
from ca_widgets.tables.opening import open_records
from ca_widgets.tables.records import Records, is_column_name, require_columns
from ca_widgets.tables.table import Vector
from ca_widgets.tables.variables import Measure, Variable


@dataclass(frozen=True, eq=False)
class Survey:
    """The input of a multiple correspondence analysis."""

    active: list[Variable]
    passive: list[Variable]
    measures: list[Measure]
    #: Over the active categories, then the supplementary ones.
    counts: Counts
    #: Whether the weights are whole numbers, so that their sum is a sample size.
    counted: bool
    #: `None` if the records stayed in a lazy frame.
    records: Records | None

    @cached_property
    def frequency(self) -> Vector:
        """The weight in each category, active ones first."""
        return np.array(self.counts.burt.diagonal())

    @cached_property
    def total(self) -> float:
        return float(self.frequency[: self.active[0].size].sum())


def survey_of(data: Any, supplementary: Any, weights: Any) -> Survey:
    opened = open_records(data)
    source = (
        Records(opened, weights) if isinstance(opened, pd.DataFrame) else opened.weighted(weights)
    )
    aside = one_or_many(supplementary, source.names)
    require_columns(source.names, aside)
    aside = list(dict.fromkeys(aside))
    unused = [*aside, weights] if is_column_name(weights) else aside
    active_names = [name for name in source.names if name not in unused]
    _require_two(active_names, "")
    numeric = [name for name in aside if source.is_numeric(name)]
    variables = source.variables(active_names, [name for name in aside if name not in numeric])
    if variables[0].size == 0:
        raise InputError("There are no records. Pass a frame with one row for each record.")
    measures = source.measures(numeric)

    constant = [v.name for v in variables if v.size < 2] + [
        m.name for m in measures if not m.varies
    ]
    active = [v for v in variables[: len(active_names)] if v.size > 1]
    passive = [v for v in variables[len(active_names) :] if v.size > 1]
    measures = [measure for measure in measures if measure.varies]
    _require_two([variable.name for variable in active], " with more than one level")
    if constant:
        warn(f"Left out {quote_all(constant)}: every record has the same value there.")
    _check_labels([*active, *passive])
    _check_measures(measures)
    counts = source.count([*active, *passive], measures)
    records = source if isinstance(source, Records) else None
    return Survey(active, passive, measures, counts, source.counted, records)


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
    for labels in (pd.Index([label_text(v.name) for v in variables]), labels_of(variables)):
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
