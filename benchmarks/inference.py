"""python -m benchmarks.inference times the tests of dimensions, as a share of a report's time.

Both are processor times on a result that nothing has read yet, the least of a few turns. The tests
of dimensions begin with the test of association, which a report has in any case. It is timed apart.
"""

import time
import tracemalloc
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.sparse import coo_array

import ca_widgets as caw
from benchmarks.markdown import memory_text, print_table, time_text

_TURNS = 3


def _dense(rows: int, columns: int) -> Any:
    random = np.random.default_rng(0)
    pattern = random.normal(size=(rows, 12)) @ random.normal(size=(12, columns))
    return random.poisson(20 * np.exp(0.1 * pattern))


def _sparse(rows: int, columns: int, counts: int) -> Any:
    """Words in documents on twelve topics."""
    random = np.random.default_rng(0)
    documents, words = random.integers(rows, size=counts), random.integers(columns, size=counts)
    on_topic = words - words % 12 + documents % 12
    words = np.where(random.random(counts) < 0.5, on_topic % columns, words)
    return coo_array((np.ones(counts), (documents, words)), (rows, columns)).tocsr()


_TABLES: dict[str, Callable[[], Any]] = {
    "Doctorates, 12 × 8": caw.datasets.doctorates,
    "Dunes, 20 × 30": caw.datasets.dune_species,
    "64 × 64": partial(_dense, 64, 64),
    "500 × 300": partial(_dense, 500, 300),
    "2,000 × 1,000": partial(_dense, 2000, 1000),
    "200,000 × 20": partial(_dense, 200_000, 20),
    "Sparse 50,000 × 20,000": partial(_sparse, 50_000, 20_000, 1_000_000),
}


def _seconds(work: Callable[[], Any]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def _turn(table: Any) -> list[float]:
    result = caw.ca(table)
    association = _seconds(lambda: result.association)
    tests = _seconds(lambda: result.dimension_tests)
    return [association, tests, association + _seconds(lambda: str(caw.report(result)))]


def _peak_of_tests(table: Any) -> int:
    result = caw.ca(table)
    tracemalloc.start()
    result.dimension_tests  # noqa: B018
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _rows() -> Iterator[list[str]]:
    for name, make in _TABLES.items():
        table = make()
        association, tests, report = np.min([_turn(table) for _ in range(_TURNS)], axis=0)
        times = map(time_text, (report, association, tests))
        yield [name, *times, f"{tests / report:.0%}", memory_text(_peak_of_tests(table))]


def main() -> None:
    columns = ["Table", "Report without them", "Of it, association", "Tests of dimensions"]
    with warnings.catch_warnings(action="ignore", category=caw.InputWarning):
        print_table([*columns, "Added", "Peak memory of both tests"], _rows())


if __name__ == "__main__":
    main()
