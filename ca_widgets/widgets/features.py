"""What describes a selection. The browser does the arithmetic, unless the counts are too many."""

from typing import Any, Literal, NotRequired, TypedDict

import numpy as np

from ca_widgets.analysis.core import Side
from ca_widgets.analysis.groups.features import Answers, Lines, Pairs, features_of, measure_names
from ca_widgets.present.words import printable
from ca_widgets.tables.table import Vector
from ca_widgets.widgets.messages import FilledCells, Packed, filled_cells, pack
from ca_widgets.widgets.shown import ShownAnalysis

#: Of a table, or of a survey's Burt table.
MOST_FILLED = 100_000
#: The browser lists no more.
_MOST_LISTED = 60


class NumberMessage(TypedDict):
    label: str
    values: Packed
    moments: tuple[float, float] | None


class CountsMessage(FilledCells):
    totals: Packed
    sums: Packed
    total: float
    counted: int
    unit: float | None
    #: With sampling weights, the Σw² that go with `totals` and with `sums`.
    squares: NotRequired[tuple[Packed, Packed]]


class FeaturesMessage(TypedDict):
    counts: CountsMessage | None
    numbers: list[NumberMessage]
    weights: Packed | None
    unit: float
    has_sampling_weights: NotRequired[bool]


class FeatureMessage(TypedDict):
    label: str
    kind: Literal["share", "mean"]
    in_group: float
    in_all: float
    test_value: float
    tested: bool


class DescriptionMessage(TypedDict):
    #: The selection that it is of.
    points: Packed
    features: list[FeatureMessage]


def described_here(shown: ShownAnalysis, side: Side) -> bool:
    """Whether a side's counts are too many to send."""
    core = shown.core
    if core.survey:
        return side == "columns" and core.survey.counts.fills_over(MOST_FILLED)
    return int(np.count_nonzero((shown.table or core.table.value).stored)) > MOST_FILLED


def features_message(shown: ShownAnalysis, side: Side) -> FeaturesMessage | None:
    """The answers to a survey's questions are not here: they are the set's groupings."""
    if not (len(shown.labels[side]) and shown.individuals) or described_here(shown, side):
        return None
    message = FeaturesMessage(counts=None, numbers=[], weights=None, unit=1)
    for part in features_of(shown.core, side):
        if isinstance(part, Answers):
            message["numbers"] = [
                {"label": printable(name), "values": pack(values), "moments": None}
                for name, values in part.numbers.items()
                if np.nanmin(values) < np.nanmax(values)
            ]
            message["weights"] = None if part.weights is None else pack(part.weights)
            message["unit"] = part.unit
            message["has_sampling_weights"] = part.has_sampling_weights
        elif isinstance(part, Lines):
            values: Any = part.values
            totals = values[:, : part.counted].sum(axis=1)
            figures = totals, values.sum(axis=0), totals.sum(), part.counted
            message["counts"] = _counts(values, *figures, part.unit, part.squares)
        else:
            message["counts"], message["numbers"] = _of_pairs(part)
    return message


def _of_pairs(pairs: Pairs) -> tuple[CountsMessage, list[NumberMessage]]:
    survey, order = pairs.survey, pairs.survey.map_order
    whole: Any = survey.counts.burt
    burt, frequency = whole[order][:, order], survey.frequency[order]
    numbers: list[NumberMessage] = [
        {
            "label": printable(name),
            "values": pack(survey.counts.sums[order, k]),
            "moments": (float(survey.measures[k].mean), float(survey.counts.squares[k])),
        }
        for k, name in enumerate(measure_names(survey))
    ]
    unit = survey.total / survey.size
    own = None if survey.squared_counts is None else survey.squared_counts.diagonal()[order]
    squares = None if own is None else (own, own)
    return _counts(burt, frequency, frequency, survey.total, len(order), unit, squares), numbers


def _counts(
    values: Any,
    totals: Any,
    sums: Any,
    total: float,
    counted: int,
    unit: float | None,
    squares: tuple[Vector, Vector] | None,
) -> CountsMessage:
    filled = filled_cells(values)
    message: CountsMessage = {
        "starts": filled["starts"],
        "cells": filled["cells"],
        "counts": filled["counts"],
        "totals": pack(totals),
        "sums": pack(sums),
        "total": float(total),
        "counted": counted,
        "unit": unit,
    }
    if squares is not None:
        message["squares"] = pack(squares[0]), pack(squares[1])
    return message


def description_message(shown: ShownAnalysis, side: Side, points: list[int]) -> DescriptionMessage:
    """The most telling features of some points."""
    members = np.full(len(shown.labels[side]), -1)
    members[points] = 0
    found: list[FeatureMessage] = []
    for part in features_of(shown.core, side):
        # The browser says so itself, if the points are all supplementary.
        with np.errstate(invalid="ignore", divide="ignore"):
            comparisons = list(part.compare(members, 1, None))
        for each in comparisons:
            own, whole, test = np.broadcast_arrays(each.in_group, each.in_all, each.test_value)
            known = np.flatnonzero(np.isfinite(own + test))
            found += [
                FeatureMessage(
                    label=printable(each.labels[j]),
                    kind="share" if each.kind == "share" else "mean",
                    in_group=float(own[0, j]),
                    in_all=float(whole[0, j]),
                    test_value=float(test[0, j]),
                    tested=each.tested,
                )
                for j in known[np.argsort(-np.abs(test[0, known]), kind="stable")[:_MOST_LISTED]]
            ]
    found.sort(key=lambda each: (not each["tested"], -abs(each["test_value"])))
    return {"points": pack(points, "int32"), "features": found[:_MOST_LISTED]}
