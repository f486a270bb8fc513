"""`read_records`: one row for each observation, one column for each variable."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import pandas as pd

from ca_widgets.errors import InputError, quote, quote_all
from ca_widgets.io import limits
from ca_widgets.io.binary.data_sets import DataSets
from ca_widgets.io.blocks import Blocks, find_blocks
from ca_widgets.io.columns import typed_columns
from ca_widgets.io.grid import SAMPLE_LINES, Cell, Grid, Row, commonest
from ca_widgets.io.headers import (
    describing_lines,
    is_wording,
    joined_names,
    two_line_header,
    without_orange_lines,
    without_units,
)
from ca_widgets.io.labels import number_repeats
from ca_widgets.io.layout import checked_width, title_of
from ca_widgets.io.marks import is_eurostats, without_flags
from ca_widgets.io.numerals import any_value, is_number, is_text
from ca_widgets.io.options import Options, area_of
from ca_widgets.io.source import Contents, Source, contents, read_one
from ca_widgets.io.text.delimited import Delimited
from ca_widgets.io.text.listing import records_grid
from ca_widgets.io.totals import named_as_totals


def read_records(
    source: Source,
    *,
    sep: str | None = None,
    decimal: str | None = None,
    thousands: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    cells: str | None = None,
    header_rows: int | None = None,
) -> pd.DataFrame:
    """Read one row for each observation, or long form with counts, for `crosstab` and `mca`.

    Files and arguments are those of `read_table`; a header of two lines is joined. A column of
    numbers becomes numeric. Any other stays text as typed, so "NA", "None" and "007" are labels
    there, and only its empty cells are missing. From a statistics program's file, value labels
    become categories, and variable labels go in `attrs["variable_labels"]`.

    >>> import io
    >>> read_records(io.StringIO("Region,Count\\nNA,15\\nNorth,7")).to_dict("list")
    {'Region': ['NA', 'North'], 'Count': [15, 7]}
    """
    options = Options(sep, decimal, thousands, encoding, sheet, area_of(cells), header_rows)
    return limits.within_memory(lambda: records_in(contents(source, options), options))


def records_in(found: Contents, options: Options) -> pd.DataFrame:
    if isinstance(found, Delimited) and found.may_be_listing(options):
        found = [grid] if (grid := records_grid(found.text)) else found
    if isinstance(found, DataSets):
        stored = found.records()
        grid, frame = Grid([], warnings=stored.warnings), stored.frame
    else:
        grid, frame = read_one(found, options, partial(_read, options=options))
    grid.issue_warnings()
    return frame


def _read(given: Grid, options: Options) -> pd.DataFrame:
    grid, top, height = _find_header(given, options)
    rows = grid.rows
    start = top + (1 if height is None else height)
    header, body = rows[top:start], rows[start : len(rows) if options.ends_given else _end(grid)]
    described = describing_lines(grid, header[0], body) if height is None else []
    body = body[len(described) :]
    if blocks := find_blocks(rows[:top], header, body):
        body = list(blocks.rows)
    if not body:
        raise InputError(
            f"No records follow the header on {grid.place(rows[top])}. If that line is a "
            "record, give header_rows=0."
        )
    if not options.ends_given and _ends_in_total(body):
        total = body.pop()
        grid.warnings.append(
            f"Left out the total on {grid.place(total)}. If it is a record, give "
            f"cells='{rows[top].line}:{total.line}'."
        )
    _refuse_repeated_header(grid, header, body)
    widest = [max(header, key=lambda row: row.end)] if header else []
    width = checked_width(grid, widest, body)
    columns = list(zip(*(row.cells[:width] for row in body), strict=True))
    names = _names(grid, header, columns)
    named = [
        (name, cells) for name, cells in zip(names, columns, strict=True) if name or any(cells)
    ]

    if blocks and not named[0][0]:
        named[0] = ("item", named[0][1])
    index = None
    if header and len(named) > 1 and not named[0][0] and _are_row_names(named[0][1]):
        index = pd.Index(list(map(str, named.pop(0)[1])))
    variables = _variables(grid, named, bool(header))
    if height is None:
        _warn_of_header(grid, header[0], variables)
    if blocks:
        variables = _with_blocks(grid, variables, blocks, len(body))
    frame = pd.DataFrame(typed_columns(grid, variables, options))
    if index is not None:
        frame.index = index
    if described and is_wording(described[0], len(named)):
        wording = zip(names, map(str, described[0].cells), strict=False)
        frame.attrs["variable_labels"] = {name: text for name, text in wording if name and text}
    captions = rows[:top][:-1] if blocks else rows[:top]  # The last would name the first block.
    if title := grid.title or title_of(grid, captions, body[0]):
        frame.attrs["title"] = title
    return frame


def _find_header(given: Grid, options: Options) -> tuple[Grid, int, int | None]:
    """The grid without lines of types or units, where its header starts, and how many lines it has.

    That number is `None` where one line is only assumed.
    """
    grid = without_orange_lines(given)
    height = options.header_rows
    if grid is not given:
        top, height = 0, 1
    else:
        grid = without_flags(grid) if is_eurostats(grid.rows[0]) else grid
        grid = without_units(grid) if height is None else grid
        top = 0 if options.area else _top(grid)
    rows = grid.rows
    if height is None or height > 1:
        above = two_line_header(rows, top, asked=height is not None)
        if above is not None:
            top, height = above, height or 2
    if not options.area:
        length = len(rows[top].cells)
        grid.warn_left_out([row for row in rows[:top] if _could_be_header(row, length)], "above")
    return grid, top, height


def _top(grid: Grid) -> int:
    """The header is the first line that is about as wide as the records."""
    rows = grid.rows[:SAMPLE_LINES]
    wide = [row for row in rows if len(row.filled) > 1]
    if not wide:
        return 0
    length = commonest([len(row.cells) for row in wide])
    filled = commonest([len(row.filled) for row in wide])
    furthest = max(row.end for row in wide if len(row.cells) == length)
    for i, (row, below) in enumerate(pairwise(rows)):
        lone = len(row.filled) == 1 and (
            row.start == below.start or filled > 2 or below.after_blank
        )
        narrow = 2 * len(row.filled) < filled or max(len(row.cells), len(below.cells)) < length
        set_off = below.after_blank and (len(row.cells) != len(below.cells) or row.end < below.end)
        # Names too can look like notes, as "Source" and "Q1: age" do.
        remark = row.is_marked_as_note and (row.is_comment or row.end != furthest)
        # R's write.table gives no name to its column of row names.
        one_short = len(row.cells) == length - 1 == len(below.cells) - 1
        if one_short and _are_row_names([r.cells[0] for r in rows[i + 1 :]]):
            set_off, lone = False, False
        if not (lone or narrow or set_off or remark):
            return i
    return 0


def _could_be_header(row: Row, length: int) -> bool:
    if row.is_marked_as_note:
        return len(row.filled) == length
    return len(row.filled) > 2


def _with_blocks(
    grid: Grid, variables: dict[str, tuple[Cell, ...]], blocks: Blocks, size: int
) -> dict[str, tuple[Cell, ...]]:
    """The variables, after a new one that says which block each record is in."""
    names = list(variables)
    if blocks.named_in_corner:
        names[0] = "item"
    # The file's own names come first, so that they are not the ones to change.
    *names, block = number_repeats([*names, "block"], "column", [])
    grid.warnings.append(
        f"The header repeats over {len(blocks.names):,} blocks. The column {quote(block)} says "
        f"which each record is in: {quote_all(blocks.names, 3)}."
    )
    of_record = tuple(blocks.names[k] for k in blocks.of_row[:size])
    return {block: of_record, **dict(zip(names, variables.values(), strict=True))}


def _refuse_repeated_header(grid: Grid, header: list[Row], body: list[Row]) -> None:
    """Files that were joined end to end keep all their headers."""
    if len(header) == 1 and len(header[0].filled) > 1:
        again = [row for row in body if row.cells == header[0].cells]
        if again:
            raise InputError(
                f"The header comes again on {grid.place(again[0])}. Remove it there; or, if the "
                "file has no header, give header_rows=0."
            )


def _ends_in_total(body: list[Row]) -> bool:
    """Whether the last line is "Total" and numbers, with gaps or the sum of a column among them."""
    if len(body) < 3:
        return False
    *records, last = body
    name, *rest = last.filled
    if not (rest and all(map(is_number, rest)) and named_as_totals([str(name)])):
        return False
    end = last.end
    total = sum(any_value(row.padded(end)[-1]) or 0 for row in records)
    adds_up = total > 0 and math.isclose(total, any_value(rest[-1]) or 0)
    return adds_up or len(last.filled) < len(records[-1].filled)


def _end(grid: Grid) -> int:
    """Where footnotes start: narrow lines at the end, from one that is set off or marked."""
    rows = grid.rows
    usual_end = max(commonest([row.end for row in rows[:SAMPLE_LINES]]), 2)
    length = commonest([len(row.cells) for row in rows[:SAMPLE_LINES]])
    end = len(rows)
    for i in range(len(rows) - 1, 0, -1):
        row = rows[i]
        misfit = len(row.cells) != length
        if length == 1 or not (misfit or (len(row.filled) == 1 and row.end < usual_end)):
            break
        if row.is_marked_as_note or (row.after_blank and not rows[i - 1].after_blank):
            end = i
    # A padded line may be a record with one answer, whatever it says.
    doubtful = [
        row
        for row in rows[end:]
        if not (row.is_marked_as_note and (row.after_blank or len(row.cells) != length))
    ]
    grid.warn_left_out(doubtful, "below")
    return end


def _are_row_names(cells: Sequence[Cell]) -> bool:
    return all(cells) and len(set(cells)) == len(cells)


def _names(grid: Grid, header: list[Row], columns: list[tuple[Cell, ...]]) -> list[str]:
    width = len(columns)
    if not header:
        return [""] * width
    length = len(header[0].cells)
    if length < width and not any(len(row.cells) >= width for row in header):
        # R's write.table gives no name to its column of row names.
        if length < width - 1 or not _are_row_names(columns[0]):
            raise InputError(
                f"The header on {grid.place(header[0])} has {length} names for {width} columns. "
                f"Name each column; or, if the line is a title, give cells='A{header[0].line + 1}'."
            )
        header = [header[0]._replace(cells=["", *header[0].cells]), *header[1:]]
    return joined_names(header, width)


def _variables(
    grid: Grid, named: list[tuple[str, tuple[Cell, ...]]], headed: bool
) -> dict[str, tuple[Cell, ...]]:
    """Each column's cells, under a name that no other has."""
    names = [name or str(j) for j, (name, _) in enumerate(named, 1)]
    names = number_repeats(names, "column", grid.warnings)
    if headed and (unnamed := [str(j) for j, (name, _) in enumerate(named, 1) if not name]):
        grid.warnings.append(
            f"Some columns have no name in the header, and were numbered: {quote_all(unnamed)}."
        )
    return {name: cells for name, (_, cells) in zip(names, named, strict=True)}


