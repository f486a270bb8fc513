"""The χ² distribution, and weighted sums of χ² variables."""

import math
from itertools import count
from typing import Any

import numpy as np

from ca_widgets.analysis.inference.results import Association

_MOST_SUMMED_DOF = 1000


def tail(dof: Any, statistic: Any) -> Any:
    """The chance of a larger χ²."""
    # A classroom table's first map would wait longer for SciPy's import than for all the rest.
    if np.all((dof > 0) & (dof <= _MOST_SUMMED_DOF) & (statistic >= 0) & (statistic < np.inf)):
        return np.vectorize(_upper_gamma, otypes=[float])(dof / 2, statistic / 2)
    from scipy.special import chdtrc

    return chdtrc(dof, statistic)


def _upper_gamma(shape: float, x: float) -> float:
    """The regularised upper incomplete gamma function (Abramowitz and Stegun, 6.5.29, 6.5.31)."""
    if x == 0:
        return 1.0
    shape, x = float(shape), float(x)
    factor = math.exp(shape * math.log(x) - x - math.lgamma(shape))
    if x < shape + 1:
        term = total = 1 / shape
        for k in count(1):
            term *= x / (shape + k)
            total += term
            if term < 1e-17 * total:
                return max(1 - factor * total, 0.0)
    # Past the mean, the continued fraction is evaluated from its far end.
    fraction = 0.0
    for k in range(int(100 / x + 6 * math.sqrt(shape)) + 20, 0, -1):
        fraction = k * (k - shape) / (x + 2 * k + 1 - shape - fraction)
    return factor / (x + 1 - shape - fraction)


def satterthwaite(
    between: str, statistic: float, mean: float, spread: float, test: str, approximate: bool = False
) -> Association:
    """Test a weighted sum of χ²s, whose weights sum to `mean` and their squares to `spread`."""
    statistic, dof = float(statistic * mean / spread), round(float(mean**2 / spread), 9)
    return Association(between, statistic, dof, float(tail(dof, statistic)), approximate, test)
