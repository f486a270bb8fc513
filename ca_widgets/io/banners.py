"""Banner tables: several questions stacked, against several variables side by side.

Each question is a block of rows, and each variable a block of columns. A block's name is the outer
level of its labels.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, quote, quote_all
from ca_widgets.io.grid import Row
from ca_widgets.io.numerals import is_text


def under_captions(body: list[Row]) -> tuple[list[Row], list[str]] | None:
    """The rows without the captions that head groups of them, and the caption of each row.

    A label that stands alone is a caption if the body starts with one, and the other lines are
    well filled. In a sparse table it may be a row of zeros.
    """
    if len(body[0].filled) > 1:
        return None
    starts = [i for i, row in enumerate(body) if len(row.filled) == 1 and is_text(row.filled[0])]
    spans = list(pairwise([*starts, len(body)]))
    if len(starts) < 2 or starts[0] or np.median([end - start for start, end in spans]) < 3:
        return None
    rows = [row for start, end in spans for row in body[start + 1 : end]]
    if sum(len(row.filled) for row in rows) < 0.7 * len(rows) * max(row.end for row in rows):
        return None
    return rows, [str(body[start].filled[0]) for start, end in spans for _ in range(start + 1, end)]


def in_block(blocks: Sequence[str] | None, name: str, side: str) -> list[int]:
    """The positions of the rows, or of the columns, in the block that the caller named."""
    if not blocks:
        raise InputError(f"The table has no blocks of {side}s. Leave out {side}_block.")
    if name not in blocks:
        raise InputError(
            f"No block of {side}s is named {quote(name)}. Give one of "
            f"{quote_all(filter(None, dict.fromkeys(blocks)), 20)}."
        )
    return [i for i, block in enumerate(blocks) if block == name]


def banner_blocks(table: pd.DataFrame, percentages: bool) -> dict[str, list[str]]:
    """For "row" and "column", the names of the blocks if each counts the same cases again."""
    rows, columns = _variables(table.index), _variables(table.columns)
    if rows == columns:  # A Burt table is meant to be analysed whole.
        return {}
    is_banner = (
        percentages
        or (rows and _add_up_alike(table))
        or (columns and _add_up_alike(table.T))
        or (rows and columns and table.isna().any(axis=None))
    )
    found = {"row": rows, "column": columns}
    return {side: names for side, names in found.items() if names and is_banner}


def _variables(labels: pd.Index) -> list[str]:
    """The outer labels, if they name variables. Then each has inner labels of its own."""
    if labels.nlevels < 2:
        return []
    outer, inner = labels.get_level_values(0), labels.get_level_values(-1)
    sizes = outer.value_counts(sort=False)
    names = [name for name in dict.fromkeys(outer) if name and sizes[name] > 1]
    crossed = inner.nunique() == sizes.max()
    return names if len(names) > 1 and not crossed else []


def _add_up_alike(table: pd.DataFrame) -> bool:
    """Whether most blocks of rows have the same total in each column, give or take a few."""
    sums = table.groupby(level=0, sort=False).sum().to_numpy()
    usual = np.sort(sums, axis=0)[len(sums) // 2]
    alike = np.all(np.abs(sums - usual) <= 0.05 * usual, axis=1)
    return bool(alike.sum() > max(1, len(sums) / 2))
