"""Variables fitted to a map, and the tests of a canonical analysis's parts."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import ca_widgets as caw
from calibration.case import Case
from calibration.populations import abundances

_SITES = 30


def _fitted(
    random: np.random.Generator, effect: float, follows: float = 0.0, factor: bool = False
) -> Any:
    """The variable follows the map's gradient by the effect, and the totals by `follows`."""
    effort, gradient, noise = random.normal(size=(3, _SITES))
    counts = abundances(random, np.exp(effort), 0.5 * gradient)
    values = effect * gradient + follows * effort + np.sqrt(1 - follows**2) * noise
    variable = pd.qcut(values, 3, labels=[*"abc"]) if factor else values
    result = caw.ca(counts, row_variables=pd.DataFrame({"variable": variable}))
    return result.variable_tests(permutations=199)["p-value"]


def _part(random: np.random.Generator, effect: float, test: str, follows: float = 0.0) -> Any:
    """The species follow a known gradient. A second variable goes with it, and adds the effect."""
    effort, known, own = random.normal(size=(3, _SITES))
    counts = abundances(random, np.exp(effort), 0.5 * known)
    counts[:, 2::3] = abundances(random, np.exp(effort), effect * own)[:, ::3]
    second = 0.7 * known + follows * effort + np.sqrt(1 - follows**2) * own
    sites = pd.DataFrame({"known": known, "second": second})
    if test == "conditions":
        return (
            caw.cca(counts, sites["second"], conditions=sites["known"])
            .permutation_test(199)
            .p_value
        )
    if test == "first term":
        result = caw.cca(counts, pd.DataFrame({"own": own, "known": known}))
        return result.term_tests("terms", 199)["p-value"].iloc[0]
    if test == "axis":
        sites["third"] = random.normal(size=_SITES)
    by: Any = test
    return caw.cca(counts, sites).term_tests(by, 199)["p-value"].iloc[1]


_variable = partial(Case, "`variable_tests`", effect=1.0)
_term = partial(Case, "`term_tests`", effect=0.8)

CASES = [
    _variable("A measurement", _fitted),
    _variable("One that follows the totals", partial(_fitted, follows=0.8)),
    _variable("A factor", partial(_fitted, factor=True)),
    _variable("A factor that follows the totals", partial(_fitted, follows=0.8, factor=True)),
    _term("A term before a real one", partial(_part, test="first term")),
    _term("A margin, correlated with a real term", partial(_part, test="margin")),
    _term("The same, following the totals", partial(_part, test="margin", follows=0.8)),
    _term("An axis after a real one", partial(_part, test="axis")),
    Case("`cca`", "With a real condition", partial(_part, test="conditions"), effect=0.8),
]
