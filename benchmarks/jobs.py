"""The work that is timed. Each job imports its own library, so no process pays for another's."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

DIMENSIONS = 5


def our_ca(table: Any) -> ArrayLike:
    import ca_widgets as caw

    result = caw.ca(table, DIMENSIONS)
    result.coordinates()
    return result.eigenvalues


def our_mca(records: pd.DataFrame) -> ArrayLike:
    import ca_widgets as caw

    result = caw.mca(records, DIMENSIONS)
    result.coordinates()
    return result.eigenvalues


def prince_ca(table: pd.DataFrame) -> ArrayLike:
    import prince

    return _with_coordinates(prince.CA(DIMENSIONS, random_state=0), table)


def prince_mca(records: pd.DataFrame) -> ArrayLike:
    import prince

    return _with_coordinates(prince.MCA(DIMENSIONS, random_state=0), records)


def _with_coordinates(model: Any, data: pd.DataFrame) -> ArrayLike:
    model.fit(data)
    model.row_coordinates(data)
    model.column_coordinates(data)
    return np.asarray(model.eigenvalues_)


def bare_eigsh(table: Any) -> ArrayLike:
    """ARPACK on the implicit S'S, with no checks, copy, labels, total inertia or coordinates."""
    from scipy.sparse.linalg import LinearOperator, eigsh

    rows, columns = table.sum(axis=1), table.sum(axis=0)
    root, trivial, across = np.sqrt(columns), np.sqrt(columns / columns.sum()), table.T

    def product(vector: Any) -> Any:
        return across @ (table @ (vector / root) / rows) / root - trivial * (trivial @ vector)

    operator: Any = LinearOperator((len(root), len(root)), product, dtype=np.float64)
    start = np.random.default_rng(0).normal(size=len(root))
    return np.sort(eigsh(operator, DIMENSIONS, v0=start)[0])[::-1]


def polars_mca(folder: Path) -> ArrayLike:
    import polars as pl

    return _lazy_mca(pl.scan_parquet(folder / "*.parquet"))


def duckdb_mca(folder: Path) -> ArrayLike:
    import duckdb

    # DuckDB's own progress bar would be written among the tables.
    connection = duckdb.connect().execute("SET enable_progress_bar = false")
    return _lazy_mca(connection.read_parquet(str(folder / "*.parquet")))


def dask_mca(folder: Path) -> ArrayLike:
    import dask.dataframe as dd

    return _lazy_mca(dd.read_parquet(folder))


def _lazy_mca(frame: Any) -> ArrayLike:
    import ca_widgets as caw

    result = caw.mca(frame, DIMENSIONS)
    _ = result.columns.principal
    return result.eigenvalues
