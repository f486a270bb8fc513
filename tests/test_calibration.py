"""The quick part of the calibration suite. `make calibrate` runs all of it, on more draws."""

import numpy as np
import pytest

import ca_widgets as caw
from calibration.case import Case, all_cases, holds, measure

CASES = all_cases()
DRAWS = 200
#: About two standard errors of a rate of 5% in that many draws.
MARGIN = 0.03


@pytest.mark.parametrize("case", [case for case in CASES if case.quick], ids=lambda case: case.name)
def test_a_true_null_is_seldom_rejected_and_a_plain_effect_is_found(case):
    null = measure(case, 0.0, DRAWS)
    assert holds(case, null, MARGIN), null
    if case.effect is not None:
        assert measure(case, case.effect, 20).share > 0.3


def test_every_case_has_its_own_name_and_runs():
    assert len({case.name for case in CASES}) == len(CASES)
    for case in CASES:
        assert measure(case, 0.0, 1).asked >= 1


def test_the_suite_tells_a_sound_test_from_a_rash_a_timid_and_a_silent_one():
    def verdict(trial, **given):
        case = Case("test", "data", trial, **given)
        return holds(case, measure(case, 0.0, 1000))

    def silent(random, effect):
        return caw.ca([[0.5, 1], [2, 0.5]]).association.p_value

    assert verdict(lambda random, effect: random.random())
    assert verdict(lambda random, effect: random.random(3) < 0.05)
    assert not verdict(lambda random, effect: random.random() / 3)
    assert not verdict(lambda random, effect: np.sqrt(random.random()))
    assert not verdict(silent)
    assert verdict(silent, declined=True)
