"""The analysis against other packages, its growth with size, and the time to import it."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks import data, exact, jobs
from benchmarks.markdown import Rows, Section, memory_text, time_text
from benchmarks.measure import Job, Measurement, allocated, by_turns, measure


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
    yield [case, "ca-widgets", *_figures(ours, "", truth)]
    for name, peer in peers.items():
        theirs = measure(peer, given, rehearsal)
        yield ["", name, *_figures(theirs, f"{theirs.seconds / ours.seconds:.1f}×", truth)]


def _figures(found: Measurement, ratio: str, truth: exact.Floats) -> list[str]:
    return [time_text(found.seconds), ratio, memory_text(found.peak), f"{found.error(truth):.0e}"]


def _sparse() -> Rows:
    table, rehearsal = data.sparse_table(200_000, 20_000), data.sparse_table(2000, 200)
    ours, bare = (measure(job, table, rehearsal) for job in (jobs.our_ca, jobs.bare_eigsh))
    ratio, error = ours.seconds / bare.seconds, ours.error(bare.eigenvalues)
    yield [
        f"200,000 × 20,000, {table.nnz / 1e6:.1f} million cells",
        time_text(ours.seconds),
        time_text(bare.seconds),
        f"{ratio:.2f}",
        memory_text(ours.peak),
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
    yield [time_text(ours), time_text(base), f"{ours / base:.2f}"]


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
        short, long = by_turns(calls, 5)
        less, more = map(allocated, calls)
        yield [
            name,
            f"{rows:,} → {10 * rows:,}",
            f"{time_text(short.seconds)} → {time_text(long.seconds)}",
            f"{long.seconds / short.seconds:.1f}×",
            time_text(long.system),
            f"{memory_text(less)} → {memory_text(more)}",
            f"{more / less:.1f}×",
        ]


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
            yield [name, time_text(found.seconds), memory_text(found.peak), f"{error:.0e}"]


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
