"""The result of a canonical analysis."""

from collections.abc import Callable

import pandas as pd

from ca_widgets.analysis.cca.permutations import PermutationTest
from ca_widgets.analysis.core import Core
from ca_widgets.analysis.inference.simulation import Seed
from ca_widgets.analysis.result import Analysis


class CanonicalAnalysis(Analysis):
    """The result of `cca`. Its rows are the sites' linear combinations of the constraints.

    Distances and cos² refer to the constrained part of the table. `project_rows` places new sites
    by their species, so it gives weighted averages, in principal coordinates.
    """

    def __init__(
        self, core: Core, constrained: float, test: Callable[[int, Seed], PermutationTest]
    ) -> None:
        super().__init__(core)
        self._constrained, self._test = constrained, test

    @property
    def constrained_inertia(self) -> float:
        """The inertia that the constraints explain, whatever the number of dimensions kept."""
        return self._constrained

    @property
    def residual_inertia(self) -> float:
        """The inertia that the constraints leave."""
        return max(self.total_inertia - self._constrained, 0.0)

    @property
    def inertia(self) -> pd.DataFrame:
        """Each dimension's inertia, in percent of the whole table's and of the constrained."""
        inertia = super().inertia
        inertia["percent of constrained"] = 100 * self.eigenvalues / self._constrained
        return inertia

    @property
    def weighted_averages(self) -> pd.DataFrame:
        """Site scores from the species found there, on the scale of `rows.standard`."""
        return self._section("weighted averages")

    @property
    def correlations(self) -> pd.DataFrame:
        """Each constraint's correlation with each dimension, with sites weighted by mass."""
        return self._section("correlations")

    def permutation_test(self, permutations: int = 999, seed: Seed = 0) -> PermutationTest:
        """Test the pseudo-F by shuffling the constraints among sites. One seed gives one answer."""
        return self._test(permutations, seed)
