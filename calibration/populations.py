"""Random data like users' own. With an effect of 0, there is nothing in them to find."""

import numpy as np

from ca_widgets.tables.table import Matrix, Vector


def abundances(
    random: np.random.Generator, effort: Vector, gradient: Vector, species: int = 15
) -> Matrix:
    """Negative binomial counts at sites, of species that rise or fall along a gradient."""
    commonness = 20 / np.arange(1, species + 1)
    response = np.resize([1.0, -1.0, 0.0], species)
    means = np.outer(effort, commonness) * np.exp(np.outer(gradient, response))
    return np.asarray(random.poisson(random.gamma(1.0, means)), dtype=float)
