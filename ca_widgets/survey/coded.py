"""A survey once it is coded: its variables by role, and their counts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ca_widgets.survey.burt import Counts, burt_of
from ca_widgets.survey.recoding import Recoding
from ca_widgets.survey.records import Records
from ca_widgets.survey.roles import Roles
from ca_widgets.survey.variables import Measure, Variable
from ca_widgets.survey.wide import WideCounts
from ca_widgets.tables.table import Positions, Sample, Vector


@dataclass(frozen=True, eq=False)
class Survey:
    """The input of a multiple correspondence analysis."""

    active: list[Variable]
    supplementary: list[Variable]
    measures: list[Measure]
    #: Over the categories of the active variables, then those of the supplementary ones.
    counts: Counts | WideCounts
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
    #: Where the map's individuals (active, then supplementary) stand among the records as given.
    #: `None` if they are all of those records, in order.
    places: Positions | None = None

    @property
    def variables(self) -> list[Variable]:
        return [*self.active, *self.supplementary]

    @cached_property
    def frequency(self) -> Vector:
        """The weight in each category, active variables first."""
        return self.counts.diagonal()

    @property
    def active_burt(self) -> Any:
        """The Burt matrix of the active variables' categories, passive ones included."""
        return self.counts.leading(len(self.shares))

    @cached_property
    def total(self) -> float:
        return float(self.frequency[: self.active[0].size].sum())

    @property
    def size(self) -> float:
        """The number of independent observations."""
        if self.sample is None or not self.sample.unit:
            return self.total
        return self.total / self.sample.unit

    @cached_property
    def squared_counts(self) -> Counts | WideCounts | None:
        """With sampling weights, the counts of their squares: each cell's variance."""
        counts, records = self.counts, self.records
        if self.sample is None or self.sample.exact:
            return None
        if isinstance(counts, WideCounts):
            return None if counts.weights is None else replace(counts, weights=counts.weights**2)
        burt = counts.squared_burt
        if records is not None and records.weights is not None:
            burt = burt_of(self.variables, records.codes_of(self.variables), records.weights**2)
        return None if burt is None else replace(counts, burt=burt)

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


def labels_of(variables: Sequence[Variable]) -> pd.Index:
    return pd.Index([label for variable in variables for label in variable.labels], name="category")
