"""The labels as a map writes them: short, informative, and never two alike."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import takewhile

from ca_widgets.analysis.core import ONE, Core, Side
from ca_widgets.present.words import display_width, printable, set_name
from ca_widgets.survey.variables import MISSING, Variable

#: A label is whole if three lines hold it. Where they have no room, it is cut to the lesser length.
_LONGEST_LABEL, _LONGEST_CUT = 96, 20
#: A longer question is reduced to its gist. That, and an answer, are whole if two lines hold them.
_LONGEST_QUESTION, _LONGEST_PART = 24, 64
#: A category's label that is longer than this has its answer under its question.
_LONGEST_LINE = 26
#: A question that is only so much too long is not worth cutting.
_GRACE = 6

# Chinese and Japanese have no spaces, so each of their characters counts as a word.
_WORD = re.compile(r"[\u3040-\u9fff]|[^\s_\-./,;:?!()\[\]\u3040-\u9fff]+")
_NUMBERING = re.compile(r"^[A-Za-z]?\d+[a-z]?[.):]\s+")
#: Survey tools write an item of a grid as "stem [item]", "stem - item" or "stem / item".
_GRID = re.compile(r"(?P<stem>.+?)(?:\s*\[(?P<bracketed>.+)\]| [-/] (?P<item>.+))")
_WHOLE_NUMBER = re.compile(r"^(-?\d+)\.0$")
_LOOSE_ENDS = " _-./,;:?!"

# These are mostly English. In other languages a question is only cut, and more answers stand alone.
#: What a form tells the respondent to do, which says nothing of the subject.
_INSTRUCTION = re.compile(
    r"\s+\(?(please )?(tick|select|check|choose|mark) (all that apply|only one|one only)[.)]*", re.I
)
#: A question that would be nonsense without its small words, and is named by its subject and unit.
_DURATION = re.compile(r"^How many (\w+) (?:do|does|did) (?:the|your) (.+) (?:take|last)\?$")
#: What a long question can lose anywhere, and what it can lose at either end.
_FILLERS = {"a", "an", "the", "does", "did", "you", "your", "please", "would"}
_EDGES = _FILLERS | {
    *("do", "am", "can", "it", "my", "our"),
    *("how", "what", "which", "many", "much", "is", "are", "was", "were", "have", "has", "i"),
    *("of", "to", "in", "on", "at", "for", "with", "about", "and", "or", "that"),
}
#: An answer with one of these is a degree of something, which only its question names.
_DEGREES = {
    *("yes", "no", "not", "don't", "true", "false", "none", "some", "all", "any", "both"),
    *("never", "rarely", "seldom", "sometimes", "occasionally", "often", "usually", "always"),
    *("once", "twice", "every", "daily", "weekly", "monthly", "yearly", "maybe", "neutral"),
    *("low", "mid", "medium", "moderate", "high", "small", "large", "big", "short", "long"),
    *("poor", "bad", "fair", "average", "good", "excellent", "very", "less", "more", "same"),
    *("agree", "disagree", "satisfied", "important", "likely", "present", "absent", "normal"),
    *("weak", "strong", "mild", "severe", "few", "many", "little", "better", "worse", "neither"),
    *("oui", "non", "nein", "nee", "nej", "sim", "não", "tak", "nie", "нет", "evet", "hayır"),
    *("jamais", "toujours", "immer", "nunca", "siempre", "sempre", "mai", "très", "sehr", "muy"),
}
#: Any question may have these answers, so they always keep theirs.
_CATCH_ALLS = {"missing", "other", "others", "unknown", "na"}


def map_labels(core: Core, texts: Mapping[Side, Sequence[str]]) -> dict[Side, list[str]]:
    """What the map writes for these printable labels of each set."""
    written: dict[Side, list[str]] = {}
    for side, own in texts.items():
        if side == "columns" and core.survey is not None:
            short = _categories(core.survey.variables, core.survey.recoding.crossed_names)
            written[side] = _numbered([short[text] for text in own])
        else:
            written[side] = shortened(own)
    if len(written) < 2 or not (shared := set(written["columns"]).intersection(written["rows"])):
        return written
    names = {side: set_name(core, side).lower() for side in written}
    for side, own in written.items():
        plain = names["rows"] == names["columns"] or names[side] == side
        name = ONE[side] if plain else names[side]
        written[side] = [f"{text} ({name})" if text in shared else text for text in own]
    return written


def arrow_labels(core: Core) -> list[str]:
    names = [] if core.arrows is None else [printable(name) for name in core.arrows.index]
    return short_questions(names) if core.method.of_records else shortened(names)


def cut_labels(written: Sequence[str]) -> dict[int, str]:
    """By position, what to write for each long label where it has no room. No two are alike."""
    if max(map(len, written), default=0) <= _LONGEST_CUT + _GRACE:
        return {}
    long = {i: text for i, text in enumerate(written) if len(text) > _LONGEST_CUT + _GRACE}
    # A category keeps the start of its question, and that of its answer.
    cut = {i: "\n".join(map(_cut_line, text.split("\n"))) for i, text in long.items()}
    uses = Counter(cut.values())
    return {i: text for i, text in cut.items() if uses[text] == 1 and text != long[i]}


def _cut_line(line: str) -> str:
    return line if len(line) <= _LONGEST_CUT + _GRACE else _cut(line, _LONGEST_CUT)


def shortened(texts: Sequence[str], most: int = _LONGEST_LABEL) -> list[str]:
    """Long texts are cut at a word; those that would then be alike keep the part that differs."""
    short = list(texts)
    if max(map(len, short), default=0) > most:
        short = [_cut(text, most) for text in texts]
    repeats = _repeats(short)
    for alike in repeats:
        whole = [texts[i] for i in alike]
        if len(set(whole)) == 1:
            continue
        shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*whole, strict=False))
        start = len(list(shared))
        start = max(whole[0].rfind(" ", 0, start) + 1, start - most // 3)
        head = whole[0][: min(start, most // 3)]
        for i, text in zip(alike, whole, strict=True):
            short[i] = f"{head.rstrip()}…{_cut(text[start:], most - len(head) - 1)}"
    return _numbered(short) if repeats else short


def short_questions(questions: Sequence[str]) -> list[str]:
    """Distinct names for variables. A long question loses what it shares with the others.

    >>> short_questions(["1. How happy are you with the staff at your local library?",
    ...                  "2. How happy are you with the opening hours at your local library?",
    ...                  "Age"])
    ['Staff', 'Opening hours', 'Age']
    """
    short = _gists(questions)
    for i, item in _grid_items(questions).items():
        short[i] = item
    for alike in _repeats(short):
        for i, text in zip(alike, shortened([questions[i] for i in alike]), strict=True):
            short[i] = text
    return _numbered(short)


def _grid_items(questions: Sequence[str]) -> dict[int, str]:
    """By position, the names of the long questions that are the items of several grids.

    Each is its item. If another grid has that item too, a word or two of its own stem follow.
    """
    grids: dict[str, dict[int, str]] = defaultdict(dict)
    for i, question in enumerate(questions):
        if len(question) > _LONGEST_QUESTION + _GRACE and (found := _GRID.fullmatch(question)):
            grids[found["stem"]][i] = found["bracketed"] or found["item"]
    grids = {stem: items for stem, items in grids.items() if len(items) > 1}
    if len(grids) < 2:
        return {}  # The stem of a single grid goes as any shared opening does.
    names = {
        i: name
        for items in grids.values()
        for i, name in zip(items, _gists(list(items.values())), strict=True)
    }
    stems = {i: stem for stem, items in grids.items() for i in items}
    places = list(names)
    for alike in _repeats(list(names.values())):
        words = {places[k]: _words(stems[places[k]]) for k in alike}
        common = set.intersection(*map(set, words.values()))
        for i, own in words.items():
            telling = [word for word in own if word not in common | _EDGES]
            names[i] += f" ({' '.join(telling[:2])})" if telling else ""
    return names


def _gists(questions: Sequence[str]) -> list[str]:
    bare = [_bare(question) for question in questions]
    words = [tuple(_words(text)) for text in bare]
    starts = _shared_starts(words)
    families = defaultdict(list)
    for i, start in enumerate(starts):
        families[words[i][:start]].append(i)
    short = list(questions)
    for opening, family in families.items():
        if max(display_width(questions[i]) for i in family) <= _LONGEST_QUESTION + _GRACE:
            continue
        tails = [words[i][len(opening) :][::-1] for i in family]
        # An ending that only a few share, as in "sewing machine", is part of their names.
        crammed = any(len(" ".join(tail)) > _LONGEST_QUESTION for tail in tails)
        ends = _shared_starts(tails, 2 - bool(opening), max(len(family) / 2, 3 - crammed))
        # A number says nothing without the words before it, as in "children under 5".
        numbered = any(tail and tail[-1].isdigit() for tail in tails)
        for i, end in zip(family, ends, strict=True):
            if opening or display_width(questions[i]) > _LONGEST_QUESTION:
                short[i] = _gist(bare[i], max(len(opening) - 2 * numbered, 0), end)
    return short


def _bare(question: str) -> str:
    text = _INSTRUCTION.sub("", _NUMBERING.sub("", question))
    if asked := _DURATION.match(text):
        unit, subject = asked.groups()
        return f"{subject[0].upper()}{subject[1:]} ({unit})"
    return text or question


def _categories(variables: Sequence[Variable], crossed: Sequence[object] = ()) -> dict[str, str]:
    """The short form of each category's label. Those of `crossed` variables need no question."""
    questions = short_questions([printable(variable.title) for variable in variables])
    answers = [[printable(text) for text in variable.texts] for variable in variables]
    uses = Counter(text.casefold() for own in answers for text in own)
    short = {}
    for variable, question, own in zip(variables, questions, answers, strict=True):
        proper = {text for text in own if not _CATCH_ALLS.intersection(_words(text)[:1])}
        clear = all(uses[text.casefold()] == 1 and _is_a_name(text) for text in proper)
        clear = clear or variable.name in crossed
        asked = set(_words(question))
        for label, whole, text in zip(variable.labels, own, _short_answers(own), strict=True):
            repeats_it = len(question) > 2 and asked <= set(_words(text))
            alone = uses[whole.casefold()] == 1 and ((clear and whole in proper) or repeats_it)
            short[printable(label)] = text if alone else _with_question(question, text)
    return short


