"""Records that stay in a lazy frame, checked as those in memory are."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, quote
from ca_widgets.survey.burt import Counts
from ca_widgets.survey.engines.engine import Engine
from ca_widgets.survey.variables import Measure, Variable, declared_if, encode, require_categorical
from ca_widgets.survey.weights import (
    WEIGHTS_RULE,
    WeightKind,
    WeightSums,
    is_column_name,
    require_weight,
)
from ca_widgets.tables.columns import require_columns
from ca_widgets.tables.table import Matrix

#: Enough records to tell an identifier, whose values would otherwise all be fetched.
_SAMPLE = 50_000


class LazyRecords:
    """Answers the questions that `Records` answers, by asking an engine."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._weight: Hashable | None = None
        self._records = 0
        self.names = engine.names
        self._sums: WeightSums | None = None

    def is_numeric(self, name: Hashable) -> bool:
        return self._engine.is_numeric(name)

    def weighted(self, weights: Any) -> "LazyRecords":
        """Take these weights, having checked them."""
        if weights is None:
            self._records = self._engine.records()
            return self
        self._require_weights(weights)
        (found,) = self._engine.summaries([weights], None)
        if found.records:
            _check_weights(weights, found.records - found.known, found.least, found.most)
            require_weight(found.most > 0, int(found.zeros))
        self._weight, self._records = weights, int(found.records - found.zeros)
        self._sums = WeightSums(self._records, found.total, np.nan, found.fraction == 0)
        return self

    def weight_sums(self, kind: WeightKind) -> WeightSums | None:
        """The squares take another scan, which counts have no need of."""
        if self._sums is None or (self._sums.whole and kind != "sampling"):
            return self._sums
        (found,) = self._engine.summaries([self._weight], self._weight)
        self._sums = self._sums._replace(squares=found.total)
        return self._sums

    def head(self, names: Sequence[Hashable], count: int) -> list[pd.Series]:
        return self._engine.head(names, count) if names else []

    def variables(
        self,
        active: Sequence[Hashable],
        supplementary: Sequence[Hashable],
        categorical: Sequence[Hashable],
    ) -> list[Variable]:
        if self._records > _SAMPLE:
            for column in self.head([name for name in active if name not in categorical], _SAMPLE):
                require_categorical(encode(column)[0], len(column), sample=True)
        variables = [declared_if(v, categorical) for v in self.levels([*active, *supplementary])]
        for variable in variables[: len(active)]:
            require_categorical(variable, self._records)
        return variables

    def levels(self, names: Sequence[Hashable]) -> list[Variable]:
        return [encode(column)[0] for column in self._engine.distinct(names, self._weight)]

    def measures(self, names: Sequence[Hashable]) -> list[Measure]:
        measures = []
        summaries = self._engine.summaries(names, self._weight) if names else []
        for name, found in zip(names, summaries, strict=True):
            varies = found.least < found.most
            mean = found.total / found.weight if varies else 0.0
            measures.append(Measure(name, mean, varies, int(found.records - found.known)))
        return measures

    def count(self, variables: Sequence[Variable], measures: Sequence[Measure]) -> Counts:
        counts = self._engine.count(variables, measures, self._weight)
        if self._sums is None or np.isnan(self._sums.squares):
            return counts
        # Sampling weights take a second scan now, since the analysis does not keep the frame.
        squared = self._engine.count(variables, [], self._weight, power=2)
        return replace(counts, squared_burt=squared.burt)

    def with_means(self, variables: Sequence[Variable], values: Matrix) -> Any:
        return self._engine.with_means(variables, values)

    def pairs(self, row: Hashable, column: Hashable, weights: Any) -> pd.DataFrame:
        """The pairs of values that occur, as `Engine.pairs` gives them."""
        if weights is not None:
            self._require_weights(weights)
        found = self._engine.pairs(row, column, weights)
        if weights is not None and len(found):
            lacking = found["records"].sum() - found["known"].sum()
            most = found["total"].to_numpy(dtype=np.float64, na_value=np.nan).max()
            _check_weights(weights, lacking, found["least"].min(), most)
        return found

    def _require_weights(self, weights: Any) -> None:
        if not is_column_name(weights):
            raise InputError(
                "The records of a lazy frame have no order, so its weights must be one of its "
                "columns. Pass that column's name."
            )
        require_columns(self.names, [weights])
        if not (self.is_numeric(weights) or self._engine.is_boolean(weights)):
            raise InputError(f"Column {quote(weights)} does not hold numbers. {WEIGHTS_RULE}")


def _check_weights(name: Hashable, lacking: float, least: float, most: float) -> None:
    if lacking:
        problem = f"lacks {lacking:,.0f} of its values"
    elif least < 0 or not np.isfinite(most):
        problem = f"holds the weight {least if least < 0 else most:g}"
    else:
        return
    raise InputError(f"Column {quote(name)} {problem}. {WEIGHTS_RULE}")
