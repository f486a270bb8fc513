"""How many of a table's dimensions are more than chance.

If k dimensions are real, the inertia after them is the noise of the cells, less what lies along
those k and the trivial one. Cells that the first dimensions fill are noisier than those they empty,
so the mean and variance of that inertia come from the fitted table. Malinvaud's test takes them
from independence, and after a strong dimension it passes ones that do not exist.
"""

import numpy as np
import pandas as pd

from ca_widgets.analysis.dimensions import dimension_index
from ca_widgets.analysis.inference.counts import has_small_counts, holds_presences
from ca_widgets.analysis.inference.distributions import tail
from ca_widgets.analysis.inference.independence import table_association
from ca_widgets.analysis.inference.moments import Moments, as_chi_square
from ca_widgets.analysis.inference.noise import Noise
from ca_widgets.analysis.inference.results import SMALL_COUNTS, WEIGHTED, Association
from ca_widgets.analysis.solver import decompose, standardised_residuals
from ca_widgets.tables.table import Matrix, Table, Vector

_NAME = "Chi-square of the inertia that is left, given the dimensions before"
_PRESENCES = "In a table of 0 and 1, no sound test is known for a dimension after the first."
_RARE = "Its inertia turns on a few counts in rare rows and columns. Merge or leave out those."
#: Past this skewness, a few coincidences of rare rows and columns decide the inertia.
_MOST_SKEWNESS = 3.0
#: Even then, Cantelli's inequality bounds the p-value. A bound is given if it is below this.
_TELLING_BOUND = 0.01


def tests_in_turn(
    table: Table,
    total_inertia: float,
    singular: Vector,
    standard: tuple[Matrix, Matrix],
    first: Association,
) -> pd.DataFrame:
    """A line for each dimension. The first is the test of association, which is given."""
    figures = np.full((len(singular), 3), np.nan)
    figures[0] = first.statistic, first.dof, first.p_value
    if holds_presences(table):
        figures[0, 0] = np.nan
        name, why_untested = first.test, _PRESENCES
    else:
        why_untested, eigenvalues = _RARE, singular**2
        left = eigenvalues[::-1].cumsum()[::-1] + max(total_inertia - eigenvalues.sum(), 0)
        name = _NAME + (WEIGHTED if table.has_unequal_units else "")
        is_sparse = has_small_counts(table)
        name += SMALL_COUNTS if is_sparse else ""
        # Weights by cell would make a sparse table dense.
        can_be_formed = isinstance(table.values, np.ndarray) or not table.has_unequal_units
        if len(singular) > 1 and can_be_formed:
            statistic = table.total / table.unit * left[1:]
            figures[1:] = _later_tests(table, statistic, singular, standard, is_sparse)
    columns = ["chi-square", "degrees of freedom", "p-value"]
    frame = pd.DataFrame(figures, dimension_index(len(singular)), columns)
    frame.attrs["test"] = name
    if np.isnan(figures[:, 2]).any():
        frame.attrs["why untested"] = why_untested
    return frame


def dimension_tests(table: Table, total_inertia: float, singular: Vector) -> pd.DataFrame:
    """What a result that was pickled by 0.2.0 calls. It does not hold the coordinates."""
    solution = decompose(standardised_residuals(table), len(singular))
    rows = solution.left / np.sqrt(table.row_sums / table.total)[:, None]
    columns = solution.right / np.sqrt(table.column_sums / table.total)[:, None]
    first = table_association(table, total_inertia)
    return tests_in_turn(table, total_inertia, singular, (rows, columns), first)


def _later_tests(
    table: Table,
    statistic: Vector,
    singular: Vector,
    standard: tuple[Matrix, Matrix],
    is_sparse: bool,
) -> Matrix:
    noise = Noise(table, singular, standard)
    mean, spread = noise.mean_and_spread()
    if not is_sparse:
        statistic, dof = statistic * mean / spread, np.round(mean**2 / spread, 9)
        return np.column_stack([statistic, dof, tail(dof, statistic)])
    size = table.total / table.unit
    squares, cubes = noise.of_rare_cells()
    # The margins leave less room for chance when there are few counts to a line.
    room = np.prod([max(1 - (lines - 1) / size, 0.1) for lines in table.shape])
    variance = 2 * spread * room + squares
    third = (8 * spread + 22 * squares) * spread / mean + cubes
    moments = Moments(mean * size / max(size - 1, 1), variance, third)
    figures = np.column_stack(as_chi_square(statistic, moments))
    bound = variance / (variance + np.maximum(statistic - moments.mean, 0) ** 2)
    by_coincidence = cubes / variance**1.5 > _MOST_SKEWNESS
    figures[by_coincidence] = np.nan
    figures[:, 2] = np.where(by_coincidence & (bound < _TELLING_BOUND), bound, figures[:, 2])
    return figures
