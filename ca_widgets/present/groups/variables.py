"""The variables of an analysis that divide its rows into groups."""

import pandas as pd

from ca_widgets.analysis.core import Core
from ca_widgets.analysis.groups.membership import Grouping, constraints_of, grouping_of
from ca_widgets.errors import label_text
from ca_widgets.present.groups.map_groups import MapGroups
from ca_widgets.present.naming import short_questions
from ca_widgets.present.words import printable
from ca_widgets.survey.variables import encode
from ca_widgets.tables.columns import is_numeric


def variable_groups(core: Core) -> dict[str, MapGroups]:
    """By name, each categorical variable of a survey, or each constraint that has categories."""
    groupings = _groupings(core)
    titles = short_questions([printable(name) for name in groupings])
    pairs = zip(groupings.items(), titles, strict=True)
    return {name: MapGroups.of(grouping, title) for (name, grouping), title in pairs}


def _groupings(core: Core) -> dict[str, Grouping]:
    if not core.point_sets["rows"].defined:
        return {}
    if (constraints := constraints_of(core)) is None:
        return {name: grouping_of(core, name, "rows") for name in core.point_set("rows").groups}
    coded = [encode(column) for _, column in constraints.items() if not is_numeric(column)]
    return {
        label_text(variable.title): Grouping(
            "rows", pd.Categorical.from_codes(codes, pd.Index(variable.texts))
        )
        for variable, codes in coded
    }
