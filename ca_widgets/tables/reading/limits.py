"""How much a file may hold. Each limit is far above real use."""

FILE_BYTES = 500_000_000
UNPACKED_BYTES = 1_000_000_000
WORKBOOK_CELLS = 20_000_000
NESTING = 100


def workbook_memory(unpacked: int) -> int:
    """Bytes that the process which opens a workbook may take."""
    return 1_000_000_000 + 30 * unpacked


def workbook_seconds(unpacked: int) -> float:
    """How long that process may run."""
    return 20 + unpacked / 1_000_000
