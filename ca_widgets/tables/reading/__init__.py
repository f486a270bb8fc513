"""Tables and records from the files that people have.

`source` turns a file into grids of cells, by way of `decoding` and `delimited`, `workbook` or
`vista`. In a grid, `bounds` and `layout` find the table, `figures` reads its numbers and `totals`
finds its margins. `bulk` is a short cut through long, clean text. `records` finds its own header,
and `columns` gives each variable its type.
"""

from ca_widgets.tables.reading.records import read_records
from ca_widgets.tables.reading.table import read_table

__all__ = ["read_records", "read_table"]
