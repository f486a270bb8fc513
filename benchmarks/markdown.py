"""The Markdown tables that the benchmarks print."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

Rows = Iterator[list[str]]


@dataclass(frozen=True)
class Section:
    """One table of `python -m benchmarks`. Each case, by name, measures and gives some rows."""

    heading: str
    columns: list[str]
    cases: dict[str, Callable[[], Rows]]


def print_table(columns: list[str], rows: Iterable[list[str]]) -> None:
    """Prints each row as soon as it is measured."""
    _print_row(columns)
    print("|---" * len(columns) + "|")
    for row in rows:
        _print_row(row)


def _print_row(cells: list[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def time_text(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def memory_text(size: int) -> str:
    return f"{size / 1e6:,.0f} MB"
