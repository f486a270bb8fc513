"""Records in memory: one row for each case, one column for each variable."""

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError
from ca_widgets.survey.burt import MOST_DENSE, Counts, centred_sums, counts_of
from ca_widgets.survey.variables import (
    Codes,
    Measure,
    Variable,
    declared_if,
    encode,
    offsets,
    require_categorical,
)
from ca_widgets.survey.weights import WeightSums, require_weight, sums_of
from ca_widgets.survey.wide import WideCounts
from ca_widgets.tables.columns import is_numeric, numbers_of
from ca_widgets.tables.table import Vector

_MANY_SUPPLEMENTARY = 20
#: `WideCounts` keeps twelve bytes for each answer.
_MOST_ANSWERS_KEPT = 2**24


class Records:
    """Records in memory, encoded as they are read. `LazyRecords` answers the same questions."""

    def __init__(self, frame: pd.DataFrame, weights: Vector | None) -> None:
        self.weights = weights
        if self.weights is not None and not self.weights.all():
            kept = self.weights > 0
            require_weight(bool(kept.any()), int((~kept).sum()))
            frame, self.weights = frame[kept], self.weights[kept]
        self._frame = frame
        self.names: list[Hashable] = list(frame.columns)
        self.index = frame.index.copy()
        self.codes: dict[Hashable, Codes] = {}
        self.numbers: dict[Hashable, Vector] = {}

    def is_numeric(self, name: Hashable) -> bool:
        return is_numeric(self._frame[name])

    def weight_sums(self, _kind: object) -> WeightSums | None:
        return None if self.weights is None else sums_of(self.weights)

    def head(self, names: Sequence[Hashable], count: int) -> list[pd.Series]:
        return [self._frame[name].iloc[:count] for name in names]

    def variables(
        self,
        active: Sequence[Hashable],
        supplementary: Sequence[Hashable],
        categorical: Sequence[Hashable],
    ) -> list[Variable]:
        if self.weights is None and not any(name in categorical for name in active):
            _refuse_counts(self._frame, active)
        variables: list[Variable] = []
        for name in [*active, *supplementary]:
            variable, self.codes[name] = encode(self._frame[name])
            variable = declared_if(variable, categorical)
            if len(variables) < len(active):
                require_categorical(variable, len(self.index))
            variables.append(variable)
        return variables

    def measures(self, names: Sequence[Hashable]) -> list[Measure]:
        measures = []
        for name in names:
            values = self.numbers[name] = numbers_of(self._frame[name])
            known = ~np.isnan(values)
            weights = None if self.weights is None else self.weights[known]
            varies = known.any() and values[known].min() < values[known].max()
            with np.errstate(invalid="ignore"):
                mean = float(np.average(values[known], weights=weights)) if varies else 0.0
            measures.append(Measure(name, mean, bool(varies), int((~known).sum())))
        return measures

    def count(self, variables: Sequence[Variable], measures: Sequence[Measure]) -> Counts:
        del self._frame  # Everything needed is encoded by now.
        return counts_of(variables, self.codes_of(variables), self._centred(measures), self.weights)

    def count_as_needed(
        self, active: list[Variable], supplementary: list[Variable], measures: Sequence[Measure]
    ) -> Counts | WideCounts:
        """Like `count`, but in a wide survey only the active variables are counted at first."""
        variables = [*active, *supplementary]
        is_wide = offsets(variables)[-1] > MOST_DENSE and len(supplementary) > _MANY_SUPPLEMENTARY
        if not is_wide or len(self.index) * len(variables) > _MOST_ANSWERS_KEPT:
            return self.count(variables, measures)
        del self._frame
        codes = self.codes_of(variables)
        sums = centred_sums(variables, codes, self._centred(measures), self.weights)
        return WideCounts(variables, len(active), codes, self.weights, *sums)

    def _centred(self, measures: Sequence[Measure]) -> list[Vector]:
        return [self.numbers[measure.name] - measure.mean for measure in measures]

    def codes_of(self, variables: Sequence[Variable]) -> list[Codes]:
        return [self.codes[variable.name] for variable in variables]


def _refuse_counts(frame: pd.DataFrame, names: Sequence[Hashable]) -> None:
    """Refuse a table of counts, which is known by values that seldom repeat down a column."""
    columns = []
    for name in names:
        column = frame[name].iloc[:100]
        variable = encode(column)[0]
        if variable.declared or 2 * variable.size <= len(column):
            return
        if is_numeric(column):
            columns.append(numbers_of(column))
    if len(columns) < max(2, len(names) - 1):
        return
    cells = np.concatenate(columns)
    # Up to 10, they may as well be the ratings that a handful of people gave.
    if np.array_equal(cells, np.rint(np.abs(cells))) and cells.max() > 10:
        raise InputError(
            "These records look like a table of counts: their columns hold whole numbers that "
            "seldom repeat. For a table, use ca(table). If the numbers really are categories, "
            "give the columns a categorical type."
        )
