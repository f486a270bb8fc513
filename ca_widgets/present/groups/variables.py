"""The variables of an analysis that divide its rows into groups."""

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Core
from ca_widgets.analysis.groups.membership import Grouping, grouping_of, variables_of_rows
from ca_widgets.errors import label_text
from ca_widgets.present.groups.map_groups import MapGroups
from ca_widgets.present.naming import short_questions
from ca_widgets.present.words import printable
from ca_widgets.survey.recoding import Recoding
from ca_widgets.survey.variables import encode
from ca_widgets.tables.columns import is_numeric, numbers_of

#: A measurement with no more values than this has a colour for each.
_MOST_VALUES = 8


def variable_groups(core: Core) -> dict[str, MapGroups]:
    """By name, each categorical variable of a survey, or each variable of a table's rows."""
    groupings = _groupings(core)
    titles = short_questions([printable(name) for name in groupings])
    pairs = zip(groupings.items(), titles, strict=True)
    return {name: MapGroups.of(grouping, title) for (name, grouping), title in pairs}


def _groupings(core: Core) -> dict[str, Grouping]:
    if not core.point_sets["rows"].defined:
        return {}
    if (variables := variables_of_rows(core)) is None:
        groups = core.point_set("rows").groups
        if "rows" in core.supplements:
            return {name: grouping_of(core, name, "rows") for name in groups}
        return {name: Grouping("rows", each, name) for name, each in groups.items()}
    others = len(core.labels("rows")) - len(variables)
    groupings = {}
    for name, column in variables.items():
        variable, codes = encode(_in_classes(column) if is_numeric(column) else column)
        if levels := variable.texts[: len(variable.levels)]:
            codes = np.append(np.where(codes < len(levels), codes, -1), np.full(others, -1))
            by_row = pd.Categorical.from_codes(codes, pd.Index(levels))
            groupings[label_text(name)] = Grouping("rows", by_row)
    return groupings


def _in_classes(column: pd.Series) -> pd.Series:
    """A measurement cut at about its quartiles, unless it has few values."""
    values = numbers_of(column)
    values = values[np.isfinite(values)]
    if len(np.unique(values)) <= _MOST_VALUES:
        return column
    above_least = np.maximum(np.quantile(values, [0.25, 0.5, 0.75]), np.unique(values)[1])
    decimals = 2 - int(np.floor(np.log10(np.ptp(values))))
    edges = np.unique(np.round(above_least, decimals)).tolist()
    return Recoding(edges={column.name: edges}).apply(column.to_frame()).iloc[:, 0]
