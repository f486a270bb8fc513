"""Random data like users' own. With an effect of 0, there is nothing in them to find."""

from collections.abc import Callable

import numpy as np
import pandas as pd

import ca_widgets as caw
from ca_widgets.tables.table import Matrix, Positions, Vector


def abundances(
    random: np.random.Generator, effort: Vector, gradient: Vector, species: int = 15
) -> Matrix:
    """Negative binomial counts at sites, of species that rise or fall along a gradient."""
    commonness = 20 / np.arange(1, species + 1)
    response = np.resize([1.0, -1.0, 0.0], species)
    means = np.outer(effort, commonness) * np.exp(np.outer(gradient, response))
    return np.asarray(random.poisson(random.gamma(1.0, means)), dtype=float)


def even(count: int) -> Vector:
    return np.full(count, 1 / count)


def zipf(count: int, power: float = 1.0) -> Vector:
    """Shares that fall with rank, as those of words and species do."""
    shares = np.arange(1.0, count + 1) ** -power
    return shares / shares.sum()


def contrast(shares: Vector) -> Vector:
    """A pattern of alternating signs over some levels, with mean 0 and at most 1 in size."""
    signs = np.resize([1.0, -1.0], len(shares))
    signs -= shares @ signs
    return np.asarray(signs / np.abs(signs).max())


def cell_shares(rows: Vector, columns: Vector, effect: float = 0.0) -> Matrix:
    """With these margins. The effect, up to 1, is one dimension's largest change to a cell."""
    return np.outer(rows, columns) * (1 + effect * np.outer(contrast(rows), contrast(columns)))


def counts(random: np.random.Generator, shares: Matrix, size: int) -> Matrix:
    return random.multinomial(size, shares.ravel()).reshape(shares.shape).astype(float)


def presences(random: np.random.Generator, chances: Matrix) -> Matrix:
    return (random.random(chances.shape) < chances).astype(float)


#: Draws the sampling weights of records that have these row and column codes.
Weighting = Callable[[np.random.Generator, Positions, Positions], Vector]


def heavy_row(random: np.random.Generator, rows: Positions, columns: Positions) -> Vector:
    """One group was undersampled, so each of its records stands for three."""
    return np.where(rows == 1, 3.0, 1.0)


def heavy_cell(random: np.random.Generator, rows: Positions, columns: Positions) -> Vector:
    return np.where((rows == 1) & (columns == 0), 4.0, 1.0)


def scattered(random: np.random.Generator, rows: Positions, columns: Positions) -> Vector:
    """As raking gives: lognormal, with a design effect of 1.6."""
    return random.lognormal(0, 0.7, len(rows))


def weighted_table(
    random: np.random.Generator, shares: Matrix, size: int, weighting: Weighting
) -> pd.DataFrame:
    """The crosstab of a sample that, once weighted, has these shares."""
    rows, columns = np.divmod(np.arange(shares.size), shares.shape[1])
    typical = np.ones(shares.size) if weighting is scattered else weighting(random, rows, columns)
    chances = shares.ravel() / typical
    drawn = random.choice(shares.size, size, p=chances / chances.sum())
    records = pd.DataFrame({"row": rows[drawn], "column": columns[drawn]})
    weights = weighting(random, rows[drawn], columns[drawn])
    return caw.crosstab(records, "row", "column", weights, weight_kind="sampling")


def answers(
    random: np.random.Generator, size: int, questions: int, shares: Vector, effect: float = 0.0
) -> Positions:
    """Records × questions. The effect is the share of answers that follow a person's own type."""
    own = random.choice(len(shares), (size, questions), p=shares)
    types = random.choice(len(shares), (size, 1), p=shares)
    return np.where(random.random(own.shape) < effect, types, own)


def records_of(codes: Positions) -> pd.DataFrame:
    """Categorical columns q0, q1, …, in which a code of −1 is a blank."""
    levels = pd.CategoricalDtype([f"level {code}" for code in range(codes.max() + 1)])
    columns = (pd.Categorical.from_codes(each, dtype=levels) for each in codes.T)
    return pd.DataFrame({f"q{number}": column for number, column in enumerate(columns)})
