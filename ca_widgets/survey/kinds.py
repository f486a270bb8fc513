"""What each column of a frame holds."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, label_text
from ca_widgets.survey.doubts import DATE
from ca_widgets.survey.ticks import looks_ticked
from ca_widgets.survey.variables import encode
from ca_widgets.tables.columns import is_numeric, numbers_of

Kind: TypeAlias = Literal[
    "few levels",
    "many levels",
    "too many levels",
    "a measurement",
    "several ticks",
    "weights",
    "an identifier",
    "dates",
    "free text",
    "lists",
    "one value",
]

_FEW_LEVELS = 12
_MANY_LEVELS = 200
_IDENTIFIER = re.compile(
    r"((^|[\W_])(case|resp(ondent)?|person|subj(ect)?|rec(ord)?|user|hh|[pu])?"
    r"(id|no|nr|num(ber)?|respondent|case|serial)|(?-i:[a-z]I[dD]))\W*$",
    re.IGNORECASE,
)
_WEIGHTS = re.compile(
    r"counts?|n|freq(uency)?|(sampl(e|ing)|survey|case|design|final)[ _.]?weights?|[dp]weight|wgt",
    re.IGNORECASE,
)


@dataclass(frozen=True, eq=False)
class Content:
    kind: Kind
    numeric: bool
    levels: pd.Index
    #: Whether the column's type already gives its levels an order.
    declared: bool = False


def contents_of(frame: pd.DataFrame) -> dict[Hashable, Content]:
    return {name: content_of(column) for name, column in frame.items()}


def content_of(column: pd.Series) -> Content:
    try:
        variable, codes = encode(column)
    except InputError:
        return Content("lists", False, pd.Index([]))
    levels, numeric = variable.levels, is_numeric(column)
    answers = int(np.count_nonzero(codes < len(levels)))
    if len(levels) < 2 and not (answers and variable.has_missing):
        kind: Kind = "one value"
    elif numeric:
        kind = _kind_of_numbers(column, levels, answers)
    else:
        kind = _kind_of_labels(levels, answers, len(column), variable.declared)
    return Content(kind, numeric, levels, variable.declared)


def _kind_of_numbers(column: pd.Series, levels: pd.Index, answers: int) -> Kind:
    name, values = label_text(column.name), np.asarray(levels, dtype=np.float64)
    if not np.isfinite(values).all():
        return "free text"
    whole, complete = levels.dtype.kind in "iu", answers == len(column)
    if complete and values.min() >= 0:
        # A plain "weight" may be a body's. Sampling weights are scaled to average about 1.
        scaled = name.lower() in ("weight", "weights", "wt") and not whole
        if (scaled and 0.8 < numbers_of(column).mean() < 1.25) or _WEIGHTS.fullmatch(name):
            return "weights"
    if whole and complete and len(levels) == answers:
        numbered = np.ptp(values) == answers - 1 or column.is_monotonic_increasing
        if numbered or _IDENTIFIER.search(name):
            return "an identifier"
    repeats = 2 * len(levels) <= answers
    return "few levels" if len(levels) <= _FEW_LEVELS and repeats else "a measurement"


def _kind_of_labels(levels: pd.Index, answers: int, records: int, declared: bool) -> Kind:
    count = len(levels)
    texts = [label_text(level) for level in levels[:: 1 + count // 200]]
    dated = levels.dtype.kind in "mM" or sum(bool(DATE.match(t)) for t in texts) > 0.7 * len(texts)
    # A few times of day are answers like any other.
    if dated and (count > _FEW_LEVELS or not all(":" in text[:3] for text in texts)):
        return "dates"
    if not declared and looks_ticked(levels):
        return "several ticks"
    wordy = sum(map(len, texts)) > 40 * len(texts)
    if count == records:
        return "free text" if wordy else "an identifier"
    if count <= _FEW_LEVELS and (declared or 4 * count <= 3 * answers):
        return "few levels"
    if 3 * count > answers:
        return "free text"
    return "many levels" if count <= _MANY_LEVELS else "too many levels"
