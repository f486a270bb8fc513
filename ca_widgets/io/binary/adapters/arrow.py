"""Parquet and Feather files, through pyarrow."""

import json
from typing import Any

import pyarrow as pa
from pyarrow import feather, parquet

from . import Json, ProblemError, check_size
from .variables import variable

_UNNAMED = "__index_level_0__"
_INTERVALS = {"left": "[{}, {})", "right": "({}, {}]", "both": "[{}, {}]", "neither": "({}, {})"}


def load(data: bytes, request: Json) -> Json:
    table = (_parquet if request["variant"] == "parquet" else _feather)(data, request)
    table.validate(full=True)
    variables = list(map(_variable, table.schema, table.columns))
    about = json.loads((table.schema.metadata or {}).get(b"pandas", b"{}"))
    levels = about.get("index_columns", [])
    # pandas stores a frame's index last, and the labels of a table come first.
    index = [found for found in variables if found["name"] in levels]
    variables = [found for found in variables if found["name"] not in levels]
    index += _range_index(levels, table.num_rows)
    if [found["name"] for found in index] == [_UNNAMED]:
        return {"sets": {"": {"index": index[0] | {"name": ""}, "variables": variables}}}
    return {"sets": {"": {"variables": index + variables, "label_columns": len(index)}}}


def _range_index(levels: list[Any], length: int) -> list[Json]:
    """An index of evenly spaced numbers, such as years, is stored in the metadata alone."""
    if len(levels) != 1 or not isinstance(levels[0], dict):
        return []
    name, start, stop, step = (levels[0][key] for key in ("name", "start", "stop", "step"))
    labels = range(start, stop, step)
    # Other programs keep the metadata when they drop rows.
    if len(labels) != length or (name is None and labels == range(length)):
        return []
    return [variable(_UNNAMED if name is None else str(name), labels)]


def _parquet(data: bytes, request: Json) -> Any:
    file = parquet.ParquetFile(pa.BufferReader(data), pre_buffer=False)
    about = file.metadata
    check_size(about.num_rows * about.num_columns, request)
    groups = map(about.row_group, range(about.num_row_groups))
    if sum(group.total_byte_size for group in groups) > request["bytes"]:
        raise ProblemError("size")
    # A long text that many records share is stored once, so its size shows only as it is read.
    return _gathered(file.iter_batches(4096, use_threads=False), file.schema_arrow, request)


def _feather(data: bytes, request: Json) -> Any:
    if data.startswith(b"FEA1"):  # The first version is not compressed.
        return feather.read_table(pa.BufferReader(data), use_threads=False)
    from pyarrow import dataset

    file = pa.ipc.open_file(data, options=pa.ipc.IpcReadOptions(use_threads=False))
    rows = dataset.IpcFileFormat().make_fragment(pa.py_buffer(data)).count_rows()
    check_size(rows * len(file.schema), request)
    return _gathered(map(file.get_batch, range(file.num_record_batches)), file.schema, request)


def _gathered(batches: Any, schema: Any, request: Json) -> Any:
    kept, size = [], 0
    for batch in batches:
        size += batch.nbytes
        if size > request["bytes"]:
            raise ProblemError("size")
        kept.append(batch)
    return pa.Table.from_batches(kept, schema)


def _variable(field: Any, column: Any) -> Json:
    if not pa.types.is_dictionary(column.type):
        return variable(field.name, _cells(field, column))
    whole = column.unify_dictionaries().combine_chunks()
    values = _cells(field, pa.chunked_array([whole.dictionary]))
    levels = dict(enumerate(map(str, values)))
    return variable(field.name, whole.indices.to_pylist(), None, levels, column.type.ordered)


def _cells(field: Any, column: Any) -> list[Any]:
    # An extension type is only noted in the field's metadata, unless pandas has registered it.
    notes = field.metadata or {}
    extension = notes.get(b"ARROW:extension:name", b"").decode()
    parameters = notes.get(b"ARROW:extension:metadata", b"{}")
    if isinstance(column.type, pa.ExtensionType):
        extension, parameters = column.type.extension_name, column.type.__arrow_ext_serialize__()
        column = pa.chunked_array(
            [part.storage for part in column.chunks], column.type.storage_type
        )
    try:
        cells: list[Any] = column.to_pylist()
    except OverflowError:  # Python's dates end with the year 9999.
        return list(column.cast(pa.string()).to_pylist())
    if extension == "pandas.period":
        from pandas import Period

        freq = json.loads(parameters)["freq"]
        names = {n: str(Period(ordinal=n, freq=freq)) for n in set(cells) - {None}}
        return list(map(names.get, cells))
    if extension == "pandas.interval":
        form = _INTERVALS[json.loads(parameters)["closed"]]
        return [cell and form.format(cell["left"], cell["right"]) for cell in cells]
    return list(map(_joined, cells)) if pa.types.is_nested(column.type) else cells


def _joined(cell: object) -> str | None:
    """A list of answers, as forms write it."""
    if isinstance(cell, list):
        return ";".join(map(str, cell))
    return None if cell is None else str(cell)
