"""The one decision between a table of counts and records.

Each column is evidence. Answers are words that repeat, or the numbers of a scale. A table has
labels that tell its lines apart, and then an unbroken run of counts.
"""

import re
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from ca_widgets.survey.opening import without_attrs
from ca_widgets.tables.columns import is_numeric, numbers_of
from ca_widgets.tables.table import Vector

Kind: TypeAlias = Literal[
    "names",  # text that differs on every line
    "words",  # text that repeats
    "free text",
    "serial numbers",
    "scale",
    "0 or 1",
    "counts",
    "measurements",
    "empty",
]

#: In fewer lines than this, small counts repeat as often as coded answers do.
_ENOUGH_LINES = 20
#: From this many lines on, and several to a column, lines are more often people than categories.
_MANY_LINES = 100
_MOST_SCALE_POINTS = 12
_MOST_LABEL_COLUMNS = 4
_NUMBER = re.compile(r"[-+]?[\d.,' ]*\d\s?%?")
_NUMERIC = ("scale", "0 or 1", "counts", "measurements")


class Verdict(NamedTuple):
    records: bool
    #: Whether the other reading is nearly as likely.
    doubtful: bool
    #: Why, as a sentence for the user.
    evidence: str
    #: Whether to take the lines for records if they fail as a table, and not to report the failure.
    records_otherwise: bool = False


class _Evidence(NamedTuple):
    """How many columns there are of each sort, and what the lines are like."""

    words: int
    #: Scales, and ones and zeros where they are ticks and not presences.
    coded: int
    #: The other ones and zeros. They are among the counts too.
    presences: int
    counts: int
    measurements: int
    #: Columns of text that stand between columns of numbers.
    breaks: int
    #: Whether the lines have names of their own, and whether they are too many for categories.
    named: bool
    long: bool

    @property
    def sentence(self) -> str:
        if self.breaks > 1 and self.counts > self.words + self.coded:
            return "Columns of text stand among its numbers."
        held = {
            "words that repeat": self.words,
            "the codes of a scale": self.coded,
            "counts": self.counts,
            "measurements": self.measurements,
        }
        most = max(held, key=held.__getitem__)
        if held[most] > sum(held.values()) / 2:
            return f"Most of its columns hold {most}."
        *first, last = (what for what in held if held[what])
        return f"Its columns hold {', '.join(first)} and {last}."


def sniff(frame: pd.DataFrame) -> Verdict:
    """Whether a frame's lines are records or the rows of a table."""
    lines, width = frame.shape
    if lines < _ENOUGH_LINES and {kind.kind for kind in frame.dtypes} in ({"i"}, {"f"}):
        return Verdict(False, False, "It has few lines, and only numbers.")
    if (found := _evidence_in(frame)) is None:
        return Verdict(True, False, "No column holds counts.")
    words, coded, presences, counts, measurements, breaks, named, long = found
    numbers = coded + counts + measurements
    if breaks > 1 and counts < numbers / 2:
        records, doubtful = True, False
    elif not words:
        # Questions have names, where people have only numbers.
        like_survey = long or not (named or isinstance(frame.columns, pd.RangeIndex))
        like_answers = coded > max(1, counts) or (
            long and coded + presences > 1 and numbers > 2 * counts
        )
        records = like_survey and like_answers and lines > 2 * width
        doubtful = coded + presences > max(1, counts)
    elif not breaks and counts > max(words, 0.8 * numbers) and (named or not long):
        return Verdict(False, words > 1, found.sentence)  # The words describe a table's rows.
    elif words == 1:
        records, doubtful = coded >= max(1, counts), coded > 0
    else:
        records, doubtful = 4 * (words + coded) > counts + measurements, False
    doubtful = doubtful or breaks > 1
    return Verdict(records, doubtful, found.sentence, records_otherwise=doubtful)


