"""The categories as points, and the statistics of the variables."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import PointSet, Section, SupplementarySet
from ca_widgets.analysis.dimensions import by_dimension
from ca_widgets.analysis.inference.ellipses import Sampling
from ca_widgets.analysis.inference.means import values_within
from ca_widgets.analysis.lazy import Lazy, known, undefined
from ca_widgets.analysis.mca.axes import Axes, Burt
from ca_widgets.analysis.mca.individuals import Individuals
from ca_widgets.analysis.projection import profiles_of, squared_distances
from ca_widgets.errors import label_text
from ca_widgets.survey.burt import Counts
from ca_widgets.survey.coded import Survey, labels_of
from ca_widgets.survey.variables import offsets
from ca_widgets.survey.wide import WideCounts
from ca_widgets.tables.table import Matrix, Positions, Table, Vector


@dataclass(frozen=True, eq=False)
class Categories:
    """Positions here run over every variable's categories, the active variables first."""

    survey: Survey
    burt: Burt
    axes: Axes
    method: str
    individuals: Lazy[Individuals]

    @cached_property
    def labels(self) -> pd.Index:
        return labels_of(self.survey.variables)

    @cached_property
    def placed(self) -> Positions:
        """The passive categories, and then those of the supplementary variables."""
        return self.survey.map_order[len(self.burt.mass) :]

    @cached_property
    def profiles(self) -> Table:
        """Each category's row of the Burt matrix, over the active variables' categories."""
        width = len(self.survey.passive)
        counts: Any = self.survey.counts.burt
        return profiles_of(Table(counts[:, :width], self.labels, self.labels[:width]))

    @cached_property
    def means(self) -> Matrix:
        """Of the individuals in each category, in principal coordinates."""
        survey = self.survey
        sums = survey.counts.times(self.axes.vertices(survey))
        return sums / (len(survey.active) * survey.frequency[:, None])

    def point_set(self, rows: Lazy[PointSet]) -> PointSet:
        survey, burt, active = self.survey, self.burt, np.flatnonzero(~self.survey.passive)
        distances, profiles = self._distances_and_profiles(active)
        ellipses = undefined("Categories have sampling ellipses only for method='indicator'.")
        metric = None
        if self.method == "indicator":
            vertices = Lazy(attrgetter("standard"), rows)
            table = Lazy(attrgetter("active_indicator"), self.individuals)
            ellipses = Lazy(Sampling, Lazy(Table.transposed, table), vertices)
        elif self.method == "burt":
            distances = known(burt.inertias / burt.mass)
            metric = known(np.pad(1 / burt.mass, (0, int(survey.passive.sum()))))
        elif self.method == "adjusted":
            distances = Lazy(attrgetter("adjusted_distances"), burt)
        return PointSet(
            labels=burt.table.rows,
            mass=burt.mass,
            weight=burt.mass,
            standard=self.axes.standard,
            scale=self.axes.singular,
            squared_distance=distances,
            profiles=profiles,
            ellipses=ellipses,
            groups=self._by_variable(active),
            metric=metric,
        )

    def supplementary_set(self) -> SupplementarySet:
        survey, placed = self.survey, self.placed
        principal = self.means[placed]
        # A category is the mean of its individuals, on the scale that the method gives them.
        scores = attrgetter("standard" if self.method == "indicator" else "principal")
        vertices = Lazy(scores, Lazy(Individuals.point_set, self.individuals))
        return SupplementarySet(
            self.labels[placed],
            survey.frequency[placed] / survey.total / self.burt.variables,
            principal / self.axes.singular if self.method == "indicator" else principal,
            *self._distances_and_profiles(placed),
            self._by_variable(placed),
            passive=int(survey.passive.sum()),
            ellipses=Lazy(Sampling, self._indicator_rows(placed), vertices),
        )

    def _indicator_rows(self, categories: Positions) -> Lazy[Table]:
        """These categories × the individuals."""
        table = Lazy(Individuals.indicator, self.individuals, categories)
        return Lazy(Table.transposed, table)

    def _distances_and_profiles(self, categories: Positions) -> tuple[Lazy[Any], Lazy[Table]]:
        """The squared distances and the profiles of some categories, as this method has them."""
        if self.method == "indicator":
            rarity = self.survey.total / self.survey.frequency[categories]
            return known(rarity - 1), Lazy(profiles_of, self._indicator_rows(categories))
        over_active = Lazy(self.profiles.take, categories, np.flatnonzero(~self.survey.passive))
        distances = Lazy(squared_distances, over_active, self.burt.mass)
        if self.method == "burt":
            return distances, Lazy(
                self.profiles.take, categories, np.argsort(self.survey.passive, kind="stable")
            )
        lacks = "profiles" if self.method == "adjusted" else "profiles, distances or cos²"
        none = undefined(
            f"The categories of the {self.method} analysis are not projections of profiles, so "
            f"they have no {lacks}. Use method='indicator' or 'burt' for those."
        )
        return (distances, none) if self.method == "adjusted" else (none, none)

    def _by_variable(self, categories: Positions) -> "dict[str, pd.Categorical[Any]]":
        variables = self.survey.variables
        codes = np.repeat(np.arange(len(variables)), [variable.size for variable in variables])
        present, codes = np.unique(codes[categories], return_inverse=True)
        names = pd.Index([label_text(variables[q].title) for q in present])
        return {"variable": pd.Categorical.from_codes(codes, names)}

    @cached_property
    def correlations(self) -> pd.DataFrame | None:
        """Of the numeric variables with the dimensions."""
        survey, axes = self.survey, self.axes
        if not survey.measures:
            return None
        sums = survey.counts.sums[: len(survey.passive)]
        products = sums.T @ axes.vertices(survey) / len(survey.active)
        spreads = np.outer(np.sqrt(survey.counts.squares), np.sqrt(survey.total * axes.variance))
        titles = (survey.roles.names.get(each.name, each.name) for each in survey.measures)
        return by_dimension(products / spreads, _names(titles))

    def ratios(self) -> pd.DataFrame:
        variables = self.survey.variables
        shares = self.survey.frequency[:, None] / self.survey.total
        sums = np.add.reduceat(shares * self.means**2, offsets(variables)[:-1])
        return by_dimension(sums / self.axes.variance, _names(v.title for v in variables))

    def test_values(self, categories: Positions) -> pd.DataFrame:
        survey = self.survey
        share = survey.frequency[categories] / survey.total
        variance, squares = self.axes.variance, None
        if survey.squared_counts is not None:
            variance, squares = self._under_squared_weights(survey.squared_counts, categories)
        standard = self.means[categories] / np.sqrt(variance)
        values = values_within(standard, share, survey.size, squares)
        return by_dimension(values, self.labels[categories])

    def _under_squared_weights(
        self, squared: Counts | WideCounts, categories: Positions
    ) -> tuple[Vector, Vector]:
        """The individuals' variance on each dimension, and the categories' shares of them.

        A weighted mean's error goes by the squared weights, so heavy records count for more.
        """
        survey, width = self.survey, len(self.survey.passive)
        vertices = self.axes.vertices(survey) / len(survey.active)
        total = squared.diagonal()[: survey.active[0].size].sum()
        variance = np.sum(vertices * squared.times(vertices)[:width], axis=0) / total
        return variance, squared.diagonal()[categories] / total

    def sections(self) -> dict[str, Section]:
        share = self.axes.off_diagonal
        untested = None if len(self.placed) else "This analysis has no supplementary categories."
        return {
            "joint fit": Section(
                "Fit of the joint analysis",
                undefined("Only method='joint' fits the inertia between variables alone.")
                if share is None
                else Lazy(pd.DataFrame, {"percent": 100 * share}, ["off-diagonal explained"]),
            ),
            "correlation ratios": Section(
                "Correlation ratios (eta²) of the variables", Lazy(self.ratios), by_dimension=True
            ),
            "test values": Section(
                "Test values of the supplementary categories",
                Lazy(self.test_values, self.placed, unless=untested),
                by_dimension=True,
            ),
            "correlations": Section(
                "Correlations of the numeric variables with the dimensions",
                undefined("This analysis has no supplementary numeric variables.")
                if self.correlations is None
                else known(self.correlations),
                by_dimension=True,
            ),
        }


def _names(names: Iterable[Hashable]) -> pd.Index:
    return pd.Index(list(names), name="variable", tupleize_cols=False)
