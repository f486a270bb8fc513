"""Eigenvalues from the definition, against which every contender's are judged."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from benchmarks.jobs import DIMENSIONS

Floats = NDArray[np.float64]


def singular_values(counts: Floats) -> Floats:
    """A direct SVD of the standardised residuals."""
    shares = counts / counts.sum()
    expected = np.outer(shares.sum(axis=1), shares.sum(axis=0))
    return np.linalg.svdvals((shares - expected) / np.sqrt(expected))[:DIMENSIONS]


def of_table(table: pd.DataFrame) -> Floats:
    return singular_values(table.to_numpy(dtype=np.float64)) ** 2


def of_records(records: pd.DataFrame) -> Floats:
    """The Burt matrix's singular values are the indicator matrix's eigenvalues."""
    return singular_values(burt(records))


def burt(records: pd.DataFrame) -> Floats:
    """Exact for up to 2²⁴ records, the largest count that single precision holds."""
    marks = pd.get_dummies(records).to_numpy(dtype=np.float32)
    return np.asarray(marks.T @ marks, dtype=np.float64)