def _with_question(question: str, answer: str) -> str:
    # A second line is worth its room only if it makes the label much narrower.
    widths = display_width(question), display_width(answer)
    broken = sum(widths) + 2 > _LONGEST_LINE and min(widths) > 4
    return question.removesuffix(":") + (":\n" if broken else ": ") + answer


def _is_a_name(answer: str) -> bool:
    """Whether an answer is no code, number or degree, so that it says something by itself."""
    wordy = len(answer) > 2 and any(letter.isalpha() for letter in answer)
    return wordy and not re.search(r"\d", answer) and _DEGREES.isdisjoint(_words(answer))


def _short_answers(answers: Sequence[str]) -> list[str]:
    """Long answers lose their ends if their beginnings tell them apart."""
    answers = [_WHOLE_NUMBER.sub(r"\1", text) for text in answers]
    cut = [text if text == MISSING else _cut(text, _LONGEST_PART) for text in answers]
    return cut if len(set(cut)) == len(cut) else shortened(answers, _LONGEST_PART)


def _words(text: str) -> list[str]:
    return _WORD.findall(text.lower())


def _shared_starts(phrases: Sequence[tuple[str, ...]], least: int = 2, by: float = 0) -> list[int]:
    """For each phrase, how many first words to drop: those whose sharing saves the most.

    Only `least` words or more count, and only if `by` phrases or more share them.
    """
    found = Counter(each[:n] for each in phrases for n in range(least, min(len(each), 60)))
    counts = {start: count for start, count in found.items() if count >= by}
    return [
        max([(0, 0), *((n * (counts[each[:n]] - 1), n) for n in _shared(each, counts))])[1]
        for each in phrases
    ]


