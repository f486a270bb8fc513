"""A quick way through long, clean text: its two ends give the layout, and NumPy reads the rest.

Whatever is in doubt gives `None`, and the caller then reads every cell in the ordinary way.
"""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ca_widgets.errors import InputError
from ca_widgets.tables.reading.bounds import SAMPLE
from ca_widgets.tables.reading.delimited import Delimited
from ca_widgets.tables.reading.figures import read_figures
from ca_widgets.tables.reading.grid import SPACES, Grid
from ca_widgets.tables.reading.layout import Layout, find_layout
from ca_widgets.tables.reading.options import Options
from ca_widgets.tables.table import Matrix

_END = 2 * SAMPLE
_QUOTED_LABEL = re.compile(r'"((?:[^"]|"")*+)"(.)')
# Eighteen digits always fit in 64 bits.
_TOO_MANY_DIGITS = b"0" * 19
_DIGITS_TO_ZERO = bytes.maketrans(b"123456789", b"0" * 9)


class Bulk(NamedTuple):
    """The grid and layout of the two ends, with the labels and values of the whole."""

    grid: Grid
    layout: Layout
    labels: list[str]
    values: Matrix


def read_bulk(source: Delimited, options: Options) -> Bulk | None:
    lines = source.text.split("\n")
    if len(lines) < 4 * _END or options.area or " " in source.sep:
        return None
    split = _split_labels(lines[_END:-_END], source.sep)
    if split is None:
        return None
    middle, numbers = split
    try:
        grid = replace(source, text="\n".join(lines[:_END] + lines[-_END:])).grid(None)
        grid.rows = [
            row._replace(line=row.line + len(middle)) if row.line > _END else row
            for row in grid.rows
        ]
        # The layout may depend on the whole first column, and finding that needs the layout.
        rough = find_layout(replace(grid, warnings=[]), replace(options, label_columns=1))
        ends = [str(row.cells[0]) for row in rough.body]
        at = sum(row.line <= _END for row in rough.body)
        labels = ends[:at] + middle + ends[at:]
        layout = find_layout(grid, options, labels)
        values, decimal = read_figures(grid, layout, options)
    except InputError:
        return None
    width = len(layout.figures)
    seam = [row.line for row in layout.body[at - 1 : at + 1]]
    if at < SAMPLE or seam != [_END, _END + len(middle) + 1] or not all(labels):
        return None
    if layout.labels != [0] or layout.figures != list(range(1, width + 1)):
        return None
    block = _load(numbers, source.sep, decimal)
    if block is None or block.shape != (len(middle), width):
        return None
    return Bulk(grid, layout, labels, np.concatenate([values[:at], block, values[at:]]))


def _split_labels(lines: list[str], sep: str) -> tuple[list[str], list[str]] | None:
    labels, numbers = [], []
    for line in lines:
        label, _, rest = line.partition(sep)
        if '"' in label:
            quoted = _QUOTED_LABEL.match(line)
            if quoted is None or quoted[2] != sep:
                return None
            label, rest = quoted[1].replace('""', '"'), line[quoted.end() :]
        if not rest:
            return None
        labels.append(label.strip(SPACES))
        numbers.append(rest)
    return labels, numbers


def _load(lines: list[str], sep: str, decimal: str | None) -> Matrix | None:
    digits = "\n".join(lines).encode("ascii", "replace")
    marks = digits.translate(None, b"0123456789\n " + sep.encode("ascii", "replace"))
    if not sep.isascii() or marks.translate(None, b"eE+-" + (decimal or "").encode()):
        return None
    if decimal == "," and sep != ",":
        lines = [line.replace(",", ".") for line in lines]
    whole = not marks and _TOO_MANY_DIGITS not in digits.translate(_DIGITS_TO_ZERO)
    try:
        block = np.loadtxt(lines, np.int64 if whole else np.float64, None, sep, ndmin=2)
    except ValueError:
        return None
    return block if whole or np.isfinite(block).all() else None
