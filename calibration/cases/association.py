"""The test of association in a table."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import ca_widgets as caw
from ca_widgets.tables.table import Vector
from calibration import populations
from calibration.case import Case
from calibration.populations import Weighting, cell_shares, even, zipf

#: Its second level is the group of 10% that `heavy_row` weights.
_GROUPS = np.array([0.3, 0.25, 0.2, 0.15, 0.1])
_subset = partial(caw.ca, passive_rows=[2], passive_columns=[0])


def _counts(
    rows: Vector,
    columns: Vector,
    size: int,
    random: np.random.Generator,
    effect: float,
    method: Callable[..., Any] = caw.ca,
    weighting: Weighting | None = None,
) -> float:
    shares = cell_shares(rows, columns, effect)
    if weighting:
        return method(
            populations.weighted_table(random, shares, size, weighting), 1
        ).association.p_value
    return method(populations.counts(random, shares, size), 1).association.p_value


def _presences(sites: int, species: int, random: np.random.Generator, effect: float) -> float:
    """Sites differ in richness and species in commonness; the effect is a gradient among them."""
    richness, commonness = random.normal(0, 0.5, sites), random.normal(-1, 1, species)
    gradient = np.outer(np.linspace(-1, 1, sites), np.resize([1, -1], species))
    odds = np.exp(richness[:, None] + commonness + effect * gradient)
    return caw.ca(populations.presences(random, odds / (1 + odds)), 1).association.p_value


def _ticks(random: np.random.Generator, effect: float) -> float:
    ticked = random.random((200, 4)) < 0.4
    records = populations.records_of(populations.answers(random, 200, 1, even(3)))
    records["ticks"] = [";".join(np.array(list("abcd"))[line]) or "none" for line in ticked]
    return caw.ca(caw.crosstab(records, "q0", "ticks", multiple={"ticks": ";"})).association.p_value


def _merged(random: np.random.Generator, effect: float) -> float:
    table = populations.weighted_table(
        random, cell_shares(_GROUPS, even(4)), 200, populations.heavy_row
    )
    merged = table.groupby(np.array([0, 1, 2, 3, 3])).sum()
    merged.attrs = table.attrs  # Not every release of pandas passes them on.
    return caw.ca(merged).association.p_value


def _case(
    data: str,
    rows: Vector,
    columns: Vector,
    size: int,
    effect: float,
    quick: bool = False,
    **how: Any,
) -> Case:
    test = "`nsca`: association" if how.get("method") is caw.nsca else "`ca`: association"
    return Case(test, data, partial(_counts, rows, columns, size, **how), effect, quick=quick)


_CA = "`ca`: association"
CASES = [
    _case("5 × 4, n = 500", even(5), even(4), 500, 0.2, quick=True),
    _case("3 × 3, n = 20", even(3), even(3), 20, 1.0),
    _case("Skewed 8 × 6, n = 100", zipf(8, 1.5), zipf(6, 1.5), 100, 1.0, quick=True),
    _case("Skewed 8 × 6, n = 20,000", zipf(8, 3), zipf(6, 3), 20_000, 0.5),
    _case("Zipf 200 × 200, n = 1,000", zipf(200), zipf(200), 1000, 1.0),
    _case("Zipf 200 × 200, n = 10,000", zipf(200, 1.5), zipf(200, 1.5), 10_000, 0.3),
    _case("Passive points", _GROUPS, zipf(4), 1000, 0.3, method=_subset),
    _case("Passive points, n = 60", _GROUPS, zipf(4), 60, 0.9, method=_subset),
    _case(
        "Weights: one group × 3",
        _GROUPS,
        even(4),
        1000,
        0.2,
        weighting=populations.heavy_row,
        quick=True,
    ),
    _case("Weights: one cell × 4", _GROUPS, even(4), 1000, 0.2, weighting=populations.heavy_cell),
    _case(
        "Weights: scattered, skewed, n = 200",
        zipf(8, 1.5),
        zipf(6, 1.5),
        200,
        1.0,
        weighting=populations.scattered,
    ),
    Case(_CA, "0/1, 20 × 30", partial(_presences, 20, 30), 1.5),
    Case(_CA, "0/1, 8 × 10", partial(_presences, 8, 10), 4.0),
    Case(_CA, "Weights, with rows merged afterward", _merged, declined=True),
    Case(_CA, "Crosstab of ticks", _ticks, declined=True, quick=True),
    _case("Skewed 5 × 4, n = 500", _GROUPS, zipf(4, 2), 500, 0.4, method=caw.nsca),
    _case("Skewed 8 × 6, n = 60", zipf(8, 1.5), zipf(6, 1.5), 60, 1.0, method=caw.nsca),
    _case(
        "Weights: one group × 3",
        _GROUPS,
        zipf(4),
        1000,
        0.3,
        method=caw.nsca,
        weighting=populations.heavy_row,
    ),
]
