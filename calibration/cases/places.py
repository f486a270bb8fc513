"""Where a point may truly lie: ellipses, likelihood regions and the test of implied counts."""

from functools import partial
from itertools import product

import numpy as np
import pandas as pd

import ca_widgets as caw
from ca_widgets.tables.table import Matrix, Vector
from calibration import populations
from calibration.case import Case
from calibration.populations import Weighting

_HEALTH = caw.datasets.health().to_numpy(float)
#: Its first column is rare, and lies far from the others.
_DOCTORATES = caw.datasets.doctorates().to_numpy(float)
#: Both of its first dimensions are strong, so a heavy row does not draw them toward its own noise.
_HAIR_EYE = caw.datasets.hair_eye().to_numpy(float)
#: `heavy_row` and `heavy_cell` weight this row.
_ROW = 1


def _fitted(
    random: np.random.Generator,
    effect: float,
    table: Matrix,
    size: int,
    weighting: Weighting | None,
) -> tuple[caw.Analysis, Vector]:
    """A sample in which the row expects this size, and its true place on the sample's axes.

    With an effect, the place is that of a profile so far toward the last row's.
    """
    profiles = table / table.sum(axis=1, keepdims=True)
    if weighting:
        shares = table / table.sum()
        sample = populations.weighted_table(
            random, shares, round(size / shares[_ROW].sum()), weighting
        )
    else:
        sample = np.array(
            [random.multinomial(int(line.sum()), line / line.sum()) for line in table]
        )
        sample[_ROW] = random.multinomial(size, profiles[_ROW])
    result = caw.ca(sample, 2)
    profile = (1 - effect) * profiles[_ROW] + effect * profiles[-1]
    return result, profile @ result.columns.standard.to_numpy()


def _outside(ellipse: "pd.Series[float]", place: Vector) -> bool | float:
    if np.isnan(ellipse["major"]):
        return np.nan
    offset = complex(place[0] - ellipse["x"], place[1] - ellipse["y"])
    turned = offset * np.exp(-1j * np.radians(ellipse["angle"]))
    return bool(np.hypot(turned.real / ellipse["major"], turned.imag / ellipse["minor"]) > 1)


def _ellipse(
    table: Matrix,
    size: int,
    random: np.random.Generator,
    effect: float,
    weighting: Weighting | None = None,
) -> bool | float:
    result, place = _fitted(random, effect, table, size, weighting)
    return _outside(result.rows.ellipses().loc[_ROW], place)


def _implied(
    table: Matrix,
    size: int,
    random: np.random.Generator,
    effect: float,
    weighting: Weighting | None = None,
) -> float:
    result, place = _fitted(random, effect, table, size, weighting)
    return result.rows.implied(_ROW, {1: place[0], 2: place[1]}).p_value


def _implied_by_two_cells(random: np.random.Generator, effect: float) -> float:
    """The locked cells are taken as they are, so the truth has the free ones at their means."""
    table, means = _HEALTH.copy(), _HEALTH[_ROW] * [1, 1 + effect, 1, 1, 1]
    table[_ROW, 1:3] = random.poisson(_HEALTH[_ROW, 1:3])
    result = caw.ca(table, 2)
    place = means / means.sum() @ result.columns.standard.to_numpy()
    return result.rows.implied(_ROW, {1: place[0], 2: place[1]}, changing=[1, 2]).p_value


def _region(size: int, random: np.random.Generator, effect: float) -> bool:
    result, place = _fitted(random, effect, _HEALTH, size, None)
    corners = (result.rows.region(_ROW).to_numpy() - place) @ [1, 1j]
    return bool(np.any((corners.conj() * np.roll(corners, -1)).imag < -1e-12))


def _category(size: int, random: np.random.Generator, effect: float) -> bool | float:
    """Four questions that follow three types of people. The truth is the mean over all patterns."""
    patterns = np.array(list(product(range(3), repeat=4)))
    chances = sum(np.prod(0.5 / 3 + 0.5 * (patterns == kind), axis=1) for kind in range(3)) / 3
    result = caw.mca(populations.records_of(patterns[random.choice(81, size, p=chances)]), 2)
    members = patterns[:, 0] == 0
    places = result.project_rows(populations.records_of(patterns)[members]).to_numpy()
    place = np.average(places, axis=0, weights=chances[members]) / np.sqrt(
        result.eigenvalues.to_numpy()
    )
    return _outside(result.columns.ellipses().loc["q0:level 0"], place)


_ellipse_case = partial(Case, "95% ellipse misses")
_implied_case = partial(Case, "Implied counts")
_HEAVY_ROW, _HEAVY_CELL = (
    {"weighting": populations.heavy_row},
    {"weighting": populations.heavy_cell},
)
CASES = [
    _ellipse_case("A row of 20", partial(_ellipse, _HEALTH, 20), 1.0),
    _ellipse_case("A row of 50, with a rare, far column", partial(_ellipse, _DOCTORATES, 50)),
    _ellipse_case("A row of 1,000", partial(_ellipse, _HEALTH, 1000), 0.15, quick=True),
    _ellipse_case("Weights: the row × 3", partial(_ellipse, _HAIR_EYE, 600, **_HEAVY_ROW), 0.4),
    _ellipse_case("Weights: one cell × 4", partial(_ellipse, _HAIR_EYE, 600, **_HEAVY_CELL), 0.3),
    _ellipse_case("A category of `mca`, n = 150", partial(_category, 150)),
    Case("95% region misses", "A row of 20", partial(_region, 20), 1.0),
    _implied_case("A row of 20", partial(_implied, _HEALTH, 20), 1.0),
    _implied_case("A row of 50, with a rare, far column", partial(_implied, _DOCTORATES, 50)),
    _implied_case("A row of 1,000", partial(_implied, _HEALTH, 1000), 0.15),
    _implied_case("Two free cells", _implied_by_two_cells, 0.1),
    _implied_case("Weights: the row × 3", partial(_implied, _HAIR_EYE, 600, **_HEAVY_ROW), 0.4),
    _implied_case("Weights: one cell × 4", partial(_implied, _HAIR_EYE, 600, **_HEAVY_CELL), 0.3),
]
