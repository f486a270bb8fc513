"""From a path or an open file to its contents, whose kind is told by content and not by name."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, TypeAlias, TypeVar

from ca_widgets.errors import InputError, quote, quote_all
from ca_widgets.io import limits
from ca_widgets.io.binary.archives import unpacked
from ca_widgets.io.binary.data_sets import DataSets, data_sets
from ca_widgets.io.binary.formats import WORKBOOK, format_of, refuse_unread
from ca_widgets.io.binary.workbook import sheets_of
from ca_widgets.io.grid import SAMPLE_LINES, Grid
from ca_widgets.io.options import Options
from ca_widgets.io.text.decoding import decode, refuse_binary
from ca_widgets.io.text.delimited import Delimited, delimited
from ca_widgets.io.text.vista import is_vista, vista_grid
from ca_widgets.tables.memory import require_memory

Source: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]
#: What a format gives: text that has yet to be split, grids of cells, or typed variables.
Contents: TypeAlias = Delimited | list[Grid] | DataSets
T = TypeVar("T")

_CHUNK = 1 << 25


def contents(source: Source, options: Options) -> Contents:
    data = load(source)
    if isinstance(data, bytes):
        data = unpacked(data)
        if (kind := format_of(data)) is WORKBOOK:
            return sheets_of(data, options)
        if kind is not None:
            return data_sets(kind, data, options)
        refuse_unread(data)
    if options.sheet is not None:
        raise InputError("The file is not a workbook, so it has no sheets. Leave out sheet.")
    text = decode(data, options.encoding) if isinstance(data, bytes) else data
    refuse_binary(text)
    # Old programs end a file with Ctrl-Z, and csv.writer on Windows may double the return.
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    refuse_unread(text)
    return [vista_grid(text)] if is_vista(text) else delimited(text, options)


def by_sheet(found: Contents) -> dict[str, Contents]:
    """Each named sheet or data set that may hold data, by itself."""
    if isinstance(found, DataSets):
        return {each.name: DataSets([each]) for each in found.sets if each.name}
    if isinstance(found, Delimited):
        return {}
    return {grid.sheet: [grid] for grid in found if grid.sheet and _is_tabular(grid)}


def _is_tabular(grid: Grid) -> bool:
    return sum(len(row.filled) > 1 for row in grid.rows[:200]) > 1


def read_one(found: Contents, options: Options, read: Callable[[Grid], T]) -> tuple[Grid, T]:
    """The only grid that can be read, and what is read from it."""
    if isinstance(found, DataSets):
        found = found.grids(options)
    grids = [found.grid(options.area)] if isinstance(found, Delimited) else found
    # The same contents may be read in several ways, and each has warnings of its own.
    filled = [replace(grid, warnings=list(grid.warnings)) for grid in grids if grid.rows]
    if not filled:
        raise InputError("There is nothing to read: the file or the range is empty.")
    tabular = list(filter(_is_tabular, filled))
    if len(tabular) < 2:
        grid = (tabular or filled)[0]
        _refuse_unsplit(grid)
        return grid, read(grid)
    readable, failures = [], {}
    for grid in tabular:
        try:
            readable.append((grid, read(grid)))
        except InputError as error:
            failures[grid.sheet] = error
    if len(readable) > 1:
        names = [grid.sheet for grid, _ in readable]
        raise InputError(
            f"Several sheets hold a table: {quote_all(names, 20)}. "
            f"Choose one, as in sheet={names[0]!r}."
        )
    if not readable:
        first = tabular[0].sheet
        raise InputError(
            f"None of the sheets {quote_all(failures, 20)} can be read; choose one with sheet= "
            f"to see why. In {quote(first)}: {failures[first]}",
            kind=failures[first].kind,
        )
    grid, result = readable[0]
    if failures:
        grid.warnings.append(
            f"Read the sheet {quote(grid.sheet)} and left out {quote_all(failures)}, which could "
            "not be read as a table. To choose, give sheet=."
        )
    return grid, result


def _refuse_unsplit(grid: Grid) -> None:
    """A spreadsheet that expected another separator leaves each line of a CSV file in one cell."""
    rows = grid.rows[:SAMPLE_LINES]
    if len(rows) > 1 and all(len(row.filled) == 1 for row in rows):
        for mark in "\t;,":
            if all(mark in str(row.filled[0]) for row in rows):
                raise InputError(
                    f"Each line is a single cell, such as {quote(rows[0].filled[0])} on "
                    f"{grid.place(rows[0])}. Split it at {mark!r} with a spreadsheet's Text to "
                    f"Columns; or, in a text file, remove any quotes around whole lines and give "
                    f"sep={mark!r}."
                )


def load(source: Any) -> str | bytes:
    if not isinstance(source, str | os.PathLike):
        if not hasattr(source, "read"):
            raise InputError(
                f"Give a path or an open file, not a {type(source).__name__}. "
                "Wrap bytes in io.BytesIO."
            )
        return _drain(source)
    try:
        path = Path(source).expanduser()
        if path.is_dir():
            raise InputError(f"{str(source)!r} is a folder. Give the path of a file in it.")
        size = path.stat().st_size
        limits.check_size(size)
        require_memory(size // 8, "The file", limits.REMEDY)
        with path.open("rb") as file:
            return _drain(file)
    except InputError:
        raise
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        raise InputError(_cannot_open(str(source), error)) from error


def _cannot_open(name: str, error: Exception) -> str:
    if "\n" in name:
        return f"{quote(name)} is text, not a path. Wrap it in io.StringIO."
    if "://" in name:
        return f"{quote(name)} is an address, not a path. Download the file first."
    if isinstance(error, FileNotFoundError):
        return f"There is no file {name!r}. Check the name and the folder."
    return f"Cannot open {name!r}: {getattr(error, 'strerror', error)}. Check the path."


def _drain(file: Any) -> str | bytes:
    chunks, size = [], 0
    while chunk := _next_chunk(file):
        size += len(chunk)
        limits.check_size(size)
        chunks.append(chunk)
    if not chunks:
        raise InputError("The file is empty. If it is open and was read before, call seek(0).")
    return "".join(chunks) if isinstance(chunks[0], str) else b"".join(chunks)


def _next_chunk(file: Any) -> Any:
    try:
        return file.read(_CHUNK)
    except UnicodeError as error:
        raise InputError(
            "The file is not in the encoding that it was opened with. Give its path, or open it "
            "with mode 'rb'."
        ) from error
    except (OSError, ValueError, EOFError) as error:
        raise InputError(f"Cannot read the file ({error}). Open it again, for reading.") from error
