"""The test values of a group that was not picked from the map, and of supplementary rows."""

from functools import partial

import numpy as np

import ca_widgets as caw
from ca_widgets.analysis.inference.distributions import tail
from ca_widgets.analysis.internal import core_of
from ca_widgets.tables.table import Vector
from calibration import populations
from calibration.case import Case
from calibration.populations import Weighting, cell_shares, even

_TENTH = np.array([0.5, 0.1, 0.4])


def _of_rows(
    size: int, random: np.random.Generator, effect: float, weighting: Weighting | None = None
) -> Vector:
    shares = cell_shares(_TENTH, even(4), effect)
    if weighting:
        table = populations.weighted_table(random, shares, size, weighting)
    else:
        table = populations.counts(random, shares, size)
    return caw.describe(caw.ca(table, 1), [1], "rows")["p-value"].to_numpy()


def _of_records(
    size: int,
    random: np.random.Generator,
    effect: float,
    weighted: bool = False,
    side: str = "rows",
) -> Vector:
    """The records that gave one answer, or that category, by the other answers and a number."""
    codes = populations.answers(random, size, 3, _TENTH, effect)
    records = populations.records_of(codes)
    records["number"] = random.lognormal(effect * (codes[:, 0] == 1), 0.5)
    weights = populations.heavy_row(random, codes[:, 0], codes[:, 0])
    weighting = {"weights": weights, "weight_kind": "sampling"} if weighted else {}
    result = caw.mca(records, 1, supplementary=["number"], **weighting)
    group = codes[:, 0] == 1 if side == "rows" else ["q0:level 1"]
    p_values = caw.describe(result, group, side)["p-value"]
    return p_values[~p_values.index.str.startswith("q0")].to_numpy()


def _supplementary_row(share: float, random: np.random.Generator, effect: float) -> float:
    """As the explorer lists it. The row has the average profile, or leans to the first row's."""
    shares = cell_shares(even(4), even(4), 0.3)
    profile = (1 - effect) * shares.sum(axis=0) + effect * 4 * shares[0]
    table = np.vstack(
        [populations.counts(random, shares, 1000), random.multinomial(int(1000 * share), profile)]
    )
    values = core_of(caw.ca(table, 1, supplementary_rows=[4])).test_values("rows")
    return float(tail(1, values[-1, 0] ** 2))


_case = partial(Case, "`describe`")
CASES = [
    _case("A row, n = 150", partial(_of_rows, 150), 1.0),
    _case("A row weighted × 3", partial(_of_rows, 1000, weighting=populations.heavy_row), 1.0),
    _case("Records, n = 200", partial(_of_records, 200), 0.6),
    _case("Records weighted × 3", partial(_of_records, 400, weighted=True), 0.6),
    _case("A category weighted × 3", partial(_of_records, 400, weighted=True, side="columns"), 0.6),
    Case(
        "`ca`: test value",
        "A supplementary row as large as the table",
        partial(_supplementary_row, 1.0),
        0.4,
    ),
]