def _looks_like_record(variables: dict[str, tuple[Cell, ...]]) -> bool:
    """Whether the header is all numbers, or mostly answers that recur in the columns below it.

    Some names recur by design: "sugar" may head "sugar" and "no sugar".
    """
    if not any(map(is_text, variables)):
        return True
    unlike_answers = 0
    for name, cells in variables.items():
        answers = set(cells[: 10 * SAMPLE_LINES]) - {""}
        if is_text(name) and len(cells) > 2 and answers and all(map(is_number, answers)):
            return False
        if name not in answers and 10 * len(answers) <= len(cells[: 10 * SAMPLE_LINES]):
            unlike_answers += 1
    recurring = sum(name in cells for name, cells in variables.items())
    return 2 * recurring >= len(variables) and unlike_answers <= max(1, len(variables) / 10)


def _warn_of_header(grid: Grid, header: Row, variables: dict[str, tuple[Cell, ...]]) -> None:
    if _looks_like_record(variables):
        grid.warnings.append(
            f"Took {grid.place(header)} ({quote_all(header.filled, 4)}) as the header, though it "
            "looks like a record. If it is one, give header_rows=0."
        )
    for name, (first, *rest) in ((name, cells[:SAMPLE_LINES]) for name, cells in variables.items()):
        if is_text(first) and not any(map(is_text, rest)) and sum(map(is_number, rest)) > 2:
            grid.warnings.append(
                f"Column {quote(name)} starts with {quote(first)} and goes on in numbers, so it "
                "is text. If the header has two lines, give header_rows=2; if not, header_rows=1."
            )
            return
