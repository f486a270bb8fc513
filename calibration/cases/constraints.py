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
    table = np.minimum(counts, 1) if presences else counts
    constraints = np.column_stack([constraint, random.normal(size=(sites, others))])
    return caw.cca(table, constraints).permutation_test(199).p_value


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
    _case("0/1 table", partial(_trial, follows=0.8, presences=True), effect=1.5),
]
