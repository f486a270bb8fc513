"""From what a user offers the explorer to its first document."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from ca_widgets import datasets
from ca_widgets.analysis.ca import ca
from ca_widgets.analysis.mca import mca
from ca_widgets.analysis.mca.suggested import suggested_analysis
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.document.changes import with_revision
from ca_widgets.document.crosstabs import with_pair
from ca_widgets.document.document import Document
from ca_widgets.document.fit import Fit
from ca_widgets.document.source import Reading
from ca_widgets.errors import InputError, warn
from ca_widgets.io.data import in_memory, read_data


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


def opened(data: Any, records: bool | None = None) -> Document:
    """An analysis, a revision, a file or a frame.

    `records` says what a file or a frame holds; with `None` its contents decide.
    """
    if isinstance(data, Revision):
        return with_revision(Document(Fit.of(data.analysis)), data)
    if isinstance(data, Analysis):
        return Document(Fit.of(data))
    if isinstance(data, str | os.PathLike):
        return read(Reading("path", os.fspath(data), given=data), records)
    given = in_memory(data) if hasattr(data, "readline") else data
    return read(Reading("memory", given=given), records)


def read(reading: Reading, records: bool | None) -> Document:
    data = read_data(reading.given, records, empty_as_zero=reading.empty_as_zero, **reading.options)
    reading = replace(
        reading,
        options=data.options,
        empty_as_zero=data.empty_as_zero,
        doubtful=data.doubtful and not data.records,
    )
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


def _title_of(reading: Reading) -> str | None:
    if reading.kind == "paste":
        return "Pasted table"
    uncompressed = re.sub(r"(\.\w+)\.(gz|bz2|xz|zip)$", r"\1", reading.name)
    return Path(uncompressed).stem or None
