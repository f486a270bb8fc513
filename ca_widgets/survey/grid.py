"""From the tick columns of a survey to a table, such as brands by attributes."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, label_text, quote, quote_all
from ca_widgets.survey.grid_layouts import Layout, ListColumns, PairColumns, layouts_in, ticks_in
from ca_widgets.survey.opening import open_records
from ca_widgets.survey.ticks import MOST_OPTIONS, options_in
from ca_widgets.survey.variables import encode
from ca_widgets.survey.waves import in_memory, waves_in
from ca_widgets.survey.weights import (
    WeightKind,
    check_kind,
    is_column_name,
    sample_of,
    sums_of,
    weights_of,
)
from ca_widgets.tables.columns import require_columns, whole_if_possible
from ca_widgets.tables.convert import with_sample
from ca_widgets.tables.matching import one_or_many
from ca_widgets.tables.table import Matrix, Positions, Sample, Vector
from ca_widgets.tables.tick_products import packed

_WHY_NO_TEST = (
    "One record can tick several cells of a grid, so they are not independent counts, and the "
    "table has no test of independence. The map is valid."
)
#: A grid with more products of ticks than this does not keep them, so its changes are not tested.
_MOST_PRODUCTS = 2_000_000
_LAYOUTS = (
    "A grid has a yes-or-no column for each pair, named like 'Alder - Modern', or a column for "
    "each attribute that lists the brands, like 'Alder; Birch'."
)


def grid(
    records: Any,
    columns: Iterable[Hashable] | str | None = None,
    weights: Any = None,
    *,
    weight_kind: WeightKind = None,
    by: Hashable | None = None,
    rows: Literal["first", "second"] | None = None,
) -> Any:
    """Count the ticks of a grid question into a table of brands by attributes.

    The records may have a yes-or-no column for each pair, with both parts in its name or its
    variable label; or a column for each attribute, which lists the brands that were ticked.
    `columns` names the grid's columns, or gives the text that their names start with. Without it,
    the grid is looked for. `rows` says whether the "first" or the "second" part of a pair's name is
    the row: by default the first, unless that is a question or the cells hold the second.

    `weights` and `weight_kind` are as in `crosstab`. With `by`, a column such as the wave, the
    result has a table for each of its values, as `compare` takes them. A row or a column that
    nobody ticked in a wave is taken not to have been asked, and is not in that wave's table.

    >>> import ca_widgets as caw
    >>> records = {"Modern": ["Alder; Birch", "Alder"], "Cheap": ["Birch", None]}
    >>> caw.grid(records, ["Modern", "Cheap"]).to_dict("index")
    {'Alder': {'Modern': 2, 'Cheap': 0}, 'Birch': {'Modern': 1, 'Cheap': 1}}
    """
    if rows not in (None, "first", "second"):
        raise InputError(f"rows must be 'first' or 'second'; got {rows!r}.")
    check_kind(weight_kind, weights)
    frame = in_memory(open_records(records), "grid")
    others = [name for name in (by, weights) if is_column_name(name)]
    require_columns(list(frame.columns), others)
    layout = _layout(frame.drop(columns=others), columns)
    ticks = _Ticks.of(frame, _oriented(layout, rows))
    amounts = weights_of(frame, weights)
    counted = amounts is None or sample_of(sums_of(amounts), weight_kind).exact
    amounts = np.ones(len(frame)) if amounts is None else amounts
    squares = amounts if counted else amounts**2
    if by is None:
        return ticks.table(np.arange(len(frame)), amounts, squares)
    tables = {name: ticks.table(at, amounts, squares) for name, at in waves_in(frame[by]).items()}
    return {name: _without_unasked(table) for name, table in tables.items()}


def _without_unasked(table: pd.DataFrame) -> pd.DataFrame:
    ticked = table.to_numpy() > 0
    rows, columns = (np.flatnonzero(ticked.any(axis=axis)) for axis in (1, 0))
    return table.take(rows).take(columns, axis=1)


def _layout(frame: pd.DataFrame, columns: Any) -> Layout:
    if columns is None:
        found = layouts_in(frame)
        if not found:
            raise InputError(f"Found no grid in these records. {_LAYOUTS} Name them in columns=.")
        if len(found) > 1:
            each = " and ".join(f"one in {quote_all(layout.columns, 2)}" for layout in found[:4])
            raise InputError(
                f"These records hold {len(found)} grids: {each}. Give columns= the names of one, "
                "or the text that they start with."
            )
        return found[0]
    if isinstance(columns, str):
        names = [name for name in frame.columns if label_text(name).startswith(columns)]
        if len(names) < 2:
            raise InputError(
                f"A grid needs several columns, and {len(names)} start with {quote(columns)}. The "
                f"records have {quote_all(frame.columns, 12)}."
            )
    else:
        names = list(dict.fromkeys(one_or_many(columns, frame.columns)))
        require_columns(list(frame.columns), names)
    found = layouts_in(frame[names], chosen=True)
    best = max(found, key=lambda layout: len(layout.columns), default=None)
    left = [name for name in names if best is None or name not in best.columns]
    if best is None or left:
        coded = [
            name
            for name in left
            if frame[name].dtype.kind in "iuf" and ticks_in(frame[name]) is None
        ]
        remedy = f" Recode {quote_all(coded, 2)} as 1 for a tick and 0 for none." if coded else ""
        raise InputError(f"The column {quote_all(left)} does not fit a grid. {_LAYOUTS}{remedy}")
    return best


def _oriented(layout: Layout, rows: str | None) -> Layout:
    if isinstance(layout, ListColumns):
        if rows is not None:
            raise InputError("rows is for a column for each pair. Here, what is listed is the row.")
        return layout
    second_is_row = layout.option_is_brand if rows is None else rows == "second"
    return layout.swapped() if second_is_row else layout


@dataclass(frozen=True, eq=False)
class _Ticks:
    rows: pd.Index
    columns: pd.Index
    #: Rows × records × columns, true for a tick.
    marks: Any
    title: str | None

    @classmethod
    def of(cls, frame: pd.DataFrame, layout: Layout) -> "_Ticks":
        cells = (
            _of_pairs(frame, layout)
            if isinstance(layout, PairColumns)
            else _of_lists(frame, layout)
        )
        rows, columns = (pd.Index(list(dict.fromkeys(each))) for each in zip(*cells, strict=True))
        marks = np.zeros((len(rows), len(frame), len(columns)), dtype=bool)
        for (row, column), ticked in cells.items():
            marks[rows.get_loc(row), :, columns.get_loc(column)] = ticked
        return cls(rows, columns, marks, frame.attrs.get("title"))

    def table(self, records: Positions, weights: Vector, squares: Vector) -> pd.DataFrame:
        by_row = [each[records] for each in self.marks]
        counts: Matrix = np.array([weights[records] @ each for each in by_row])
        table = pd.DataFrame(whole_if_possible(counts), self.rows, self.columns)
        if self.title:
            table.attrs["title"] = self.title
        ticks = None
        if counts.size * len(self.columns) <= _MOST_PRODUCTS:
            ticks = packed(table, np.array([each.T * squares[records] @ each for each in by_row]))
        return with_sample(table, Sample(None, _WHY_NO_TEST, ticks=ticks), 0)


def _of_pairs(frame: pd.DataFrame, layout: PairColumns) -> dict[tuple[str, str], Any]:
    return {pair: ticks_in(frame[name]) for name, pair in layout.parts.items()}


def _of_lists(frame: pd.DataFrame, layout: ListColumns) -> dict[tuple[str, str], Any]:
    coded = {attribute: encode(frame[name]) for name, attribute in layout.attributes.items()}
    listed = {
        attribute: [set(options_in(answer, layout.separator)) for answer in variable.levels]
        for attribute, (variable, _) in coded.items()
    }
    brands = sorted({brand for answers in listed.values() for each in answers for brand in each})
    if not 0 < len(brands) <= MOST_OPTIONS:
        raise InputError(
            f"Split at {layout.separator!r}, the columns list {len(brands):,} different things, "
            f"and a grid may have from 1 to {MOST_OPTIONS}. Leave out columns of free text."
        )
    # A missing answer has the code after the last level, and ticks nothing.
    return {
        (brand, attribute): np.array([*(brand in each for each in listed[attribute]), False])[codes]
        for brand in brands
        for attribute, (_, codes) in coded.items()
    }
