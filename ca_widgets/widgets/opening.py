"""From what a user offers the explorer to an analysis, of a table or of records."""

import base64
import os
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ca_widgets import datasets
from ca_widgets.analysis.ca import ca
from ca_widgets.analysis.mca import mca
from ca_widgets.analysis.result import Analysis
from ca_widgets.errors import InputError
from ca_widgets.io.data import InMemory, in_memory, read_data
from ca_widgets.widgets.first_roles import opened_survey
from ca_widgets.widgets.messages import FileRequest, PasteRequest, Reading
from ca_widgets.widgets.origin import Opened, Origin, Source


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
        return _read(data, _title_of(data), Source("path", os.fspath(data)), records)
    return _read(in_memory(data) if hasattr(data, "readline") else data, None, None, records)


def pasted(request: PasteRequest) -> Opened:
    source = _source("paste", request["text"], request)
    return _read(InMemory(source.text), "Pasted table", source, request["records"])


def uploaded(request: FileRequest) -> Opened:
    name, file = request["name"], InMemory(base64.b64decode(request["base64"]))
    return _read(file, _title_of(name), _source("upload", name, request), request["records"])


def _title_of(path: str | os.PathLike[str]) -> str:
    return Path(re.sub(r"(\.\w+)\.(gz|bz2|xz|zip)$", r"\1", os.fspath(path))).stem


def _source(kind: Any, text: str, request: Reading) -> Source:
    options = {key: _typed(key, given) for key, given in request["options"].items() if given}
    return Source(kind, text, options, request["empty_as_zero"])


def _typed(key: str, text: str) -> Any:
    if key in ("header_rows", "label_columns"):
        if not text.strip().isdecimal():
            raise InputError(f"{key} must be a whole number from 0, not {text!r}.")
        return int(text)
    return text == "True" if key == "corner" else text


def _read(given: Any, name: str | None, source: Source | None, records: bool | None) -> Opened:
    reopen = partial(_read, given, name, source)
    if source is None:
        data = read_data(given, records)
    else:
        data = read_data(given, records, empty_as_zero=source.empty_as_zero, **source.options)
        source = replace(source, options=data.options, empty_as_zero=data.empty_as_zero)
    origin = Origin(source, reopen=reopen, doubtful=data.doubtful and not data.records)
    title = data.title or name
    if data.records:
        return opened_survey(data.frame, title, origin)
    return Opened(ca(data.frame, title=title), origin)
