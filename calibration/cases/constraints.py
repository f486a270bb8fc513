"""The permutation test of a canonical analysis."""

from functools import partial

import numpy as np

import ca_widgets as caw
from calibration.case import Case
from calibration.populations import abundances


def _trial(
    random: np.random.Generator,
    effect: float,
    sites: int = 30,
    spread: float = 1.0,
    follows: float = 0.0,
    presences: bool = False,
    others: int = 0,
) -> float:
    """The sites' totals differ by `spread` in logarithms, and the constraint `follows` them."""
    effort, gradient = random.normal(size=(2, sites))
    counts = abundances(random, np.exp(spread * effort), effect * gradient)
    constraint = follows * effort + np.sqrt(1 - follows**2) * gradient
    if presences:
        # Each site has the same expected profile only while no chance nears 1.
        chances = np.outer(0.2 + 0.6 / (1 + np.exp(-effort)), np.linspace(0.3, 1, 15))
        counts = random.random(chances.shape) < chances * np.exp(
            np.outer(effect * gradient, np.resize([1, -1], 15))
        )
    constraints = np.column_stack([constraint, random.normal(size=(sites, others))])
    return caw.cca(counts * 1.0, constraints).permutation_test(199).p_value


_case = partial(Case, "`cca`", effect=0.4)

CASES = [
    _case("30 sites, clumped counts", _trial),
    _case("12 sites", partial(_trial, sites=12), effect=0.7),
    _case("Sites of like totals", partial(_trial, spread=0.1)),
    _case("Constraint follows the totals", partial(_trial, follows=0.8), effect=0.7, quick=True),
    _case("Constraint is the sampling effort", partial(_trial, follows=1.0), effect=None),
    _case(
        "The same, among 4, at 80 sites",
        partial(_trial, sites=80, follows=1.0, others=3),
        effect=None,
    ),
    _case("0/1 table", partial(_trial, follows=0.8, presences=True), effect=0.5),
]
