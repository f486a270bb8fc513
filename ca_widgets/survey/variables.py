"""Categorical variables: their levels, their labels and each record's code."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ca_widgets.errors import InputError, label_text, quote
from ca_widgets.survey.ticks import looks_ticked, ticks_advice
from ca_widgets.tables.columns import plain, whole_if_possible
from ca_widgets.tables.matching import match_as_read
from ca_widgets.tables.table import Positions

MISSING = "(missing)"

Codes: TypeAlias = NDArray[np.integer[Any]]


@dataclass(frozen=True, eq=False)
class Variable:
    """The levels that occur in one column. Missing answers take the code after the last level."""

    name: Hashable
    levels: pd.Index
    has_missing: bool
    #: Whether the column's type says that it is categorical.
    declared: bool
    short_name: str | None = None

    @property
    def title(self) -> Hashable:
        """The name under which results show it."""
        return self.short_name or self.name

    @property
    def size(self) -> int:
        return len(self.levels) + self.has_missing

    @cached_property
    def texts(self) -> list[str]:
        # Text in Arrow's format is slow to read item by item.
        levels = self.levels.tolist() if self.levels.dtype.kind == "O" else self.levels
        texts = [label_text(level) for level in levels]
        return [*texts, MISSING] if self.has_missing else texts

    @cached_property
    def labels(self) -> list[str]:
        title = label_text(self.title)
        return [f"{title}:{text}" for text in self.texts]


@dataclass(frozen=True)
class Measure:
    """A numeric variable."""

    name: Hashable
    mean: float
    varies: bool
    missing: int


def offsets(variables: Sequence[Variable]) -> Positions:
    """Where each variable's categories start among all of them, and where the last ones end."""
    return np.cumsum([0, *(variable.size for variable in variables)])


def positions_among(known: Variable, new: Variable) -> Positions:
    """Which of a variable's categories each of another batch's is, by value; −1 if none."""
    found = match_as_read(known.levels, new.levels)
    missing = known.texts.index(MISSING) if MISSING in known.texts else -1
    if new.has_missing:
        found = np.append(found, -1)
    return np.where([text == MISSING for text in new.texts], missing, found).astype(np.intp)


def encode(column: pd.Series, sort_text: bool = True) -> tuple[Variable, Codes]:
    """A column's variable, and a private array of codes."""
    column = plain(column)
    declared = isinstance(column.dtype, pd.CategoricalDtype)
    if declared:
        values: Any = column.array  # The `cat` accessor makes a Series, which takes far longer.
        codes, levels = values.codes, values.categories
        order = np.flatnonzero(_occurring(codes, len(levels)))
    else:
        try:
            codes, levels = pd.factorize(column)
        except (TypeError, NotImplementedError) as error:
            raise not_levels(column.name) from error
        levels = levels.infer_objects()
        keep_order = not sort_text and pd.api.types.is_string_dtype(levels)
        order = np.arange(len(levels)) if keep_order else _sorted(levels)
    has_missing = bool(len(codes) and codes.min() < 0)
    if has_missing and levels.dtype.kind == "O":
        is_level = [not isinstance(level, str) or level != MISSING for level in levels.tolist()]
        order = order[np.array(is_level, dtype=bool)[order]]
    unchanged = np.array_equal(order, np.arange(len(levels)))
    occurring = _whole_levels(levels if unchanged else levels[order])
    variable = Variable(column.name, occurring, has_missing, declared)
    small = np.min_scalar_type(-len(order) - 1)
    if unchanged and not has_missing:
        return variable, codes.astype(small)
    # The extra last entry is where pandas' code for a missing value, −1, lands.
    recode = np.full(len(levels) + 1, len(order), dtype=small)
    recode[order] = np.arange(len(order))
    return variable, recode.take(codes)


def declared_if(variable: Variable, categorical: Sequence[Hashable]) -> Variable:
    """The variable, marked as categorical if the user has named it so."""
    return replace(variable, declared=True) if variable.name in categorical else variable


def not_levels(name: Hashable) -> InputError:
    return InputError(
        f"Column {quote(name)} holds lists or other values that cannot be levels. "
        "Give each record one value, or leave the column out."
    )


def _occurring(codes: Codes, count: int) -> NDArray[np.bool_]:
    seen = np.zeros(count + 1, dtype=bool)
    # Most columns show every level in their first records, which saves reading the rest.
    seen[codes[:4096].astype(np.intp)] = True
    if len(codes) > 4096 and not seen[:count].all():
        seen[codes] = True
    return seen[:count]


def _sorted(levels: pd.Index) -> Positions:
    try:
        return np.asarray(levels.argsort())
    except TypeError:
        return np.argsort([label_text(level) for level in levels], kind="stable")


def _whole_levels(levels: pd.Index) -> pd.Index:
    """A missing answer turns a column of integers into floats; its levels are still 1, 2, 3."""
    if levels.dtype.kind != "f":
        return levels
    values = whole_if_possible(levels.to_numpy(dtype=np.float64))
    return pd.Index(values) if values.dtype.kind == "i" else levels


def require_categorical(variable: Variable, records: int, sample: bool = False) -> None:
    """Refuse an identifier or a measurement.

    In a `sample` of the records, values repeat less than in all, so fewer columns are refused.
    """
    count, kind = len(variable.levels), variable.levels.dtype.kind
    name = quote(variable.name)
    other_remedy = "If its values really are categories, give it a categorical type."
    if kind in "iu" and variable.levels.min() >= 0:
        other_remedy = f"If it counts records, pass weights={name}. {other_remedy}"
    measured = kind in "fiumM" and count > (10 if kind == "f" else 30) and not variable.declared
    mostly_distinct = count > max(10, records / 2) and not (variable.declared or sample)
    if mostly_distinct and looks_ticked(variable.levels):
        raise InputError(ticks_advice(variable.name))
    if not (measured and kind == "f") and (count == records > 5 or mostly_distinct):
        message = (
            f"Column {name} has {count:,} different values in {records:,} records, so it looks "
            f"like an identifier. Leave it out, or use records.set_index({name})."
        )
        raise InputError(message if count == records else f"{message} {other_remedy}")
    if measured:
        raise InputError(
            f"Column {name} has {count:,} different values, so it looks continuous. Cut it into "
            f"classes with cut={{{name}: 4}}, or pass it in supplementary=[{name}]. {other_remedy}"
        )
