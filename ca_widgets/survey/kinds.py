"""What each column of a frame holds, and so whether the frame is records or a table of counts."""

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
#: In fewer records, small counts repeat as often as codes do.
_ENOUGH_RECORDS = 20
_IDENTIFIER = re.compile(
    r"((^|[\W_])(case|resp(ondent)?|person|subj(ect)?|rec(ord)?|user|hh|[pu])?"
    r"(id|no|nr|num(ber)?|respondent|case|serial)|(?-i:[a-z]I[dD]))\W*$",
    re.IGNORECASE,
)
_WEIGHTS = re.compile(
    r"counts?|n|freq(uency)?|(sampl(e|ing)|survey|case|design|final)[ _.]?weights?|[dp]weight|wgt",
    re.IGNORECASE,
)
_FIGURE = re.compile(r"[-+]?[\d.,' ]*\d\s?%?")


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


def shape_of(frame: pd.DataFrame) -> Literal["records", "table", "either"]:
    """Answers repeat from line to line. A table has labels that tell its lines apart, then counts.

    "either" has the form of a table, but most of its columns could be coded answers.
    """
    head = frame.iloc[:: 1 + len(frame) // 5000, :1000]
    if len(head) < _ENOUGH_RECORDS and {kind.kind for kind in head.dtypes} in ({"i"}, {"f"}):
        return "table"
    columns = [column for _, column in head.items()]
    found = [content_of(column) for column in columns]
    figures = [each.numeric or _mostly_figures(each.levels) for each in found]
    repeating = ("few levels", "many levels", "too many levels", "several ticks")
    worded = sum(c.kind in repeating and not f for c, f in zip(found, figures, strict=True))
    coded = sum(each.kind == "few levels" and each.numeric for each in found)
    numbers = [numbers_of(column) for column, c in zip(columns, found, strict=True) if c.numeric]
    empty = np.mean([np.mean(np.nan_to_num(each) == 0) for each in numbers] or [0])
    if len(head) < _ENOUGH_RECORDS or (empty > 0.6 and worded < 2):  # as abundances are
        coded = 0
    measured = sum(figures) - coded
    if not any(figures):
        return "records"
    if not worded:
        return "either" if coded > max(1, measured) else "table"
    labels = figures.index(True)
    if labels and all(figures[labels:]) and sum(figures) > 1:
        keys = head.iloc[:, :labels].astype(str)
        if not keys.duplicated().any():
            return "either" if coded > measured else "table"
    if worded == 1:
        return "records" if coded >= max(1, measured) else "table"
    return "records" if 4 * (worded + coded) > measured else "table"


def _mostly_figures(levels: pd.Index) -> bool:
    """A slip of the hand makes text of a column of counts."""
    texts = [label_text(level) for level in levels[:200]]
    figures = sum(bool(_FIGURE.fullmatch(text)) for text in texts)
    return figures > max(1, 0.6 * len(texts)) and not isinstance(levels, pd.CategoricalIndex)
