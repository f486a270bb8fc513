"""Records divided by one of their columns, such as the wave of a survey."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, quote, warn
from ca_widgets.survey.variables import encode
from ca_widgets.tables.table import Positions

_MOST_WAVES = 200


def in_memory(opened: Any, what: str) -> pd.DataFrame:
    if not isinstance(opened, pd.DataFrame):
        raise InputError(
            f"{what} needs the records in memory, and these are in a lazy frame. Collect the "
            "columns that it uses."
        )
    return opened


def waves_in(column: pd.Series) -> dict[Hashable, Positions]:
    """By value, the positions of its records.

    Categories keep their order, and numbers and dates are sorted. Text is in order of appearance,
    since "Before" and "After" have an order that the alphabet does not know.
    """
    variable, codes = encode(column, sort_text=False)
    name, count = quote(column.name), len(variable.levels)
    if not count:
        raise InputError(f"No record has a value of {name}. Choose another column for by.")
    if count > _MOST_WAVES:
        raise InputError(
            f"Column {name} has {count:,} different values, too many to give each a table. Cut "
            "it into classes, or choose another column for by."
        )
    if variable.has_missing:
        warn(f"Left out {np.sum(codes == count):,} of {len(codes):,} records, with no {name}.")
    return {level: np.flatnonzero(codes == at) for at, level in enumerate(variable.levels.tolist())}
