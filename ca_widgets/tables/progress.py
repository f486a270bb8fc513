"""A progress bar that appears only when work turns out to be long."""

import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

#: Seconds of work before the bar is shown.
PATIENCE = 2.0


@contextmanager
def progress(what: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
    """Gives a function to call with each amount of work done, out of `total` if that is known."""
    start, done = time.monotonic(), 0
    bar: Any = None

    def advance(amount: int) -> None:
        nonlocal bar, done
        done += amount
        if bar is not None:
            bar.update(amount)
        elif done != total and time.monotonic() - start >= PATIENCE:
            # tqdm's own `delay` would make every short run pay for importing it.
            from tqdm.auto import tqdm

            many = (total or done) > 9999
            # Where no thread can start, tqdm works all the same, but warns.
            with warnings.catch_warnings(action="ignore"):
                bar = tqdm(
                    desc=what, total=total, initial=done, unit="", unit_scale=many, leave=False
                )

    try:
        yield advance
    finally:
        if bar is not None:
            bar.close()


def slices(count: int, step: int, what: str) -> Iterator[slice]:
    """Consecutive slices that cover `count` items, with progress."""
    step = max(1, step)
    with progress(what, count) as advance:
        for start in range(0, count, step):
            stop = min(start + step, count)
            yield slice(start, stop)
            advance(stop - start)
