"""Each case gives its rows of a Markdown table."""

import os
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks import data, exact, jobs
from benchmarks.measure import Job, by_turns, measure

Rows = Iterator[list[str]]


@dataclass(frozen=True)
class Section:
    heading: str
    columns: list[str]
    cases: dict[str, Callable[[], Rows]]


def _time(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def _memory(size: int) -> str:
    return f"{size / 1e6:,.0f} MB"


def _table(rows: int, columns: int) -> Rows:
    table, rehearsal = data.dense_table(rows, columns), data.dense_table(12, 8)
    peers = {"prince": jobs.prince_ca, "scikit-bio": jobs.skbio_ca, "Bare NumPy": jobs.bare_ca}
    name, truth = f"{rows:,} × {columns:,}", exact.of_table(table)
    return _comparison(name, jobs.our_ca, peers, table, rehearsal, truth)


def _records(count: int) -> Rows:
    records, rehearsal = data.survey(count, 20), data.survey(1000, 20)
    peers = {"prince": jobs.prince_mca, "saiph": jobs.saiph_mca, "Bare NumPy": jobs.bare_mca}
    name, truth = f"MCA, {count:,} × 20", exact.of_records(records)
    return _comparison(name, jobs.our_mca, peers, records, rehearsal, truth)


def _comparison(
    case: str, job: Job, peers: dict[str, Job], given: Any, rehearsal: Any, truth: exact.Floats
) -> Rows:
    ours = measure(job, given, rehearsal)
    for name, peer in {"ca-widgets": None, **peers}.items():
        found = measure(peer, given, rehearsal) if peer else ours
        ratio = f"{found.seconds / ours.seconds:.1f}×" if peer else ""
        figures = [_time(found.seconds), ratio, _memory(found.peak), f"{found.error(truth):.0e}"]
        yield ["" if peer else case, name, *figures]


def _sparse() -> Rows:
    table, rehearsal = data.sparse_table(200_000, 20_000), data.sparse_table(2000, 200)
    ours, bare = (measure(job, table, rehearsal) for job in (jobs.our_ca, jobs.bare_eigsh))
    ratio, error = ours.seconds / bare.seconds, ours.error(bare.eigenvalues)
    yield [
        f"200,000 × 20,000, {table.nnz / 1e6:.1f} million cells",
        _time(ours.seconds),
        _time(bare.seconds),
        f"{ratio:.2f}",
        _memory(ours.peak),
        f"{error:.0e}",
    ]


def _import() -> Rows:
    with tempfile.TemporaryDirectory() as cache:
        # An installed package has its bytecode. Without it, this would time the compiler.
        settings = os.environ | {"PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}

        def run(modules: str) -> None:
            subprocess.run([sys.executable, "-c", f"import {modules}"], check=True, env=settings)

        timings = by_turns([lambda: run("ca_widgets"), lambda: run("pandas, scipy.linalg")], 11)
    ours, base = (timing.seconds for timing in timings)
    yield [_time(ours), _time(base), f"{ours / base:.2f}"]


def _growth() -> Rows:
    kinds: list[tuple[str, Job, Callable[[int], Any], int]] = [
        ("Dense, 50 columns", jobs.our_ca, partial(data.dense_table, columns=50), 100_000),
        ("Dense, 1,000 columns", jobs.our_ca, partial(data.dense_table, columns=1000), 5000),
        ("Sparse, 20,000 columns", jobs.our_ca, partial(data.sparse_table, columns=20_000), 50_000),
        ("MCA, 20 variables", jobs.our_mca, partial(data.survey, variables=20), 100_000),
        ("MCA, 20 variables", jobs.our_mca, partial(data.survey, variables=20), 1_000_000),
    ]
    for name, job, make, rows in kinds:
        calls: list[Callable[[], object]] = [partial(job, make(n)) for n in (rows, 10 * rows)]
        ((short, _), (long, system)), (less, more) = by_turns(calls, 5), map(_allocated, calls)
        yield [
            name,
            f"{rows:,} → {10 * rows:,}",
            f"{_time(short)} → {_time(long)}",
            f"{long / short:.1f}×",
            _time(system),
            f"{_memory(less)} → {_memory(more)}",
            f"{more / less:.1f}×",
        ]


def _allocated(call: Callable[[], object]) -> int:
    """The call's own peak. The process's would hide growth behind the fixed cost of Python."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _parquet() -> Rows:
    engines = {"Polars": jobs.polars_mca, "DuckDB": jobs.duckdb_mca, "Dask": jobs.dask_mca}
    with tempfile.TemporaryDirectory() as large, tempfile.TemporaryDirectory() as small:
        data.write_parquet(data.survey(1000, 10), Path(small) / "0.parquet")
        burt = np.zeros((50, 50))
        for part in range(50):
            records = data.survey(1_000_000, 10, seed=part)
            data.write_parquet(records, Path(large) / f"{part}.parquet")
            burt += exact.burt(records)
        for name, job in engines.items():
            found = measure(job, Path(large), Path(small))
            error = found.error(exact.singular_values(burt))
            yield [name, _time(found.seconds), _memory(found.peak), f"{error:.0e}"]


SECTIONS = [
    Section(
        "Against other packages",
        ["Case", "Package", "Time", "Against ours", "Peak memory", "Eigenvalue error"],
        {
            "small": partial(_table, 12, 8),
            "medium": partial(_table, 5000, 1000),
            "tall": partial(_table, 200_000, 50),
            "square": partial(_table, 4000, 4000),
            "survey": partial(_records, 200_000),
            "mca": partial(_records, 1_000_000),
        },
    ),
    Section(
        "A sparse table",
        ["Case", "ca-widgets", "Bare `eigsh`", "Ratio", "Peak memory", "Difference"],
        {"sparse": _sparse},
    ),
    Section(
        "Import",
        ["`import ca_widgets`", "`import pandas, scipy.linalg`", "Ratio"],
        {"import": _import},
    ),
    Section(
        "Ten times the rows",
        ["Case", "Rows", "Time", "Growth", "System time", "Allocated", "Growth"],
        {"growth": _growth},
    ),
    Section(
        "MCA of 50 million Parquet records of 10 variables",
        ["Engine", "Time", "Peak memory", "Eigenvalue error"],
        {"parquet": _parquet},
    ),
]
