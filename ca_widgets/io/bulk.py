"""A quick way through long, clean text: its two ends give the layout, and C parsers read the rest.

Whatever is in doubt gives `None`, and the caller then reads every cell in the ordinary way.
"""

import io
import re
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError
from ca_widgets.io.figures import read_figures
from ca_widgets.io.grid import SAMPLE_LINES, Grid, tidy
from ca_widgets.io.layout import Layout, find_layout
from ca_widgets.io.options import Options
from ca_widgets.io.text.delimited import Delimited
from ca_widgets.tables.columns import whole_if_possible

T = TypeVar("T")

#: How many lines at each end of the text are read in the ordinary way.
_END_LINES = 2 * SAMPLE_LINES
_HEAD = re.compile(rf"(?:.*\n){{{_END_LINES}}}")
# The ordinary way takes this as the start of a quoted cell, and the C parsers as text.
_INDENTED_QUOTE = re.compile(r'(?m)^ +"')
_PIECE_SIZE = 1 << 21


class Bulk(NamedTuple):
    """The grid and layout of the two ends, with the labels and values of the whole."""

    grid: Grid
    layout: Layout
    labels: list[str]
    values: np.ndarray


def read_bulk(source: Delimited, options: Options) -> Bulk | None:
    text = source.text
    head = _HEAD.match(text)
    if head is None or options.area or source.sep not in "\t;,|":
        return None
    start, stop = head.end(), len(text)
    for _ in range(_END_LINES):
        stop = text.rfind("\n", start, max(stop - 1, 0)) + 1
    try:
        return _read(source, options, start, stop) if start < stop else None
    except InputError:
        return None


def _read(source: Delimited, options: Options, start: int, stop: int) -> Bulk | None:
    """`start` and `stop` bound the middle of the text, which the C parsers read."""
    text = source.text
    count = text.count("\n", start, stop)
    grid = replace(source, text=text[:start] + text[stop:]).grid(None)
    if not grid.rows:
        return None
    grid.rows = [
        row._replace(line=row.line + count) if row.line > _END_LINES else row for row in grid.rows
    ]
    # Whether the first column is labels depends on all of it, so for now it is taken to be.
    rough = find_layout(replace(grid, warnings=[]), replace(options, label_columns=1))
    if rough.block_of_row or options.row_block or options.column_block:
        return None
    # The body must run without a gap across the place where the middle was taken out.
    at = sum(row.line <= _END_LINES for row in rough.body)
    seam = [row.line for row in rough.body[at - 1 : at + 1]]
    width = len(rough.figures)
    if (
        at < SAMPLE_LINES
        or seam != [_END_LINES, _END_LINES + count + 1]
        or rough.figures[-1] != width
    ):
        return None
    # Short lines between long ones must not make the array larger than the file could fill.
    if count * width > stop - start:
        return None
    ends, decimal = read_figures(grid, rough, options)
    # Unless the ends show the decimal mark, only whole numbers are accepted in the middle.
    whole = decimal is None or not (ends % 1 > 0).any()
    ends = whole_if_possible(ends)

    values = np.empty((len(ends) + count, width), ends.dtype, order="C" if whole else "F")
    values[:at], values[at + count :] = ends[:at], ends[at:]
    labels = [str(row.cells[0]) for row in rough.body[:at]]

    def parse(span: slice) -> tuple[Iterator[str], np.ndarray]:
        piece = text[span]
        if '"' in piece and _INDENTED_QUOTE.search(piece):
            raise ValueError("A quotation mark follows spaces.")
        if whole:
            names, block = _whole_numbers(piece, source.sep, width)
        else:
            names, block = _fractions(piece, source.sep, str(decimal), width)
        return map(str.strip if piece.isascii() else tidy, names), block

    try:
        # pandas parses without the interpreter's lock, and NumPy with it.
        pieces = _pieces(text, start, stop)
        for names, block in map(parse, pieces) if whole else _in_threads(parse, pieces):
            values[len(labels) : len(labels) + len(block)] = block
            labels += names
    except (ValueError, Warning):
        return None
    labels += (str(row.cells[0]) for row in rough.body[at:])
    if len(labels) != len(values) or not all(labels):
        return None
    layout = find_layout(grid, options, labels)
    # A line that starts as the header does may be the header again.
    if layout.labels != [0] or layout.figures != rough.figures or layout.row_names[0] in labels:
        return None
    return Bulk(grid, layout, labels, values)


def _in_threads(parse: Callable[[slice], T], pieces: Iterator[slice]) -> Iterator[T]:
    spans = list(pieces)
    with ThreadPoolExecutor(2) as pool:
        try:
            parsed = pool.map(parse, spans)
        except RuntimeError:  # No thread can start, as in a browser.
            parsed = map(parse, spans)
        yield from parsed


def _pieces(text: str, start: int, stop: int) -> Iterator[slice]:
    """Runs of whole lines. Long lines make long runs, since pandas pays for each column."""
    size = max(_PIECE_SIZE, 20 * start)
    while start < stop:
        end = text.find("\n", start + size, stop) + 1 or stop
        yield slice(start, end)
        start = end


def _whole_numbers(piece: str, sep: str, width: int) -> tuple[list[str], np.ndarray]:
    """NumPy is the quicker with whole numbers, and pandas by far with fractions."""
    line = np.dtype([("label", object), ("values", np.int64, (width,))])
    texts = piece.removesuffix("\n").split("\n")
    # Before version 2.3, NumPy cuts off a fraction with only a warning.
    with warnings.catch_warnings(action="error"):
        lines = np.loadtxt(texts, line, None, sep, quotechar='"', ndmin=1, max_rows=len(texts))
    return lines["label"].tolist(), lines["values"]


def _fractions(piece: str, sep: str, decimal: str, width: int) -> tuple[list[str], np.ndarray]:
    frame = pd.read_csv(
        io.BytesIO(piece.encode()),
        sep=sep,
        decimal=decimal,
        header=None,
        dtype={0: object},
        na_filter=False,
        # Otherwise a surplus cell is dropped in silence, if its line starts one of pandas' blocks.
        low_memory=False,
    )
    labels, block = frame.pop(frame.columns[0]).tolist(), frame.to_numpy()
    if block.shape[1] != width or block.dtype.kind not in "if" or not np.isfinite(block).all():
        raise ValueError("Some line is not a label and plain numbers.")
    return labels, block
