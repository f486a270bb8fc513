"""The result of a multiple correspondence analysis."""

from collections.abc import Hashable
from typing import Any, Literal

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Core
from ca_widgets.analysis.mca.axes import Axes, Burt
from ca_widgets.analysis.mca.projection import project
from ca_widgets.analysis.result import Analysis
from ca_widgets.errors import UndefinedError
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.pairs import crosstab_of_pair, grid_of_columns
from ca_widgets.tables.table import Vector

#: Benzécri's total can need every eigenvalue. A map does not wait for those of more categories.
_MOST_FOR_A_TITLE = 800


class MultipleAnalysis(Analysis):
    """The result of `mca`. Its rows are the individuals and its columns the categories."""

    def __init__(self, core: Core, survey: Survey, burt: Burt, axes: Axes) -> None:
        super().__init__(core)
        self._survey, self._burt, self._axes = survey, burt, axes

    @property
    def inertia(self) -> pd.DataFrame:
        """Each dimension's inertia, with Benzécri's and Greenacre's percentages beside the raw.

        Both are 0 for a dimension that holds no more than an average one. Past 2,000 categories,
        Benzécri's needs a kept dimension of that kind. Joint analysis has no percentages at all,
        since its dimensions are fitted together: see `off_diagonal_explained`. With passive
        categories, there is only Benzécri's.
        """
        inertia, burt, variance = super().inertia, self._burt, self._axes.variance
        if not self._core.method.has_shares:
            return inertia.drop(columns=["percent", "cumulative"])
        if len(above := burt.adjusted(variance)) == 0:
            return inertia
        adjusted = np.pad(above**2, (0, len(variance) - len(above)))
        if (total := burt.benzecri_total(variance)) is not None:
            inertia["Benzécri percent"] = 100 * adjusted / total
        if not self._survey.passive.any():
            inertia["Greenacre percent"] = 100 * adjusted / burt.adjusted_total
        return inertia

    def _corrected_percentages(self) -> tuple[str, Vector] | None:
        """Whose they are, and those of `inertia`: Greenacre's, or Benzécri's if quick."""
        burt, variance = self._burt, self._axes.variance
        if not self._core.method.has_shares or len(above := burt.adjusted(variance)) == 0:
            return None
        adjusted = 100 * np.pad(above**2, (0, len(variance) - len(above)))
        if not self._survey.passive.any():
            return "Greenacre", adjusted / burt.adjusted_total
        is_quick = len(above) < len(variance) or len(self._survey.passive) <= _MOST_FOR_A_TITLE
        total = burt.benzecri_total(variance) if is_quick else None
        return None if total is None else ("Benzécri", adjusted / total)

    @property
    def correlation_ratios(self) -> pd.DataFrame:
        """η²: the share of the individuals' variance on each dimension that lies between each
        variable's categories. Supplementary variables come last."""
        return self._section("correlation ratios")

    @property
    def test_values(self) -> pd.DataFrame:
        """How many standard errors each supplementary category lies from the centre. Beyond ±2,
        its individuals are unlikely to be a random draw."""
        return self._section("test values")

    @property
    def correlations(self) -> pd.DataFrame:
        """Each supplementary numeric variable's correlation with each dimension."""
        return self._section("correlations")

    @property
    def off_diagonal_explained(self) -> float:
        """The share of the inertia between different variables that a joint analysis explains."""
        return float(self._section("joint fit").to_numpy()[0, 0]) / 100

    def crosstab(self, row: Hashable, column: Hashable, *, by: Hashable | None = None) -> Any:
        """As `caw.crosstab`, with the records recoded and weighted as they are here."""
        return crosstab_of_pair(self._survey, row, column, by)

    def grid(self, columns: Any = None, *, by: Hashable | None = None, rows: Any = None) -> Any:
        """As `caw.grid`, with the records weighted, and `by` recoded, as they are here."""
        return grid_of_columns(self._survey, columns, by, rows)

    def project_rows(self, new: Any, unseen: Literal["error", "ignore"] = "error") -> Any:
        """Principal coordinates of new records, or of one given as a Series or a dict.

        With `unseen="ignore"`, a record with a level that the analysis never saw is placed by its
        other answers. A lazy frame gives a lazy frame of the same engine, with the columns
        `dimension_1`, `dimension_2`, … added.
        """
        return project(self._survey, self._axes.vertices(self._survey), new, unseen)

    def project_columns(self, new: Any) -> pd.DataFrame:
        """Not defined: new variables go in `supplementary`."""
        raise UndefinedError(
            "To place the categories of another variable, add it to the records and name it in "
            "mca(records, supplementary=[...])."
        )
