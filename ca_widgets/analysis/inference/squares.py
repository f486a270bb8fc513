"""The sum of a table's squared residuals, in the metric of its method."""

from dataclasses import dataclass

import numpy as np

from ca_widgets.analysis.inference.moments import (
    Margin,
    Moments,
    diagonal_of,
    margin_of,
    moments_of,
    truncated,
    weighted_moments,
    weighted_spread,
)
from ca_widgets.analysis.solver import Centred
from ca_widgets.tables.table import Matrix, Table, Vector


@dataclass(frozen=True, eq=False)
class SumOfSquares:
    """n Σ a b (observed − expected)², where a is the rows' metric and b the columns'."""

    #: The counts, with those of any passive points last. Their metric is 0.
    table: Table
    row_metric: Vector
    column_metric: Vector

    @classmethod
    def of(cls, table: Table, active: tuple[int, int], response: int | None) -> "SumOfSquares":
        """Pearson's, over the active points. On the axis of a `response`, all weigh the same."""
        metrics = []
        for axis, sums in enumerate((table.row_sums, table.column_sums)):
            metric = np.full(len(sums), 1 / table.total) if axis == response else 1 / sums
            metric[active[axis] :] = 0
            metrics.append(metric)
        return cls(table, *metrics)

    def truncated(self) -> "SumOfSquares":
        """With the weight of rare rows and columns bounded."""
        size = self.table.total * self.table.unit
        metrics = truncated(self.row_metric, size), truncated(self.column_metric, size)
        return SumOfSquares(self.table, *metrics)

    def observed(self) -> float:
        table = self.table
        left, right = np.sqrt(self.row_metric), np.sqrt(self.column_metric)
        centres = left * table.row_sums, right * table.column_sums / table.total
        return table.total * float(Centred(table.values, left, right, *centres).row_squares().sum())

    def residuals(self, tables: Matrix) -> Matrix:
        """Of a stack of dense tables with the same margins. Their squares sum to this over n."""
        expected = np.outer(self.table.row_sums, self.table.column_sums / self.table.total)
        return np.asarray(
            (tables - expected) * np.sqrt(np.outer(self.row_metric, self.column_metric))
        )

    def large_sample(self) -> tuple[float, float]:
        """In a large sample, the sum's mean by chance and half its variance."""
        table = self.table
        if not table.has_sampling_weights:
            down, across = self._margins()
            return down.trace * across.trace, down.trace_2 * across.trace_2
        diagonals, spread = [], 1.0
        for sums, units, metric in (
            (table.row_sums, table.row_units, self.row_metric),
            (table.column_sums, table.column_units, self.column_metric),
        ):
            diagonals.append(diagonal_of(sums, metric, table.total))
            spread *= weighted_spread(sums, sums * units, metric, table.total)
        mean = table.total * float(diagonals[0] @ (table.squares @ diagonals[1]))
        return mean, mean**2 * spread

    def moments(self) -> Moments:
        """By chance, in a sample of any size."""
        table = self.table
        if not table.has_sampling_weights:
            return moments_of(*self._margins(), table.total)
        mean, spread = self.large_sample()
        return weighted_moments(mean, spread / mean**2, table.total / table.unit)

    def _margins(self) -> tuple[Margin, Margin]:
        table = self.table
        return (
            margin_of(table.row_sums, self.row_metric, table.total),
            margin_of(table.column_sums, self.column_metric, table.total),
        )
