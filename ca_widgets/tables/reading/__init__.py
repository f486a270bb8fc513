"""Tables and records from the files that people have.

`source` opens a file, and `archives` and `formats` tell what it is. Text becomes a grid of cells by
way of `decoding` and `delimited`, `listing` or `vista`. Binary formats go through `isolation` to
one of the `adapters`, and come back as a `workbook` or as `data_sets`.

In a grid, `marks` clears flags and percent signs, `bounds`, `blocks` and `layout` find the table,
`sides` what stands beside it, `figures` its numbers and `totals` its margins. `bulk` is a short cut
through long, clean text. `records` finds its own header, with `headers`, and `columns` gives each
variable its type.
"""

from ca_widgets.tables.reading.records import read_records
from ca_widgets.tables.reading.table import read_table

__all__ = ["read_records", "read_table"]
