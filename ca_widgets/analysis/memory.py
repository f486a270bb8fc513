"""Refuse a result that cannot fit before any memory is spent on it."""

import os

from ca_widgets.errors import InputError

_ASSUMED_MEMORY = 16 * 2**30


def require_memory(cells: int, what: str, remedy: str) -> None:
    """Refuse a float array that would take more than half of the machine's memory."""
    try:
        memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError):  # Windows has no sysconf.
        memory = _ASSUMED_MEMORY
    if 8 * cells > memory / 2:
        raise InputError(
            f"{what} would need {8 * cells / 1e9:,.1f} GB, and this machine has "
            f"{memory / 1e9:,.1f} GB. {remedy}"
        )
