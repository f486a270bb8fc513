"""Tables and records from the files that people have.

`source` opens a file. Each format, in `text` or `binary`, gives a grid of cells, and from there all
take one way, which `table` leads: `marks` clears flags and percent signs, `bounds`, `blocks` and
`layout` find the table, `sides` what stands beside it, `figures` its numbers and `totals` its
margins, and `frame` labels the rest. `bulk` is a short cut through long, clean text. `records`
finds its own header, with `headers`, and `columns` gives each variable its type.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ca_widgets.io.records import read_records
    from ca_widgets.io.table import read_table

__all__ = ["read_records", "read_table"]

# The readers are slow to import, and a frame in memory needs only `data` and `sniffing`.
_ON_FIRST_USE = {"read_records": "records", "read_table": "table"}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _ON_FIRST_USE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_ON_FIRST_USE[name]}"), name)
