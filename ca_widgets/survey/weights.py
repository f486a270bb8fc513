"""The weights of records: their checks, and what sample they stand for."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, quote, warn
from ca_widgets.tables.columns import is_numeric, numbers_of, require_columns
from ca_widgets.tables.table import Matrix, Sample, Vector

WeightKind: TypeAlias = Literal["counts", "sampling"] | None

WEIGHTS_RULE = "Weights must be numbers, zero or more, with none missing."


class WeightSums(NamedTuple):
    records: float
    total: float
    squares: float
    whole: bool


def sums_of(weights: Vector) -> WeightSums:
    whole = np.array_equal(weights, np.rint(weights))
    return WeightSums(len(weights), float(weights.sum()), float(weights @ weights), whole)


def check_kind(kind: WeightKind, weights: Any) -> None:
    if kind is not None and not (isinstance(kind, str) and kind in ("counts", "sampling")):
        raise InputError(f"weight_kind must be 'counts' or 'sampling'; got {kind!r}.")
    if kind is not None and weights is None:
        raise InputError("weight_kind describes the weights, and there are none. Pass weights too.")


def sample_of(sums: WeightSums, kind: WeightKind) -> Sample:
    """Whole weights count people, unless told otherwise. Others give Kish's effective n."""
    if kind == "counts" and not sums.whole:
        raise InputError("Weights with fractions cannot be counts. Use weight_kind='sampling'.")
    if sums.whole and kind != "sampling":
        advice = "" if kind else " If they are survey weights, pass weight_kind='sampling'."
        return Sample(
            1.0,
            f"The weights are taken as counts: n = {sums.total:,.0f}, from {sums.records:,.0f} "
            f"records.{advice}",
        )
    unit = sums.squares / sums.total if sums.total else 1.0
    return Sample(
        unit,
        f"The {sums.records:,.0f} records have sampling weights, so chi-square uses Kish's "
        f"effective n = {sums.total / unit:,.0f}, which is an approximation. The verdicts go by "
        "the weights themselves.",
        exact=False,
    )


def with_cell_units(sample: Sample, cells: Matrix, squares: Matrix) -> Sample:
    """The sample of a table, from each cell's Σw and Σw²."""
    units = np.divide(squares, cells, out=np.full(cells.shape, sample.unit), where=cells > 0)
    return replace(sample, cell_units=units)


def is_column_name(weights: Any) -> bool:
    return weights is not None and isinstance(weights, Hashable)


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
    numeric = is_numeric(column) or column.dtype.kind == "b"
    coerced = column if numeric else pd.to_numeric(column.astype(object), errors="coerce")
    values = numbers_of(coerced)
    bad = np.flatnonzero(~(np.isfinite(values) & (values >= 0)))
    if len(bad):
        found = column.iloc[bad[0]]
        problem = "no weight" if pd.isna(found) is True else f"the weight {quote(found)}"
        raise InputError(f"Record {quote(frame.index[bad[0]])} has {problem}. {WEIGHTS_RULE}")
    return values


def require_weight(any_weight: bool, weightless: int) -> None:
    if not any_weight:
        raise InputError("Every record's weight is zero. Pass the counts as weights.")
    if weightless:
        records = "1 record" if weightless == 1 else f"{weightless:,} records"
        warn(f"Left out {records} of weight zero.")
