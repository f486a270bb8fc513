"""Tables and records from the files that people have.

`data.read_data` is the way in for the explorer and the command. It reads a file in one or both of
the ways below, and `sniffing` decides which is right. `remedies` finds the advice in a message.

Both ways start at `source`, which opens the file. Its format, in `text/` or `binary/`, gives a
`grid` of cells. A table (`table.read_table`) then goes through these steps:

1. `marks` and `headers` clear away flags, percent signs and lines of units.
2. `bounds` finds the header and the body among titles and footnotes.
3. `layout` tells the labels from the figures, with `labels`, `blocks`, `banners` and `sides`.
4. `figures` turns the figures into numbers, with `numerals`.
5. `frame` labels them, and leaves out the margins that `totals` finds.

`bulk` is a short cut through steps 1 to 4 for long, clean text. Records (`records.read_records`)
have a header of their own kind, found with `headers`, and `columns` gives each variable its type.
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
