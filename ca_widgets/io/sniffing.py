"""The one decision between a table of counts and records.

Answers repeat from line to line. A table has labels that tell its lines apart, and then counts.
"""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from ca_widgets.errors import label_text
from ca_widgets.survey.kinds import content_of
from ca_widgets.tables.columns import numbers_of

#: In fewer lines than this, small counts repeat as often as coded answers do.
_ENOUGH_LINES = 20
_NUMBER = re.compile(r"[-+]?[\d.,' ]*\d\s?%?")
_REPEATING = ("few levels", "many levels", "too many levels", "several ticks")


class Verdict(NamedTuple):
    records: bool
    #: Whether the other reading is nearly as likely.
    doubtful: bool
    #: Why, as a sentence for the user.
    evidence: str


def sniff(frame: pd.DataFrame) -> Verdict:
    """Whether a frame's lines are records or the rows of a table."""
    sample = frame.iloc[:: 1 + len(frame) // 5000, :1000]
    if len(sample) < _ENOUGH_LINES and {kind.kind for kind in sample.dtypes} in ({"i"}, {"f"}):
        return Verdict(False, False, "It has few lines, and only numbers.")
    columns = [column for _, column in sample.items()]
    found = [content_of(column) for column in columns]
    numeric = [each.numeric or _mostly_numbers(each.levels) for each in found]
    worded = sum(c.kind in _REPEATING and not n for c, n in zip(found, numeric, strict=True))
    coded = sum(each.kind == "few levels" and each.numeric for each in found)
    numbers = [numbers_of(column) for column, c in zip(columns, found, strict=True) if c.numeric]
    share_zero = np.mean([np.mean(np.nan_to_num(each) == 0) for each in numbers] or [0])
    if len(sample) < _ENOUGH_LINES or (share_zero > 0.6 and worded < 2):  # as abundances are
        coded = 0
    counts = sum(numeric) - coded
    if not any(numeric):
        return Verdict(True, False, "No column holds numbers.")
    evidence = (
        f"Of its columns, {worded:,} hold words that repeat, {coded:,} a few numbers that repeat, "
        f"and {counts:,} other numbers."
    )
    if not worded:
        return Verdict(False, coded > max(1, counts), evidence)
    n_labels = numeric.index(True)
    if n_labels and all(numeric[n_labels:]) and sum(numeric) > 1:
        labels = sample.iloc[:, :n_labels].astype(str)
        if not labels.duplicated().any():
            return Verdict(False, coded > counts, "Each line has a label of its own, then numbers.")
    if worded == 1:
        return Verdict(coded >= max(1, counts), False, evidence)
    return Verdict(4 * (worded + coded) > counts, False, evidence)


def _mostly_numbers(levels: pd.Index) -> bool:
    """One mistyped cell makes text of a whole column of counts."""
    texts = [label_text(level) for level in levels[:200]]
    numbers = sum(bool(_NUMBER.fullmatch(text)) for text in texts)
    return numbers > max(1, 0.6 * len(texts)) and not isinstance(levels, pd.CategoricalIndex)
