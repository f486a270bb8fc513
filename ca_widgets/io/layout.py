"""Which cells of a table are labels, and which are figures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ca_widgets.errors import InputError, quote, quote_all
from ca_widgets.io.banners import under_captions
from ca_widgets.io.blocks import Blocks, find_blocks
from ca_widgets.io.bounds import Bounds, fill_merged, find_bounds
from ca_widgets.io.grid import SAMPLE_LINES, Cell, Grid, Row, commonest
from ca_widgets.io.labels import Guess, are_serial, are_years, labels_or_counts
from ca_widgets.io.numerals import is_code, is_number, is_percentage, is_text, value_of
from ca_widgets.io.options import Options
from ca_widgets.io.remedies import RECORDS_REMEDY
from ca_widgets.io.sides import Sides

_THOUSANDS = re.compile(r"[1-9]\d?\d?,\d{3}")


@dataclass
class Layout:
    """Where everything is in a table."""

    body: list[Row]
    #: The positions, in each row of the body, of its labels and of its figures.
    labels: list[int]
    figures: list[int]
    #: For each level of the header, a label for each column of figures.
    header: list[list[str]]
    #: What each level of row labels, and of column labels, is called.
    row_names: list[str]
    column_names: list[str]
    title: str | None
    first_line: int
    blocks: Blocks | None
    #: For each row, the caption that it stands under, or the name of its block.
    block_of_row: list[str] | None
    #: The heading and the position of each column that describes the rows, and is not counted.
    sides: list[tuple[str, int]]


def find_layout(grid: Grid, options: Options, first_column: Sequence[str] = ()) -> Layout:
    """Find the header, the row labels and the figures.

    Where the grid holds only the two ends of a long file, `first_column` is its whole first column.
    """
    bounds = find_bounds(grid, options)
    above, header, body = bounds
    names, block_of_row = _line_of_names(grid, bounds), None
    if blocks := find_blocks(above, header, body[1:] if names else body):
        body, block_of_row = blocks.rows, [blocks.names[k] for k in blocks.of_row]
    elif captioned := under_captions(body):
        names, (body, block_of_row) = None, captioned
    elif names:
        body = body[1:]
    width = checked_width(grid, header[-1:], body)
    heads = [row.padded(width) for row in header]
    used = [j for j in range(width) if any(h[j] for h in heads) or any(r.cells[j] for r in body)]
    if heads and _lacks_corner(grid, options, header[-1], body, used):
        heads[-1] = ["", *heads[-1][:-1]]
        if grid.sep == "," and options.corner is None:
            _warn_of_cut_thousands(grid, body, used)

    last_head: list[Cell] = heads[-1] if heads else [""] * width
    # The line whose first cells name the columns of labels.
    corner = names.padded(width) if names else last_head
    headings = [own or head for own, head in zip(corner, last_head, strict=True)]
    sides = Sides(grid, headings, body)
    column: Sequence[Cell] = first_column or [row.cells[used[0]] for row in body]
    count = options.label_columns
    if count is None and blocks and not first_column and blocks.are_labelled_by(column):
        count = 1
    if count is None:
        labels, figures = _labels_and_figures(sides, column, heads, used)
    else:
        labels, figures = used[:count], used[count:]
        figures = sides.without_text(figures, sides.of_text(figures, asked=True))
    if not figures or (len(figures) == 1 and options.label_columns is None):
        raise InputError(
            f"A table needs at least two columns of numbers, and this has {len(figures)}. "
            f"{RECORDS_REMEDY}",
            kind="records",
        )
    captions = above
    if names and len(header) == 1:
        captions = captions[:-1]  # That line names the columns' variable, and is no title.
    if blocks:
        captions = captions[:-1]  # Nor is the name of the first block.
    return Layout(
        body=body,
        labels=labels,
        figures=figures,
        header=levels_of([[head[j] for j in figures] for head in heads]),
        row_names=["" if blocks and blocks.named_in_corner else str(corner[j]) for j in labels],
        column_names=[
            "" if head is corner else next((str(head[j]) for j in labels[::-1] if head[j]), "")
            for head in heads
        ],
        title=grid.title or title_of(grid, captions, body[0]),
        first_line=(header or body)[0].line,
        blocks=blocks,
        block_of_row=block_of_row,
        sides=[(str(headings[j] or j + 1), j) for j in sorted(sides.left_out)],
    )


def _labels_and_figures(
    sides: Sides, column: Sequence[Cell], heads: list[list[Cell]], used: list[int]
) -> tuple[list[int], list[int]]:
    """The positions of the row labels and of the counts, among the columns in use.

    `column` is the first of those columns, and `heads` the lines of the header.
    """
    grid = sides.grid
    count = grid.label_columns or _text_columns(sides.body, used)
    labels, figures = used[:count], used[count:]
    text = sides.of_text(figures, asked=False)
    if count > 1 and not grid.label_columns:
        if not sides.headings[labels[0]] and all(map(is_number, column)) and are_serial(column):
            labels = labels[1:]  # the row numbers that pandas and R write by default
        if len(labels) > 1:
            grid.warnings.append(
                f"Took the first {count} columns as row labels, as they hold text. To confirm "
                f"it, give label_columns={count}. {RECORDS_REMEDY}"
            )
    elif not count and (named := _names_on_the_right(sides, column, used, text)) is not None:
        labels, figures = [named], [j for j in used if j != named]
        before = _row_numbers_before(sides, column, figures, named)
        grid.warnings.append(f"Took the column {quote(sides.headings[named])} as row labels.")
        sides.warn_left_out({j: "numbers of rows" for j in before if sides.headings[j]})
        figures, text = figures[len(before) :], [j for j in text if j != named]
    elif not count and _first_is_labels(grid, column, heads, used):
        labels, figures, count = used[:1], used[1:], 1
    figures = sides.without_text(figures, text)
    aside = sides.of_numbers(figures)
    figures = [j for j in figures if j not in aside]
    # Where names repeat, as countries do over the years, the numbers beside them tell them apart.
    if aside and labels and not sides.distinct(labels) and sides.distinct([*labels, min(aside)]):
        labels.append(min(aside))
        grid.warnings.append(
            f"Took the column {quote(sides.headings[labels[-1]])} as row labels too. If it is "
            f"counts, give label_columns={count}."
        )
        del aside[labels[-1]]
    # label_columns cannot describe a table whose labels stand to the right of some numbers.
    labels_lead = labels[:1] < used[count : count + 1]
    remedy = f" To count them, give label_columns={count}." if labels_lead else ""
    sides.warn_left_out(aside, remedy)
    return labels, figures


def _row_numbers_before(
    sides: Sides, first: Sequence[Cell], figures: list[int], named: int
) -> list[int]:
    """The columns to the left of the rows' names that only number the rows."""
    before = [j for j in figures if j < named]
    if len(before) <= min(4, len(figures) - 2) and all(map(sides.numbers_rows, before)):
        return before
    if before and labels_or_counts(first, sides.headings[before[0]]) is Guess.LABELS:
        return before[:1]
    return []


