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


def skbio_ca(table: pd.DataFrame) -> ArrayLike:
    """scikit-bio has no way to ask for only some of the dimensions."""
    from skbio.stats.ordination import ca

    return np.asarray(ca(table).eigvals)[:DIMENSIONS]


def saiph_mca(records: pd.DataFrame) -> ArrayLike:
    import saiph

    _, model = saiph.fit_transform(records, DIMENSIONS, seed=0)
    # Its singular values are those of the standardised residuals over the number of records.
    return np.asarray(model.s * len(records)) ** 2


def bare_ca(table: pd.DataFrame) -> ArrayLike:
    """The textbook's lines with the quickest solver for the shape, and no checks or labels."""
    from scipy.sparse.linalg import svds

    counts = table.to_numpy(dtype=np.float64)
    rows, columns = np.sqrt(counts.sum(axis=1))[:, None], np.sqrt(counts.sum(axis=0))
    residuals = counts / rows / columns - rows * columns / np.sum(columns**2)
    if len(columns) <= 400:
        eigenvalues, right = np.linalg.eigh(residuals.T @ residuals)
        singular, right = np.sqrt(eigenvalues[-DIMENSIONS:]), right[:, -DIMENSIONS:].T
        left = residuals @ right.T / singular
    else:
        left, singular, right = svds(residuals, DIMENSIONS, random_state=0)
    _ = left * singular / rows, right.T * singular / columns[:, None]
    return np.sort(singular)[::-1] ** 2


def bare_mca(records: pd.DataFrame) -> ArrayLike:
    """The Burt matrix from a sparse indicator matrix, and its eigenvectors."""
    from scipy.sparse import csr_array

    count, width = records.shape
    starts = np.cumsum([0, *(len(records[name].cat.categories) for name in records)])
    codes = np.column_stack([records[name].cat.codes for name in records]) + starts[:-1]
    marks = csr_array((np.ones(codes.size), codes.ravel(), np.arange(0, codes.size + 1, width)))
    burt = (marks.T @ marks).toarray() / (count * width**2)
    root = np.sqrt(burt.sum(axis=0))
    eigenvalues, vectors = np.linalg.eigh(burt / np.outer(root, root) - np.outer(root, root))
    _ = marks @ (vectors[:, -DIMENSIONS:] / root[:, None]) / width
    return eigenvalues[::-1][:DIMENSIONS]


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
