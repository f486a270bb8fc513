"""The χ² distribution, and weighted sums of χ² variables."""

import math
from typing import Any

import numpy as np

from ca_widgets.analysis.inference.results import Association


def tail(dof: Any, statistic: Any) -> Any:
    """The chance of a larger χ²."""
    # A classroom table's first map would wait longer for SciPy's import than for all the rest.
    if np.all((dof % 1 == 0) & (dof > 0) & (dof <= 500) & (statistic > 0) & (statistic < np.inf)):
        return np.vectorize(_summed_tail)(dof, statistic)
    from scipy.special import chdtrc

    return chdtrc(dof, statistic)


def _summed_tail(dof: float, statistic: float) -> float:
    """On whole degrees of freedom it is a finite sum (Abramowitz and Stegun, 26.4.4 and 26.4.5)."""
    half = statistic / 2
    is_odd = dof % 2 == 1
    first_power = 0.5 if is_odd else 0.0
    powers = (first_power + k for k in range(int(dof // 2)))
    terms = (math.exp(p * math.log(half) - half - math.lgamma(p + 1)) for p in powers)
    normal_tail = math.erfc(math.sqrt(half)) if is_odd else 0.0
    return min(math.fsum(terms) + normal_tail, 1.0)


def satterthwaite(
    between: str, statistic: float, mean: float, spread: float, test: str, approximate: bool = False
) -> Association:
    """Test a weighted sum of χ²s, whose weights sum to `mean` and their squares to `spread`."""
    statistic, dof = float(statistic * mean / spread), round(float(mean**2 / spread), 9)
    return Association(between, statistic, dof, float(tail(dof, statistic)), approximate, test)