def _names_on_the_right(
    sides: Sides, first: Sequence[Cell], used: list[int], text: list[int]
) -> int | None:
    """A column of text that names the rows better than the numbers in the first column do."""
    full = [j for j in text if all(row.cells[j] for row in sides.sample)]
    full.sort(key=lambda j: not sides.distinct([j]))
    named = next((j for j in full if not all(map(is_percentage, sides.cells(j)))), None)
    if named is None or any(map(is_text, first)):
        return None
    heading = sides.headings[used[0]]
    if heading and labels_or_counts(first, heading) in (Guess.COUNTS, Guess.EITHER):
        return named
    before_counts = sum(j > named and j not in text for j in used) > 1
    return named if sides.distinct([named]) and (before_counts or not heading) else None


def title_of(grid: Grid, above: list[Row], first: Row) -> str | None:
    """The first line above a table that is one piece of text, though separators may cut it."""
    for row in above:
        if len(row.filled) == 1 or len(row.cells) != len(first.cells):
            return grid.prose(row) or None
    return None


def levels_of(lines: list[list[Cell]]) -> list[list[str]]:
    """Labels as text, with the outer levels filled in where their cells were merged."""
    if not lines:
        return []
    *outer, inner = lines
    return [*map(fill_merged, outer), list(map(str, inner))]


def checked_width(grid: Grid, header: list[Row], body: list[Row]) -> int:
    """How many columns are in use. A line that has too few or too many cells is refused."""
    width = max(row.end for row in header + body)
    length = commonest([len(row.cells) for row in header + body])
    if header and len(header[0].cells) < length:
        length = commonest([len(row.cells) for row in body])
    if header and header[0].end == width:
        length = max(length, width)
    for row in body:
        short = len(row.cells) < length and row.end < min(width, length)
        if short or row.end > length:
            remedy = (
                "Add what is missing, with a separator for each empty cell."
                if short
                else "Put quotes around any cell that holds the separator."
            )
            found = "is 1 cell" if len(row.cells) == 1 else f"are {len(row.cells)} cells"
            raise InputError(
                f"There {found} on {grid.place(row)} ({quote(row.filled[0])}), where {length} "
                f"were expected. {remedy}"
            )
    return width


