"""Tests of whether there is any association, in a table or among a survey's variables."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ca_widgets.analysis.inference.counts import caution
from ca_widgets.analysis.inference.distributions import satterthwaite, tail, traces
from ca_widgets.analysis.inference.results import Association, ChiSquare
from ca_widgets.analysis.inference.simulation import monte_carlo
from ca_widgets.tables.table import Table, Vector


def chi_square(table: Table, total_inertia: float) -> ChiSquare:
    statistic = table.total / table.unit * total_inertia
    dof = (table.shape[0] - 1) * (table.shape[1] - 1)
    simulate = partial(monte_carlo, table, statistic)
    return ChiSquare(statistic, dof, float(tail(dof, statistic)), caution(table), simulate)


def table_association(
    table: Table, total_inertia: float, response: Vector | None = None
) -> Association:
    """Pearson's test, or that of a subset; with the masses of a response, that of `nsca`."""
    if response is None:
        down, across = (traces(sums / table.total) for sums in (table.row_sums, table.column_sums))
    else:
        squares, cubes = float(np.sum(response**2)), float(np.sum(response**3))
        down = (table.shape[0] * table.shape[1] / len(response) - 1,) * 2
        across = 1 - squares, squares - 2 * cubes + squares**2
    statistic = table.total / table.unit * total_inertia
    mean, spread = np.multiply(down, across).tolist()
    return satterthwaite("rows and columns", statistic, mean, spread, bool(caution(table)))


def variables_association(
    shares: Sequence[Vector], mean_inertia: float, size: float, exact: bool
) -> Association:
    """The sum of Pearson's χ² over all pairs of variables, for a sample of this size.

    `shares` has each variable's active categories, as shares of the records. `mean_inertia` is
    that of the two-way tables between variables.
    """
    each = np.array([traces(part) for part in shares])
    mean, spread = ((each.sum(axis=0) ** 2 - np.sum(each**2, axis=0)) / 2).tolist()
    pairs = len(shares) * (len(shares) - 1) / 2
    typical_expected_count = size * float(np.median(np.concatenate(shares))) ** 2
    approximate = not exact or typical_expected_count < 5
    return satterthwaite("variables", size * pairs * mean_inertia, mean, spread, approximate)
