"""Other maps that the data invite: that of a grid of ticks, and one with a table's side columns."""

from functools import partial
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

import pandas as pd

from ca_widgets.analysis.row_variables import can_be_fitted
from ca_widgets.document.crosstabs import with_pair
from ca_widgets.document.decisions import Alternative, Decision
from ca_widgets.document.fit import Fit
from ca_widgets.document.recipe import Grid
from ca_widgets.document.source import Source
from ca_widgets.document.table_changes import with_row_variables
from ca_widgets.errors import InputError, quote_all
from ca_widgets.survey.grid import grid
from ca_widgets.survey.grid_layouts import ListColumns, layouts_in

#: So many records are enough to tell what a column holds.
_RECORDS_READ = 300
#: A smaller grid has no plane to map.
_LEAST_SIDE = 3


class FoundGrid(NamedTuple):
    grid: Grid
    rows: list[str]
    columns: list[str]


#: Every refit of a survey asks, and the answer depends on its records alone.
_FOUND: WeakKeyDictionary[Source, list[FoundGrid]] = WeakKeyDictionary()


def grids_in(source: Source) -> list[FoundGrid]:
    if source not in _FOUND:
        _FOUND[source] = _grids_in(source.main.head(_RECORDS_READ)) if source.is_records else []
    return _FOUND[source]


def _grids_in(records: pd.DataFrame) -> list[FoundGrid]:
    found = []
    for layout in layouts_in(records):
        rows: Literal["first", "second"] | None = None
        if not isinstance(layout, ListColumns):
            rows = "second" if layout.option_is_brand else "first"
        try:
            table = grid(records, layout.columns, rows=rows)
        except InputError:
            continue
        sides = table.index.tolist(), table.columns.tolist()
        # The options of unrelated questions are numbered alike, and that makes no grid.
        are_named = all(any(map(str.isalpha, "".join(labels))) for labels in sides)
        if are_named and min(table.shape) >= _LEAST_SIDE:
            found.append(FoundGrid(Grid(tuple(layout.columns), rows), *sides))
    return found


def offers(fit: Fit) -> list[Decision]:
    if fit.survey is not None:
        return [] if fit.recipe.pair else [_of_grid(each) for each in grids_in(fit.source)]
    reading = fit.source.reading
    beside = reading.found.side_columns if reading and reading.found else None
    if beside is None or fit.recipe.method != "ca" or "row_variables" in fit.source.data:
        return []
    if not (names := [name for name, column in beside.items() if can_be_fitted(column)]):
        return []
    text = f"{quote_all(names)} can be drawn on the map without changing it."
    fitting = Alternative("Fit them to the map", partial(with_row_variables, given=beside[names]))
    return [Decision(text, (fitting,), f"{quote_all(names, 2)} beside the counts", offered=True)]


def _of_grid(found: FoundGrid) -> Decision:
    size = f"{len(found.rows)} × {len(found.columns)}"
    rows, columns = quote_all(found.rows, 3), quote_all(found.columns, 3)
    text = f"Some columns are a grid of ticks: {rows} by {columns}."
    mapping = Alternative("Map the grid", partial(with_pair, pair=found.grid))
    return Decision(text, (mapping,), f"a {size} grid of ticks", offered=True)
