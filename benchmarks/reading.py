"""Reading time against pandas, and its growth with size: python -m benchmarks.reading."""

import platform
import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import ca_widgets as caw

Reader = Callable[[Path], object]
Writer = Callable[[int, Path], object]

ROUNDS = 15
GROWTH = 4


def counts(rows: int, columns: int = 50) -> pd.DataFrame:
    values = np.random.default_rng(0).poisson(20, (rows, columns))
    return pd.DataFrame(values, [f"r{i}" for i in range(rows)], [f"c{j}" for j in range(columns)])


def answers(rows: int) -> pd.DataFrame:
    values = np.random.default_rng(0).choice(["yes", "no", "not sure"], (rows, 10))
    return pd.DataFrame(values).add_prefix("q")


def write_vista(rows: int, path: Path) -> None:
    table = counts(rows)
    variables, labels = (" ".join(f'"{x}"' for x in axis) for axis in (table.columns, table.index))
    data = table.to_csv(sep=" ", header=False, index=False)
    path.write_text(f"(data t :variables '({variables}) :labels '({labels}) :data '({data}))")


def compare(calls: list[Callable[[], object]], rounds: int) -> tuple[list[float], list[float]]:
    """Median seconds, and median ratios of the first call to each.

    The calls take turns, so that a change in the machine's load falls on all of them.
    """
    times = np.empty((rounds, len(calls)))
    for turn, which in np.ndindex(times.shape):
        start = time.perf_counter()
        calls[which]()
        times[turn, which] = time.perf_counter() - start
    ratios = [statistics.median(times[:, 0] / other) for other in times.T]
    return np.median(times, axis=0).tolist(), ratios


def against_pandas(folder: Path) -> None:
    print("| 100,000 × 50 CSV | `read_table` | `pd.read_csv(index_col=0)` | Ratio |")
    print("|---|--:|--:|--:|")
    path = folder / "clean.csv"
    table = counts(100_000)
    for name, frame in {"Counts": table, "Fractions": table / 8}.items():
        frame.to_csv(path)
        pd.testing.assert_frame_equal(caw.read_table(path), frame)
        calls: list[Callable[[], object]] = [
            partial(caw.read_table, path),
            partial(pd.read_csv, path, index_col=0),
        ]
        (ours, theirs), (_, ratio) = compare(calls, ROUNDS)
        print(f"| {name} | {ours:.2f} s | {theirs:.2f} s | {ratio:.2f} |")


def growth(folder: Path) -> None:
    table, records = caw.read_table, caw.read_records
    cases: list[tuple[str, int, Writer, Reader, str]] = [
        ("Clean CSV, 50 columns", 50_000, lambda n, p: counts(n).to_csv(p), table, "csv"),
        (
            "CSV with thousands marks, 50 columns",
            10_000,
            lambda n, p: (counts(n) * 100.0).to_csv(p, float_format="{:,.0f}".format),
            table,
            "csv",
        ),
        ("Spaces, 50 columns", 5_000, lambda n, p: counts(n).to_csv(p, sep=" "), table, "txt"),
        ("Wide CSV, 50 rows", 5_000, lambda n, p: counts(n).T.to_csv(p), table, "csv"),
        ("ViSta, 50 columns", 2_000, write_vista, table, "lsp"),
        ("xlsx, 50 columns", 2_000, lambda n, p: counts(n).to_excel(p), table, "xlsx"),
        ("Records, 10 columns", 50_000, lambda n, p: answers(n).to_csv(p), records, "csv"),
        (
            "Parquet records, 10 columns",
            50_000,
            lambda n, p: answers(n).to_parquet(p),
            records,
            "pq",
        ),
    ]
    print(f"| File | Length | Time | At {GROWTH} times the length | Ratio |")
    print("|---|--:|--:|--:|--:|")
    for name, length, write, read, suffix in cases:
        small, large = folder / f"small.{suffix}", folder / f"large.{suffix}"
        write(length, small)
        write(GROWTH * length, large)
        (long, short), (_, ratio) = compare([partial(read, large), partial(read, small)], 5)
        print(f"| {name} | {length:,} | {short:.2f} s | {long:.2f} s | {ratio:.1f} |")


def main() -> None:
    print(f"Python {platform.python_version()}, pandas {pd.__version__}, {platform.machine()}\n")
    with tempfile.TemporaryDirectory() as folder:
        against_pandas(Path(folder))
        print()
        growth(Path(folder))


if __name__ == "__main__":
    main()
