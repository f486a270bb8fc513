"""The report as aligned text."""

import textwrap
from collections.abc import Iterable, Iterator

from ca_widgets.present.report.figures import Grid
from ca_widgets.present.report.sheet import Sheet
from ca_widgets.present.words import display_width

_WIDTH = 100
_GAP = "  "
#: Piped output on Windows cannot encode Greek, so the text spells it out.
_SPELT_OUT = {"Goodman and Kruskal's τ": "Goodman and Kruskal's tau"}


def as_text(title: str, summary: str, sheets: Iterable[Sheet], precision: int) -> str:
    lines = [title, "=" * min(display_width(title), _WIDTH), *_wrap(summary)]
    for sheet in sheets:
        lines += ["", sheet.heading, "-" * display_width(sheet.heading)]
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
    """Headings take two lines if the table then fits the page; if not, it continues beneath."""
    stub, *columns = _columns(grid, [[heading] for heading in grid.headings])
    if not _fits(stub, *columns):
        folded = _columns(grid, [_folded(heading) for heading in grid.headings])
        if _fits(*folded):
            stub, *columns = folded
    block = stub
    for column in columns:
        if block is not stub and not _fits(block, column):
            yield from (line.rstrip() for line in [*block, ""])
            block = stub
        block = [line + _GAP + cell for line, cell in zip(block, column, strict=True)]
    yield from (line.rstrip() for line in block)


def _columns(grid: Grid, headings: list[list[str]]) -> list[list[str]]:
    """The labels and then each column, padded to one width, under headings of equal depth."""
    depth = max(map(len, headings), default=1)
    labels = [_SPELT_OUT.get(label, label) for label in grid.labels]
    parts = zip(
        [[grid.corner], *headings], [labels, *grid.columns], [True, *grid.textual], strict=True
    )
    return [
        _aligned([""] * (depth - len(head)) + head + cells, left) for head, cells, left in parts
    ]


def _folded(heading: str) -> list[str]:
    """A heading broken at the space that makes it narrowest."""
    breaks = [[heading[:i], heading[i + 1 :]] for i, letter in enumerate(heading) if letter == " "]
    return min(breaks, key=lambda lines: max(map(display_width, lines)), default=[heading])


def _fits(*columns: list[str]) -> bool:
    return display_width(_GAP.join(column[0] for column in columns)) <= _WIDTH


def _aligned(cells: list[str], left: bool) -> list[str]:
    widest = max(map(display_width, cells))
    pads = [" " * (widest - display_width(cell)) for cell in cells]
    return [cell + pad if left else pad + cell for cell, pad in zip(cells, pads, strict=True)]
