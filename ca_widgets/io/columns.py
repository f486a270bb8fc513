"""The cells of records as columns: numeric where all are numbers, and otherwise text."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import quote
from ca_widgets.io.grid import Cell, Grid
from ca_widgets.io.numerals import (
    MISSING_MARKS,
    DecimalEvidence,
    decimal_mark,
    evidence_in,
    is_code,
    is_number,
    value_of,
)
from ca_widgets.io.options import Options
from ca_widgets.tables.columns import LARGEST_WHOLE

_NUMBERED_ITEM = re.compile(r"\d+\.[1-9]")
# A column with more is free text, where spellings always vary.
_MOST_CATEGORIES = 100


def typed_columns(
    grid: Grid, variables: dict[str, tuple[Cell, ...]], options: Options
) -> dict[str, Any]:
    """An array for each variable. A column whose decimal mark is in doubt follows the others."""
    evidence = {}
    for name, cells in variables.items():
        present = [cell for cell in dict.fromkeys(cells) if cell not in MISSING_MARKS]
        if present and all(is_number(c, options.thousands) and not is_code(c) for c in present):
            evidence[name] = evidence_in(present, options.thousands)
    proven = {found.proven for found in evidence.values()} - {None}
    shared = proven.pop() if len(proven) == 1 else None

    columns = {}
    for name, cells in variables.items():
        numbers = None
        if name in evidence and not _are_numbered_items(grid, name, cells):
            decimal = options.decimal or _decimal(grid, name, evidence[name], shared)
            numbers = _numbers(cells, decimal, options.thousands)
        if numbers is None:
            _warn_of_spellings(grid, name, cells)
            numbers = pd.Series([str(cell) if cell else None for cell in cells])
        columns[name] = numbers
    return columns


def _are_numbered_items(grid: Grid, name: str, cells: Sequence[Cell]) -> bool:
    """Whether the column has both 1.1 and 1.10, which as numbers would become one category."""
    distinct = dict.fromkeys(cells)
    for cell in distinct:
        if isinstance(cell, str) and _NUMBERED_ITEM.fullmatch(cell) and f"{cell}0" in distinct:
            grid.warnings.append(
                f"Column {quote(name)} holds both {quote(cell)} and {quote(f'{cell}0')}, so it "
                "stays text. If they are the same number, convert it with pd.to_numeric."
            )
            return True
    return False


def _warn_of_spellings(grid: Grid, name: str, cells: Sequence[Cell]) -> None:
    """Warn of two answers that differ only in case or by a full stop."""
    distinct = dict.fromkeys(cells)
    if len(distinct) > _MOST_CATEGORIES:
        return
    first: dict[str, Cell] = {}
    for cell in distinct:
        plain = unicodedata.normalize("NFKC", str(cell)).casefold().rstrip(".")
        if plain and first.setdefault(plain, cell) != cell:
            grid.warnings.append(
                f"Column {quote(name)} holds both {quote(first[plain])} and {quote(cell)}, which "
                "stay two categories. If they are one, spell them alike."
            )
            return


def _decimal(grid: Grid, name: str, evidence: DecimalEvidence, shared: str | None) -> str:
    if grid.sep == "," and evidence.proven == ",":
        grid.warnings.append(
            f"Read {quote(evidence.comma)} in column {quote(name)} as a number with a decimal "
            "comma. If it is a list of answers, give decimal='.'; if not, decimal=','."
        )
    # A column that is written in both ways fails with either mark, and so stays text.
    if evidence.point or evidence.comma:
        return evidence.proven or "."
    return shared or decimal_mark(evidence, grid)


def _numbers(cells: Sequence[Cell], decimal: str, thousands: str | None) -> Any:
    """The column as numbers, or `None` if it must stay text."""
    values = {
        c: np.nan if c in MISSING_MARKS else value_of(c, decimal, thousands) for c in set(cells)
    }
    if None in values.values():
        return None
    # Digits too many for a float are an identifier.
    if any(str(cell).isdigit() and (value or 0) >= LARGEST_WHOLE for cell, value in values.items()):
        return None
    column = np.fromiter(map(values.__getitem__, cells), np.float64, len(cells))
    missing = np.isnan(column)
    present = column[~missing]
    if not np.all((present == np.rint(present)) & (np.abs(present) <= LARGEST_WHOLE)):
        return column
    whole = np.where(missing, 0, column).astype(np.int64)
    # Int64 keeps a code such as 3 from turning into the label 3.0 because of one blank.
    return pd.arrays.IntegerArray(whole, missing) if missing.any() else whole
