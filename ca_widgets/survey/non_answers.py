"""Levels that only say that there is no answer, in words or by a code outside the scale."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

_MARKS = ("NA", "N/A", "n/a", "NaN", "nan", "NULL", "?", ".", "")
#: Each is matched without case, accents or punctuation.
_PHRASES = (
    # English, with the abbreviations of the large social surveys.
    r"(i )?(don ?t|do not|does ?n ?t|does not) (know|apply|remember|recall)|dk|can ?t (say|choose)",
    r"(i d |i would |i )?(prefer|rather) not( to)?( \w+)?|declined?( to \w+)?|refus(ed|al|e)",
    r"(no|not) (answer(ed)?|response|data|asked|applicable|available|stated|ascertained|reported)",
    r"inap(plicable)?|iap|n a|missing( data| value)?|skipped( on web)?|unknown|uncodeable|niu",
    # French, Spanish and Portuguese, German, Dutch, Italian, Polish and the Nordic languages.
    r"(je )?ne (sai[st]|se prononce|souhaite) pas( repondre)?|nsp|nvpd|refus|sans (reponse|objet)",
    r"non (reponse|concernee?|applicable|renseigne)|no (sabe|se|contesta|responde|aplica)|ns|nc",
    r"nao (sabe|sei|respondeu|se aplica)|wei(ss|ß) nicht|keine angabe|verweigert",
    r"weet (ik |het )?niet|geen antwoord|n v t|non (so|sa|risponde)|nie wiem|ve[td] (ej|ikke|inte)",
)
_ONE = "|".join(_PHRASES)
#: Two may be joined, as in "Don't know/Refused", and an interviewer's note may follow.
_WORDS = re.compile(rf"({_ONE})( (or |ou )?({_ONE}|not sure))*( vol(unteered)?| spontaneous)?")
#: A label may start with its code, as in "-9. Refused" or "(8) Don't know".
_LEADING_CODE = re.compile(r"[(\[]?(-?\d{1,9})(?:(?:\.0+)?$|[.:)\]]\s+|\s*=\s*)")
#: The numbers that questionnaires set apart, such as 9, 77, 98 and 999.
_RESERVED = re.compile(r"[789]|9+[5-9]|66+|77+|88+")


def non_answers_among(texts: Sequence[str]) -> list[bool]:
    """For each of a column's levels, whether it is a non-answer."""
    return list(_non_answers_among(tuple(texts)))


@lru_cache(maxsize=512)  # The questions of a survey share a few scales.
def _non_answers_among(texts: tuple[str, ...]) -> list[bool]:
    codes = [int(found[1]) if (found := _LEADING_CODE.match(text)) else None for text in texts]
    worded = [_says_no_answer(text) for text in texts]
    if "+" in texts:  # Then a dash is a minus.
        worded = [each and "-" not in text for each, text in zip(worded, texts, strict=True)]
    if any(code is None and not each for code, each in zip(codes, worded, strict=True)):
        return worded
    outside = _outside_the_scale(sorted({code for code in codes if code is not None}))
    return [each or code in outside for each, code in zip(worded, codes, strict=True)]


def _says_no_answer(text: str) -> bool:
    if text in _MARKS or not text.strip("-–— "):
        return True
    if found := _LEADING_CODE.match(text):
        text = text[found.end() :]
    letters = (
        each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each)
    )
    plain = " ".join(re.findall(r"[^\W_]+", "".join(letters).lower()))
    # Alone, these are more often a state or a province.
    return plain not in ("ns", "nc") and bool(_WORDS.fullmatch(plain))


def _outside_the_scale(codes: list[int]) -> set[int]:
    """Of sorted codes: the reserved numbers far above the rest, and stray negative ones."""
    scale, negative = [each for each in codes if each >= 0], [each for each in codes if each < 0]
    above: list[int] = []
    for start in range(len(scale) - 1, 1, -1):
        code, top = scale[start], scale[start - 1]
        if not _RESERVED.fullmatch(str(code)):
            break
        # A single digit stands less far out: 9 on a scale to 5, or 7, 8 and 9 together.
        least_gap = top if code > 9 else 3 if start == len(scale) - 1 else 2
        if code - top >= least_gap and (code > 9 or top <= start):
            above = scale[start:]
    if len(scale) < 2 or not negative:
        return set(above)
    top, depth = scale[-len(above) - 1], -negative[0]
    through_zero = len(negative) == depth and (scale[0] == 0 or top == depth)
    stray = all(-each <= 9 or _RESERVED.fullmatch(str(-each)) for each in negative)
    return {*above, *negative} if stray and not through_zero and top != depth else set(above)
