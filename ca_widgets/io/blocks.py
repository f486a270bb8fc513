"""Blocks that repeat one header, as when each taster, judge or wave fills in the same form."""

from collections.abc import Sequence
from typing import NamedTuple

from ca_widgets.io.grid import Cell, Row
from ca_widgets.io.labels import are_years
from ca_widgets.io.numerals import is_text


class Blocks(NamedTuple):
    #: The rows of all the blocks, without the headers and captions between them.
    rows: list[Row]
    #: For each row, the number of its block.
    of_row: list[int]
    names: list[str]
    #: Whether the names stood in the corner of each header, where they name no column.
    named_in_corner: bool

    def are_labelled_by(self, column: Sequence[Cell]) -> bool:
        """Whether each block has the same numbers once each, as it has the codes of products."""
        distinct = len(set(zip(self.of_row, column, strict=True))) == len(column)
        return (
            distinct
            and len(set(column)) * len(self.names) == len(column)
            and not any(map(is_text, column))
        )


def find_blocks(above: list[Row], header: list[Row], body: list[Row]) -> Blocks | None:
    """The blocks, if the header comes again within the body.

    Each is named in the corner of its header, or in a caption above it; or else it is numbered.
    """
    if not header:
        return None
    last = header[-1]
    # Headers are compared without their corners, which may differ. But one that has no corner, or
    # only two cells, is compared whole.
    width = max((row.end for row in body[:5]), default=0)
    skip = min(row.start for row in body[:5]) + 1 if body and last.end >= max(width, 3) else 0
    names = last.cells[skip : last.end]
    if len(last.filled) < 2 or not (any(map(is_text, names)) or are_years(names)):
        return None
    keys = set(map(_key, names))
    # Looking at one cell first keeps a long file quick.
    hints = [
        i for i, row in enumerate(body) if skip < len(row.cells) and _key(row.cells[skip]) in keys
    ]
    starts = [i for i in hints if _is_header(body[i].cells[skip : body[i].end], names)]
    if not starts:
        return None
    outer = [row.filled for row in header[:-1]]
    corners, captions = [_corner(last, skip)], [_caption(above[-1:])]
    parts = []
    for begin, end in zip([-1, *starts], [*starts, len(body)], strict=True):
        part, between = body[begin + 1 : end], list[Row]()
        if end < len(body):
            while part and (_is_caption(part[-1], part, above) or part[-1].filled in outer):
                between.append(part.pop())
            corners.append(_corner(body[end], skip))
            captions.append(_caption([row for row in between if row.filled not in outer][:1]))
        own = body[begin].cells[skip : body[begin].end] if begin >= 0 else names
        parts.append(_reordered(part, own, names, skip or max(width - len(names), 0)))
    rows = [row for part in parts for row in part]
    # In a file with no header, it may be the first record that recurs. If so, its answers are also
    # found in other records.
    headings = [(j, name) for j, name in enumerate(names, skip) if is_text(name)]
    if not all(parts) or any(row.cells[j : j + 1] == [n] for row in rows for j, n in headings):
        return None
    numbers = [str(k + 1) for k in range(len(parts))]
    chosen = next(n for n in (corners, captions, numbers) if all(n) and len(set(n)) == len(n))
    of_row = [k for k, part in enumerate(parts) for _ in part]
    return Blocks(rows, of_row, chosen, chosen is corners)


def _key(name: Cell) -> str:
    return str(name).casefold()


def _is_header(cells: list[Cell], names: list[Cell]) -> bool:
    """Names that all differ may come in any order, and in either case."""
    keys = sorted(set(map(_key, names)))
    return cells == names or (len(keys) == len(names) and sorted(map(_key, cells)) == keys)


def _reordered(rows: list[Row], own: list[Cell], names: list[Cell], left: int) -> list[Row]:
    """The rows under the header `own`, with their cells in the order of `names`."""
    if own == names:
        return rows
    places, end = {_key(name): j for j, name in enumerate(own, left)}, left + len(names)
    order = [places[_key(name)] for name in names]
    return [
        row._replace(cells=[*row.cells[:left], *(row.cells[j] for j in order), *row.cells[end:]])
        if len(row.cells) >= end
        else row  # too short, which is refused later
        for row in rows
    ]


def _corner(row: Row, skip: int) -> str:
    return str(row.cells[skip - 1]) if skip else ""


def _caption(rows: list[Row]) -> str:
    return " ".join(str(cell) for row in rows for cell in row.filled).lstrip(", ")


def _is_caption(row: Row, part: list[Row], above: list[Row]) -> bool:
    """A label alone may be a row with nothing ticked, unless the first block has a caption too."""
    short = len(row.cells) != len(part[0].cells) and all(map(is_text, row.filled[:1]))
    like_first = any(len(row.filled) == len(other.filled) for other in above[-3:])
    bare = len(row.filled) == 1 or all(map(is_text, row.filled))
    return row is not part[0] and bare and (short or row.after_blank or like_first)
