"""A label on one line or several. js/src/draw/wrapping.ts is the same.

Lengths are counted in letters, and not measured, so that every renderer breaks a label alike.
"""

import re

#: The letters on a line: usually, where room is short, and for a text too long for three lines.
_USUAL, _NARROW, _WIDE = 28, 16, 36
_MOST_LINES = 3
_CHINESE = "\u3040-\u9fff"
#: A line may end after a space, an underscore or a slash, or after any Chinese character.
_PIECE = re.compile(rf"[{_CHINESE}] *|[^ _/{_CHINESE}]*[ _/]+|[^ _/{_CHINESE}]+")


def label_forms(text: str, cut: str | None = None) -> list[str]:
    """The ways to set a label, best first: wrapped, wrapped more narrowly, and cut short.

    >>> label_forms("Has a crust that stays crisp all day")
    ['Has a crust that\\nstays crisp all day', 'Has a crust\\nthat stays\\ncrisp all day']
    """
    usual, narrow = _lines(text, _USUAL), _lines(text, _NARROW)
    forms = [usual if len(usual) <= _MOST_LINES else _lines(text, _WIDE)]
    if len(narrow) <= _MOST_LINES:
        forms.append(narrow)
    if cut:
        forms.append(cut.split("\n"))
    return list(dict.fromkeys("\n".join(lines) for lines in forms))


def _lines(text: str, most: int) -> list[str]:
    return [line for paragraph in text.split("\n") for line in _balanced(paragraph, most)]


def _balanced(text: str, most: int) -> list[str]:
    """As few lines as hold the text, made as even as they can be."""
    if _length(text) <= most:
        return [text]
    pieces = _PIECE.findall(text)
    count = len(_filled(pieces, most))
    tries = (_filled(pieces, width) for width in range(most // 3, most + 1))
    return next(lines for lines in tries if len(lines) <= count)


def _filled(pieces: list[str], width: int) -> list[str]:
    lines = [pieces[0]]
    for piece in pieces[1:]:
        if _length((lines[-1] + piece).rstrip(" ")) <= width:
            lines[-1] += piece
        else:
            lines.append(piece)
    return [line.rstrip(" ") for line in lines]


def _length(text: str) -> int:
    """A Chinese character is as wide as two letters."""
    return len(text) + len(re.findall(f"[{_CHINESE}]", text))
