"""The sheets of an xlsx, xls or ods workbook.

Calamine fills in the whole rectangle between a sheet's farthest cells, and aborts the process if
that cannot be allocated, as it may on a damaged file too. So it runs in a process of its own,
where it cannot take a notebook's kernel with it.
"""

import io
import json
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import python_calamine

from ca_widgets.errors import InputError, quote, quote_all
from ca_widgets.tables.reading import limits
from ca_widgets.tables.reading.grid import Cell, Grid, rows_of, tidy
from ca_widgets.tables.reading.options import Options

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_PROBLEMS = {
    "password": "The workbook has a password. Save a copy without one.",
    "size": (
        f"The workbook's sheets span more than the limit of {limits.WORKBOOK_CELLS:,} cells, or "
        "it is damaged. Delete any stray cells far from the table, or save the table as CSV."
    ),
    "time": "The workbook took too long to open and may be damaged. Save the table as CSV.",
    "damage": (
        "The file is damaged, or is not an xlsx, xls or ods workbook. If it is an archive, "
        "unpack it; otherwise save the table again."
    ),
}


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def sheets_of(data: bytes, options: Options) -> list[Grid]:
    """The sheet that was asked for, or else all that are not hidden."""
    wanted = None if options.sheet is None else str(options.sheet)
    answer = _open(data, wanted)
    if "problem" in answer:
        raise InputError(_PROBLEMS[answer["problem"]])
    if wanted is not None and not answer["sheets"]:
        raise InputError(
            f"No sheet is named {quote(wanted)}. Give one of {quote_all(answer['names'], 20)}."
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
    if not data.startswith(_ZIP):
        return len(data)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OverflowError) as error:
        raise InputError(_PROBLEMS["damage"]) from error
    if size > limits.UNPACKED_BYTES:
        raise InputError(
            f"The workbook unpacks to {size:,} bytes, and the limit is "
            f"{limits.UNPACKED_BYTES:,}. Save the table alone, as CSV."
        )
    return size


def _open(data: bytes, sheet: str | None) -> Any:
    size = _unpacked_size(data)
    request = {
        "library": str(Path(python_calamine.__file__).parent.parent),
        "sheet": sheet,
        "cells": limits.WORKBOOK_CELLS,
        "memory": limits.workbook_memory(size),
    }
    worker = Path(__file__).with_name("workbook_worker.py")
    try:
        done = subprocess.run(
            [sys.executable, "-I", "-S", worker, json.dumps(request)],
            input=data,
            capture_output=True,
            timeout=limits.workbook_seconds(size),
        )
    except subprocess.TimeoutExpired:
        return {"problem": "time"}
    except OSError as error:
        raise InputError(
            f"Could not start the process that opens workbooks ({error}). Save the table as CSV."
        ) from error
    if done.returncode == 0:
        return json.loads(done.stdout)
    # Calamine's older releases run out of memory where the newer ones stop at a limit of their own.
    return {"problem": "size" if re.search(rb"(?i)memory|cell limit", done.stderr) else "damage"}
