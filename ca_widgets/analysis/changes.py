"""How each row of a table changed from one wave to the next."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.inference.differences import LEAST_OBSERVATIONS, Line, holm, lines_test
from ca_widgets.analysis.inference.ellipses import Sampling
from ca_widgets.analysis.inference.results import SIGNIFICANCE_LEVEL
from ca_widgets.analysis.lazy import Lazy
from ca_widgets.errors import UndefinedError, quote_all
from ca_widgets.tables.progress import slices
from ca_widgets.tables.table import Matrix, Positions, Table, Vector


@dataclass(frozen=True, eq=False)
class TickSampling(Sampling):
    """Lines of ticks. The observations are the respondents, each of whom may tick several cells."""

    #: For each line and each pair of cells, the squared weights of those who ticked both.
    products: list[Matrix]

    def covariances(self, rows: Positions) -> Matrix:
        lines = [line_of(self, row) for row in rows]
        spreads = [line.covariance(self.vertices) / line.size for line in lines]
        return np.reshape(spreads, (len(rows), *[self.vertices.shape[1]] * 2))


def line_of(sampling: Sampling, row: int) -> Line:
    counts = sampling.lines.block(slice(row, row + 1))[0]
    if isinstance(sampling, TickSampling):
        return Line.of(counts, sampling.products[row])
    squares: Any = sampling.lines.squares[row : row + 1]
    return Line.of(counts, (squares if isinstance(squares, np.ndarray) else squares.toarray())[0])


@dataclass(frozen=True, eq=False)
class Changes:
    """A step for each row and each pair of consecutive waves that both have it."""

    waves: list[Any]
    #: Where each step starts and ends, among the supplementary rows.
    starts: Positions
    ends: Positions
    #: Of the supplementary rows, labelled `(row, wave)`.
    profiles: Table
    #: The masses of the columns.
    average: Vector
    sampling: Lazy[Sampling]

    @cached_property
    def frame(self) -> pd.DataFrame:
        figures = np.empty((len(self.starts), 4))
        for steps in slices(len(figures), 64, "Testing changes"):
            figures[steps] = [self._figures(step) for step in range(steps.start, steps.stop)]
        labels = self.profiles.rows
        rows, waves = (labels.get_level_values(level) for level in (0, 1))
        dof = figures[:, 2]
        return pd.DataFrame(
            {
                "row": rows[self.starts],
                "start": waves[self.starts],
                "end": waves[self.ends],
                "distance": figures[:, 0],
                "chi-square": figures[:, 1],
                "degrees of freedom": dof if np.isnan(dof).any() else dof.astype(int),
                "p-value": figures[:, 3],
                "adjusted p-value": holm(figures[:, 3]),
            }
        )

    @property
    def firm(self) -> Any:
        """Which steps are more than sampling, allowing for the number of steps."""
        return self.frame["adjusted p-value"].to_numpy() < SIGNIFICANCE_LEVEL

    @property
    def note(self) -> str | None:
        """Why some steps have no test, if any have none."""
        if reason := self.sampling.why_not:
            return f"The changes are not tested. {reason}"
        untested = self.frame["row"][self.frame["p-value"].isna()].unique()
        if not len(untested):
            return None
        return (
            f"A change of {quote_all(untested)} is not tested: that takes {LEAST_OBSERVATIONS} "
            "observations in each table."
        )

    def _figures(self, step: int) -> tuple[float, ...]:
        points = np.array([self.starts[step], self.ends[step]])
        before, after = self.profiles.block(points)
        distance = float(np.sqrt(np.sum((after - before) ** 2 / self.average)))
        try:
            first, second = (line_of(self.sampling.value, row) for row in points)
            return distance, *lines_test(first, second)
        except UndefinedError:
            return distance, np.nan, np.nan, np.nan
