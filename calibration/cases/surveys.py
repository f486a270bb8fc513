"""A survey's test of association, and the test values of its supplementary categories."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import ca_widgets as caw
from ca_widgets.analysis.inference.distributions import tail
from ca_widgets.tables.table import Vector
from calibration import populations
from calibration.case import Case
from calibration.populations import answers, even, records_of, zipf

#: Draws records, and gives the keywords of `mca` that go with them.
Survey = Callable[[np.random.Generator, float], tuple[pd.DataFrame, dict[str, Any]]]


def _plain(size: int, questions: int, shares: Vector, **keywords: Any) -> Survey:
    return lambda random, effect: (
        records_of(answers(random, size, questions, shares, effect)),
        keywords,
    )


def _blanks(questions: int, spread: float, **keywords: Any) -> Survey:
    """35% of the answers are blank. With a spread, some people leave many more than others."""

    def draw(random: np.random.Generator, effect: float) -> tuple[pd.DataFrame, dict[str, Any]]:
        codes = answers(random, 500, questions, even(3), effect)
        chances = 0.35 + spread * random.uniform(-1, 1, (500, 1))
        codes[random.random(codes.shape) < chances] = -1
        return records_of(codes), keywords

    return draw


def _ticks(random: np.random.Generator, effect: float) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Two questions with ticks, on each of which some people tick much more than others."""
    codes = answers(random, 300, 3, even(2), effect)
    records = records_of(codes[:, :1])
    for question in (1, 2):
        ticked = random.random((300, 4)) < 0.1 + 0.7 * codes[:, [question]]
        records[f"q{question}"] = [";".join(np.array(list("abcd"))[line]) for line in ticked]
    return records, {"multiple": {"q1": ";", "q2": ";"}}


def _counted(random: np.random.Generator, effect: float) -> tuple[pd.DataFrame, dict[str, Any]]:
    codes, weights = np.unique(answers(random, 500, 4, zipf(3), effect), axis=0, return_counts=True)
    return records_of(codes), {"weights": weights}


def _weighted(size: int, shares: Vector, weighting: populations.Weighting, by: int = 0) -> Survey:
    """The weights follow the answers to one question."""

    def draw(random: np.random.Generator, effect: float) -> tuple[pd.DataFrame, dict[str, Any]]:
        codes = answers(random, size, 4, shares, effect)
        weights = weighting(random, codes[:, by], codes[:, by])
        return records_of(codes), {"weights": weights, "weight_kind": "sampling"}

    return draw


def _association(survey: Survey, random: np.random.Generator, effect: float) -> float:
    records, keywords = survey(random, effect)
    return caw.mca(records, 1, **keywords).association.p_value


def _test_value(survey: Survey, random: np.random.Generator, effect: float) -> float:
    """Of the fourth question's second level, which `heavy_row` weights."""
    records, keywords = survey(random, effect)
    values = caw.mca(records, 1, supplementary=["q3"], **keywords).test_values[1]
    return float(tail(1, values.get("q3:level 1", np.nan) ** 2))


def _case(data: str, survey: Survey, effect: float, quick: bool = False) -> Case:
    return Case("`mca`: association", data, partial(_association, survey), effect, quick=quick)


def _value_case(data: str, survey: Survey, effect: float, quick: bool = False) -> Case:
    return Case("`mca`: test value", data, partial(_test_value, survey), effect, quick=quick)


_TENTH = np.array([0.5, 0.1, 0.4])
_DROPPING = {"passive": ["(missing)"], "drop_unanswered": True}
CASES = [
    _case("4 questions, n = 300", _plain(300, 4, even(3)), 0.3),
    _case("4 questions, n = 20", _plain(20, 4, even(3)), 0.6),
    _case("40 questions, n = 40", _plain(40, 40, even(4)), 0.3),
    _case("Rare answers, n = 200", _plain(200, 6, zipf(8, 2.5)), 0.3),
    _case("Rare answers passive", _plain(200, 6, zipf(8, 2), rare=0.05), 0.3),
    _case("Yes or no, with no passive", _plain(300, 5, even(2), passive=["level 0"]), 0.3),
    _case("2 questions, 35% blank, `drop_unanswered`", _blanks(2, 0, **_DROPPING), 0.5, quick=True),
    _case("The same, blanks active", _blanks(2, 0, drop_unanswered=True), 0.5),
    _case("Passive blanks that go together", _blanks(4, 0.35, passive=["(missing)"]), 0.3),
    _case("Ticks", _ticks, 0.4),
    _case("Weights that count people", _counted, 0.25),
    _case("Weights: one group × 3", _weighted(600, _TENTH, populations.heavy_row), 0.25),
    _case(
        "Weights: scattered, rare answers", _weighted(200, zipf(8, 2), populations.scattered), 0.4
    ),
    _value_case("n = 300", _plain(300, 4, _TENTH), 0.6),
    _value_case("n = 40", _plain(40, 4, even(2)), 0.6),
    _value_case("Weights that count people", _counted, 0.5),
    _value_case(
        "Weights: the category × 3",
        _weighted(500, _TENTH, populations.heavy_row, by=3),
        0.5,
        quick=True,
    ),
    _value_case(
        "Weights: an active answer × 3", _weighted(500, _TENTH, populations.heavy_row), 0.5
    ),
]
