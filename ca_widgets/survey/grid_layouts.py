"""Finding a grid of ticks, such as brands by attributes, among the columns of a survey."""

import os
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, label_text
from ca_widgets.survey.opening import without_attrs
from ca_widgets.survey.ticks import MOST_OPTIONS, looks_ticked, options_in, settled
from ca_widgets.survey.variables import encode

#: What may stand between the two parts of a name, the least ambiguous first.
_MARKS = (" - ", " – ", " — ", " [", " | ", " / ", " × ", " x ", ": ", "__", *"|:/_.-", " ")
_UNTICKED = {
    *("", "0", "-", "n", "no", "false", "off", "non", "nein", "nee", "unchecked", "unticked"),
    *("unselected", "not checked", "not ticked", "not selected", "not mentioned", "not quoted"),
}
#: A grid has a column for at least this share of its pairs.
_LEAST_FILLED = 0.75


@dataclass(frozen=True)
class PairColumns:
    """A column for each pair."""

    #: By column, the two parts of its name.
    parts: Mapping[Hashable, tuple[str, str]]
    #: The first part is a question and the second its option, which is then the brand.
    option_is_brand: bool = False

    @property
    def columns(self) -> list[Hashable]:
        return list(self.parts)

    def swapped(self) -> "PairColumns":
        return replace(self, parts={name: (b, a) for name, (a, b) in self.parts.items()})


@dataclass(frozen=True)
class ListColumns:
    """A column for each attribute, whose cells list the brands that were ticked."""

    #: By column, its attribute.
    attributes: Mapping[Hashable, str]
    separator: str

    @property
    def columns(self) -> list[Hashable]:
        return list(self.attributes)


Layout = PairColumns | ListColumns


def ticks_in(column: pd.Series) -> Any:
    """Which records ticked a yes-or-no column; `None` if it is no such column."""
    is_plain = isinstance(column.dtype, np.dtype) and column.dtype.kind in "biu"
    if is_plain and ((values := column.to_numpy()) == (values == 1)).all():
        return values == 1
    if isinstance(cells := column.array, pd.Categorical) and len(pd.unique(cells.codes)) > 4:
        return None  # This spares encoding most columns of a wide survey.
    try:
        variable, codes = encode(column)
    except InputError:
        return None
    if len(variable.levels) > 3:
        return None
    texts = [text.strip().lower() for text in variable.texts[: len(variable.levels)]]
    ticked = [at for at, text in enumerate(texts) if text not in _UNTICKED and text[:6] != "no to:"]
    return None if len(ticked) > 1 else np.isin(codes, ticked)


def layouts_in(records: pd.DataFrame, chosen: bool = False) -> list[Layout]:
    """The grids among these columns. If the user has `chosen` them, less evidence is needed."""
    wordings = records.attrs.get("variable_labels") or {}
    records = without_attrs(records)
    labels: dict[Hashable, str] = {
        name: str(wordings.get(name) or label_text(name)) for name in records.columns
    }
    ticks = [name for name, column in records.items() if ticks_in(column) is not None]
    by_label = _pair_layouts({name: labels[name] for name in ticks}, chosen)
    by_name = _pair_layouts({name: label_text(name) for name in ticks}, chosen) if wordings else []
    pairs = [_tidied(each, records) for each in max(by_label, by_name, key=_size)]
    taken = {name for each in pairs for name in each.parts}
    others = [name for name in records.columns if name not in taken]
    return [*pairs, *_list_layouts(records[others], labels, chosen)]


def _size(layouts: Sequence[Layout]) -> int:
    return sum(len(each.columns) for each in layouts)


def _pair_layouts(texts: Mapping[Hashable, str], chosen: bool) -> list[PairColumns]:
    """By the way of splitting the names that accounts for most of them."""
    ways = (
        [layout for parts in by_question if (layout := _rectangle(parts))]
        for mark in (_MARKS if chosen else _MARKS[:-1])
        for by_question in _splittings(texts, mark)
    )
    return max(ways, key=_size, default=[])


def _splittings(texts: Mapping[Hashable, str], mark: str) -> Iterator[list[dict[Any, Any]]]:
    """Each way to cut the names in two at a mark, as the parts of each question's columns."""
    pieces = {
        name: (text.removesuffix("]") if mark == " [" else text).split(mark)
        for name, text in texts.items()
        if mark in text
    }
    # A name may begin with its question's, as in Q5_Alder_Modern and Q6_Alder_Modern.
    for start in (1, 0):
        for cut in (-1, start + 1, -2, start + 2):
            questions: dict[Any, dict[Any, Any]] = defaultdict(dict)
            for name, each in pieces.items():
                first, second = mark.join(each[start:cut]).strip(), mark.join(each[cut:]).strip()
                if first and second:
                    questions[tuple(each[:start])][name] = first, second
            yield list(questions.values())


