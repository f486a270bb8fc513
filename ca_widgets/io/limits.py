"""How much a file may hold. Each limit is far above real use."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from ca_widgets.errors import InputError

T = TypeVar("T")

FILE_BYTES = 500_000_000
UNPACKED_BYTES = 1_000_000_000
WORKBOOK_CELLS = 20_000_000
DATA_SET_CELLS = 50_000_000
DATA_SET_MEMORY = 6_000_000_000
DATA_SET_SECONDS = 300
ARCHIVE_LAYERS = 3
NESTING = 100

REMEDY = "Load the part that you need with pandas, Polars or DuckDB, and pass the frame instead."


def workbook_memory(unpacked: int) -> int:
    """Bytes that the process which opens a workbook may take."""
    return 1_000_000_000 + 30 * unpacked


def workbook_seconds(unpacked: int) -> float:
    """How long that process may run."""
    return 20 + unpacked / 1_000_000


def check_size(size: int, what: str = "file") -> None:
    if size > FILE_BYTES:
        raise InputError(f"The {what} is larger than the limit of {FILE_BYTES:,} bytes. {REMEDY}")


def within_memory(read: Callable[[], T]) -> T:
    with suppress(MemoryError):
        return read()
    # Raised out here, the error holds no traceback that would keep the half-read file in memory.
    raise InputError(f"The file does not fit in the memory that this process may use. {REMEDY}")
