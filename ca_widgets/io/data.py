"""`read_data`: whatever a user offers, as a table of counts or as records."""

import io
import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import IO, TYPE_CHECKING, Any

import pandas as pd

from ca_widgets.errors import InputError, held_warnings, warn
from ca_widgets.io.sniffing import Verdict, sniff
from ca_widgets.survey.opening import open_records
from ca_widgets.tables.checks import checked
from ca_widgets.tables.convert import as_table

if TYPE_CHECKING:
    from ca_widgets.io.source import Contents

#: The keywords that both readers take, and those that only `read_table` takes.
READER_OPTIONS = ("sep", "decimal", "thousands", "encoding", "sheet", "cells", "header_rows")
TABLE_OPTIONS = ("totals", "label_columns", "corner", "row_block", "column_block")


@dataclass(frozen=True)
class InMemory:
    """Pasted text, or the bytes of a file. Unlike an open file, it can be read again."""

    content: str | bytes = field(repr=False)

    def open(self) -> IO[Any]:
        content = self.content
        return io.StringIO(content) if isinstance(content, str) else io.BytesIO(content)


@dataclass(frozen=True, eq=False)
class Data:
    """What was read, and how."""

    #: A file gives a pandas frame. A table or records in memory may stay as they were given.
    frame: Any
    records: bool
    #: Whether the other reading is worth offering. It is false if the caller chose.
    doubtful: bool = False
    #: Why it was read so, as a sentence for the user. It is empty if the caller chose.
    evidence: str = ""
    #: The keywords with which `read_table` or `read_records` gives the frame again.
    options: Mapping[str, Any] = field(default_factory=dict)
    #: Whether the table's empty cells were then filled with zero.
    empty_as_zero: bool = False
    #: The readers' warnings.
    warnings: tuple[str, ...] = ()
    #: The columns beside a table's counts that describe its rows, with the table's index.
    side_columns: pd.DataFrame | None = None
    #: Where a file has several tables: for "sheet", "row_block" or "column_block", their names.
    parts: Mapping[str, list[str]] = field(default_factory=dict)

    @property
    def title(self) -> str | None:
        """The title that the file or the frame brought."""
        return self.frame.attrs.get("title") if isinstance(self.frame, pd.DataFrame) else None


def read_data(
    source: Any,
    records: bool | None = None,
    *,
    empty_as_zero: bool = False,
    choose_part: bool = False,
    **options: Any,
) -> Data:
    """Read a path, an open file, an `InMemory` or a frame, as a table or as records.

    `records` says which it holds; with `None` the contents decide. `options` are the keywords of
    `read_table`. With `choose_part`, one is chosen among several sheets or a banner's blocks. Only
    the reading that is chosen gives its warnings.
    """
    if hasattr(source, "readline"):
        source = in_memory(source)
    if not isinstance(source, str | os.PathLike | InMemory):
        return _from_memory(source, records)
    if records is None and (empty_as_zero or options.keys() & TABLE_OPTIONS):
        records = False

    from ca_widgets.io.limits import within_memory
    from ca_widgets.io.options import Options
    from ca_widgets.io.source import contents

    def read() -> Data:
        with held_warnings() as about_file:
            opened = source.open() if isinstance(source, InMemory) else source
            file = _File(contents(opened, Options.of(**options)), records, empty_as_zero, options)
        data = _chosen_sheet(file) if choose_part else file.read()
        return replace(data, warnings=(*about_file, *data.warnings))

    data = within_memory(read)
    for message in data.warnings:
        warn(message)
    return data


def in_memory(file: Any) -> InMemory:
    """The rest of an open file."""
    from ca_widgets.io.source import load

    return InMemory(load(file))


@dataclass(frozen=True)
class _File:
    """A file that has been opened, once, and what the caller said of it."""

    contents: "Contents"
    records: bool | None
    empty_as_zero: bool
    options: Mapping[str, Any]

    def read(self) -> Data:
        if self.records is None:
            return _either(self.as_table, self.as_records)
        return self.as_records() if self.records else self.as_table()

    def as_table(self) -> Data:
        from ca_widgets.io.options import Options
        from ca_widgets.io.table import table_in

        with held_warnings() as said:
            found = table_in(self.contents, Options.of(**self.options))
        return Data(
            found.frame.fillna(0) if self.empty_as_zero else found.frame,
            records=False,
            options=self.options,
            empty_as_zero=self.empty_as_zero,
            warnings=tuple(said),
            side_columns=found.side_columns,
            parts={f"{side}_block": names for side, names in found.blocks.items()},
        )

    def as_records(self) -> Data:
        from ca_widgets.io.options import Options
        from ca_widgets.io.records import records_in

        options = {name: self.options[name] for name in self.options if name in READER_OPTIONS}
        with held_warnings() as said:
            frame = records_in(self.contents, Options.of(**options))
        return Data(frame, records=True, options=options, warnings=tuple(said))


