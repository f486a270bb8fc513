"""The natural order of a variable's levels: by the numbers in them, or along an answer scale."""

import re
from collections.abc import Sequence

_NUMBER = re.compile(r"(?<![\w.])-?\d+(?:[.,]\d+)*|\d+(?:[.,]\d+)*")
_THOUSANDS = re.compile(r",(?=\d{3}(?!\d))")
_BELOW = re.compile(r"<|≤|\b(under|below|less|fewer|up to|at most|younger|before)\b")
_ABOVE = re.compile(r">|≥|\+|\b(over|above|more|at least|older|after)\b")
#: In days, for answers such as "2 hours" and "3 times a week".
_UNITS = {"minute": 1 / 1440, "hour": 1 / 24, "day": 1, "week": 7, "month": 30.4, "year": 365}
_UNIT = "|".join(_UNITS)
_PER = re.compile(rf"(?:\ba|\bper|\bevery|\beach|/) ?({_UNIT})\b")
_LASTING = re.compile(rf"(?<!a )(?<!per )(?<!/)\b({_UNIT})s?\b")
#: Words for amounts, and the same in figures.
_IN_FIGURES = {
    r"\bonce\b": "1",
    r"\btwice\b": "2",
    r"\b(a few|several) times\b": "3",
    r"^(most days|almost (daily|every day))$": "5 a week",
    r"\b(daily|everyday)\b": "1 a day",
    r"\b(week|month|year)ly\b": r"1 a \1",
    r"^(?=every )": "1 ",
}
_NOTHING = ("never", "none", "no", "not at all", "zero")
#: Answers that are on no scale. They go last.
_OFF_SCALE = re.compile(
    r"(i )?(don't|do not) know|not sure|unsure|no (opinion|answer)|not applicable|n/?a|other"
    r"|refused|prefer not.*|unknown|\?"
)

#: From low to high. Each rung is a pattern that a whole answer must match.
_SCALES = [
    "never;(almost never|hardly ever|very rarely);(rarely|seldom);occasionally;sometimes;"
    "(often|frequently|regularly);very (often|frequently);(usually|most of the time);"
    "almost always;(always|all (of )?the time)",
    "(none|not at all|no);very little;(a )?little;(some|somewhat);(quite a (bit|lot)|much);"
    "(a lot|very much|a great deal)",
    "none;very low;low;(mid|middle|medium|moderate|average|normal);high;very high",
    "(terrible|very (poor|bad));(poor|bad);(fair|average|ok|okay|neutral);good;very good;excellent",
    "very small;small;(mid|medium);(large|big);very (large|big)",
    "(none|non|absent);(light|mild|slight);(medium|moderate);(heavy|severe|strong)",
    "much (worse|less);(worse|less);(about )?(the )?same;(better|more);much (better|more)",
    "(child|children);(young|youth);(adult|middle|middle-aged);(old|elderly|senior)",
    "definitely not;probably not;no;(maybe|perhaps);probably( yes)?;yes;definitely( yes)?",
    r"(extremely|completely|totally) {no};(strongly|very) {no}|{no} strongly|not at all \w+;{no};"
    r"(somewhat|fairly|quite|rather|tend to) {no}|{no} somewhat|not (very|too|so) \w+;"
    r"(slightly) {no};neutral|neither.*|undecided;slightly {yes};"
    r"(somewhat|fairly|quite|rather|moderately|tend to) {yes}|{yes} somewhat;{yes};"
    r"(strongly|very) {yes}|{yes} strongly;(extremely|completely|totally) {yes}".format(
        no="((dis|un|not )(agree|satisfied|approve|likely|important|happy|interested)|oppose)",
        yes="(agree|satisfied|approve|likely|important|happy|interested|support|useful)",
    ),
    ";".join(f"{day}[a-z]*" for day in ("mon", "tue", "wed", "thu", "fri", "sat", "sun")),
    "jan(uary)?;feb(ruary)?;mar(ch)?;apr(il)?;may;june?;july?;aug(ust)?;sep(t|tember)?;"
    "oct(ober)?;nov(ember)?;dec(ember)?",
    "spring;summer;(autumn|fall);winter",
    "morning;(noon|midday);afternoon;evening;night",
]
_RUNGS = [[re.compile(rung) for rung in scale.split(";")] for scale in _SCALES]


def natural_order(levels: Sequence[str]) -> list[str] | None:
    """The levels from low to high, or `None` if they have no such order. Words are English."""
    plain = {level: " ".join(re.split(r"[\s_]+", level.lower().strip())) for level in levels}
    ranked = [level for level in levels if not _OFF_SCALE.fullmatch(plain[level].replace("’", "'"))]
    texts = [plain[level] for level in ranked]
    ranks = _amounts(texts) or _rungs(texts)
    if len(ranked) < 2 or ranks is None:
        return None
    ordered = [level for _, level in sorted(zip(ranks, ranked, strict=True))]
    return ordered + [level for level in levels if level not in ranked]


def _rungs(texts: list[str]) -> list[tuple[float, ...]] | None:
    for scale in _RUNGS:
        ranks: list[tuple[float, ...]] = []
        for text in texts:
            rank = next((n for n, rung in enumerate(scale) if rung.fullmatch(text)), None)
            if rank is None:
                break
            ranks.append((rank,))
        else:
            return ranks
    return None


def _amounts(texts: list[str]) -> list[tuple[float, ...]] | None:
    amounts = []
    for text in texts:
        if (amount := _amount(text)) is None:
            return None
        amounts.append(amount)
    return amounts if len(set(amounts)) == len(amounts) else None


def _amount(text: str) -> tuple[float, ...] | None:
    """An answer's first number, and then whether it means less or more than that."""
    if text in _NOTHING:
        return (-float("inf"),)
    for words, figures in _IN_FIGURES.items():
        text = re.sub(words, figures, text)
    numbers = _NUMBER.findall(_THOUSANDS.sub("", text))
    try:
        first, *rest = (float(number.replace(",", ".")) for number in numbers)
    except ValueError:  # There is no number, or it is something like 1.2.3.
        return None
    if lasting := _LASTING.search(_PER.sub("", text)):
        first *= _UNITS[lasting[1]]
    if per := _PER.search(text):
        first /= _UNITS[per[1]]
    lean = 0 if rest else -1 if _BELOW.search(text) else 1 if _ABOVE.search(text) else 0
    return first, lean, *rest
