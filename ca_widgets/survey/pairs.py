"""Two columns of a survey, counted against each other."""

from collections.abc import Hashable
from dataclasses import replace

import pandas as pd

from ca_widgets.errors import InputError
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.crosstab import crosstab
from ca_widgets.survey.recoding import recoding_of
from ca_widgets.survey.selection import supplementary_records
from ca_widgets.survey.weights import weights_of
from ca_widgets.tables.columns import require_columns


def crosstab_of_pair(survey: Survey, row: Hashable, column: Hashable) -> pd.DataFrame:
    """The crosstab of two of a survey's columns, whatever their roles."""
    if survey.given is None:
        raise InputError("The records are in a lazy frame. Use crosstab(records, row, column).")
    given, weights = survey.given
    roles, pair = survey.roles, (row, column)
    require_columns(list(given.columns), pair)
    frame = given[list(dict.fromkeys(pair))]
    # Ticks are not recoded, because `crosstab` splits them itself into the lines of one side.
    multiple = {name: rule for name, rule in roles.multiple.items() if name in pair}
    amounts, kept = weights_of(given, weights), ~supplementary_records(frame.index, roles)
    same_classes = replace(roles, multiple={}, cut={**roles.cut, **survey.recoding.edges})
    counted = kept * (1.0 if amounts is None else amounts)
    frame = recoding_of(frame, same_classes, pair, counted).apply(frame)
    if not kept.all():
        frame, amounts = frame[kept], None if amounts is None else amounts[kept]
    table = crosstab(frame, row, column, amounts, weight_kind=roles.weight_kind, multiple=multiple)
    table.index.name, table.columns.name = (roles.names.get(name, name) for name in pair)
    return table
