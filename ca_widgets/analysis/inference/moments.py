"""The mean, variance and skewness that a sum of squared residuals has by chance.

The sum is Σ a b (observed − expected)², where a is a metric on the rows and b one on the columns.
For Pearson's χ², they are n / row sum and 1 / column sum. With the margins held, its moments are
products of sums over each margin alone (Kazi-Aoual and others, 1995). The mean and the variance are
exact at any sample size. The third moment has only its leading terms.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ca_widgets.analysis.inference.distributions import tail

#: Sums an array over the levels of a margin, into a shape that can be broadcast back to them.
Total = Callable[[Any], Any]


class Margin(NamedTuple):
    """Sums over the records of one margin's kernel K: their centred, scaled indicators' products.

    Each field is a number, or an array with one for each of many tables.
    """

    #: The traces of K, K² and K³.
    trace: Any
    trace_2: Any
    trace_3: Any
    #: The sums of squares and of cubes of K's centred diagonal. Rare levels make them large.
    unevenness_2: Any
    unevenness_3: Any


class Moments(NamedTuple):
    mean: Any
    variance: Any
    third: Any

    @property
    def skewness(self) -> Any:
        return self.third / self.variance**1.5


def truncated(metric: Any, size: Any) -> Any:
    """Pearson's metric of 1 / count, so bounded that no squared residual is divided by less than 1.

    Otherwise one record in two rare levels can outweigh the whole table.
    """
    return np.minimum(metric, 1 / np.sqrt(size))


def diagonal_of(counts: Any, metric: Any, size: Any, total: Total = np.sum) -> Any:
    """For each level, the kernel's entry between a record of that level and itself."""
    shares = counts / size
    return metric * (1 - 2 * shares) + total(metric * shares**2)


def margin_of(counts: Any, metric: Any, size: Any, total: Total = np.sum) -> Margin:
    """A level of metric 0 is passive: it counts in the size, and its residuals are left out."""
    shares, scaled = counts / size, metric * counts
    first, second = total(scaled * shares), total(scaled**2 * shares)
    trace = total(scaled) - first
    uneven = diagonal_of(counts, metric, size, total) - trace / size
    return Margin(
        trace,
        total(scaled**2) - 2 * second + first**2,
        total(scaled**3 * (1 - 3 * shares)) + 3 * second * first - first**3,
        total(counts * uneven**2),
        total(counts * uneven**3),
    )


def moments_of(down: Margin, across: Margin, size: Any) -> Moments:
    """Of `size` times the sum of squares, when the records of two margins are paired at random."""
    n = np.maximum(size, 4)  # The formulas divide by n − 3.
    spreads = [each.trace_2 - each.trace**2 / (n - 1) for each in (down, across)]
    excesses = [
        (n + 1) / (n - 1) * each.unevenness_2 - 2 * spread / n
        for each, spread in zip((down, across), spreads, strict=True)
    ]
    normal = 2 * n**2 * spreads[0] * spreads[1] / ((n + 1) * (n - 2))
    excess = n**3 * (n - 1) * excesses[0] * excesses[1] / ((n + 1) * (n - 2) * (n - 3))
    mean = n / (n - 1) * down.trace * across.trace
    scale = down.trace_2 * across.trace_2 / np.maximum(down.trace * across.trace, 1e-300)
    third = (
        8 * down.trace_3 * across.trace_3
        + 22 * scale * np.maximum(excess, 0)
        + np.maximum(n**2 * down.unevenness_3 * across.unevenness_3, 0)
    )
    return Moments(mean, normal + excess, third)


def weighted_spread(
    counts: Any, squares: Any, metric: Any, size: Any, total: Total = np.sum
) -> Any:
    """With sampling weights: Σ w² w'² K², over all pairs of records, as a share of (Σ w² K)².

    `squares` is each level's Σ w². The result is 1 / the margin's degrees of freedom.
    """
    shares = counts / size
    offset = metric * shares - total(metric * shares**2) / 2
    pairs = (
        total(squares**2 * metric * (metric - 4 * offset))
        + 2 * total(squares) * total(squares * offset**2)
        + 2 * total(squares * offset) ** 2
    )
    return pairs / np.maximum(total(squares * (metric - 2 * offset)) ** 2, 1e-300)


def weighted_moments(mean: Any, spread: Any, size: Any) -> Moments:
    """From the large-sample mean, the product of both `weighted_spread`s and the effective size."""
    mean = mean * (1 + 1 / size)
    return Moments(mean, 2 * mean**2 * spread, 8 * mean**3 * spread**2)


def as_chi_square(statistic: Any, moments: Moments) -> tuple[Any, Any, Any]:
    """The χ², degrees of freedom and p-value of the χ² distribution with the same skewness."""
    dof = 8 / moments.skewness**2
    matched = np.maximum(dof + (statistic - moments.mean) * np.sqrt(2 * dof / moments.variance), 0)
    return matched, dof, tail(dof, matched)
