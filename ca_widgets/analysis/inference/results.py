"""What the tests return."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ca_widgets.analysis.inference.seeds import Seed

#: The level at which the product's verdicts call a result more than chance.
SIGNIFICANCE_LEVEL = 0.05

TABLE_SETS = "rows and columns"
#: Ends the name of a test whose χ² distribution was fitted to the moments of its statistic.
SMALL_COUNTS = ", adjusted for small counts"
#: Ends the name of a test that takes its variances from the sampling weights.
WEIGHTED = ", with each cell's weights"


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
    #: χ², whose degrees of freedom may be fractional; the pseudo-F of a canonical analysis; or
    #: the first eigenvalue of a table of 0 and 1, which has no degrees of freedom.
    statistic: float
    dof: float
    p_value: float
    #: The p-value is from a fitted distribution, as counts are small or the sample is weighted.
    approximate: bool
    #: The name of the test that suited the data.
    test: str = "The method's test"
