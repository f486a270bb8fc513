"""The lines of a script that give it its data: read from a file, named, or written out."""

import sys
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ca_widgets import datasets
from ca_widgets.document.recipe import Edits, have_same_cells, located_edits
from ca_widgets.document.script.literals import Code, Writer
from ca_widgets.document.source import Reading, Source
from ca_widgets.errors import InputError
from ca_widgets.tables.convert import as_table, sample_attrs
from ca_widgets.tables.table import Table

#: Data with more cells than this are not written out, if a variable of the notebook holds them.
_MOST_BEFORE_NAMING = 2_500
#: Data with more cells than this are never written out, and the reader has to put them in.
_MOST_WRITTEN = 500_000


class Written(NamedTuple):
    """What the script's variable turns out to hold."""

    #: The title that the data bring with them.
    title: str | None = None
    #: Whether it is a pandas object, and not a bare array or sparse matrix.
    is_frame: bool = True


def write_source(writer: Writer, source: Source) -> Written:
    """Assign the table or the records."""
    name, reading, written = next(iter(source.data)), source.reading, Written()
    labelled = source.identifier is not None
    if reading and (reading.name or (reading.kind == "paste" and reading.given)):
        _write_reading(writer, name, reading)
    elif name == "tables":
        variables = {key: Code(f"table_{n}") for n, key in enumerate(source.main, 1)}
        for key, table in source.main.items():
            write_data(writer, variables[key], table)
        writer.assign(name, variables)
    else:
        data = source.main.reset_index(drop=True) if labelled else source.main
        written = write_data(writer, name, data)
    if labelled:
        writer.assign(name, writer.call(f"{name}.set_index", [source.identifier], drop=False))
    return written


def _write_reading(writer: Writer, name: str, reading: Reading) -> None:
    file: Any = reading.name
    if reading.kind == "upload":
        writer.comment("Put the file beside the notebook, or give its path.")
    elif reading.kind == "paste":
        lines = reading.given.content.splitlines(keepends=True)
        writer.assign("pasted", Code("(\n" + "".join(f"    {line!r}\n" for line in lines) + ")"))
        file = writer.call("io.StringIO", Code("pasted"))
    read = writer.call(f"caw.read_{name}", file, **reading.options)
    writer.assign(name, Code(f"{read}.fillna(0)") if reading.empty_as_zero else read)


def write_data(writer: Writer, name: str, data: Any) -> Written:
    """Assign data that came from no file."""
    cells = data.stored.size if isinstance(data, Table) else data.size
    size = " × ".join(f"{count:,}" for count in data.shape)
    for expression, candidate in _shipped():
        if _are_same(data, candidate):
            writer.assign(name, Code(expression))
            return Written(candidate.attrs.get("title"))
    for variable, candidate in _in_notebook() if cells > _MOST_BEFORE_NAMING else ():
        if _are_same(data, candidate):
            writer.comment(
                f"{variable} is your notebook's variable ({size}). Elsewhere, make it first."
            )
            if variable != name:
                writer.assign(name, Code(variable))
            is_frame = isinstance(candidate, pd.DataFrame)
            return Written(candidate.attrs.get("title") if is_frame else None, is_frame)
    if cells > _MOST_WRITTEN:
        writer.comment(f"Too large to write out ({size}). Put yours in place of the dots.")
        writer.assign(name, Code("..."))
        return Written(is_frame=not _is_bare_matrix(data))
    if isinstance(data, Table):
        return _write_table(writer, name, data)
    writer.assign(name, data)
    return Written()


def _write_table(writer: Writer, name: str, table: Table) -> Written:
    labels = writer.labelled(index=table.rows, columns=table.columns)
    values = table.values
    if isinstance(values, np.ndarray):
        counts = [[_plain(cell) for cell in row] for row in values.tolist()]
        writer.assign(name, writer.call("pd.DataFrame", counts, **labels))
    else:
        parts = ([_plain(cell) for cell in values.data.tolist()], values.indices, values.indptr)
        writer.assign(name, writer.call("scipy.sparse.csr_array", parts, shape=table.shape))
        if not labels:
            return Written(is_frame=False)
        _write_sparse_frame(writer, name, Code(name), **labels)
    _write_sample(writer, name, table)
    return Written()


def write_edits(writer: Writer, edited: Table, edits: Edits, written: Written) -> None:
    """Change the cells of the script's `table`. A sparse one stays sparse."""
    rows, columns, counts = located_edits(edited, edits)
    if isinstance(edited.values, np.ndarray):
        frame = Code("table") if written.is_frame else writer.call("pd.DataFrame", Code("table"))
        writer.assign("table", Code(f"{frame}.astype(float)"))
        labels = zip(edited.rows[rows].tolist(), edited.columns[columns].tolist(), strict=True)
        for (row, column), count in zip(labels, counts, strict=True):
            writer.assign(
                f"table.at[{writer.literal(row)}, {writer.literal(column)}]", _plain(count)
            )
    else:
        # pandas cannot set a cell of a sparse frame, so a frame's cells are changed as a matrix.
        matrix, given = ("cells", "table.sparse.to_coo()") if written.is_frame else ("table",) * 2
        copy = writer.call("scipy.sparse.lil_array", Code(given), dtype=Code("float"), copy=True)
        writer.assign(matrix, copy)
        for row, column, count in zip(rows, columns, counts, strict=True):
            writer.assign(f"{matrix}[{row}, {column}]", _plain(count))
        if written.is_frame:
            same_labels = {"index": Code("table.index"), "columns": Code("table.columns")}
            _write_sparse_frame(writer, "table", Code("cells"), **same_labels)
    _write_sample(writer, "table", edited)


def _write_sparse_frame(writer: Writer, name: str, matrix: Code, **labels: Any) -> None:
    # Some releases of pandas fill a float table's gaps with NaN.
    frame = writer.call("pd.DataFrame.sparse.from_spmatrix", matrix, **labels)
    writer.assign(name, Code(f"{frame}.fillna(0)"))


def _write_sample(writer: Writer, name: str, table: Table) -> None:
    """A table of weighted counts says what sample it holds. That goes by its total."""
    if table.sample:
        writer.lines.append(writer.call(f"{name}.attrs.update", sample_attrs(table)))


def _plain(cell: float) -> float:
    return int(cell) if float(cell).is_integer() and abs(cell) < 2**53 else float(cell)


def _is_bare_matrix(data: Any) -> bool:
    """Whether this is a table without labels of its own."""
    return isinstance(data, Table) and not Writer().labelled(index=data.rows, columns=data.columns)


def _shipped() -> Iterator[tuple[str, pd.DataFrame]]:
    for name in datasets.__all__:
        yield f"caw.datasets.{name}()", getattr(datasets, name)()


def _in_notebook() -> Iterator[tuple[str, Any]]:
    """The frames, arrays and sparse matrices of a running notebook, by name."""
    shell = "IPython" in sys.modules and sys.modules["IPython"].get_ipython()
    for name, value in list(shell.user_ns.items()) if shell else ():
        named = isinstance(name, str) and name.isidentifier() and not name.startswith("_")
        if named and (isinstance(value, pd.DataFrame | np.ndarray) or hasattr(value, "tocsr")):
            yield name, value


def _are_same(data: Any, candidate: Any) -> bool:
    if data.shape != getattr(candidate, "shape", None):
        return False
    if not isinstance(data, Table):
        return bool(data.equals(candidate))
    try:
        other = as_table(candidate)
    except InputError:
        return False
    # The edits of a sparse table are written in another way than those of a dense one.
    return type(data.values) is type(other.values) and have_same_cells(data, other)
