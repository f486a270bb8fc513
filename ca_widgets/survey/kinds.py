"""What each column of a frame holds."""

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ca_widgets.errors import InputError, label_text
from ca_widgets.survey.doubts import DATE, FEW_LEVELS
from ca_widgets.survey.non_answers import non_answers_among
from ca_widgets.survey.opening import without_attrs
from ca_widgets.survey.ticks import looks_ticked
from ca_widgets.survey.variables import Codes, Variable, encode
from ca_widgets.tables.columns import is_numeric
from ca_widgets.tables.table import Positions

Kind: TypeAlias = Literal[
    "few levels",
    "many levels",
    "too many levels",
    "a measurement",
    "several ticks",
    "an identifier",
    "dates",
    "free text",
    "lists",
    "one value",
]

_MANY_LEVELS = 200
_IDENTIFIER = re.compile(
    r"((^|[\W_])(case|resp(ondent)?|person|subj(ect)?|rec(ord)?|user|hh|[pu])?"
    r"(id|no|nr|num(ber)?|respondent|case|serial)|(?-i:[a-z]I[dD]))\W*$",
    re.IGNORECASE,
)


@dataclass(frozen=True, eq=False)
class Content:
    kind: Kind
    numeric: bool
    levels: pd.Index
    #: Each record's level, and how many records have each. A blank comes after the last level.
    codes: Codes
    counts: Positions
    #: Whether the column's type already gives its levels an order.
    declared: bool = False
    #: The levels as text, unless there are too many for a question.
    texts: Sequence[str] = ()
    #: By position, the text of each level that only says that there is no answer.
    non_answers: Mapping[int, str] = field(default_factory=dict)

    @property
    def blank(self) -> NDArray[np.bool_]:
        return np.asarray(self.codes == len(self.levels))

    @property
    def unanswered(self) -> NDArray[np.bool_]:
        """Which records have a blank or a non-answer."""
        by_level = np.zeros(len(self.levels) + 1, dtype=bool)
        by_level[[*self.non_answers, -1]] = True
        return by_level[self.codes]


def contents_of(frame: pd.DataFrame) -> dict[Hashable, Content]:
    return {name: content_of(column) for name, column in without_attrs(frame).items()}


def content_of(column: pd.Series) -> Content:
    try:
        variable, codes = encode(column)
    except InputError:
        none = np.zeros(len(column), dtype=np.int8)
        return Content("lists", False, pd.Index([]), none, np.bincount(none))
    levels, numeric = variable.levels, is_numeric(column)
    counts = np.bincount(codes, minlength=len(levels))
    answers = int(counts[: len(levels)].sum())
    is_short = len(levels) <= (2 * FEW_LEVELS if numeric else _MANY_LEVELS)
    texts = variable.texts[: len(levels)] if is_short else []
    non_answers = {at: texts[at] for at, no in enumerate(non_answers_among(texts)) if no}
    if len(levels) < 2 and not (answers and variable.has_missing):
        kind: Kind = "one value"
    elif numeric:
        kind = _kind_of_numbers(column, levels, answers, len(non_answers))
    else:
        kind = _kind_of_labels(variable, counts[: len(levels)], len(column), len(non_answers))
    return Content(kind, numeric, levels, codes, counts, variable.declared, texts, non_answers)


def _kind_of_numbers(column: pd.Series, levels: pd.Index, answers: int, non_answers: int) -> Kind:
    values = np.asarray(levels, dtype=np.float64)
    if not np.isfinite(values).all():
        return "free text"
    if levels.dtype.kind in "iu" and len(levels) == answers == len(column):
        numbered = np.ptp(values) == answers - 1 or column.is_monotonic_increasing
        if numbered or _IDENTIFIER.search(label_text(column.name)):
            return "an identifier"
    few = len(levels) - non_answers <= FEW_LEVELS
    return "few levels" if few and 2 * len(levels) <= answers else "a measurement"


def _kind_of_labels(variable: Variable, counts: Positions, records: int, non_answers: int) -> Kind:
    levels, declared = variable.levels, variable.declared
    count, answers = len(levels), int(counts.sum())
    step = 1 + count // _MANY_LEVELS
    texts = variable.texts[:count] if step == 1 else [label_text(each) for each in levels[::step]]
    dated = levels.dtype.kind in "mM" or sum(bool(DATE.match(t)) for t in texts) > 0.7 * len(texts)
    # A few times of day are answers like any other.
    if dated and (count > FEW_LEVELS or not all(":" in text[:3] for text in texts)):
        return "dates"
    if not declared and looks_ticked(levels):
        return "several ticks"
    wordy = sum(map(len, texts)) > 40 * len(texts)
    if count == records:
        return "free text" if wordy else "an identifier"
    if count - non_answers <= FEW_LEVELS and (declared or 4 * count <= 3 * answers):
        return "few levels"
    # Remarks repeat too ("No", "Nothing"), but most of them are one person's own phrase.
    own_phrases = sum(
        n == 1 and text.count(" ") > 2 for n, text in zip(counts[::step], texts, strict=True)
    )
    if 3 * count > answers or 3 * own_phrases > len(texts):
        return "free text"
    return "many levels" if count <= _MANY_LEVELS else "too many levels"
