"""A section's frame as text, cell by cell."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.present.report.sheet import Sheet
from ca_widgets.present.words import printable

_LONGEST_LABEL = 60


class Grid:
    """The corner, the headings, and a label and cells for each line."""

    def __init__(self, sheet: Sheet, precision: int) -> None:
        frame = sheet.frame
        self.corner = _corner(frame)
        self.headings = [printable(label, _LONGEST_LABEL) for label in frame.columns]
        self.labels = [printable(label, _LONGEST_LABEL) for label in frame.index]
        self.columns = [
            _column(frame.iloc[:, j], "" if sheet.cells else heading, sheet, precision)
            for j, heading in enumerate(self.headings)
        ]
        self.textual = [not pd.api.types.is_numeric_dtype(kind) for kind in frame.dtypes]


def _corner(frame: pd.DataFrame) -> str:
    """The names of the lines and of the columns, with a backslash between them."""
    down, across = (tuple(name for name in axis.names if name is not None) for axis in frame.axes)
    if down and across:
        return f"{printable(down, 30)} \\ {printable(across, 30)}"
    if across:  # Without its backslash, the columns' name would seem to head the labels.
        return f"\\ {printable(across, 30)}"
    return printable(down, 30) if down else ""


def _column(cells: "pd.Series[Any]", heading: str, sheet: Sheet, precision: int) -> list[str]:
    if re.fullmatch(r"(adjusted )?p[-_ ]value", heading):
        return [_p_value(cell, max(precision, 3)) for cell in cells]
    coarse = sheet.coarse or re.search("percent|cumulative|%", heading)
    decimals = max(precision - 2, min(precision, 1)) if coarse else precision
    spec = f"z,.{decimals}f"
    if pd.api.types.is_float_dtype(cells) and not sheet.cells:
        # The inertias of a weak association would all print as zero.
        size = np.abs(cells.dropna().to_numpy()).max(initial=0)
        if 1e-13 < size < 10.0 ** -max(decimals, 3) and not coarse:
            spec = f".{max(precision - 2, 1)}e"
    return [_cell(cell, spec) for cell in cells]


def _cell(cell: Any, spec: str) -> str:
    if isinstance(cell, float | np.floating):
        return "" if np.isnan(cell) else format(cell, spec)
    return printable(cell, _LONGEST_LABEL)


def _p_value(value: float, decimals: int) -> str:
    least = 10.0**-decimals
    return f"< {least:.{decimals}f}" if value < least else _cell(value, f".{decimals}f")
