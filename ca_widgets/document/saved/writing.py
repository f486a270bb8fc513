"""From a document to the text of its file."""

import json
from collections.abc import Collection, Hashable, Mapping
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.document.document import Document
from ca_widgets.document.privacy import personal_columns
from ca_widgets.document.saved.axes import axes_of
from ca_widgets.document.saved.codec import can_be_saved, encode
from ca_widgets.document.saved.content import DAMAGE, FORMAT, VERSION, content_in
from ca_widgets.document.saved.reading import document_in
from ca_widgets.document.source import Source
from ca_widgets.errors import InputError
from ca_widgets.present.groups import ColorBy
from ca_widgets.tables.table import Table


def saved_text(document: Document) -> str:
    """The file's text, which is read back first, so that it cannot replace a file that opens."""
    if reason := document.fit.core.recipe.why_not:
        raise InputError(f"This analysis cannot be saved. {reason} save_html keeps its map.")
    try:
        text = text_of(
            work_of(document), compact(data_of(document.source, personal_columns(document)))
        )
        _require_same_map(document, document_in(content_in(text)))
    except DAMAGE as error:
        raise InputError(
            f"This analysis cannot be saved in a file that would open, so nothing was written. "
            f"{str(error).rstrip('.')}. save_html keeps its map."
        ) from error
    return text


def text_of(content: Mapping[str, Any], data: str | None) -> str:
    """JSON with a line for each key, so that it can be read by eye. `data` is JSON already."""
    lines = [f'"{key}": {compact(value)}' for key, value in content.items()]
    if data is not None:
        lines.append(f'"data": {data}')
    return "{\n" + ",\n".join(lines) + "\n}\n"


def compact(value: Any) -> str:
    return json.dumps(value, allow_nan=False, separators=(",", ":"))


def work_of(document: Document) -> dict[str, Any]:
    """All that is saved, apart from the data."""
    return {
        "format": FORMAT,
        "version": VERSION,
        "source": _about(document.source),
        **_map(document),
        "other_maps": [_map(each) for each in document.other_maps],
    }


def _about(source: Source) -> dict[str, Any]:
    reading = source.reading
    return {
        "reading": reading
        and {
            "kind": reading.kind,
            "name": reading.name,
            "options": encoded(reading.options),
            "empty_as_zero": reading.empty_as_zero,
        },
        "identifier": encode(source.identifier),
        "reasons": encode({_column_name(name): why for name, why in source.reasons.items()}),
    }


def _map(document: Document) -> dict[str, Any]:
    recipe, moves = document.recipe, document.moves
    return {
        "recipe": {
            "method": recipe.method,
            "arguments": encoded_arguments(recipe.arguments),
            "pair": encode(recipe.pair),
            "crosstab_arguments": encoded(recipe.crosstab_arguments),
            "edits": encode([[*cell, count] for cell, count in recipe.edits.items()]),
        },
        "annotations": encoded(document.annotations),
        "moves": {
            "weighted": moves.weighted,
            "gestures": [
                {
                    "side": each.side,
                    "places": encode({k: dict(to) for k, to in each.places.items()}),
                }
                for each in moves.gestures
            ],
        },
        "supposed": {
            "points": [encoded(asdict(each)) for each in document.supposed.points],
            "axes": list(document.supposed.axes),
        },
        "view": encoded(document.view),
        "mirrored": sorted(document.mirrored),
        "axes": encoded(axes_of(document.fit)),
    }


def encoded(values: Mapping[str, Any]) -> dict[str, Any]:
    """Options or keywords, by name."""
    return {
        name: encode(value.to_plain() if isinstance(value, ColorBy) else value)
        for name, value in values.items()
    }


def encoded_arguments(arguments: Mapping[str, Any]) -> dict[str, Any]:
    if unused := arguments.get("unused"):
        arguments = {**arguments, "unused": list(map(_column_name, unused))}
    return encoded(arguments)


def data_of(source: Source, blanked: Collection[Hashable] = ()) -> dict[str, Any]:
    """The source's data. The records' `blanked` columns keep their names and lose their values."""
    data = dict(source.data)
    if source.is_records:
        data["records"] = _savable(source.main, blanked)
    return encoded(data)


def cells_in(source: Source) -> int:
    """How many cells `data_of` would write."""
    parts = source.data.get("tables", source.data).values()
    return sum(each.stored.size if isinstance(each, Table) else each.size for each in parts)


def _savable(records: pd.DataFrame, blanked: Collection[Hashable]) -> pd.DataFrame:
    """A column that is not in use may hold anything. What the format lacks is kept as its text."""
    records = records.copy(deep=False)
    for name, column in records.items():
        if name in blanked:
            records[name] = pd.Categorical.from_codes(np.full(len(column), -1), pd.RangeIndex(0))
        elif not _is_ordinary(column) and not can_be_saved(
            column.rename(None).reset_index(drop=True)
        ):
            cells = zip(column.tolist(), column.isna(), strict=True)
            records[name] = [None if missing else str(value) for value, missing in cells]
    renamed = {name: str(name) for name in records.columns if not can_be_saved(name)}
    return records.rename(columns=renamed) if renamed else records


def _is_ordinary(column: pd.Series) -> bool:
    """Whether it holds plain numbers or text. This spares encoding most columns twice."""
    values = column.cat.categories if isinstance(column.dtype, pd.CategoricalDtype) else column
    is_number = isinstance(values.dtype, np.dtype) and values.dtype.kind in "biuf"
    return is_number or pd.api.types.infer_dtype(values) == "string"


def _column_name(name: Hashable) -> Hashable:
    return name if can_be_saved(name) else str(name)


def _require_same_map(saved: Document, read: Document) -> None:
    ours, theirs = (each.revision.coordinates()[1].abs() for each in (saved, read))
    if ours.shape != theirs.shape or not np.allclose(ours, theirs, atol=1e-6):
        raise ValueError(
            "Read back, it gives another map. Turn unusual labels and answers into text"
        )