def _chosen_sheet(file: _File) -> Data:
    """Of several sheets, the only one with a table; or else the one with the most data."""
    from ca_widgets.io.source import by_sheet

    sheets = by_sheet(file.contents)
    if len(sheets) < 2:
        return _chosen_block(file)
    readable = {}
    for name, sheet in sheets.items():
        with suppress(InputError):
            options = {**file.options, "sheet": name}
            readable[name] = _chosen_block(replace(file, contents=sheet, options=options))
    if not readable:
        return file.read()
    tables = [data for data in readable.values() if not data.records]
    chosen = tables[0] if len(tables) == 1 else max(readable.values(), key=lambda d: d.frame.size)
    # A sheet that could not be read is offered too, since choosing it shows why.
    return replace(chosen, parts={"sheet": list(sheets), **chosen.parts})


def _chosen_block(file: _File) -> Data:
    """Of a banner table, the first question against the first variable that has figures for it."""
    whole = file.read()
    if not whole.parts:
        return whole
    firsts = {
        option: names[0] for option, names in whole.parts.items() if option not in file.options
    }
    attempts = [firsts]
    if "column_block" in firsts:
        attempts = [firsts | {"column_block": name} for name in whole.parts["column_block"]]
    blocks = (replace(file, options={**file.options, **each}).as_table() for each in attempts)
    block = next((each for each in blocks if _refusal_of(each.frame) is None), whole)
    return replace(block, evidence=whole.evidence, parts=whole.parts)


def _from_memory(data: Any, records: bool | None) -> Data:
    if records is not None:
        return Data(data, records)
    is_list_of_records = isinstance(data, list) and bool(data) and isinstance(data[0], dict)
    if not (hasattr(data, "columns") or isinstance(data, dict) or is_list_of_records):
        return Data(data, records=False, evidence="Its columns have no names.")
    if isinstance(data, pd.DataFrame) and any(
        isinstance(kind, pd.SparseDtype) for kind in data.dtypes.iloc[:10]
    ):
        return Data(data, records=False, evidence="It is sparse.")

    def lines() -> Data:
        frame = open_records(data)
        if not isinstance(frame, pd.DataFrame):
            raise InputError("These are not records in memory.")
        return Data(frame, records=True)

    return _either(lambda: Data(data, records=False), lines)


def _either(read_table: Callable[[], Data], read_records: Callable[[], Data]) -> Data:
    """What can be a table is one, unless it plainly holds answers."""
    table, refusal = None, None
    try:
        table = read_table()
    except InputError as error:
        refusal = error
    if table is not None and table.parts:
        return replace(table, evidence="It has blocks of figures under headings.")
    if table is not None:
        refusal = _refusal_of(table.frame)
    verdict = Verdict(False, False, "Each line has a label of its own, then numbers.")
    # Where nothing was left out of the table, a long file need not be read twice.
    plain = table is not None and refusal is None and not table.warnings
    if table is not None and plain and isinstance(table.frame, pd.DataFrame):
        verdict = sniff(table.frame)
        plain = table.frame.index.nlevels == 1 and not verdict.records
    if not plain:
        try:
            records = read_records()
        except InputError as error:
            if table is None and refusal and refusal.kind == "records":
                refusal = error
        else:
            verdict = sniff(records.frame)
            if verdict.records or (refusal and verdict.records_otherwise):
                return replace(records, doubtful=refusal is None, evidence=verdict.evidence)
    if refusal:
        raise refusal
    assert table is not None
    return replace(table, doubtful=verdict.doubtful or verdict.records, evidence=verdict.evidence)


def _refusal_of(frame: Any) -> InputError | None:
    """Why this is no table that can be analysed, if it is not."""
    try:
        with held_warnings():
            checked(as_table(frame))
    except InputError as error:
        return error
    return None
