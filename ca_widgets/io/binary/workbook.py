"""The sheets of an xlsx, xls or ods workbook as grids."""

import io
import zipfile
from collections.abc import Iterator

from ca_widgets.errors import InputError, quote, quote_all
from ca_widgets.io import limits
from ca_widgets.io.binary import isolation
from ca_widgets.io.binary.formats import WORKBOOK
from ca_widgets.io.grid import Cell, Grid, rows_of, tidy
from ca_widgets.io.options import Options


def sheets_of(data: bytes, options: Options) -> list[Grid]:
    """The sheet that was asked for, or else all that are not hidden."""
    answer = isolation.load(WORKBOOK, data, _unpacked_size(data), options)
    if options.sheet is not None and not answer["sheets"]:
        raise InputError(
            f"No sheet is named {quote(str(options.sheet))}. Give one of "
            f"{quote_all(answer['names'], 20)}."
        )
    return [
        Grid(rows_of(_lines(rows), options.area), sheet=name)
        for name, rows in answer["sheets"].items()
    ]


def _lines(rows: list[tuple[int, list[Cell]]]) -> Iterator[tuple[int, list[Cell]]]:
    previous = 0
    for line, cells in rows:
        if line > previous + 1:
            yield line - 1, []
        yield line, [tidy(cell) if isinstance(cell, str) else cell for cell in cells]
        previous = line


def _unpacked_size(data: bytes) -> int:
    if not data.startswith(b"PK"):
        return len(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
    if size > limits.UNPACKED_BYTES:
        raise InputError(
            f"The workbook unpacks to {size:,} bytes, and the limit is "
            f"{limits.UNPACKED_BYTES:,}. Save the table alone, as CSV."
        )
    return size
