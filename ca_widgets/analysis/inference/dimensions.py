"""How many of a table's dimensions are more than chance."""

import pandas as pd

from ca_widgets.analysis.dimensions import dimension_index
from ca_widgets.analysis.inference.distributions import tail
from ca_widgets.tables.table import Table, Vector


def dimension_tests(table: Table, total_inertia: float, singular: Vector) -> pd.DataFrame:
    """Malinvaud's test of the inertia that is left for each dimension and those after it."""
    eigenvalues, dims = singular**2, dimension_index(len(singular))
    left = eigenvalues[::-1].cumsum()[::-1] + max(total_inertia - eigenvalues.sum(), 0)
    statistic = table.total / table.unit * left
    dof = (table.shape[0] - dims.to_numpy()) * (table.shape[1] - dims.to_numpy())
    figures = {"chi-square": statistic, "degrees of freedom": dof, "p-value": tail(dof, statistic)}
    return pd.DataFrame(figures, index=dims)
