"""The result of a canonical analysis."""

from collections.abc import Callable
from functools import cached_property

import pandas as pd

from ca_widgets.analysis.cca.permutations import PermutationTest
from ca_widgets.analysis.cca.terms import By, Model
from ca_widgets.analysis.core import Core
from ca_widgets.analysis.inference.simulation import Seed
from ca_widgets.analysis.result import Analysis


class CanonicalAnalysis(Analysis):
    """The result of `cca`. Its rows are the sites' linear combinations of the constraints.

    Distances and cos² refer to the constrained part of the table. `project_rows` places new sites
    by their species, so it gives weighted averages, in principal coordinates.
    """

    def __init__(
        self,
        core: Core,
        constrained: float,
        test: Callable[[int, Seed], PermutationTest],
        model: Model,
    ) -> None:
        super().__init__(core)
        self._constrained, self._test, self._model = constrained, test, model

    @cached_property
    def _model(self) -> Model:
        """Only a result that an earlier release pickled lacks its model, and comes here."""
        model: Model = self._core.recipe.value.run()._model
        return model

    @property
    def conditional_inertia(self) -> float:
        """The inertia that the conditions removed before the fit; 0 if there are none."""
        return self._model.inertia(self._model.held[:, 1:])

    @property
    def constrained_inertia(self) -> float:
        """The inertia that the constraints explain, whatever the number of dimensions kept."""
        return self._constrained

    @property
    def residual_inertia(self) -> float:
        """The inertia that the conditions and the constraints leave."""
        return max(self.total_inertia - self.conditional_inertia - self._constrained, 0.0)

    @cached_property
    def adjusted_r2(self) -> float:
        """The share of the inertia that the constraints explain, beyond what shuffled ones would.

        It comes from 999 seeded shuffles (Peres-Neto and others, 2006), and can be negative.
        """
        return self._model.adjusted_r2()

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

    def permutation_test(self, permutations: int = 999, seed: Seed = 0) -> PermutationTest:
        """Test the pseudo-F by shuffling the constraints among sites. One seed gives one answer."""
        return self._test(permutations, seed)

    def term_tests(self, by: By = "terms", permutations: int = 999, seed: Seed = 0) -> pd.DataFrame:
        """The `inertia`, `degrees of freedom`, `pseudo-F` and `p-value` of each part of the model.

        "terms" takes each constraint after those before it, "margin" after all the others, and
        "axis" takes each kept dimension after the earlier ones.

        >>> import ca_widgets as caw
        >>> sites = caw.datasets.dune_sites()[["A1", "Management"]]
        >>> caw.cca(caw.datasets.dune_species(), sites).term_tests()["pseudo-F"].round(2).tolist()
        [2.52, 2.08]
        """
        return self._model.term_tests(by, permutations, seed)