def _rectangle(parts: Mapping[Hashable, tuple[str, str]]) -> PairColumns | None:
    """The columns whose first parts share their second parts, if they fill a grid."""
    seconds_of = defaultdict(set)
    for first, second in parts.values():
        seconds_of[first].add(second)
    uses = Counter(second for _, second in parts.values())
    shared = {second for second, count in uses.items() if count > 1}
    lines = [seconds & shared for seconds in seconds_of.values()]
    # Other questions have other options. The grid's are those of the line most like the rest.
    typical = max(lines, key=lambda seconds: sum(uses[each] for each in seconds), default=set())
    firsts = {f for f, seconds in seconds_of.items() if len(seconds & typical) * 2 > len(typical)}
    uses = Counter(second for first, second in parts.values() if first in firsts)
    kept = {name: (f, s) for name, (f, s) in parts.items() if f in firsts and uses[s] > 1}
    seconds = {second for _, second in kept.values()}
    if min(len(firsts), len(seconds)) < 2 or len(set(kept.values())) < len(kept):
        return None
    if len(kept) < _LEAST_FILLED * len(firsts) * len(seconds):
        return None
    return PairColumns(kept)


def _tidied(layout: PairColumns, records: pd.DataFrame) -> PairColumns:
    """Survey tools write the question and then the option, and may fill a cell with the option."""
    asks = all("?" in first for first, _ in layout.parts.values())
    names_option = any(
        encode(records[name].dropna())[0].texts == [second]
        for name, (_, second) in layout.parts.items()
        if records[name].dtype.kind == "O"
    )
    firsts, seconds = (_own_parts(each) for each in zip(*layout.parts.values(), strict=True))
    parts = dict(zip(layout.parts, zip(firsts, seconds, strict=True), strict=True))
    return PairColumns(parts, asks or names_option)


def _own_parts(texts: Sequence[str]) -> list[str]:
    """Without the question that they all begin with."""
    common = os.path.commonprefix(list(texts))  # noqa: RUF071 (These are no paths.)
    marks = (" - ", " – ", " — ", " [", ": ", "? ", "… ", "... ", "_")
    end = max((common.rfind(mark) + len(mark) for mark in marks if mark in common), default=0)
    if common[end:].count(" ") >= 3:
        end = common.rfind(" ") + 1
    own = [text[end:].rstrip("]?: ") if end else text for text in texts]
    return own if all(own) and len(set(own)) == len(set(texts)) else list(texts)


def _list_layouts(
    records: pd.DataFrame, labels: Mapping[Hashable, str], chosen: bool
) -> list[ListColumns]:
    answers = {}
    for name, column in records.items():
        if column.dtype.kind not in "OU":
            continue
        try:
            declared = getattr(column.dtype, "categories", None)
            levels = (encode(column)[0].levels if declared is None else declared).tolist()
        except InputError:  # Its cells are lists.
            continue
        if all(isinstance(level, str) for level in levels[:20]):
            answers[name] = levels
    if chosen:
        separator = settled(None, sorted({each for own in answers.values() for each in own}))[0]
        groups = [(list(answers), separator)]
    else:
        groups = list(_sharing_options(answers))
    return [
        ListColumns(
            dict(zip(names, _own_parts([labels[n] for n in names]), strict=True)), separator
        )
        for names, separator in groups
        if len(names) > 1
    ]


def _sharing_options(answers: Mapping[Hashable, list[str]]) -> Iterator[tuple[list[Hashable], str]]:
    """Each column of several ticks, with those that list much the same options."""
    left = dict(answers)
    for name, own in answers.items():
        if name not in left or not looks_ticked(own):
            continue
        separator, options = settled(None, own)
        if len(options) > MOST_OPTIONS:
            continue
        group = []
        for other, theirs in left.items():
            listed = {each for answer in theirs for each in options_in(answer, separator)}
            has_lists = any(separator in answer for answer in theirs)
            if has_lists and 2 * len(listed.intersection(options)) >= max(
                len(listed), len(options)
            ):
                group.append(other)
        left = {other: theirs for other, theirs in left.items() if other not in group}
        yield group, separator
