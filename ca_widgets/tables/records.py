"""Records in memory: one row for each case, one column for each variable."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, quote, quote_all, warn
from ca_widgets.tables.burt import Counts, counts_of
from ca_widgets.tables.table import Vector
from ca_widgets.tables.variables import Codes, Measure, Variable, encode, require_categorical

WEIGHTS_RULE = "Weights must be numbers, zero or more, with none missing."


def require_columns(names: Sequence[Hashable], wanted: Sequence[Any]) -> None:
    for name in wanted:
        if not isinstance(name, Hashable):
            raise InputError(
                f"Name a column of the records, not a {type(name).__name__}. "
                f"Choose from {quote_all(names, 12)}."
            )
        if name not in names:
            raise InputError(
                f"The records have no column {quote(name)}. Choose from {quote_all(names, 12)}."
            )


def is_column_name(weights: Any) -> bool:
    return weights is not None and not isinstance(weights, list) and isinstance(weights, Hashable)


def is_numeric(column: pd.Series) -> bool:
    """Whether a column holds numbers, as a database's decimals do, and not yes or no."""
    if column.dtype == object:
        kinds = ("integer", "floating", "mixed-integer-float", "decimal")
        return pd.api.types.infer_dtype(column) in kinds
    return column.dtype.kind in "iuf"


def numbers_of(column: pd.Series) -> Vector:
    """A private array of floats, with NaN for missing values."""
    return np.array(column.to_numpy(dtype=np.float64, na_value=np.nan))


def weights_of(frame: pd.DataFrame, weights: Any) -> Vector | None:
    """Checked weights, from a column's name, a Series matched by label, or one for each record."""
    if weights is None:
        return None
    if is_column_name(weights):
        require_columns(list(frame.columns), [weights])
        column = frame[weights]
    elif isinstance(weights, pd.Series) and not weights.index.equals(frame.index):
        if not weights.index.is_unique or not frame.index.isin(weights.index).all():
            raise InputError(
                "The weights' labels do not match the records'. Give them the same index, or "
                "pass weights.to_numpy() to match by position."
            )
        column = weights.reindex(frame.index)
    elif np.shape(weights) != (len(frame),):
        raise InputError(
            f"There are {len(frame):,} records, and the weights have shape {np.shape(weights)}. "
            "Give one weight for each record, or the name of a column."
        )
    else:
        column = pd.Series(weights)
    plain = is_numeric(column) or column.dtype.kind == "b"
    values = numbers_of(column if plain else pd.to_numeric(column.astype(object), errors="coerce"))
    bad = np.flatnonzero(~(np.isfinite(values) & (values >= 0)))
    if len(bad):
        found = column.iloc[bad[0]]
        problem = "no weight" if pd.isna(found) is True else f"the weight {quote(found)}"
        raise InputError(f"Record {quote(frame.index[bad[0]])} has {problem}. {WEIGHTS_RULE}")
    return values


class Records:
    """Records in memory, encoded as they are read. `LazyRecords` answers the same questions."""

    def __init__(self, frame: pd.DataFrame, weights: Any) -> None:
        self.weights = weights_of(frame, weights)
        if self.weights is not None and not self.weights.all():
            kept = self.weights > 0
            require_weight(bool(kept.any()), int((~kept).sum()))
            frame, self.weights = frame[kept], self.weights[kept]
        self._frame = frame
        self.names: list[Hashable] = list(frame.columns)
        self.index = frame.index.copy()
        self.counted = self.weights is None or np.array_equal(self.weights, np.rint(self.weights))
        self.codes: dict[Hashable, Codes] = {}
        self.numbers: dict[Hashable, Vector] = {}

    def is_numeric(self, name: Hashable) -> bool:
        return is_numeric(self._frame[name])

    def variables(self, active: Sequence[Hashable], passive: Sequence[Hashable]) -> list[Variable]:
        if self.weights is None:
            _refuse_counts(self._frame, active)
        variables: list[Variable] = []
        for name in [*active, *passive]:
            variable, self.codes[name] = encode(self._frame[name])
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
        del self._frame  # Everything needed is encoded by now, and the caller's frame can be freed.
        centred = [self.numbers[measure.name] - measure.mean for measure in measures]
        return counts_of(variables, self.codes_of(variables), centred, self.weights)

    def codes_of(self, variables: Sequence[Variable]) -> list[Codes]:
        return [self.codes[variable.name] for variable in variables]


def _refuse_counts(frame: pd.DataFrame, names: Sequence[Hashable]) -> None:
    """Answers repeat from record to record; a table's counts, and its labels, seldom do."""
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


def require_weight(any_weight: bool, weightless: int) -> None:
    if not any_weight:
        raise InputError("Every record's weight is zero. Pass the counts as weights.")
    if weightless:
        warn(f"Left out {weightless:,} record{'s' * (weightless > 1)} of weight zero.")
