"""The first choice of roles for a survey's columns. docs/surveys.md has the rules."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, label_text, quote
from ca_widgets.survey import administrative
from ca_widgets.survey.blanks import complete_enough, skipped_questions
from ca_widgets.survey.kinds import Content, contents_of
from ca_widgets.survey.opening import without_attrs
from ca_widgets.survey.ordering import natural_order
from ca_widgets.survey.repeats import follow_from_earlier
from ca_widgets.survey.ticks import rule_for
from ca_widgets.survey.variables import MISSING
from ca_widgets.survey.weights import is_column_name
from ca_widgets.tables.columns import is_numeric, require_columns

#: Answers that a smaller share of the records gave start passive.
RARE_SHARE = 0.05
#: Records that answered less than this share of what the median record did start left out.
INCOMPLETE_SHARE = 0.5
#: A measurement that becomes active is cut into so many classes.
DEFAULT_CLASSES = 4
#: The labels of more arrows than this would crowd out those of the answers.
MOST_ARROWS = 8
#: In fewer records than this, columns may agree, and blanks may go together, by chance.
_ENOUGH_RECORDS = 30

# What a column holds, apart from a `Kind`. Each follows the words "It holds", and is saved.
PERSONAL = "personal data"
OF_THE_TOOL = "the survey tool's own notes"
COUNTS = "weights"
STORED_WEIGHTS = "the file's own weights"
LIKELY_WEIGHTS = "what may be weights"
REPEATED = "another column's answers again"
SKIPPED = "answers from only a part of the records"
ONE_TICK = "one tick"
SPARE_MEASUREMENT = "one of many measurements"

#: These start supplementary. Where too few columns are active, they join them in this order.
_PLACED = (ONE_TICK, SKIPPED, "several ticks", "many levels", "a measurement")
_QUESTION = "few levels"


@dataclass(frozen=True)
class Suggestion:
    """How to analyse some records at first, and why."""

    #: Keywords of `mca`.
    keywords: dict[str, Any]
    #: By column, what it holds, if that is why it does not start active.
    reasons: Mapping[Hashable, str] = field(default_factory=dict)
    #: The column that should label the records, where they have no labels of their own.
    identifier: Hashable | None = None
    #: If the records are a table in long form (two labels and a count), the two label columns.
    pair: tuple[Hashable, Hashable] | None = None

    def with_keywords(self, **keywords: Any) -> "Suggestion":
        return replace(self, keywords=self.keywords | keywords)

    def with_skipped(self, frame: pd.DataFrame, names: Collection[Hashable]) -> "Suggestion":
        """With these questions supplementary, because of who left them blank."""
        plain = without_attrs(frame)
        codes = [name for name in names if is_numeric(plain[name])]
        codes = [name for name in codes if name not in self.keywords["cut"]]
        placed = self.with_keywords(
            supplementary=_in_order(frame, [*self.keywords["supplementary"], *names]),
            categorical=_in_order(frame, [*self.keywords["categorical"], *codes]),
        )
        return replace(placed, reasons={**self.reasons, **dict.fromkeys(names, SKIPPED)})


def suggest(frame: pd.DataFrame, **chosen: Any) -> Suggestion:
    """The roles that the columns' contents call for.

    `chosen` are keywords of `mca`. Their lists and mappings add to the suggested ones, and the
    others overrule them.
    """
    given_a_role = [*chosen.get("supplementary", ()), *chosen.get("unused", ())]
    if is_column_name(chosen.get("weights")):
        given_a_role.append(chosen["weights"])
    require_columns(list(frame.columns), given_a_role)
    contents = contents_of(frame)
    holds = _what_each_holds(frame, contents)
    holds |= dict.fromkeys([*chosen.get("cut", ()), *chosen.get("categorical", ())], _QUESTION)
    undecided = {name: holds[name] for name in contents if name not in given_a_role}
    if len(frame) >= _ENOUGH_RECORDS:
        undecided |= dict.fromkeys(_skipped(contents, undecided), SKIPPED)
        undecided |= dict.fromkeys(_repeated(contents, undecided), REPEATED)

    active = _active(undecided, len(frame))
    undecided |= dict.fromkeys(_spare(contents, undecided, active), SPARE_MEASUREMENT)
    weights = None if "weights" in chosen else _weights(undecided)
    placed = [name for name, each in undecided.items() if each in _PLACED and name not in active]
    supplementary = _in_order(frame, [*placed, *chosen.get("supplementary", ())])
    used = {*active, *supplementary, weights, *given_a_role}.difference(chosen.get("unused", ()))
    keywords = {
        "supplementary": supplementary,
        "unused": [name for name in contents if name not in used],
        "weights": weights,
        **_readings(contents, active, supplementary, len(frame)),
    }
    for name, value in chosen.items():
        keywords[name] = _joined(keywords.get(name), value)

    reasons = {name: each for name, each in undecided.items() if name not in active}
    is_long_form = keywords["weights"] is not None and len(active) == 2 and not supplementary
    suggestion = Suggestion(keywords, reasons, _identifier(frame, contents, holds))
    if is_long_form:
        return replace(suggestion.with_keywords(rare=None), pair=(active[0], active[1]))
    return suggestion


def _what_each_holds(frame: pd.DataFrame, contents: dict[Hashable, Content]) -> dict[Hashable, str]:
    """By what a column's name, its file and its values say."""
    of_the_tool = administrative.of_the_tool(contents)
    wordings = frame.attrs.get("variable_labels") or {}
    holds: dict[Hashable, str] = {}
    for name, content in contents.items():
        if name == frame.attrs.get("weights") and content.numeric:
            holds[name] = LIKELY_WEIGHTS if content.blank.any() else STORED_WEIGHTS
        elif administrative.is_personal(name, content):
            holds[name] = PERSONAL
        elif name in of_the_tool:
            holds[name] = OF_THE_TOOL
        elif administrative.holds_counts(name, content):
            holds[name] = COUNTS
        elif administrative.is_likely_weight(name, content, wordings.get(name) or ""):
            holds[name] = LIKELY_WEIGHTS
        elif administrative.is_key(name, content):
            holds[name] = "an identifier"
        elif content.kind == _QUESTION and len(content.levels) == 1:
            holds[name] = ONE_TICK
        else:
            holds[name] = content.kind
    return holds


