"""From what a user offers the explorer to an analysis, of a table or of records."""

import base64
import io
import os
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import IO, Any

import pandas as pd

from ca_widgets import datasets
from ca_widgets.analysis.ca import ca
from ca_widgets.analysis.mca import mca
from ca_widgets.analysis.result import Analysis
from ca_widgets.errors import InputError, held_warnings, warn
from ca_widgets.survey.kinds import shape_of
from ca_widgets.survey.opening import open_records
from ca_widgets.widgets.first_roles import opened_survey
from ca_widgets.widgets.messages import FileRequest, PasteRequest, Reading
from ca_widgets.widgets.origin import Opened, Origin, Source

_ONLY_FOR_TABLES = ("totals", "label_columns", "corner")


def _tea() -> Analysis:
    tea = datasets.tea()
    return opened_survey(tea, None, Origin(), supplementary=list(tea.columns[18:])).analysis


#: By name: the words on its button, and its analysis.
DATASETS: dict[str, tuple[str, Callable[[], Analysis]]] = {
    "doctorates": ("Science doctorates", lambda: ca(datasets.doctorates())),
    "smoking": ("Staff and smoking", lambda: ca(datasets.smoking())),
    "health": ("Age and health", lambda: ca(datasets.health())),
    "students": ("Students' majors", lambda: ca(datasets.students())),
    "hair_eye": ("Hair and eye colour", lambda: ca(datasets.hair_eye())),
    "authors": ("Letters in twelve novels", lambda: ca(datasets.authors())),
    "dune_species": ("Dune meadows", lambda: ca(datasets.dune_species())),
    "tea": ("How people drink tea", _tea),
    "titanic": ("People on the Titanic", lambda: mca(datasets.titanic(), weights="Count")),
    "votes": ("House votes of 1984", lambda: mca(datasets.votes(), supplementary=["party"])),
}


def dataset(name: str) -> Opened:
    return Opened(DATASETS[name][1](), Origin())


def opened(data: Any, records: bool | None) -> Opened:
    """A file or a frame. `records` says which it holds; `None` lets its contents decide."""
    if isinstance(data, str | os.PathLike):
        source = Source("path", os.fspath(data))
        return _read(lambda: data, _title_of(data), source, records)
    if hasattr(data, "readline"):
        return _read(_rewinding(data), None, None, records)
    origin = Origin(reopen=partial(opened, data))
    return _either(
        records, lambda: data, partial(_frame, data, records), partial(_analysed, None), origin
    )


def pasted(request: PasteRequest) -> Opened:
    source = _source("paste", request["text"], request)
    return _read(partial(io.StringIO, source.text), "Pasted table", source, request["records"])


def uploaded(request: FileRequest) -> Opened:
    name = request["name"]
    file = partial(_in_memory, base64.b64decode(request["base64"]), name)
    return _read(file, _title_of(name), _source("upload", name, request), request["records"])


def _title_of(path: str | os.PathLike[str]) -> str:
    return Path(re.sub(r"(\.\w+)\.(gz|bz2|xz|zip)$", r"\1", os.fspath(path))).stem


def _rewinding(file: Any) -> Callable[[], Any]:
    """Gives an open file from its present place, as often as it is asked for."""
    try:
        if not (hasattr(file, "seekable") and file.seekable()):
            file = _in_memory(file.read(), getattr(file, "name", ""))
        start = file.tell()
    except (OSError, ValueError):
        return lambda: file  # The reader says what is wrong with it.

    def rewound() -> Any:
        if not file.closed:
            file.seek(start)
        return file

    return rewound


def _in_memory(content: str | bytes, name: Any) -> IO[Any]:
    file: Any = io.StringIO(content) if isinstance(content, str) else io.BytesIO(content)
    file.name = name
    return file  # type: ignore[no-any-return]


def _source(kind: Any, text: str, request: Reading) -> Source:
    options = {key: _typed(key, given) for key, given in request["options"].items() if given}
    return Source(kind, text, options, request["empty_as_zero"])


def _typed(key: str, text: str) -> Any:
    if key in ("header_rows", "label_columns"):
        if not text.strip().isdecimal():
            raise InputError(f"{key} must be a whole number from 0, not {text!r}.")
        return int(text)
    return text == "True" if key == "corner" else text


def _read(
    file: Callable[[], Any], name: str | None, source: Source | None, records: bool | None
) -> Opened:
    from ca_widgets.io import read_records, read_table  # Slow to import.

    options = source.options if source else {}
    as_zero = bool(source and source.empty_as_zero)
    of_records = {key: each for key, each in options.items() if key not in _ONLY_FOR_TABLES}
    origin = Origin(source, reopen=partial(_read, file, name, source))
    if records is None and (as_zero or of_records != options):
        records = False

    def table() -> pd.DataFrame:
        found = read_table(file(), **options)
        return found.fillna(0) if as_zero else found

    def analysed(data: Any, as_records: bool, origin: Origin) -> Opened:
        if as_records and source:
            origin = replace(
                origin, source=replace(source, options=of_records, empty_as_zero=False)
            )
        return _analysed(data.attrs.get("title") or name, data, as_records, origin)

    return _either(records, table, lambda: read_records(file(), **of_records), analysed, origin)


def _frame(data: Any, records: bool | None) -> Any:
    """The data as records. Unless they are said to be, only a frame in memory can be."""
    if records:
        return data
    if hasattr(data, "columns") or isinstance(data, dict) or _is_list_of_records(data):
        frame = open_records(data)
        dense = isinstance(frame, pd.DataFrame) and not any(
            isinstance(kind, pd.SparseDtype) for kind in frame.dtypes.iloc[:10]
        )
        if dense:
            return frame
    raise InputError("These are not records in memory.")


def _is_list_of_records(data: Any) -> bool:
    return isinstance(data, list) and bool(data) and isinstance(data[0], dict)


def _analysed(title: str | None, data: Any, as_records: bool, origin: Origin) -> Opened:
    if as_records:
        return opened_survey(data, title, origin)
    return Opened(ca(data, title=title), origin)


def _either(
    records: bool | None,
    table: Callable[[], Any],
    lines: Callable[[], Any],
    analysed: Callable[[Any, bool, Origin], Opened],
    origin: Origin,
) -> Opened:
    """What can be a table is one, unless it plainly holds answers.

    `table` and `lines` read the data in the two ways. Only the chosen way gives its warnings.
    """
    if records is not None:
        return analysed(lines() if records else table(), records, origin)
    counts, refusal = None, None
    with held_warnings() as warnings:
        try:
            counts = table()
            plain = not warnings and getattr(getattr(counts, "index", None), "nlevels", 1) == 1
            as_table = analysed(counts, False, origin)
        except InputError as error:
            refusal = error
    shape = "table"
    if refusal is None and plain:
        # A long file is not read twice. Its numbers alone can only raise a doubt.
        if isinstance(counts, pd.DataFrame) and shape_of(counts.iloc[:1000, :30]) != "table":
            shape = "either"
    else:
        with held_warnings() as others:
            try:
                frame = lines()
                shape = shape_of(frame)
            except InputError as error:
                if refusal and refusal.kind == "records" and counts is None:
                    refusal = error
        if shape == "records" or (refusal and shape == "either"):
            for message in others:
                warn(message)
            return analysed(frame, True, origin)
    for message in warnings:
        warn(message)
    if refusal:
        raise refusal
    return Opened(as_table.analysis, replace(origin, doubtful=shape == "either"))
