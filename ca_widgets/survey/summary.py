"""The suggested choices that an analysis of a survey still follows, in words."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ca_widgets.errors import label_text, quote, quote_all
from ca_widgets.survey import suggestion
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.non_answers import non_answers_among
from ca_widgets.survey.variables import MISSING
from ca_widgets.survey.weights import is_column_name

Topic: TypeAlias = Literal[
    "weighted",
    "unweighted",
    "left out",
    "non-answers",
    "blanks",
    "rare",
    "skipped",
    "placed",
    "personal",
    "of the tool",
    "repeated",
    "spare",
    "idle",
]

_WEIGHTS = (suggestion.LIKELY_WEIGHTS, suggestion.STORED_WEIGHTS, suggestion.COUNTS)
#: By topic: the role, the reasons that it gathers, its sentence, and what to call its columns.
_OF_COLUMNS: dict[Topic, tuple[str, tuple[str, ...], str, str]] = {
    "skipped": (
        "supplementary",
        (suggestion.SKIPPED,),
        "Supplementary, because only a part of the records answered: {}.",
        "partly answered question",
    ),
    "personal": (
        "unused",
        (suggestion.PERSONAL,),
        "Unused, and kept out of saved files and pages, as personal data: {}.",
        "personal column",
    ),
    "of the tool": (
        "unused",
        (suggestion.OF_THE_TOOL,),
        "Unused, as notes on how the survey was run: {}.",
        "administrative column",
    ),
    "repeated": (
        "unused",
        (suggestion.REPEATED,),
        "Unused, because the answers follow from those in another column: {}.",
        "repeated question",
    ),
    "placed": (
        "supplementary",
        ("a measurement", "several ticks", suggestion.ONE_TICK, "many levels"),
        "Supplementary, as measurements, ticks or long lists of levels: {}.",
        "",
    ),
    "spare": (
        "unused",
        (suggestion.SPARE_MEASUREMENT,),
        f"Unused, since only the {suggestion.MOST_ARROWS} most complete measurements get an "
        "arrow: {}.",
        "",
    ),
    "idle": (
        "unused",
        ("an identifier", "dates", "free text", "lists", "one value", "too many levels"),
        "Unused, as identifiers, dates, free text or constants: {}.",
        "",
    ),
}


class Statement(NamedTuple):
    topic: Topic
    text: str
    #: A few words for it; none if it is routine.
    brief: str = ""
    #: The columns that it is about, or for non-answers the entries of `passive`.
    about: Sequence[Hashable] = ()


def statements(survey: Survey, reasons: Mapping[Hashable, str]) -> list[Statement]:
    """`reasons` are those of the `Suggestion`. What most changes the map comes first."""
    columns = list(_of_columns(survey, reasons))
    found = [*_of_weights(survey, reasons), *_of_records(survey), *columns, *_of_answers(survey)]
    return sorted(found, key=lambda statement: not statement.brief)


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def _of_weights(survey: Survey, reasons: Mapping[Hashable, str]) -> Iterator[Statement]:
    weights = survey.given[1] if survey.given else None
    likely = [name for name in survey.roles.unused if reasons.get(name) in _WEIGHTS]
    if is_column_name(weights) and reasons.get(weights) in _WEIGHTS:
        why = {
            suggestion.STORED_WEIGHTS: ", as the file says",
            suggestion.COUNTS: ", which seems to count them",
        }.get(reasons[weights], "")
        text = f"The records are weighted by {quote(weights)}{why}."
        yield Statement("weighted", text, f"weighted by {quote(weights)}", [weights])
    elif weights is None and likely:
        text = f"The records are not weighted, though {quote_all(likely)} may hold weights."
        yield Statement("unweighted", text, "not weighted", likely)


def _of_records(survey: Survey) -> Iterator[Statement]:
    roles = survey.roles
    if survey.given is None or survey.places is None:
        return
    records, weights = survey.given
    weightless = int((records[weights] == 0).sum()) if is_column_name(weights) else 0
    if count := len(records) - len(survey.places) - weightless:
        why = "gave no active answer"
        if roles.drop_incomplete:
            why = f"gave under {roles.drop_incomplete:.0%} of the usual number of answers"
        who = _counted(count, "record")
        yield Statement("left out", f"Left out: {who} that {why}.", f"{who} left out")


def _of_columns(survey: Survey, reasons: Mapping[Hashable, str]) -> Iterator[Statement]:
    for topic, (role, gathered, sentence, noun) in _OF_COLUMNS.items():
        if names := [name for name in getattr(survey.roles, role) if reasons.get(name) in gathered]:
            brief = noun and _counted(len(names), noun)
            yield Statement(topic, sentence.format(quote_all(names)), brief, names)


def _of_answers(survey: Survey) -> Iterator[Statement]:
    """Why each passive category of the active variables is passive."""
    entries = set(map(label_text, survey.roles.passive))
    texts: list[str] = []
    named: list[str] = []
    for variable in survey.active:
        for text, is_non_answer in zip(
            variable.texts, non_answers_among(variable.texts), strict=True
        ):
            spellings = entries & {text, f"{label_text(variable.name)}:{text}"}
            if is_non_answer and text != MISSING and spellings:
                texts.append(text)
                named += spellings
    if texts := list(dict.fromkeys(texts)):
        sentence = f"Passive, as non-answers: {quote_all(texts, 8)}."
        brief = f"{_counted(len(texts), 'non-answer')} passive"
        yield Statement("non-answers", sentence, brief, list(dict.fromkeys(named)))
    missing = np.array([text == MISSING for variable in survey.active for text in variable.texts])
    if MISSING in entries and missing.any():
        yield Statement("blanks", f"Passive: the blanks in {_counted(missing.sum(), 'question')}.")
    share = survey.roles.rare or 0
    if rare := int(np.sum(survey.passive & ~missing & (survey.shares < share))):
        yield Statement("rare", f"Passive: {_counted(rare, 'answer')} that under {share:.0%} gave.")
