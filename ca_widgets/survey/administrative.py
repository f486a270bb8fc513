"""Columns that are no questions: personal data, a survey tool's own records, and weights."""

import re
from collections.abc import Hashable, Iterable

import numpy as np
import pandas as pd

from ca_widgets.errors import label_text
from ca_widgets.survey.kinds import Content, content_of
from ca_widgets.survey.opening import without_attrs

#: An e-mail address, an IP address, a telephone number, or a latitude with its longitude.
_PERSONAL_VALUE = re.compile(
    r"[^@\s]+@[^@\s]+\.\w+|(\d{1,3}\.){3}\d{1,3}|(?=.*::|(.*:){7})[\da-f:]{6,39}"
    r"|\+\d[\d ().-]{8,}|\(?\d{3}\)?[ .-]\d{3}[ .-]\d{4}|-?\d+\.\d{3,}[, ]+-?\d+\.\d{3,}[\d ,.-]*",
    re.IGNORECASE,
)
# The patterns below are matched with a column's name as `_words` gives it.
_NAME_OR_ADDRESS = re.compile(
    r"name( (first|last|middle|full))?|nom|nombre|nome|naam|address|adresse|contact"
    r"|(.* )?((first|last|full|given|family|middle|maiden|sur|fore|nick|user|your|respondent"
    r"|participant|patient|student|contact|child|parent)( s)? ?name|pr[eé]nom|apellidos?"
    r"|(vor|nach|achter)naa?me?|(home|street|postal|mailing|your|ip) ?addr(ess)?"
    r"|e ?mail( address)?)( optional| \d)?"
)
_TELEPHONE = re.compile(r"\b(t[eé]l[eé]?(phone|fono?)?|(cell ?)?phone|mobile|whats ?app)")
_COORDINATE = re.compile(r"\b(latitude|longitude|gps|geopoint)\b|\b(lat|lon|long|lng)$")

#: What only a survey tool calls a column: Qualtrics, SurveyMonkey, Microsoft Forms, LimeSurvey,
#: KoBo and REDCap, and then the sampling design of the large social surveys.
_OF_A_TOOL = re.compile(
    r"(start|end|recorded) ?date|duration in seconds|distribution channel|user language"
    r"|response (id|set|type)|external (data )?reference|location accuracy|q (recaptcha|relevant).*"
    r"|.* ((first|last) click|page submit|click count|display order)|(q ?\d+|fl \d+) do( .*)?"
    r"|(respondent|collector) id|custom data( \d+)?|(completion|last modified) time"
    r"|submitdate|date (submitted|started|last action)|last ?page|start ?language|datestamp|refurl"
    r"|interviewtime|group time ?\d+|submission (time|date)|validation status|submitted by"
    r"|(device|instance|subscriber) ?id|uuid|instance name|audit url|redcap .*"
    r"|survey (timestamp|identifier)|v?psu|vstrat|sdmv(psu|stra)"
)
#: KoBo's columns start with an underscore, and REDCap ends each form with one of these.
_OF_A_TOOL_AS_WRITTEN = re.compile(
    r"_(id|status|notes|tags|index|_version__)|\w+_complete|Complete\?"
)
#: A question may have one of these names too, so they count only among the others.
_PERHAPS_OF_A_TOOL = re.compile(
    r"status|progress|finished|duration|language|channel|seed|token|start( time)?|end|today"
    r"|timestamp|ip ?addr(ess)?|browser|operating system"
    r"|stratum|prob|ballot|form|version|sample|oversamp"
)

_COUNTS = re.compile(r"counts?|n|freq(uency)?")
_WEIGHTS = re.compile(
    r"(sampl(e|ing)|survey|case|design|final|person|post ?strat\w*) ?(weights?|wt)( .*)?"
    r"|([dp]|an)weight|(psp|p|fnl|final|samp)?wgh?tp?\d*|wtss\w*|wt(int|mec)\w+|(per|hh|final|fnl)wt"
)
#: A body has a weight too, so these must also look like sampling weights.
_PERHAPS_WEIGHTS = re.compile(r"weight|wgh?t|\bwt\d*\b|wt\b|poids|\bpond|gewicht|\bpeso")


def _words(name: Hashable) -> str:
    """A column's name in lower case, with a space between its words however they were joined."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label_text(name))
    return " ".join(re.findall(r"[^\W_]+", spaced.lower()))


def is_personal(name: Hashable, content: Content) -> bool:
    """Whether a column holds what would identify or locate a person."""
    levels, words = content.levels, _words(name)
    if not len(levels):
        return False
    if content.numeric:
        if _COORDINATE.search(words):
            return levels.dtype.kind not in "iu"
        return bool(_TELEPHONE.search(words)) and float(levels[len(levels) // 2]) > 1e6
    some = (content.texts or levels)[:: 1 + len(levels) // 20]
    texts = [label_text(level).strip() for level in some]
    if _mostly(_PERSONAL_VALUE.fullmatch(text) for text in texts):
        return True
    if _TELEPHONE.search(words) or _COORDINATE.search(words):
        return _mostly(sum(map(str.isdigit, text)) > 5 for text in texts)
    is_shared = content.kind in ("one value", "few levels", "several ticks")
    return not is_shared and bool(_NAME_OR_ADDRESS.fullmatch(words))


def _mostly(findings: Iterable[object]) -> bool:
    found = [bool(each) for each in findings]
    return 2 * sum(found) >= len(found)


def personal_among(frame: pd.DataFrame, names: Iterable[Hashable]) -> list[Hashable]:
    frame = without_attrs(frame)
    return [name for name in names if is_personal(name, content_of(frame[name]))]


def is_key(name: Hashable, content: Content) -> bool:
    """Whether a column's numbers name things, such as households, that several records share."""
    is_whole = content.levels.dtype.kind in "iu"
    return content.kind == "a measurement" and is_whole and "id" in _words(name).split()


def of_the_tool(names: Iterable[Hashable]) -> set[Hashable]:
    """The columns that the survey tool filled in, and not the respondent."""
    sure, perhaps = set(), set()
    for name in names:
        words = _words(name)
        if _OF_A_TOOL.fullmatch(words) or _OF_A_TOOL_AS_WRITTEN.fullmatch(label_text(name)):
            sure.add(name)
        elif _PERHAPS_OF_A_TOOL.fullmatch(words):
            perhaps.add(name)
    return sure | perhaps if sure and len(sure | perhaps) >= 3 else sure


def holds_counts(name: Hashable, content: Content) -> bool:
    """Whether a column says how many records each line stands for."""
    named = _COUNTS.fullmatch(_words(name)) and content.counts[len(content.levels) :].sum() == 0
    return bool(named) and _could_weigh(content)


def is_likely_weight(name: Hashable, content: Content, wording: str = "") -> bool:
    """`wording` is the label that its file gave the column."""
    if not _could_weigh(content):
        return False
    if _WEIGHTS.fullmatch(_words(name)):
        return content.kind != "few levels" or content.levels.dtype.kind == "f"
    if content.levels.dtype.kind != "f" or not _PERHAPS_WEIGHTS.search(_words((name, wording))):
        return False
    # Sampling weights average about 1, or else stand for very unequal numbers of people.
    values = np.repeat(content.levels.to_numpy(np.float64), content.counts[: len(content.levels)])
    mean = values.mean()
    return bool(0.7 < mean < 1.4 or (mean > 200 and values.std() > mean / 2))


def _could_weigh(content: Content) -> bool:
    levels = content.levels
    return content.numeric and len(levels) > 1 and levels[0] >= 0 and levels[-1] < np.inf
