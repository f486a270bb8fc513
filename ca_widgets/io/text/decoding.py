"""Bytes to text."""

import codecs
import re
from itertools import islice

from ca_widgets.errors import InputError, quote, warn

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# In order of preference where the bytes fit several equally well.
_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp1255", "cp1256"),
    *("mac_roman", "cp850", "cp932", "gb18030", "cp949", "cp950"),
]
_RIVALS = {"cp949": "gb18030", "gb18030": "cp949"}
_COMMON_SYLLABLES = frozenset(
    "가각간감강개거건것게결경계고공과관광교구국군그금기김나남내녀년노는니다단당대도동되된들등"
    "라로류를름리마만매면명모목무문물미민바박반발방배별보복본부북분불비사산상색생서선성세소수"
    "스습시식신실아안않야약양어업없에여역연영예오요용우운울원월위유으은을음응의이인일입있자작"
    "장재저적전점정제조족종좋주중지직진차천청체초충치통트판평표품하학한함합항해행현형호화활회"
)
_WESTERN_ALPHABETS = ["àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü", "áâãàçéêíóôõú", "àèéìòù", "åäöæøé"]
_WESTERN_SIGNS = re.compile(r"[\xa0–—‘’“”«»…€°ºª]|(?<![^\W\d])[£§©±µ×¿¡]|[²³®™](?!\w)")
# A word with a byte that is not ASCII.
_UNUSUAL_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*+")
# Text whose other bytes all come in the pairs that stand for common Chinese or Korean characters.
_COMMON_PAIRS = re.compile(rb"(?:[\x00-\x7f]|[\xa1-\xa3\xb0-\xd7][\xa1-\xfe])*+")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1e]")
_SAMPLE_BYTES = 65_536


def decode(data: bytes, encoding: str | None) -> str:
    """The text in the encoding given, or marked in the file, or else detected."""
    encoding = encoding or _marked(data)
    if encoding is None:
        try:
            return data.decode("utf-8")
        except UnicodeDecodeError as error:
            refuse_binary(data[:_SAMPLE_BYTES].decode("latin-1"))
            _refuse_damaged_utf8(data, error.start)
            return _from_code_page(data)
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        raise InputError(
            f"The file is not valid {encoding} text ({error}). Give its encoding, as in "
            "encoding='cp1252', or save it as UTF-8."
        ) from error
    except (LookupError, TypeError, ValueError) as error:
        raise InputError(
            f"{quote(encoding)} is not a text encoding. Give one such as 'utf-8' or 'cp1252'."
        ) from error


def refuse_binary(text: str) -> None:
    found = _CONTROL.search(text, 0, _SAMPLE_BYTES)
    at = found.start() if found else text.find("\0")
    if at >= 0:
        line = text.count("\n", 0, at) + 1
        raise InputError(
            f"Line {line} holds the control character U+{ord(text[at]):04X}. If the file is text, "
            "remove it or give the encoding, as in encoding='utf-16'. If not, save the table as "
            "CSV, xlsx, xls or ods."
        )


def _refuse_damaged_utf8(data: bytes, at: int) -> None:
    """A code page would garble the whole file for the sake of a few stray bytes."""
    unusual = re.sub(r"[\x00-\x7f]+", "", data.decode("utf-8", "replace"))
    if 3 * unusual.count("\ufffd") <= len(unusual):
        line = data.count(b"\n", 0, at) + 1
        raise InputError(
            f"The file looks like UTF-8, but the byte 0x{data[at]:02X} on line {line} is not. "
            "Type that letter again, or give the encoding, as in encoding='cp1252'."
        )


def _marked(data: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Digits and separators leave a zero in every other byte of UTF-16.
    even, odd = data[:_SAMPLE_BYTES:2].count(0), data[1:_SAMPLE_BYTES:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), min(len(data), _SAMPLE_BYTES) / 10):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _from_code_page(data: bytes) -> str:
    """Text that is not Unicode. If its accents fit one western language, it draws no warning."""
    words = list(dict.fromkeys(word[0] for word in islice(_UNUSUAL_WORD.finditer(data), 5000)))
    western = b" ".join(words).decode("cp1252", "replace")
    letters = _WESTERN_SIGNS.sub(" ", western).lower()
    accented = set(re.findall(r"[^\x00-\x7f]", letters))
    mostly_plain = not re.search(r"[^\x00-\x7f]{3}", letters)
    if mostly_plain and any(accented <= set(alphabet) for alphabet in _WESTERN_ALPHABETS):
        return decode(data, "cp1252")
    if mostly_plain and accented <= set("".join(_WESTERN_ALPHABETS)):
        encoding = "cp1252"
    else:
        encoding = _likeliest(data)
    text = decode(data, encoding)
    remedy = "If that is wrong, give the encoding, as in encoding='cp1250'."
    if (rival := _RIVALS.get(encoding)) and (other := _decoded(data, rival)):
        remedy = f"If it should be {quote(_example(other))}, give encoding={rival!r}."
    warn(
        f"The file does not say its encoding. It was read as {encoding}, which gives "
        f"{quote(_example(text))}. {remedy}"
    )
    return text


def _example(text: str) -> str:
    return next((line for line in text.splitlines() if not line.isascii()), "")


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None


def _chinese_or_korean(data: bytes, guess: str) -> str:
    """The same bytes are often valid in both. Chinese read as Korean gives rare syllables."""
    korean, chinese = _decoded(data, "cp949"), _decoded(data, "gb18030")
    if korean is None or chinese is None:
        return guess
    letters = re.findall(r"[^\x00-\x7f]", korean[:_SAMPLE_BYTES])
    common = sum(letter in _COMMON_SYLLABLES for letter in letters)
    return "cp949" if 3 * common >= len(letters) else "gb18030"


def _likeliest(data: bytes) -> str:
    """The code page in which charset-normalizer finds the words least garbled."""
    from charset_normalizer import from_bytes

    lines = islice((line for line in data.splitlines() if not line.isascii()), 500)
    words = re.sub(rb"[,;\t\" ][0-9.,;\t\" ]*", b" ", b" ".join(lines))
    # A few labels are too little for it. Capitals in Cyrillic or Greek can pair up by chance.
    paired = _COMMON_PAIRS.fullmatch(words) and len(re.findall(rb"[\x80-\xff]", words)) >= 6
    if paired and re.search(rb"[\xa1-\xbf]", words) and _decoded(data, "gb18030"):
        return _chinese_or_korean(data, "gb18030")
    matches = from_bytes(words, cp_isolation=_CODE_PAGES, preemptive_behaviour=False)
    ranked = [
        (match.chaos, -match.coherence, _CODE_PAGES.index(name))
        for match in matches
        for name in match.could_be_from_charset
        if name in _CODE_PAGES
    ]
    if not ranked:
        raise InputError(
            "The file is not UTF-8, and its encoding cannot be told. Give it, as in "
            "encoding='cp1252', or save the file as UTF-8."
        )
    best = _CODE_PAGES[min(ranked)[2]]
    return _chinese_or_korean(data, best) if best in _RIVALS else best
