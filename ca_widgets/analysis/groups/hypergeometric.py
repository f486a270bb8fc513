"""The two-sided mid-p of 2 × 2 tables, in logarithms, since in a large survey it underflows.

SciPy's `hypergeom.logsf` sums a whole tail for each table in turn, which takes seconds at a million
records. Here a tail is summed only while its terms matter, for all the tables together.
"""

import numpy as np

from ca_widgets.tables.table import Matrix, Vector

#: Past this variance, the signed root of the deviance is within 0.0001 of the test value.
_NORMAL_ABOVE_VARIANCE = 1e8
_TERMS_AT_ONCE = 2**20


def log_mid_p(cells: Matrix) -> Vector:
    """`cells` is 4 × tables, of whole numbers.

    Its lines count those in the group with and without the feature, then those outside it likewise.
    """
    from scipy.special import log_ndtr, xlog1py  # Slow to import.

    a, b, c, d = cells
    result = np.zeros(len(a))
    varied = np.minimum(np.minimum(a + b, c + d), np.minimum(a + c, b + d)) > 0
    # With its columns exchanged where need be, each table's first cell is in the upper tail.
    cells = np.where(a * d >= b * c, cells, cells[[1, 0, 3, 2]])[:, varied]
    a, b, c, d = cells
    total, margins = cells.sum(axis=0), np.array([a + b, c + d, a + c, b + d])
    expected = margins[[0, 0, 1, 1]] * margins[[2, 3, 2, 3]] / total
    excess = np.outer([1, -1, -1, 1], (a * d - b * c) / total)
    # Loader's form: differences of log-factorials would lose every digit in a huge table.
    deviance = np.sum(xlog1py(cells, np.maximum(excess / expected, -1)) - excess, axis=0)
    log_chance = np.sum(_remainder(margins) - _remainder(cells), axis=0) - _remainder(total)
    normal = expected[0] * expected[3] / total > _NORMAL_ABOVE_VARIANCE
    log_tail = log_chance - deviance + np.log(0.5 + _terms_above(cells * ~normal))
    log_tail[normal] = log_ndtr(-np.sqrt(2 * np.maximum(deviance[normal], 0)))
    past_median = log_tail > np.log(0.5)
    log_tail[past_median] = np.log1p(-np.exp(log_tail[past_median]))
    result[varied] = np.minimum(np.log(2) + log_tail, 0)
    return result


def _remainder(count: Matrix) -> Matrix:
    """log k! − (k log k − k)."""
    from scipy.special import gammaln, xlog1py

    small, large = np.minimum(count, 50), np.maximum(count, 50)
    series = np.log(2 * np.pi * large) / 2 + np.polyval(
        [1 / 1260, 0, -1 / 360, 0, 1 / 12, 0], 1 / large
    )
    return np.where(count < 50, gammaln(small + 1) - xlog1py(small, small - 1) + small, series)


def _terms_above(cells: Matrix) -> Vector:
    """P(X > a) / P(X = a)."""
    sums, term = np.zeros(cells.shape[1]), np.ones(cells.shape[1])
    going, done = np.arange(len(sums)), 0
    while len(going):
        steps = done + np.arange(max(1, min(16 + done, _TERMS_AT_ONCE // len(going))))
        a, b, c, d = cells[:, going, None]
        ratios = np.maximum(b - steps, 0) * (c - steps) / ((a + 1 + steps) * (d + 1 + steps))
        terms = term[going, None] * np.cumprod(ratios, axis=1)
        sums[going] += terms.sum(axis=1)
        term[going], done = terms[:, -1], done + len(steps)
        going = going[term[going] > 1e-18]
    return sums
