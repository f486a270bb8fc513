"""What the tests return."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ca_widgets.analysis.inference.simulation import Seed

#: The level at which the product's verdicts call a result more than chance.
SIGNIFICANCE_LEVEL = 0.05


@dataclass(frozen=True)
class ChiSquare:
    """Pearson's test of independence, without Yates' correction."""

    statistic: float
    dof: int
    p_value: float
    #: Says so when expected counts are too small to trust `p_value`; otherwise `None`.
    caution: str | None
    _simulate: Callable[[int, Seed], float] = field(repr=False, compare=False)

    def monte_carlo(self, samples: int = 9999, seed: Seed = 0) -> float:
        """The p-value from random tables with the same margins. One seed gives one answer."""
        return self._simulate(samples, seed)


@dataclass(frozen=True)
class Association:
    """A test of whether there is anything to map."""

    #: What is tested for association, such as "rows and columns".
    between: str
    #: χ², whose degrees of freedom may be fractional; or the pseudo-F of a canonical analysis.
    statistic: float
    dof: float
    p_value: float
    #: The p-value is rough, because expected counts are small or the sample is weighted.
    approximate: bool