def _holding(holds: Mapping[Hashable, str], what: str) -> list[Hashable]:
    return [name for name, each in holds.items() if each == what]


def _in_order(frame: pd.DataFrame, names: Iterable[Hashable]) -> list[Hashable]:
    wanted = set(names)
    return [name for name in frame.columns if name in wanted]


def _repeated(contents: dict[Hashable, Content], holds: Mapping[Hashable, str]) -> list[Hashable]:
    """The questions whose answers follow from another's: copies in codes, and regroupings."""
    # Of two such, the one with more levels is kept, and then the one in words.
    questions = sorted(
        _holding(holds, _QUESTION),
        key=lambda name: (-np.count_nonzero(contents[name].counts), contents[name].numeric),
    )
    if len(questions) < 3:
        return []
    repeats = follow_from_earlier(np.array([contents[name].codes for name in questions]))
    found = [name for name, each in zip(questions, repeats, strict=True) if each]
    return found if len(questions) - len(found) > 1 else []


def _skipped(contents: dict[Hashable, Content], holds: Mapping[Hashable, str]) -> list[Hashable]:
    if not (questions := _holding(holds, _QUESTION)):
        return []
    blank = np.column_stack([contents[name].blank for name in questions])
    unanswered = np.column_stack([contents[name].unanswered for name in questions])
    kept = complete_enough(blank, INCOMPLETE_SHARE)
    skipped = skipped_questions(blank[kept], unanswered[kept])
    return [name for name, each in zip(questions, skipped, strict=True) if each]


def _active(holds: Mapping[Hashable, str], records: int) -> list[Hashable]:
    active, single_ticks = _holding(holds, _QUESTION), _holding(holds, ONE_TICK)
    if len(active) < 4 and len(single_ticks) > 2 * len(active):
        active += single_ticks  # The ticks are the survey, and the rest only say who took it.
    for what in _PLACED:
        # A question with ticks becomes several variables, so one is enough for a map.
        if len(active) < 2 and not any(holds[name] == "several ticks" for name in active):
            active += [name for name in _holding(holds, what) if name not in active]
    if len(active) < 2 and not _holding(holds, "several ticks"):
        raise InputError(_nothing_to_map(holds, active, records))
    return active


def _spare(
    contents: dict[Hashable, Content], holds: Mapping[Hashable, str], active: list[Hashable]
) -> list[Hashable]:
    """The measurements that get no arrow: all but the most complete."""
    measurements = [name for name in _holding(holds, "a measurement") if name not in active]
    return sorted(measurements, key=lambda name: contents[name].blank.sum())[MOST_ARROWS:]