def _evidence_in(frame: pd.DataFrame) -> _Evidence | None:
    """From a sample of the lines and columns. It is `None` if none holds numbers."""
    lines, width = frame.shape
    sample = without_attrs(frame).iloc[:: 1 + lines // 2000, :: 1 + width // 100]
    kinds = _kinds_of(sample)
    numeric = [j for j, kind in enumerate(kinds) if kind in _NUMERIC]
    if not numeric:
        return None
    keys = _label_columns(sample, kinds) if len(numeric) > 1 else 0
    words = kinds[keys:].count("words")
    named = bool(keys) or _has_names(frame.index)
    long = lines >= max(_MANY_LINES, 5 * width)
    # Ones and zeros are ticks in a survey, and presences in a table of sites and species.
    binary = [numbers_of(sample.iloc[:, j]) for j in numeric if kinds[j] == "0 or 1"]
    sparse = bool(binary) and np.mean(np.equal(binary, 0)) > 0.6
    are_ticks = (long or not named) if words else (long and not named and not sparse)
    ticks, presences = (len(binary), 0) if are_ticks else (0, len(binary))
    between = kinds[numeric[0] : numeric[-1]]
    return _Evidence(
        words=words,
        coded=kinds.count("scale") + ticks,
        presences=presences,
        counts=kinds.count("counts") + presences,
        measurements=kinds.count("measurements"),
        breaks=sum(kind in ("names", "words", "free text") for kind in between),
        named=named,
        long=long,
    )


def _kinds_of(sample: pd.DataFrame) -> list[Kind]:
    kinds: list[Kind] = []
    spans = {}
    for j, (_, column) in enumerate(sample.items()):
        if not is_numeric(column):
            kinds.append(_kind_of_text(column))
            continue
        values = numbers_of(column)
        values = values[np.isfinite(values)]
        kinds.append(_kind_of_numbers(values, len(column), first=j == 0))
        if kinds[-1] == "counts" and len(values) >= _ENOUGH_LINES:
            spans[j] = values.min(), values.max()
    # Counts come near zero, or else are of the size of their neighbours. Ages beside incomes and
    # heights do neither.
    low, high = np.reshape(list(spans.values()), (-1, 2)).T
    for j, (least, most) in spans.items():
        like_others = 2 * np.count_nonzero((low <= most) & (high >= least)) > len(spans) + 1
        if least < 0 or not (10 * least <= most or like_others):
            kinds[j] = "measurements"
    return kinds


def _kind_of_text(column: pd.Series) -> Kind:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return (
            "names" if len(column.dtype.categories) >= len(column) and column.is_unique else "words"
        )
    try:
        levels = column.dropna().unique()
    except TypeError:  # Its cells are lists.
        return "free text"
    distinct, answers = len(levels), column.count()
    # One mistyped cell makes text of a whole column of counts.
    texts = list(map(str, levels[:200]))
    if sum(bool(_NUMBER.fullmatch(text)) for text in texts) > max(1, 0.6 * len(texts)):
        return "counts"
    if distinct == len(column):
        return "names"
    if not answers:
        return "empty"
    varies = distinct > 1 or answers < len(column)
    few = distinct <= _MOST_SCALE_POINTS and 4 * distinct <= 3 * answers
    return "words" if varies and (few or 3 * distinct <= answers) else "free text"


def _kind_of_numbers(values: Vector, lines: int, first: bool) -> Kind:
    if lines < _ENOUGH_LINES or not len(values):
        return "counts"
    levels, uses = np.unique(values, return_counts=True)
    if first and len(levels) == lines and np.all(np.diff(values) > 0):
        return "serial numbers"
    if not 1 < len(levels) <= min(_MOST_SCALE_POINTS, len(values) / 2):
        return "counts"
    if levels.tolist() == [0, 1]:
        return "0 or 1"
    # Small counts have zeros, and thin out towards their largest value. A scale starts at 1, or
    # has a top that many choose.
    if 0 not in levels:
        return "scale" if levels[0] <= 2 or len(values) >= 5 * len(levels) else "counts"
    has_top = uses[-1] >= max(5, len(values) / 25) and uses[levels == 0] < 0.6 * len(values)
    return "scale" if has_top or levels[0] < 0 else "counts"


def _label_columns(sample: pd.DataFrame, kinds: list[Kind]) -> int:
    """How many leading columns of text it takes to tell the lines apart; 0 if they do not."""
    text = []
    for j, kind in enumerate(kinds[:_MOST_LABEL_COLUMNS]):
        if kind in _NUMERIC:
            break
        if kind != "serial numbers":
            text.append(j)
            if not sample.iloc[:, text].astype(str).duplicated().any():
                return j + 1
    return 0


def _has_names(index: pd.Index) -> bool:
    return not all(_NUMBER.fullmatch(str(label)) for label in index[:_ENOUGH_LINES])
