"""Parquet and Feather files, through pyarrow."""

import json
from typing import Any

import pyarrow as pa
from pyarrow import feather, parquet

from . import Json, ProblemError, check_size
from .variables import variable


def load(data: bytes, request: Json) -> Json:
    table = (_parquet if request["variant"] == "parquet" else _feather)(data, request)
    table.validate(full=True)
    about = json.loads((table.schema.metadata or {}).get(b"pandas", b"{}"))
    index = [name for name in about.get("index_columns", []) if isinstance(name, str)]
    variables = list(map(_variable, table.column_names, table.columns))
    # pandas stores a frame's index last, and the labels of a table come first.
    variables.sort(key=lambda found: found["name"] not in index)
    if index == ["__index_level_0__"]:
        return {"sets": {"": {"index": variables[0] | {"name": ""}, "variables": variables[1:]}}}
    return {"sets": {"": {"variables": variables}}}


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


def _variable(name: str, column: Any) -> Json:
    if pa.types.is_dictionary(column.type):
        whole = column.unify_dictionaries().combine_chunks()
        levels = dict(enumerate(map(str, whole.dictionary.to_pylist())))
        return variable(name, whole.indices.to_pylist(), None, levels, column.type.ordered)
    cells = column.to_pylist()
    if pa.types.is_nested(column.type):
        cells = [_joined(cell) for cell in cells]
    return variable(name, cells)


def _joined(cell: object) -> str | None:
    """A list of answers, as forms write it."""
    if isinstance(cell, list):
        return ";".join(map(str, cell))
    return None if cell is None else str(cell)
