"""The report as aligned text."""

import textwrap
import unicodedata
from collections.abc import Iterable, Iterator

from ca_widgets.present.report.figures import Grid
from ca_widgets.present.report.sheet import Sheet

_WIDTH = 100
_GAP = "  "


def as_text(title: str, summary: str, sheets: Iterable[Sheet], precision: int) -> str:
    lines = [title, "=" * min(_width(title), _WIDTH), *_wrap(summary)]
    for sheet in sheets:
        lines += ["", sheet.heading, "-" * _width(sheet.heading)]
        if sheet.prose:
            for topic, text in sheet.frame.iloc[:, 0].items():
                lines.append(str(topic))
                lines += [line for each in text.splitlines() for line in _wrap(each, "  ")]
        else:
            lines += _table(Grid(sheet, precision))
        lines += _wrap(" ".join(sheet.notes))
    return "\n".join(lines)


def _wrap(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(
        text, _WIDTH, initial_indent=indent, subsequent_indent=2 * indent, break_on_hyphens=False
    )


def _table(grid: Grid) -> Iterator[str]:
    """Columns that do not fit the page continue in a block beneath."""
    stub = _aligned([grid.corner, *grid.labels], left=True)
    block = stub
    for heading, cells, left in zip(grid.headings, grid.columns, grid.textual, strict=True):
        column = _aligned([heading, *cells], left)
        if block is not stub and _width(block[0] + _GAP + column[0]) > _WIDTH:
            yield from (line.rstrip() for line in [*block, ""])
            block = stub
        block = [line + _GAP + cell for line, cell in zip(block, column, strict=True)]
    yield from (line.rstrip() for line in block)


def _aligned(cells: list[str], left: bool) -> list[str]:
    widest = max(map(_width, cells))
    pads = [" " * (widest - _width(cell)) for cell in cells]
    return [cell + pad if left else pad + cell for cell, pad in zip(cells, pads, strict=True)]


def _width(text: str) -> int:
    """Columns on a terminal, where an accent takes none and a Chinese character two."""
    letters = (letter for letter in text if unicodedata.category(letter) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in letters)