def _shared(phrase: tuple[str, ...], counts: Mapping[tuple[str, ...], int]) -> Iterable[int]:
    return (n for n in range(1, min(len(phrase), 60)) if counts.get(phrase[:n], 0) > 1)


def _gist(question: str, start: int, end: int) -> str:
    """A question without so many words at its start and end, and then without its small words."""
    found = list(_WORD.finditer(question))
    found = found[start : len(found) - end]
    if not found:
        return _cut(question, _LONGEST_PART)
    if found[-1].end() - found[0].start() > _LONGEST_QUESTION:
        telling = [k for k, word in enumerate(found) if word[0].lower() not in _EDGES]
        found = found[telling[0] : telling[-1] + 1] if telling else found
    text = question[found[0].start() : found[-1].end()]
    text += ")" * (text.count("(") - text.count(")"))
    if len(text) > _LONGEST_QUESTION + _GRACE:
        text = " ".join(word for word in text.split() if word.lower() not in _FILLERS) or text
        text = _cut(text, _LONGEST_PART)
    return text[:1].upper() + text[1:] if question[:1].isupper() else text


def _cut(text: str, most: int) -> str:
    """The start of a text, to the end of a word that says something if there is one."""
    if len(text) <= most:
        return text
    words = [word for word in _WORD.finditer(text[:most]) if most // 4 <= word.end() < most]
    telling = [word for word in words if word.end() >= most // 2 and word[0].lower() not in _EDGES]
    ends = [word.end() for word in telling or words]
    return text[: ends[-1] if ends else most - 1].rstrip(_LOOSE_ENDS) + "…"


def _repeats(texts: Sequence[str]) -> list[list[int]]:
    """The positions of each text that occurs more than once."""
    if len(set(texts)) == len(texts):
        return []
    places = defaultdict(list)
    for i, text in enumerate(texts):
        places[text].append(i)
    return [alike for alike in places.values() if len(alike) > 1]


def _numbered(texts: list[str]) -> list[str]:
    """The last resort, for labels that are written alike."""
    while repeats := _repeats(texts):
        for alike in repeats:
            for number, i in enumerate(alike[1:], 2):
                texts[i] = f"{texts[i]} ({number})"
    return texts
