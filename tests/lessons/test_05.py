import numpy as np
import pytest

import ca_widgets as caw
from tests.lessons.running import plane
from tests.widgets.page import change


def test_the_first_task_leads_to_the_analysis_of_the_next_cell(lesson):
    v = lesson(5).says("Make all below supplementary", "mixes habits with age and occupation")
    w = caw.explore(v.tea)
    ratios = plane(w.analysis.correlation_ratios).sum(axis=1)
    assert set(ratios.nlargest(3).index) == {"age_Q", "SPC", "where"}
    assert change(w, "role", "age", role="supplementary", onward=True) is None
    assert list(w.analysis.eigenvalues) == pytest.approx(list(v.result.eigenvalues))


def test_the_axes_are_the_outing_and_the_connoisseur(lesson):
    v = lesson(5).says("leads on both axes", "against never with friends", "the connoisseur")
    assert list(plane(v.result.correlation_ratios).idxmax()) == ["where", "where"]
    poles = {
        1: {"tearoom:tearoom": 1, "resto:resto": 1, "friends:Not.friends": -1},
        2: {"where:tea shop": 1, "price:p_upscale": 1, "how:unpackaged": 1}
        | {"where:chain store": -1, "how:tea bag": -1},
    }
    for dim, signs in poles.items():
        chief = v.result.columns.contribution[dim].nlargest(5).index
        assert signs.items() <= np.sign(v.result.columns.principal[dim][chief]).to_dict().items()


def test_the_young_keep_out_of_tea_shops(lesson):
    v = lesson(5).says("lean to the outing", "about 1% of those under 25", "more than 10%")
    assert v.tests.loc[["sex:F", "frequency:+2/day"], 1].min() > 3
    assert v.tests.loc["age_Q:15-24", 2] < -3
    shares = v.shop_shares["tea shop"]
    assert round(100 * shares["15-24"]) == 1
    assert shares.drop("15-24").min() > 0.1


def test_greenacres_percentage_lies_between_the_others(lesson):
    v = lesson(5).says("too gloomy", "always sums to 100", "the cautious choice")
    assert list(caw.ca(v.indicator).eigenvalues) == pytest.approx(list(v.plain.eigenvalues))
    first = v.percents.loc[1]
    assert first["raw"] < first["Burt"] < first["Greenacre"] < first["Benzécri"]
    assert v.percents["Benzécri"].sum() == pytest.approx(100, abs=0.1)
    assert v.shares["raw"] < v.shares["Greenacre"] < v.shares["joint"]


def test_three_absentees_make_an_axis_of_the_votes(lesson):
    v = lesson(5).says("Three members of 435 make over half", "Everyone answered every")
    three = v.members.nlargest(3, "contribution 2")
    assert (len(v.members), v.tea.isna().sum().sum()) == (435, 0)
    assert three["contribution 2"].sum() > 0.5
    assert three["votes missed"].min() >= 14


def test_the_solutions(lesson):
    v = lesson(5).says("18 variables and 45 categories", "just as before", "1 survives")
    assert (v.Q, v.J, v.by_hand) == pytest.approx((18, 45, v.adjusted.eigenvalues[1]))
    assert v.noise.total_inertia == pytest.approx(v.plain.total_inertia)
    assert v.noise.inertia["Benzécri percent"].loc[:2].sum() > 40
    assert v.noise_adjusted < v.real_adjusted / 2
    assert abs(v.agreement) > 0.99
    assert v.parties.abs().min() > 10
    assert v.again.rows.contribution[2].nlargest(3).sum() < 0.05


def test_the_connoisseurs_answers_contribute_most(lesson):
    result = lesson(5).says("unpackaged tea and upscale prices lie together").result
    chief = plane(result.columns.contribution * result.eigenvalues).sum(axis=1).nlargest(4).index
    assert {"where:tea shop", "price:p_upscale", "how:unpackaged"} <= set(chief)
