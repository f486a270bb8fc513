"""How much room text takes. Labels are placed before any renderer could measure them."""

import unicodedata

#: These three share their metrics, and vl-convert brings the last with it.
FONT = "Arial, Helvetica, 'Liberation Sans', sans-serif"

# Advance widths in thousandths of the font's size, measured from Liberation Sans.
_GROUPS = {
    222: "'ijl",
    278: " !,./:;I[\\]ft|",
    334: '()-`r{}"',
    500: "Jcksvxyz*^",
    556: "#$0123456789?L_abdeghnopqu",
    611: "FTZ+<=>~",
    667: "&ABEKPSVXY",
    722: "CDHNRUw",
    778: "GOQ",
    889: "Mm%",
    1015: "W@…—",
}
_WIDTHS = {letter: width for width, letters in _GROUPS.items() for letter in letters}


def text_width(text: str, size: float) -> float:
    return size * sum(_width(letter) for letter in unicodedata.normalize("NFD", text)) / 1000


def _width(letter: str) -> int:
    if letter in _WIDTHS:
        return _WIDTHS[letter]
    if unicodedata.combining(letter):
        return 0
    if unicodedata.east_asian_width(letter) in "WF":
        return 1050
    return 780 if letter.isupper() else 640


def wrapped(text: str, size: float, width: float) -> list[str]:
    """Lines of at most this many pixels, broken between words, or inside one that is too long."""
    lines: list[str] = []
    for word in text.split():
        if lines and text_width(f"{lines[-1]} {word}", size) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append("")
            for letter in word:
                if lines[-1] and text_width(lines[-1] + letter, size) > width:
                    lines.append("")
                lines[-1] += letter
    return lines
