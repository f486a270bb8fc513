"""Tables counted from a survey's columns, with its recoding and its weights."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, label_text
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.crosstab import crosstab
from ca_widgets.survey.grid import grid
from ca_widgets.survey.recoding import recoding_of
from ca_widgets.survey.selection import supplementary_records
from ca_widgets.survey.weights import weights_of
from ca_widgets.tables.columns import require_columns
from ca_widgets.tables.table import Vector


def crosstab_of_pair(survey: Survey, row: Hashable, column: Hashable, by: Hashable = None) -> Any:
    """The crosstab of two of a survey's columns, whatever their roles; with `by`, one a level."""
    roles, pair = survey.roles, (row, column)
    frame, amounts = _counted_records(survey, pair, by, recoded=[*pair, by])
    multiple = {name: rule for name, rule in roles.multiple.items() if name in pair}
    counts = crosstab(
        frame, row, column, amounts, weight_kind=roles.weight_kind, multiple=multiple, by=by
    )
    names = [roles.names.get(name, name) for name in pair]
    for table in [counts] if by is None else counts.values():
        table.index.name, table.columns.name = names
        table.attrs["title"] = " × ".join(map(label_text, names))
    return counts


def grid_of_columns(survey: Survey, columns: Any, by: Hashable = None, rows: Any = None) -> Any:
    """The table of a grid among a survey's columns, whatever their roles."""
    frame, amounts = _counted_records(survey, None, by, recoded=[by])
    return grid(frame, columns, amounts, weight_kind=survey.roles.weight_kind, by=by, rows=rows)


def _counted_records(
    survey: Survey, columns: Sequence[Hashable] | None, by: Hashable, recoded: list[Hashable]
) -> tuple[pd.DataFrame, Vector | None]:
    """Some columns, or all, of the records that are not supplementary, and their weights."""
    if survey.given is None:
        raise InputError("The records are in a lazy frame. Use crosstab(records, row, column).")
    (given, weights), roles = survey.given, survey.roles
    names = [*(given.columns if columns is None else columns), *([] if by is None else [by])]
    require_columns(list(given.columns), names)
    frame = given[list(dict.fromkeys(names))]
    amounts, kept = weights_of(given, weights), ~supplementary_records(frame.index, roles)
    # Ticks are not recoded, because they are split into the lines of one side as they are counted.
    same_classes = replace(
        roles, multiple={}, crossed=(), cut={**roles.cut, **survey.recoding.edges}
    )
    counted = np.where(kept, 1.0 if amounts is None else amounts, 0.0)
    frame = recoding_of(frame, same_classes, recoded, counted).apply(frame)
    frame.attrs = dict(given.attrs)
    if kept.all():
        return frame, amounts
    return frame[kept], None if amounts is None else amounts[kept]