def _weights(holds: Mapping[Hashable, str]) -> Hashable | None:
    return next(iter([*_holding(holds, STORED_WEIGHTS), *_holding(holds, COUNTS)]), None)


def _identifier(
    frame: pd.DataFrame, contents: dict[Hashable, Content], holds: Mapping[Hashable, str]
) -> Hashable | None:
    if not frame.index.equals(pd.RangeIndex(len(frame))):
        return None
    identifiers = (name for name, content in contents.items() if content.kind == "an identifier")
    return next(
        (name for name in identifiers if holds[name] in ("an identifier", OF_THE_TOOL)), None
    )


def _readings(
    contents: dict[Hashable, Content],
    active: list[Hashable],
    supplementary: list[Hashable],
    records: int,
) -> dict[str, Any]:
    """The keywords that say how to read the columns in use, and which answers are passive."""
    used = {name: contents[name] for name in [*active, *supplementary]}
    cut = {name: DEFAULT_CLASSES for name in active if used[name].kind == "a measurement"}
    declared = [
        name for name in active if name not in cut and _needs_declaring(used[name], records)
    ]
    # A supplementary column of codes would otherwise be taken for a quantity.
    codes = [name for name in supplementary if used[name].numeric and used[name].kind == _QUESTION]
    single_ticks = [name for name in active if len(used[name].levels) == 1]
    has_blanks = any(used[name].blank.any() for name in active if name not in single_ticks)
    return {
        "categorical": [*declared, *codes],
        "multiple": {
            name: rule_for(each.levels, each.counts[: len(each.levels)])
            for name, each in used.items()
            if each.kind == "several ticks"
        },
        "cut": cut,
        "merge": {name: {"not ticked": [MISSING]} for name in single_ticks},
        "order": {name: order for name, each in used.items() if (order := order_for(each))},
        "passive": [MISSING, *_non_answers(used)],
        "rare": RARE_SHARE,
        "drop_unanswered": True,
        "drop_incomplete": INCOMPLETE_SHARE if has_blanks else None,
    }


def _joined(suggested: Any, chosen: Any) -> Any:
    if isinstance(suggested, dict):
        return suggested | (chosen if isinstance(chosen, dict) else dict.fromkeys(chosen))
    return list(dict.fromkeys([*suggested, *chosen])) if isinstance(suggested, list) else chosen


def _needs_declaring(content: Content, records: int) -> bool:
    """Whether `mca` might take these categories for counts, a measurement or an identifier."""
    levels = content.levels
    if content.declared or content.kind == "several ticks":
        return False
    return len(levels) > max(10, records / 2) or bool(content.numeric and levels.max() > 10)


def order_for(content: Content) -> list[str] | None:
    """The natural order of a column's levels, if sorting their text does not give it."""
    if content.declared or content.kind not in ("few levels", "many levels"):
        return None
    levels = content.levels.tolist()
    order = natural_order(levels) if all(isinstance(each, str) for each in levels) else None
    return None if order == levels else order


def _non_answers(used: dict[Hashable, Content]) -> list[str]:
    """Entries of `passive`. A non-answer that several questions share is named once."""
    listed = {name: each for name, each in used.items() if each.kind in (_QUESTION, "many levels")}
    uses = Counter(text for each in listed.values() for text in each.non_answers.values())
    levels = Counter(text for each in listed.values() for text in each.texts)
    entries = (
        text if uses[text] == levels[text] > 2 else f"{label_text(name)}:{text}"
        for name, each in listed.items()
        for text in each.non_answers.values()
    )
    return list(dict.fromkeys(entries))


def _nothing_to_map(holds: Mapping[Hashable, str], active: list[Hashable], records: int) -> str:
    if not records or not holds:
        return "There are no records. Give one line for each, under a line of names."
    idle = {name: each for name, each in holds.items() if name not in active}
    causes = [f"{quote(name)} holds {kind}" for name, kind in idle.items()]
    if len(causes) > 5:
        causes = [f"{count:,} hold {kind}" for kind, count in Counter(idle.values()).items()]
    found = f"only {quote(active[0])} has" if active else "no column has"
    detail = f": {', '.join(causes)}" if causes else ""
    return (
        f"A map of records needs two columns whose answers repeat, and {found} such answers"
        f"{detail}. Add such a column; or, if this is a table of counts, open it with "
        "records=False."
    )
