"""Seeded data with real structure: hidden traits of falling strength, seen through noise."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.sparse import coo_array, csr_array

_STRENGTHS = 0.5 * 0.85 ** np.arange(8)
_LEVELS = ["never", "rarely", "sometimes", "often", "always"]


def dense_table(rows: int, columns: int) -> pd.DataFrame:
    """Poisson counts, about five a cell, whose log-rates have eight hidden dimensions."""
    rng = np.random.default_rng(0)
    down, across = (rng.uniform(-1.7, 1.7, (size, len(_STRENGTHS))) for size in (rows, columns))
    rates = down * (_STRENGTHS / 2) @ across.T
    rates += rng.normal(1.5, 0.3, (rows, 1)) + rng.normal(0, 0.3, columns)
    counts = rng.poisson(np.exp(rates))
    return pd.DataFrame(counts, [f"r{i}" for i in range(rows)], [f"c{j}" for j in range(columns)])


def sparse_table(rows: int, columns: int, per_row: int = 46) -> csr_array:
    """Documents × words. Each document has one of twelve topics, and words are unequally common."""
    rng = np.random.default_rng(0)
    topics = 12
    down = np.repeat(np.arange(rows, dtype=np.int32), per_row)
    topic = rng.integers(0, topics, rows)[down]
    on_topic = rng.random(len(down)) < 0.75 * 0.93**topic
    topic = np.where(on_topic, topic, rng.integers(0, topics, len(down)))
    word = (rng.random(len(down)) ** 1.5 * (columns // topics + 1)).astype(np.int32)
    across = ((word * topics + topic) % columns).astype(np.int32)
    return csr_array(coo_array((np.ones(len(down)), (down, across)), shape=(rows, columns)))


def survey(records: int, variables: int, seed: int = 0) -> pd.DataFrame:
    """Categorical answers on five levels, each driven by a mix of the hidden traits."""
    loadings = np.random.default_rng(0).normal(size=(variables, len(_STRENGTHS))) * _STRENGTHS
    rng = np.random.default_rng(seed + 1)
    traits = rng.standard_normal((len(_STRENGTHS), records), dtype=np.float32)
    columns = {}
    for q, loading in enumerate(loadings.astype(np.float32)):
        leaning = loading @ traits + rng.standard_normal(records, dtype=np.float32)
        codes = sum((leaning > cut).astype(np.int8) for cut in (-1.2, -0.4, 0.4, 1.2))
        columns[f"q{q}"] = pd.Categorical.from_codes(codes, _LEVELS)
    return pd.DataFrame(columns)


def write_parquet(records: pd.DataFrame, path: Path) -> None:
    """Without the schema, every engine reads the answers as plain text, which is the slow case."""
    records.to_parquet(path, row_group_size=250_000, store_schema=False)
