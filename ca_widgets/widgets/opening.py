"""From what a user offers the explorer to an analysis."""

import base64
import io
import os
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from ca_widgets import datasets
from ca_widgets.analysis.ca import ca
from ca_widgets.analysis.mca import mca
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError
from ca_widgets.tables.reading import read_records, read_table
from ca_widgets.widgets.messages import FileRequest, PasteRequest, Reading

#: By name: the words on its button, and its analysis.
DATASETS: dict[str, tuple[str, Callable[[], Analysis]]] = {
    "doctorates": ("Science doctorates", lambda: ca(datasets.doctorates())),
    "smoking": ("Staff and smoking", lambda: ca(datasets.smoking())),
    "health": ("Age and health", lambda: ca(datasets.health())),
    "students": ("Students' majors", lambda: ca(datasets.students())),
    "hair_eye": ("Hair and eye colour", lambda: ca(datasets.hair_eye())),
    "authors": ("Letters in twelve novels", lambda: ca(datasets.authors())),
    "dune_species": ("Dune meadows", lambda: ca(datasets.dune_species())),
    "titanic": ("People on the Titanic", lambda: mca(datasets.titanic(), weights="Count")),
    "votes": ("House votes of 1984", lambda: mca(datasets.votes(), supplementary=["party"])),
}


def revision_for(data: Any) -> Revision:
    """A revision of a file, a table or an analysis; a revision as it is."""
    if isinstance(data, Revision):
        return data
    if isinstance(data, str | os.PathLike) or hasattr(data, "readline"):
        table = read_table(data)
        name = None if hasattr(data, "readline") else Path(data).stem
        data = ca(table, title=table.attrs.get("title") or name)
    return Revision(data if isinstance(data, Analysis) else ca(data))


def pasted(request: PasteRequest) -> Analysis:
    return _read(io.StringIO(request["text"]), "Pasted table", request)


def uploaded(request: FileRequest) -> Analysis:
    source = io.BytesIO(base64.b64decode(request["base64"]))
    source.name = request["name"]
    return _read(source, Path(request["name"]).stem, request)


def _read(source: IO[Any], name: str, request: Reading) -> Analysis:
    options = {key: _typed(key, text) for key, text in request["options"].items() if text}
    if request["records"]:
        for key in ("totals", "label_columns", "corner"):
            options.pop(key, None)
        return mca(read_records(source, **options), title=name)
    table = read_table(source, **options)
    title = table.attrs.get("title") or name
    return ca(table.fillna(0) if request["empty_as_zero"] else table, title=title)


def _typed(key: str, text: str) -> Any:
    if key in ("header_rows", "label_columns"):
        if not text.strip().isdecimal():
            raise InputError(f"{key} must be a whole number from 0, not {text!r}.")
        return int(text)
    return text == "True" if key == "corner" else text
