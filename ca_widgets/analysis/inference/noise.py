"""The inertia that chance leaves in a table after its first dimensions.

With U the trivial and the first k left singular vectors, A = I − UU' removes them from the rows,
and B from the columns. W has each cell's variance over what independence would give it. Then n
times the inertia that is left has the mean diag(A)' W diag(B), and twice the spread Σ W ∘ ((A∘A) W
(B∘B)) as its variance. Each function here gives its figures for k = 1, 2, … up to the last but one.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ca_widgets.tables.table import Matrix, Table, Vector

#: W is formed for up to this many cells. Beyond, it is held as the factors of the fitted table.
_MOST_FORMED = 2**12
#: Of a longer side, a sample of this many points serves for the terms that need little precision.
_MOST_POINTS = 512


@dataclass(frozen=True, eq=False)
class _Side:
    """The rows or the columns, or a sample of them."""

    #: Standard coordinates, with the trivial dimension first and without the last.
    standard: Matrix
    mass: Vector
    #: How many points each stands for.
    weight: Vector
    #: Of the standard coordinates, over every point.
    sums: Vector

    @classmethod
    def of(cls, standard: Matrix, mass: Vector, most: float) -> "_Side":
        weight = np.ones(len(mass))
        sums = np.append(len(mass), weight @ standard)
        if len(mass) > most:
            # Points are taken at even steps of leverage, so that none of much leverage is missed.
            size = np.einsum("ij,ij->i", standard, standard) + 1
            size *= mass / (mass @ size) + 1 / size.sum()
            reach = np.cumsum(size)
            step = reach[-1] / most
            chosen = np.unique(np.searchsorted(reach, step * (np.arange(most) + 0.5)))
            standard, mass = standard[chosen], mass[chosen]
            weight = np.maximum(step / size[chosen], 1)
        return cls(np.column_stack([np.ones(len(mass)), standard[:, :-1]]), mass, weight, sums)

    @cached_property
    def basis(self) -> Matrix:
        return self.standard * np.sqrt(self.mass)[:, None]

    @cached_property
    def leverages(self) -> Matrix:
        """1 − diag(A), with a column for each k from 0."""
        return np.cumsum(self.basis**2, axis=1)

    def squared_projection(self, k: int, values: Matrix) -> Matrix:
        """(A∘A) values. A long side's A is not formed."""
        basis = self.basis[:, : k + 1]
        if len(basis) <= (k + 1) ** 2:
            return np.asarray((np.eye(len(basis)) - basis @ basis.T) ** 2 @ values)
        products = _products(basis)
        own = (1 - 2 * self.leverages[:, k, None]) * values
        return np.asarray(own + products @ (products.T @ values))

    def factors(self) -> Iterator[tuple[Vector, Matrix]]:
        """diag(A)' Φ and Φ' (A∘A) Φ, for the standard coordinates Φ."""
        count, weighted = self.standard.shape[1], self.standard.T * self.weight
        triples = (weighted @ _products(self.basis)).reshape(count, count, count)
        for kept in range(2, count + 1):
            leverage, inner = (
                self.leverages[:, kept - 1],
                triples[:kept, :kept, :kept].reshape(kept, -1),
            )
            own = (weighted[:kept] * (1 - 2 * leverage)) @ self.standard[:, :kept]
            yield self.sums[:kept] - weighted[:kept] @ leverage, own + inner @ inner.T

    def unevenness(self) -> tuple[Matrix, Matrix]:
        """The squares and the cubes of diag(A) / mass, less what k dimensions explain of it.

        They are summed by mass and by each of those dimensions: dimensions × k.
        """
        weighted = self.standard.T * (self.mass * self.weight)
        rarity = (1 - self.leverages) / self.mass[:, None]
        rarity -= self.standard @ np.triu(weighted @ rarity)
        squares = rarity**2
        return np.triu(weighted @ squares)[:, 1:], np.triu(weighted @ (squares * rarity))[:, 1:]


def _products(basis: Matrix) -> Matrix:
    return (basis[:, :, None] * basis[:, None, :]).reshape(len(basis), -1)


class Noise:
    def __init__(self, table: Table, singular: Vector, standard: tuple[Matrix, Matrix]) -> None:
        self._table, self._scale = table, np.append(1, singular[:-1])
        self._is_formed = table.has_unequal_units or table.shape[0] * table.shape[1] <= _MOST_FORMED
        most = np.inf if self._is_formed else _MOST_POINTS
        self._rows = _Side.of(standard[0], table.row_sums / table.total, most)
        self._columns = _Side.of(standard[1], table.column_sums / table.total, most)

    def mean_and_spread(self) -> Matrix:
        figures = self._by_cell() if self._is_formed else self._by_factor()
        return np.maximum(list(figures), 1e-100).T

    def _by_cell(self) -> Iterator[tuple[float, float]]:
        table, rows, columns = self._table, self._rows, self._columns
        fitted = np.ones(table.shape)
        variances: Matrix
        for k in range(1, len(self._scale)):
            if table.has_unequal_units:
                variances = np.asarray(table.squares) / np.outer(
                    rows.mass, columns.mass * table.total * table.unit
                )
            else:
                fitted += self._scale[k] * np.outer(rows.standard[:, k], columns.standard[:, k])
                variances = np.maximum(fitted, 0)
            mean = (1 - rows.leverages[:, k]) @ variances @ (1 - columns.leverages[:, k])
            both = (
                rows.squared_projection(k, variances) * columns.squared_projection(k, variances.T).T
            )
            yield float(mean), float(both.sum())

    def _by_factor(self) -> Iterator[tuple[float, float]]:
        """From sums over each side alone. Fitted cells that are negative stay so."""
        for down, across in zip(self._rows.factors(), self._columns.factors(), strict=True):
            scale = self._scale[: len(down[0])]
            yield float(scale @ (down[0] * across[0])), float(scale @ (down[1] * across[1]) @ scale)

    def of_rare_cells(self) -> tuple[Vector, Vector]:
        """What small counts add to the variance, and to the third moment."""
        size = self._table.total / self._table.unit
        down, across = self._rows.unevenness(), self._columns.unevenness()
        squares, cubes = (
            np.maximum(self._scale @ (a * b), 0) for a, b in zip(down, across, strict=True)
        )
        return squares / size, cubes / size**2
