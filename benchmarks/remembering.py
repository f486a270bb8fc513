"""python -m benchmarks.remembering times a change of role, with `remember` and without.

Two explorers of the same survey take the same steps in turn. Each time runs from the request to
the reply, and again to when the file is on the disk.
"""

import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import ca_widgets as caw
from benchmarks.markdown import print_table
from ca_widgets.document.keeping.work_file import finish_writing
from ca_widgets.widgets.explorer import Explorer
from tests.widgets.page import ask

_HOBBIES = Path(__file__).with_name("hobbies.csv.gz")


def _million_records() -> pd.DataFrame:
    draws = np.random.default_rng(0).normal(size=(1_000_000, 11))
    codes = np.digitize(draws[:, :1] + draws[:, 1:], [-1, 0, 1])
    columns = (pd.Categorical.from_codes(each, [*"abcd"]) for each in codes.T)
    return pd.DataFrame(dict(enumerate(columns))).add_prefix("q")


def _milliseconds(w: Explorer, role: str, path: Path) -> tuple[float, float]:
    start = time.perf_counter()
    error = ask(w, "role", variable=1, role=role)
    replied = time.perf_counter()
    finish_writing(path)
    if error:
        raise RuntimeError(error)
    return 1000 * (replied - start), 1000 * (time.perf_counter() - start)


def _row(name: str, data: Path | pd.DataFrame, turns: int, path: Path) -> list[str]:
    plain, remembering = caw.explore(data), caw.explore(data, remember=path)
    times = []
    for turn in range(turns):
        role = "active" if turn % 2 else "supplementary"
        # Whichever goes second finds the caches warm, so they swap places.
        order = (plain, remembering) if turn // 2 % 2 else (remembering, plain)
        taken = {w: _milliseconds(w, role, path) for w in order}
        times.append([taken[plain][0], *taken[remembering]])
    without, replied, written = np.median(times[2:], axis=0)
    return [name, f"{without:.0f} ms", f"{replied / without:.2f}×", f"{written / without:.2f}×"]


def main() -> None:
    warnings.simplefilter("ignore", caw.InputWarning)
    with tempfile.TemporaryDirectory() as folder:
        rows = [
            _row("Hobbies, 8,403 records", _HOBBIES, 62, Path(folder, "hobbies.json")),
            _row("A million records", _million_records(), 18, Path(folder, "million.json")),
        ]
    print_table(["Survey", "Without remember", "With it, to the reply", "To the disk"], rows)


if __name__ == "__main__":
    main()
