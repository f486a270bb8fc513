"""Tables that fall into blocks with no count between them."""

from typing import Any

import numpy as np

from ca_widgets.errors import quote_all, warn
from ca_widgets.tables.table import Table, Vector

_NAMED_BLOCKS = 4


def warn_if_disconnected(table: Table, singular: Vector) -> bool:
    """Name the blocks behind an eigenvalue of 1, and say whether there are any.

    A Burt table's are named by category.
    """
    unit_eigenvalues = np.count_nonzero(singular >= 1 - 1e-9)
    if not unit_eigenvalues:
        return False
    from scipy.sparse import block_array, csr_array
    from scipy.sparse.csgraph import connected_components

    links: Any = csr_array(table.values > 0)
    count, block_of = connected_components(block_array([[None, links], [links.T, None]]))
    if count == 1:
        return False
    # The small blocks are the ones to look at: they are usually a few stray records.
    smallest = np.argsort(np.bincount(block_of), kind="stable")[:_NAMED_BLOCKS]
    described = []
    for block in smallest:
        rows, columns = np.split(block_of == block, [table.shape[0]])
        names = quote_all(table.rows[rows], 4)
        if table.rows is not table.columns:
            names = f"rows {names} with columns {quote_all(table.columns[columns], 4)}"
        described.append(names)
    if count > _NAMED_BLOCKS:
        described.append(f"and {count - _NAMED_BLOCKS:,} more")
    verdict = (
        "Dimension 1 has an eigenvalue of 1 and only tells"
        if unit_eigenvalues == 1
        else f"The first {unit_eigenvalues:,} dimensions have an eigenvalue of 1 and only tell"
    )
    warn(
        f"The data fall into {count:,} blocks that share no count: {'; '.join(described)}. "
        f"{verdict} the blocks apart. Analyse each block by itself."
    )
    return True
