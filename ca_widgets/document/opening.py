"""From what a user offers the explorer to its first document."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ca_widgets import datasets
from ca_widgets.analysis.ca import ca
from ca_widgets.analysis.compare import compare
from ca_widgets.analysis.mca import mca
from ca_widgets.analysis.mca.suggested import suggested_analysis
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.document.changes import with_revision
from ca_widgets.document.crosstabs import with_pair
from ca_widgets.document.document import Document
from ca_widgets.document.fit import Fit
from ca_widgets.document.source import Reading
from ca_widgets.errors import InputError, held_warnings, warn
from ca_widgets.io.data import READER_OPTIONS, TABLE_OPTIONS, Data, InMemory, in_memory, read_data
from ca_widgets.io.remedies import for_explorer


def _tea() -> Analysis:
    tea = datasets.tea()
    return suggested_analysis(tea, supplementary=list(tea.columns[18:]))[0]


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


#: What `explore` passes on to the readers.
READING_KEYWORDS = (*READER_OPTIONS, *TABLE_OPTIONS, "empty_as_zero")


def opened(data: Any, records: bool | None = None, **options: Any) -> Document:
    """An analysis, a revision, a file, a frame, or tables by name.

    `records` says what a file or a frame holds; with `None` its contents decide. `options` are
    among `READING_KEYWORDS`.
    """
    is_path = isinstance(data, str | os.PathLike)
    if options and not (is_path or hasattr(data, "readline")):
        raise InputError(f"{min(options)} says how to read a file. Pass one, or leave it out.")
    if records and (of_tables := options.keys() - set(READER_OPTIONS)):
        raise InputError(f"{min(of_tables)} applies to a table, and not to records. Leave it out.")
    if isinstance(data, Revision):
        return with_revision(Document(Fit.of(data.analysis)), data)
    if _is_several_tables(data):
        data = compare(data)
    if isinstance(data, Analysis):
        return Document(Fit.of(data))
    empty_as_zero = bool(options.pop("empty_as_zero", False))
    if is_path:
        return read(Reading("path", os.fspath(data), options, empty_as_zero, data), records)
    given = in_memory(data) if hasattr(data, "readline") else data
    return read(Reading("memory", "", options, empty_as_zero, given), records)


def _is_several_tables(data: Any) -> bool:
    tables = list(data.values()) if isinstance(data, Mapping) else []
    return bool(tables) and all(len(getattr(each, "shape", ())) == 2 for each in tables)


def read(reading: Reading, records: bool | None) -> Document:
    if not isinstance(reading.given, str | os.PathLike | InMemory):
        return _first_document(reading, read_data(reading.given, records))
    try:
        return _first_document(reading, _read_file(reading, records))
    except InputError as error:
        raise InputError(for_explorer(str(error)), kind=error.kind) from None


def _read_file(reading: Reading, records: bool | None) -> Data:
    options = {"empty_as_zero": reading.empty_as_zero, "choose_part": True, **reading.options}
    with held_warnings():
        data = read_data(reading.given, records, **options)
    said = list(map(for_explorer, data.warnings))
    for message in said:
        warn(message)
    # Once a sheet or a block is named, the reader no longer sees the others.
    earlier = reading.found.parts if reading.found else {}
    parts = {name: each for name, each in earlier.items() if name in data.options} | dict(
        data.parts
    )
    return replace(data, warnings=tuple(said), parts=parts)


def _first_document(reading: Reading, data: Data) -> Document:
    # Whoever took the other reading may want the first one back.
    found = replace(data, frame=None, doubtful=data.doubtful or _is_other_reading(reading, data))
    reading = replace(reading, options=data.options, empty_as_zero=data.empty_as_zero, found=found)
    title = data.title or _title_of(reading)
    if not data.records:
        return Document(Fit.of(ca(data.frame, title=title), reading=reading))
    survey, suggestion = suggested_analysis(data.frame, title)
    fit = Fit.of(
        survey, reading=reading, identifier=suggestion.identifier, reasons=suggestion.reasons
    )
    document = with_pair(Document(fit), suggestion.pair)
    for message in document.fit.warnings if suggestion.pair else ():
        warn(message)
    return document


def read_again(document: Document, records: bool | None, **changes: Any) -> Document:
    """The same data, read in another way. `changes` are fields of its `Reading`."""
    reading = document.source.reading
    if reading is None or reading.given is None:
        raise InputError("The explorer no longer holds what was opened. Open it again.")
    return read(replace(reading, **changes), records)


def _is_other_reading(reading: Reading, data: Data) -> bool:
    return reading.found is not None and reading.found.records != data.records


def _title_of(reading: Reading) -> str | None:
    if reading.kind == "paste":
        return "Pasted table"
    uncompressed = re.sub(r"(\.\w+)\.(gz|bz2|xz|zip)$", r"\1", reading.name)
    return (
        ": ".join(filter(None, [Path(uncompressed).stem, str(reading.options.get("sheet") or "")]))
        or None
    )
