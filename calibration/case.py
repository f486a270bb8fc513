"""A case of the suite, and the measuring of its rates."""

import pkgutil
import warnings
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

import ca_widgets as caw
from calibration import cases

LEVEL = 0.05
#: The share of true nulls that a test may reject at that level.
LEAST_RATE, MOST_RATE = 0.02, 0.08


@dataclass(frozen=True)
class Case:
    """One test on one kind of data."""

    #: The call under test, as the manual names it.
    test: str
    data: str
    #: Takes a generator and the size of the effect, which is 0 under the null. It draws data and
    #: gives a p-value or several; for an interval, whether it missed. NaN, or an error that says
    #: why the test is not defined, is no verdict.
    trial: Callable[[np.random.Generator, float], Any]
    #: The size of the effect at which power is measured; `None` if there is no alternative.
    effect: float | None = None
    #: No sound test exists for such data, so the product must give no verdict.
    declined: bool = False
    #: The case also runs with the tests, on fewer draws. A draw should take a few milliseconds.
    quick: bool = False

    @property
    def name(self) -> str:
        return f"{self.test}: {self.data}"


class Rate(NamedTuple):
    """Of so many tests asked for, how many gave a verdict, and how many of those rejected."""

    asked: int
    answered: int
    rejected: int

    @property
    def share(self) -> float:
        return self.rejected / self.answered if self.answered else np.nan


def all_cases() -> list[Case]:
    names = sorted(module.name for module in pkgutil.iter_modules(cases.__path__))
    return [case for name in names for case in import_module(f"{cases.__name__}.{name}").CASES]


def measure(case: Case, effect: float, draws: int) -> Rate:
    """The draws depend on the case's name alone, so cases can run in any order."""
    random = np.random.default_rng(zlib.crc32(case.name.encode()))
    with warnings.catch_warnings(action="ignore", category=caw.InputWarning):
        p_values = np.concatenate([_p_values(case, random, effect) for _ in range(draws)])
    return Rate(len(p_values), int(np.sum(~np.isnan(p_values))), int(np.sum(p_values < LEVEL)))


def _p_values(case: Case, random: np.random.Generator, effect: float) -> Any:
    try:
        outcome = np.ravel(case.trial(random, effect))
    except caw.errors.UndefinedError:
        return [np.nan]
    except caw.InputError as error:
        # A tiny sample can be exactly independent. It has no map, and raises no alarm.
        if "has no association" not in str(error):
            raise
        return [1.0]
    return np.where(outcome, 0.0, 1.0) if outcome.dtype == bool else outcome


def holds(case: Case, null: Rate, margin: float = 0.0) -> bool:
    """Whether the case's false alarms are in range, give or take a margin for few draws."""
    if case.declined:
        return null.answered == 0
    return LEAST_RATE - margin <= null.share <= MOST_RATE + margin
