"""`read_data`: whatever a user offers, as a table of counts or as records."""

import io
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import IO, Any

import pandas as pd

from ca_widgets.errors import InputError, held_warnings, warn
from ca_widgets.io.sniffing import Verdict, sniff
from ca_widgets.survey.opening import open_records
from ca_widgets.tables.checks import checked
from ca_widgets.tables.convert import as_table

#: The keywords that both readers take, and those that only `read_table` takes.
READER_OPTIONS = ("sep", "decimal", "thousands", "encoding", "sheet", "cells", "header_rows")
TABLE_OPTIONS = ("totals", "label_columns", "corner")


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
    #: Whether the other reading is nearly as likely. It is false if the caller chose.
    doubtful: bool = False
    #: Why it was read so, as a sentence for the user. It is empty if the caller chose.
    evidence: str = ""
    #: The keywords with which `read_table` or `read_records` gives the frame again.
    options: Mapping[str, Any] = field(default_factory=dict)
    #: Whether the table's empty cells were then filled with zero.
    empty_as_zero: bool = False

    @property
    def title(self) -> str | None:
        """The title that the file or the frame brought."""
        return self.frame.attrs.get("title") if isinstance(self.frame, pd.DataFrame) else None


def read_data(
    source: Any, records: bool | None = None, *, empty_as_zero: bool = False, **options: Any
) -> Data:
    """Read a path, an open file, an `InMemory` or a frame, as a table or as records.

    `records` says which it holds; with `None` the contents decide. `options` are the keywords of
    `read_table`. Only the reading that is chosen gives its warnings.
    """
    if hasattr(source, "readline"):
        source = in_memory(source)
    if not isinstance(source, str | os.PathLike | InMemory):
        return _from_memory(source, records)
    shared = {name: value for name, value in options.items() if name not in TABLE_OPTIONS}
    if records is None and (empty_as_zero or shared != options):
        records = False

    def table() -> Data:
        from ca_widgets.io.table import read_table

        frame = read_table(_opened(source), **options)
        frame = frame.fillna(0) if empty_as_zero else frame
        return Data(frame, records=False, options=options, empty_as_zero=empty_as_zero)

    def lines() -> Data:
        from ca_widgets.io.records import read_records

        return Data(read_records(_opened(source), **shared), records=True, options=shared)

    if records is None:
        return _either(table, lines)
    return lines() if records else table()


def in_memory(file: Any) -> InMemory:
    """The rest of an open file."""
    from ca_widgets.io.source import load

    return InMemory(load(file))


def _opened(source: Any) -> Any:
    return source.open() if isinstance(source, InMemory) else source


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


def _either(table: Callable[[], Data], lines: Callable[[], Data]) -> Data:
    """What can be a table is one, unless it plainly holds answers."""
    counts, refusal, plain = None, None, False
    with held_warnings() as table_warnings:
        try:
            counts = table()
            labels = getattr(counts.frame, "index", None)
            plain = not table_warnings and getattr(labels, "nlevels", 1) == 1
        except InputError as error:
            refusal = error
    if counts is not None:
        refusal = _refusal_of(counts.frame)
    verdict = Verdict(False, False, "Each line has a label of its own, then numbers.")
    if counts is not None and refusal is None and plain:
        # A long file is not read twice. Its numbers alone can only raise a doubt.
        if isinstance(counts.frame, pd.DataFrame):
            verdict = sniff(counts.frame.iloc[:1000, :30])
    else:
        with held_warnings() as record_warnings:
            try:
                answers = lines()
                verdict = sniff(answers.frame)
            except InputError as error:
                if counts is None and refusal and refusal.kind == "records":
                    refusal = error
        if verdict.records or (refusal and verdict.doubtful):
            for message in record_warnings:
                warn(message)
            return replace(answers, evidence=verdict.evidence)
    for message in table_warnings:
        warn(message)
    if refusal:
        raise refusal
    assert counts is not None
    return replace(counts, doubtful=verdict.doubtful or verdict.records, evidence=verdict.evidence)


def _refusal_of(frame: Any) -> InputError | None:
    """Why this is no table that can be analysed, if it is not."""
    try:
        with held_warnings():
            checked(as_table(frame))
    except InputError as error:
        return error
    return None
