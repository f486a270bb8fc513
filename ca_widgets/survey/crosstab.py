"""From records, or from long form, to a two-way table."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, quote, warn
from ca_widgets.survey.opening import open_records
from ca_widgets.survey.ticks import (
    TickRule,
    looks_ticked,
    options_in,
    rules_given,
    settled,
    ticks_advice,
)
from ca_widgets.survey.variables import Codes, Variable, encode
from ca_widgets.survey.waves import in_memory, waves_in
from ca_widgets.survey.weights import (
    WeightKind,
    WeightSums,
    check_kind,
    is_column_name,
    sample_of,
    sums_of,
    weights_of,
    with_cell_units,
)
from ca_widgets.tables.columns import numbers_of, whole_if_possible
from ca_widgets.tables.convert import with_sample
from ca_widgets.tables.matching import one_or_many
from ca_widgets.tables.table import Sample, Table, Vector

#: A table of more cells than this comes back sparse, if most of them are sure to be zero.
_MOST_DENSE_CELLS = 2**24
#: Each cell's weights are kept up to this many cells, since pandas copies them at every step.
_MOST_CELL_UNITS = 2**16
_WHY_TICKS_HAVE_NO_TEST = (
    "One record can tick several options, so the cells are not independent counts, and there is no "
    "χ² test and no ellipse. The map is valid; to test an option, use mca with multiple=."
)


def crosstab(
    records: Any,
    row: Hashable,
    column: Hashable,
    weights: Any = None,
    *,
    weight_kind: WeightKind = None,
    multiple: Any = None,
    by: Hashable | None = None,
) -> Any:
    """Count the records by two of their columns, into a DataFrame.

    `records` is a pandas, Polars, PyArrow, DuckDB, Dask or PySpark frame; a lazy one is counted by
    its own engine. For long form, `weights` names the column of counts. `weight_kind` is "counts"
    or "sampling", by default the first for whole numbers; `ca` then tests with the right n.

    `multiple` names either column, or both, as holding several ticks in a cell, each of which is
    counted. To give the separator, use a mapping such as `{"pets": ";"}`.

    With `by`, a third column such as the wave, the result is a dict with a table for each of its
    values, as `compare` takes them. Every table has all the rows and columns.

    Categorical columns keep the order of their categories, and so does the text of a long form in
    memory; other labels are sorted. Records with a missing value are left out, with a warning. A
    table of over 16 million cells, most of them zero, comes back as a sparse frame.

    >>> import ca_widgets as caw
    >>> table = caw.crosstab(caw.datasets.titanic(), "Class", "Survived", weights="Count")
    >>> table.loc["Crew"].to_dict()
    {'No': 673, 'Yes': 212}
    """
    needed = [row, column, *filter(is_column_name, (weights, by))]
    opened = open_records(records, needed)
    if row == column:
        raise InputError(f"The rows and the columns are both {quote(row)}. Choose two columns.")
    if by is not None:
        opened = in_memory(opened, "by")
        if not is_column_name(by) or by in (row, column):
            raise InputError(f"by takes the name of a third column; got {quote(by)}.")
    check_kind(weight_kind, weights)
    rules = rules_given(multiple, one_or_many(multiple, [row, column]))
    if other := [name for name in rules if name not in (row, column)]:
        raise InputError(f"multiple names {quote(other[0])}, which is not one of the two columns.")

    if isinstance(opened, pd.DataFrame):
        amounts, sort_text = weights_of(opened, weights), weights is None
        down, across = opened[row], opened[column]
        kept = _answered(down, across, None)
        sums = None if amounts is None else sums_of(amounts[kept])
        squares = None if amounts is None else amounts[kept] ** 2
    else:
        pairs, sort_text = opened.pairs(row, column, weights), True
        down, across = pd.Series(pairs["down"], name=row), pd.Series(pairs["across"], name=column)
        kept = _answered(down, across, numbers_of(pairs["records"]))
        amounts = numbers_of(pairs["records" if weights is None else "total"])
        sums = None if weights is None else _sums_of_pairs(pairs.iloc[kept])
        squares = None if weights is None else numbers_of(pairs["squares"])[kept]
    amounts = None if amounts is None else amounts[kept]
    sides = [encode(each.iloc[kept], sort_text) for each in (down, across)]
    for variable, _ in sides:
        if variable.name not in rules and not variable.declared and looks_ticked(variable.levels):
            warn(ticks_advice(variable.name))
    if by is None:
        return _table(sides, amounts, squares, sums, weight_kind, rules)
    if sums and not sums.whole:  # One wave's weights may happen to be whole numbers.
        weight_kind = weight_kind or "sampling"
    tables = {}
    for name, records in waves_in(in_memory(opened, "by")[by].iloc[kept]).items():
        own = None if amounts is None else amounts[records]
        own_sides = [(variable, codes[records]) for variable, codes in sides]
        own_sums = None if own is None else sums_of(own)
        own_squares = None if own is None else own**2
        tables[name] = _table(own_sides, own, own_squares, own_sums, weight_kind, rules)
    return tables


def _table(
    sides: list[tuple[Variable, Codes]],
    amounts: Vector | None,
    squares: Vector | None,
    sums: WeightSums | None,
    weight_kind: WeightKind,
    rules: dict[Hashable, TickRule],
) -> pd.DataFrame:
    """The table of some coded records, which states what sample it holds."""
    table = _tabulate(sides[0], sides[1], amounts)
    for axis, (variable, _) in enumerate(sides):
        if variable.name in rules:
            table = _split(table, axis, rules[variable.name])
    if rules:
        return with_sample(table, Sample(None, _WHY_TICKS_HAVE_NO_TEST), 0)
    if sums is None:
        return table
    sample = sample_of(sums, weight_kind)
    if not sample.exact and table.size <= _MOST_CELL_UNITS:
        by_cell = _tabulate(sides[0], sides[1], squares)
        sample = with_cell_units(sample, table.to_numpy(float), by_cell.to_numpy(float))
    return with_sample(table, sample, sums.total)


def _sums_of_pairs(pairs: pd.DataFrame) -> WeightSums:
    names = ("records", "total", "squares", "fractions")
    records, total, squares, fractions = (float(numbers_of(pairs[name]).sum()) for name in names)
    return WeightSums(records, total, squares, fractions == 0)


def _split(table: pd.DataFrame, axis: int, rule: TickRule) -> pd.DataFrame:
    """With each combination of ticks added to the line of every option in it."""
    lines = table.T if axis else table
    separator, listed = settled(rule, lines.index)
    ticks = [options_in(answer, separator, listed) for answer in lines.index]
    repeated = lines.iloc[np.repeat(np.arange(len(lines)), [len(each) for each in ticks])]
    options = pd.Index([option for each in ticks for option in each], name=lines.index.name)
    summed = repeated.groupby(options).sum()
    return summed.T if axis else summed


def _answered(rows: pd.Series, columns: pd.Series, records: Vector | None) -> Any:
    """The pairs with both values. `records` is how many each stands for, if already grouped."""
    absent = [side.isna().to_numpy() for side in (rows, columns)]
    left_out = absent[0] | absent[1]
    if left_out.all():
        raise InputError(
            f"No record has both {quote(rows.name)} and {quote(columns.name)}, so there is nothing "
            "to count. Choose columns that hold values."
        )
    if left_out.any():
        each = np.ones(len(rows)) if records is None else records
        causes = " and ".join(
            f"{each[lacking].sum():,.0f} with no {quote(side.name)}"
            for side, lacking in zip((rows, columns), absent, strict=True)
            if lacking.any()
        )
        warn(
            f"Left out {each[left_out].sum():,.0f} of {each.sum():,.0f} records: {causes}. "
            "To keep them, fill in a label such as 'unknown'."
        )
    return ~left_out if left_out.any() else slice(None)


def _tabulate(
    rows: tuple[Variable, Codes], columns: tuple[Variable, Codes], weights: Vector | None
) -> pd.DataFrame:
    from scipy.sparse import coo_array

    (down, i), (across, j) = rows, columns
    labels = down.levels.rename(down.name), across.levels.rename(across.name)
    shape = down.size, across.size
    if shape[0] * shape[1] > max(_MOST_DENSE_CELLS, 4 * len(i)):
        cells = np.ones(len(i)) if weights is None else weights
        return Table(coo_array((cells, (i, j)), shape=shape).tocsr(), *labels).to_frame()
    counts = np.bincount(i.astype(np.intp) * shape[1] + j, weights, shape[0] * shape[1])
    return pd.DataFrame(whole_if_possible(counts.reshape(shape)), *labels)