def _line_of_names(grid: Grid, bounds: Bounds) -> Row | None:
    """The line under a header where pandas or Eurostat names the columns of labels."""
    above, header, body = bounds
    if not header or len(body) < 2:
        return None
    captioned = bool(above) and not header[0].after_blank and above[-1].start > body[1].start
    row = body[0]
    eurostats = str(row.filled[0]).endswith(("(Labels)", "(Codes)"))
    if not (len(header) > 1 or captioned or eurostats or grid.sep == " "):
        return None
    labels = next((j for j, cell in enumerate(body[1].cells) if not is_text(cell)), 0)
    before_figures = row.end <= max(labels, body[1].start + 1, header[-1].start + 1)
    return row if before_figures and all(map(is_text, row.filled)) else None


def _lacks_corner(
    grid: Grid, options: Options, header: Row, body: list[Row], used: list[int]
) -> bool:
    """Whether the header has no cell over the row labels, so that it must move one to the right."""
    last = used[-1]
    if header.end > last:
        if options.corner is False:
            raise InputError(
                f"The header on {grid.place(header)} has a cell for every column, so it does not "
                "lack its corner. Leave out corner=False."
            )
        return False
    if options.corner is not None:
        return not options.corner
    if header.end < last or header.start > used[0]:
        return False
    if len(header.cells) > last and not all(row.cells[last] for row in body):
        return False
    padded = len(header.cells) > last
    sample = body[:SAMPLE_LINES]
    if padded and all(is_number(r.cells[used[0]]) and not is_number(r.cells[last]) for r in sample):
        return False  # The labels are on the right, under the empty cell.
    if padded and len(used) > 3 and all(_ends_in_its_sum(row, used) for row in sample):
        raise InputError(
            f"The header on {grid.place(header)} can be read in two ways: with corner=True, "
            f"{quote(header.filled[0])} heads the row labels and the last column has no "
            "name; with corner=False, it heads the first column of numbers. Give one of them."
        )
    return True


def _warn_of_cut_thousands(grid: Grid, body: list[Row], used: list[int]) -> None:
    """One unquoted 1,250 on every line makes a full header look as if it lacked its corner."""
    for left, right in pairwise(used[1:]):
        joined = (f"{row.cells[left]},{row.cells[right]}" for row in body[:SAMPLE_LINES])
        if all(map(_THOUSANDS.fullmatch, joined)):
            grid.warnings.append(
                f"Read '{body[0].cells[left]},{body[0].cells[right]}' on {grid.place(body[0])} as "
                "two counts, under a header that lacks its corner. If it is one number, put such "
                "numbers in quotes; if not, give corner=False."
            )
            return


def _ends_in_its_sum(row: Row, used: list[int]) -> bool:
    *parts, total = (value_of(row.cells[j], ".") or 0 for j in used[1:])
    return total > 0 and abs(sum(parts) - total) < 1e-6 * total


def _text_columns(body: list[Row], used: list[int]) -> int:
    """How many columns there are up to the last of the leading ones that hold mostly text."""
    count = 0
    for position, j in enumerate(used):
        cells = [row.cells[j] for row in body[:SAMPLE_LINES]]
        words, numbers = sum(map(is_text, cells)), sum(map(is_number, cells))
        if words > (numbers if position == 0 else 4 * numbers):
            count = position + 1
        elif position > 0:
            break
    return count


def _first_is_labels(
    grid: Grid, column: Sequence[Cell], heads: list[list[Cell]], used: list[int]
) -> bool:
    """Whether a first column of numbers labels the rows. A guess draws a warning."""
    if heads:
        name = heads[-1][used[0]]
        guess = labels_or_counts(column, name) if name else Guess.LABELS
    elif any(map(is_text, column)):
        guess = labels_or_counts(column)
    elif are_years(column) or any(map(is_code, column)) or (len(column) > 3 and are_serial(column)):
        guess = Guess.EITHER
    else:
        return False
    if guess is Guess.LABELS:
        return True
    if len(used) == 2:
        guess = Guess.COUNTS  # as labels, they would leave no table
    shown = f"the first column ({quote_all(column, 3)})"
    if guess is Guess.EITHER:
        raise InputError(
            f"The numbers in {shown} can be read in two ways: as row labels with "
            "label_columns=1, or as counts with label_columns=0. Give one of them."
        )
    if guess is Guess.COUNTS:
        grid.warnings.append(
            f"Took {shown} as counts, and numbered the rows. To confirm it, give "
            f"label_columns=0. {RECORDS_REMEDY}"
        )
        return False
    grid.warnings.append(f"Took {shown} as row labels. If it is counts, give label_columns=0.")
    return True
