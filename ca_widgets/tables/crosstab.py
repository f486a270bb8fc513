"""From records, or from long form, to a two-way table."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import coo_array

from ca_widgets.errors import InputError, quote, warn
from ca_widgets.tables.opening import open_records
from ca_widgets.tables.records import is_column_name, weights_of
from ca_widgets.tables.table import Table, Vector
from ca_widgets.tables.variables import encode

#: A table of more cells than this comes back sparse, if most of them are sure to be zero.
_MOST_DENSE = 2**24


def crosstab(records: Any, row: Hashable, column: Hashable, weights: Any = None) -> pd.DataFrame:
    """Count the records by two of their columns.

    `records` is a pandas, Polars, PyArrow, DuckDB, Dask or PySpark frame; a lazy one is counted by
    its own engine. For long form, `weights` names the column of counts.

    Categorical columns keep the order of their categories, and so does the text of a long form in
    memory; other labels are sorted. Records with a missing value are left out, with a warning. A
    table of over 16 million cells, most of them zero, comes back as a sparse frame.

    >>> import ca_widgets as caw
    >>> table = caw.crosstab(caw.datasets.titanic(), "Class", "Survived", weights="Count")
    >>> table.loc["Crew"].to_dict()
    {'No': 673, 'Yes': 212}
    """
    opened = open_records(records, [row, column, *[weights] * is_column_name(weights)])
    if row == column:
        raise InputError(f"The rows and the columns are both {quote(row)}. Choose two columns.")
    if isinstance(opened, pd.DataFrame):
        return _tabulate(opened[row], opened[column], weights_of(opened, weights), None)
    return _tabulate(*opened.pairs(row, column, weights))


def _tabulate(
    rows: pd.Series, columns: pd.Series, weights: Vector | None, records: Vector | None
) -> pd.DataFrame:
    """`records` is how many records each pair stands for, if an engine has already grouped them."""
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
        rows, columns = rows[~left_out], columns[~left_out]
        weights = None if weights is None else weights[~left_out]

    sort_text = weights is None or records is not None
    (down, i), (across, j) = encode(rows, sort_text), encode(columns, sort_text)
    labels = down.levels.rename(rows.name), across.levels.rename(columns.name)
    shape = down.size, across.size
    if shape[0] * shape[1] > max(_MOST_DENSE, 4 * len(i)):
        cells = np.ones(len(i)) if weights is None else weights
        return Table(coo_array((cells, (i, j)), shape=shape).tocsr(), *labels).to_frame()
    counts = np.bincount(i.astype(np.intp) * shape[1] + j, weights, shape[0] * shape[1])
    if counts.max() < 2**53 and np.array_equal(counts, np.rint(counts)):
        counts = counts.astype(np.int64)
    return pd.DataFrame(counts.reshape(shape), *labels)
