"""Test values: how many standard errors each point lies from the centre, on each dimension."""

import numpy as np

from ca_widgets.analysis.core import SIDES, Side
from ca_widgets.analysis.lazy import undefined
from ca_widgets.analysis.mca import MultipleAnalysis
from ca_widgets.analysis.mca.categories import Categories
from ca_widgets.analysis.result import Analysis
from ca_widgets.tables.table import Matrix


def deviations_of(analysis: Analysis, side: Side) -> Matrix | None:
    """For the active points and then the others; `None` if they are no groups of a sample."""
    core = analysis._core
    if isinstance(analysis, MultipleAnalysis):
        if side == "rows":
            return None
        survey = analysis._survey
        categories = Categories(survey, analysis._burt, analysis._axes, "", undefined("Unused."))
        order = np.append(np.flatnonzero(~survey.passive), categories.placed)
        return categories.test_values(order).to_numpy()
    points = core.point_set(side)
    # The standard coordinates of a subset do not have mean 0 and variance 1.
    if not points.implied.defined or any(core.passive(each) for each in SIDES):
        return None
    size = core.table.value.total / core.table.value.unit
    # An active point's units are drawn from the table's own; a supplementary one's are not.
    values = points.principal * np.sqrt(points.mass * (size - 1) / (1 - points.mass))[:, None]
    if extra := core.supplements.get(side):
        return np.vstack([values, extra.principal * np.sqrt(extra.mass * size)[:, None]])
    return np.asarray(values)
