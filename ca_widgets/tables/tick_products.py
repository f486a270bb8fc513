"""Which ticks of a grid were given together: what a test of ticks needs beyond their counts.

It travels with a table as one piece of JSON text, in `Sample.ticks`. pandas copies, compares and
writes a frame's `attrs` at every turn, and text is safe from all three.
"""

import json

import numpy as np
import pandas as pd

from ca_widgets.errors import label_text
from ca_widgets.tables.matching import match
from ca_widgets.tables.table import Matrix, Table


def packed(counts: pd.DataFrame, products: Matrix) -> str:
    """`products` is rows × columns × columns: the squared weights of those who ticked both."""
    first, second = np.triu_indices(counts.shape[1])
    content = {
        "rows": [label_text(label) for label in counts.index],
        "columns": [label_text(label) for label in counts.columns],
        "counts": counts.to_numpy().tolist(),
        "products": [[float(f"{x:.10g}") for x in line] for line in products[:, first, second]],
    }
    return json.dumps(content, separators=(",", ":"))


def products_of(table: Table, columns: pd.Index) -> Matrix | None:
    """For each of the table's rows, the products of these of its columns.

    Rows and columns may have been dropped or reordered since `packed`. If any was renamed, or a
    cell changed, the products no longer describe the table, and there are none.
    """
    if table.sample is None or table.sample.ticks is None:
        return None
    content = json.loads(table.sample.ticks)
    down, across = (
        match(pd.Index(content[side]), pd.Index([label_text(label) for label in labels]))
        for side, labels in (("rows", table.rows), ("columns", columns))
    )
    if (down < 0).any() or (across < 0).any():
        return None
    cells = table.block()[:, match(table.columns, columns)]
    if not np.allclose(np.array(content["counts"])[np.ix_(down, across)], cells, 1e-9, 0):
        return None
    count = len(content["columns"])
    first, second = np.triu_indices(count)
    products = np.empty((len(content["rows"]), count, count))
    products[:, first, second] = products[:, second, first] = content["products"]
    return np.asarray(products[np.ix_(down, across, across)])
