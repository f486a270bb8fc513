"""Refuse a result that cannot fit before any memory is spent on it."""

import math
import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from ca_widgets.errors import InputError

_ASSUMED_MEMORY = 16 * 2**30
#: An array of up to this many cells is allowed without asking the system.
_NEGLIGIBLE = 2**14

#: Where Linux states a container's allowance. On a shared hub it is far below the machine's memory.
_ALLOWANCES = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"]


def require_memory(cells: int, what: str, remedy: str) -> None:
    """Refuse a float array that would take more than half of the memory."""
    if cells > _NEGLIGIBLE and 8 * cells > (limit := min(_memory(), address_space_left()) / 2):
        raise InputError(
            f"{what} would need {8 * cells / 1e9:,.1f} GB, and one result may take "
            f"{limit / 1e9:,.1f} GB on this machine. {remedy}"
        )


@cache
def _memory() -> int:
    """The machine's memory in bytes, or the container's allowance if that is less."""
    try:
        sizes = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    except (AttributeError, ValueError):  # Windows has no sysconf.
        sizes = [_ASSUMED_MEMORY]
    for path in _ALLOWANCES:
        with suppress(OSError, ValueError):  # Without a limit, the file is absent or says "max".
            sizes.append(int(Path(path).read_text()))
    return min(sizes)


def address_space_left() -> float:
    """The bytes left under `ulimit -v`, of which the libraries already loaded take many."""
    try:
        import resource

        limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    except (ImportError, AttributeError, OSError):  # Windows and Pyodide have no such limit.
        return math.inf
    if limit == resource.RLIM_INFINITY:
        return math.inf
    with suppress(OSError):
        limit -= int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    return max(limit, 0)
