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
        axes = [[name for name in axis.names if name is not None] for axis in frame.axes]
        self.corner = " \\ ".join(printable(tuple(names), 30) for names in axes if names)
        if axes[1] and not axes[0]:  # Alone, the columns' name would seem to head the labels.
            self.corner = f"\\ {self.corner}"
        self.headings = [printable(label, _LONGEST_LABEL) for label in frame.columns]
        self.labels = [printable(label, _LONGEST_LABEL) for label in frame.index]
        self.columns = [
            _column(frame.iloc[:, j], "" if sheet.cells else heading, sheet, precision)
            for j, heading in enumerate(self.headings)
        ]
        self.textual = [not pd.api.types.is_numeric_dtype(kind) for kind in frame.dtypes]


def _column(cells: "pd.Series[Any]", heading: str, sheet: Sheet, precision: int) -> list[str]:
    if re.fullmatch(r"p[-_ ]value", heading):
        return [_chance(cell, max(precision, 3)) for cell in cells]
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


def _chance(value: float, decimals: int) -> str:
    least = 10.0**-decimals
    return f"< {least:.{decimals}f}" if value < least else _cell(value, f".{decimals}f")
