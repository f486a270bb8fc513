"""`read_table`: a two-way table from a file."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, quote_all
from ca_widgets.io import limits
from ca_widgets.io.banners import banner_blocks, in_block
from ca_widgets.io.bounds import fill_merged
from ca_widgets.io.bulk import read_bulk
from ca_widgets.io.columns import typed_columns
from ca_widgets.io.figures import read_figures
from ca_widgets.io.frame import frame_of
from ca_widgets.io.grid import SAMPLE_LINES, Grid, rows_of
from ca_widgets.io.headers import without_orange_lines, without_units
from ca_widgets.io.labels import number_repeats
from ca_widgets.io.layout import Layout, find_layout, levels_of
from ca_widgets.io.marks import without_marks
from ca_widgets.io.options import ALL, MendableError, Options, area_of
from ca_widgets.io.source import Contents, Source, contents, read_one
from ca_widgets.io.text.delimited import Delimited
from ca_widgets.io.text.listing import listing_grid
from ca_widgets.tables.table import Positions


class FoundTable(NamedTuple):
    frame: pd.DataFrame
    #: The columns that describe the rows and were left out of the counts, with the same index.
    side_columns: pd.DataFrame | None = None
    #: In a banner table, for "row" and "column", the names of its blocks.
    blocks: Mapping[str, list[str]] = {}


def read_table(
    source: Source,
    *,
    sep: str | None = None,
    decimal: str | None = None,
    thousands: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    totals: str = "drop",
    cells: str | None = None,
    header_rows: int | None = None,
    label_columns: int | None = None,
    corner: bool | None = None,
    row_block: str | None = None,
    column_block: str | None = None,
) -> pd.DataFrame:
    """Read a table of counts from CSV or other text, a workbook, or a statistics program's file.

    `source` is a path or an open file. Labels stay text, empty cells stay missing, and a title
    goes in `attrs["title"]`. Totals, nets and bases are left out with a warning, unless
    `totals="keep"`.

    The rest is detected unless given: the separator `sep`, the `decimal` and `thousands` marks,
    the `encoding`, the name of the `sheet`, the range of `cells` that the table fills ("B4:F8"),
    the number of `header_rows` and of `label_columns`, and whether the header has a `corner`
    cell above the row labels. A file that can be read in two ways raises an `InputError` that
    says how to choose. Where questions are stacked, or variables stand side by side, `row_block`
    and `column_block` name the one to read.

    >>> import io
    >>> read_table(io.StringIO(";Apples;Pears\\nNorth;1,5;3\\nSouth;4;0,25")).to_numpy().tolist()
    [[1.5, 3.0], [4.0, 0.25]]
    """
    options = Options(
        sep=sep,
        decimal=decimal,
        thousands=thousands,
        encoding=encoding,
        sheet=sheet,
        area=area_of(cells),
        header_rows=header_rows,
        label_columns=label_columns,
        corner=corner,
        totals=totals,
        row_block=row_block,
        column_block=column_block,
    )
    return limits.within_memory(lambda: table_in(contents(source, options), options)).frame


def table_in(found: Contents, options: Options) -> FoundTable:
    grid, table = _quickest_way(found, options)
    grid.issue_warnings()
    return table


def _quickest_way(found: Contents, options: Options) -> tuple[Grid, FoundTable]:
    read = partial(_read_or_advise, options=options)
    if isinstance(found, Delimited):
        with suppress(MendableError):
            if bulk := read_bulk(found, options):
                grid, layout, labels, values = bulk
                return grid, FoundTable(frame_of(grid, layout, [labels], values, options)[0])
        if found.may_be_listing(options):
            return _split_or_cut(found, options, read)
    return read_one(found, options, read)


def _split_or_cut(
    found: Delimited, options: Options, read: Callable[[Grid], FoundTable]
) -> tuple[Grid, FoundTable]:
    """Text with runs of spaces, split at its separator or else cut into columns of fixed width.

    It is cut where splitting fails, or where splitting puts the same figures under other headings.
    """
    if found.boxed and (listing := listing_grid(found.text)):
        return read_one([listing], options, read)
    try:
        grid, split = read_one(found, options, read)
    except InputError:
        if listing := listing_grid(found.text):
            return read_one([listing], options, read)
        raise
    # Cutting by place is slow, and the first lines show whether it would change the headings.
    with suppress(InputError):
        for text in ("\n".join(found.text.split("\n", SAMPLE_LINES)[:SAMPLE_LINES]), found.text):
            if not (listing := listing_grid(text)):
                return grid, split
            placed = read(listing)
            headings = [each.frame.columns.get_level_values(-1) for each in (placed, split)]
            if headings[0].equals(headings[1]):
                return grid, split
        if listing and np.array_equal(split.frame, placed.frame, equal_nan=True):
            return listing, placed
    return grid, split


def _read_or_advise(grid: Grid, options: Options) -> FoundTable:
    """The table, or an error that offers only the remedies that were seen to work."""
    try:
        return _read(grid, options)
    except MendableError as error:
        advice = [
            f"{case}, give {', '.join(f'{key}={value!r}' for key, value in given.items())}."
            for case, given in error.remedies
            if _works(grid, options, given)
        ]
        raise InputError(" ".join([str(error), *advice]), kind=error.kind) from None


def _works(grid: Grid, options: Options, given: Mapping[str, Any]) -> bool:
    """Whether the grid can be read once these options are added."""
    if grid.is_data_set and given.keys() & {"cells", "header_rows"}:
        return False
    grid = replace(grid, warnings=[])
    if area := area_of(given.get("cells")):
        width = area.columns.stop - area.columns.start
        lines = ((row.line, row.cells) for row in grid.rows)
        grid.rows = rows_of(lines, area._replace(columns=slice(width)), grid.sep)
    try:
        _read(grid, replace(options, **({"area": area} if area else given)))
    except InputError:
        return False
    return True


def _read(given: Grid, options: Options) -> FoundTable:
    grid = without_orange_lines(given)
    if grid is not given:
        options = replace(options, header_rows=1)
    grid = without_marks(grid)
    if options.header_rows is None:
        grid = without_units(grid)
    layout = find_layout(grid, options)
    layout = _chosen_blocks(layout, options)
    values, _ = read_figures(grid, layout, options)
    labels = levels_of([[row.cells[j] for row in layout.body] for j in layout.labels])
    if layout.block_of_row and labels:
        if layout.blocks and not _are_questions(layout.block_of_row, labels):
            labels, values = _summed(grid, layout, labels, values)
        else:
            labels, layout.row_names = [layout.block_of_row, *labels], ["", *layout.row_names]
    frame, kept = frame_of(grid, layout, labels, values, options)
    blocks = banner_blocks(frame, grid.percentages)
    for side, names in blocks.items():
        if getattr(options, f"{side}_block") is None:
            grid.warnings.append(
                f"The {side}s are in {len(names):,} blocks that count the same cases again: "
                f"{quote_all(names, 3)}. They were kept together, so tests do not apply. To read "
                f"one, give {side}_block={names[0]!r}."
            )
    return FoundTable(frame, _side_columns(grid, layout, kept, frame.index, options), blocks)


def _chosen_blocks(layout: Layout, options: Options) -> Layout:
    """The layout of the blocks that the caller named, if any."""
    titles = []
    if (name := options.row_block) not in (None, ALL):
        blocks = layout.block_of_row
        if blocks is None and len(layout.labels) > 1:
            blocks = fill_merged([row.cells[layout.labels[0]] for row in layout.body])
            layout = replace(layout, labels=layout.labels[1:], row_names=layout.row_names[1:])
        body = [layout.body[i] for i in in_block(blocks, str(name), "row")]
        layout = replace(layout, body=body, blocks=None, block_of_row=None)
        titles.append(str(name))
    if (name := options.column_block) not in (None, ALL):
        kept = in_block(layout.header[0] if len(layout.header) > 1 else None, str(name), "column")
        layout = replace(
            layout,
            figures=[layout.figures[j] for j in kept],
            header=[[level[j] for j in kept] for level in layout.header[1:]],
            column_names=layout.column_names[1:],
        )
        titles.append(str(name))
    return replace(layout, title=" × ".join(titles)) if titles else layout


def _are_questions(blocks: list[str], labels: list[list[str]]) -> bool:
    """Blocks with names, which share some labels such as "Base" and differ in most of the rest."""
    repeats = len(blocks) - len(set(zip(*labels, strict=True)))
    later_rows = len(blocks) - blocks.count(blocks[0])
    return not blocks[0].isdigit() and 0 < 2 * repeats <= later_rows


def _side_columns(
    grid: Grid, layout: Layout, kept: Positions, index: pd.Index, options: Options
) -> pd.DataFrame | None:
    """The columns that describe the rows, typed as those of records are."""
    if not layout.sides:
        return None
    names = number_repeats([name for name, _ in layout.sides], "column", [])
    cells = [tuple(layout.body[i].cells[j] for i in kept) for _, j in layout.sides]
    # A doubt about these columns must not get in the way of the counts.
    quiet = replace(grid, warnings=[])
    try:
        columns = typed_columns(quiet, dict(zip(names, cells, strict=True)), options)
    except InputError:
        columns = {name: pd.Series(each) for name, each in zip(names, cells, strict=True)}
    return pd.DataFrame(columns).set_axis(index)


def _summed(
    grid: Grid, layout: Layout, labels: list[list[str]], values: np.ndarray
) -> tuple[list[list[str]], np.ndarray]:
    """The blocks added up by label. `layout.body` keeps the first line of each label."""
    assert layout.blocks is not None
    keys = pd.DataFrame(dict(enumerate(labels)))
    # A label that repeats within a block is two rows.
    keys["repeat"] = keys.assign(block=layout.blocks.of_row).groupby([*keys, "block"]).cumcount()
    groups = keys.groupby(list(keys), sort=False).ngroup().to_numpy()
    first = np.unique(groups, return_index=True)[1].tolist()
    names = layout.blocks.names
    if len(first) == len(values):
        grid.warnings.append(f"Joined {len(names):,} blocks that repeat the header.")
        return labels, values
    blanks = " An empty cell adds nothing." if np.isnan(values).any() else ""
    grid.warnings.append(
        f"Summed {len(names):,} blocks that repeat the header: {quote_all(names, 3)}.{blanks} "
        "To keep them apart, use read_records."
    )
    layout.body = [layout.body[i] for i in first]
    sums = pd.DataFrame(values).groupby(groups).sum(min_count=1).to_numpy(copy=True)
    return [[level[i] for i in first] for level in labels], sums
