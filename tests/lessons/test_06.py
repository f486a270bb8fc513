import numpy as np
import pytest

import ca_widgets as caw
from tests.lessons.running import plane


def test_the_guessing_game_gives_tau(lesson):
    v = lesson(6).says("only about 3%")
    assert (v.blind - v.told) / v.blind == pytest.approx(v.predicted.tau)
    assert round(100 * v.predicted.tau) == 3


def test_the_rare_habit_counts_for_less(lesson):
    v = lesson(6).says("about half as much", "two commonest habits count for more")
    people, simple, non_symmetric = (v.influence[name] for name in v.influence)
    change = non_symmetric / simple
    assert change[people.idxmin()] == change["Heavy"] == pytest.approx(0.5, abs=0.06)
    assert set(change[change > 1].index) == set(people.nlargest(2).index)


def test_the_dunes_axes_are_conservation_and_soil(lesson):
    v = lesson(6).says("conservation meadows against all the farmed", "Comapalu", "hardly ever")
    fit = v.constrained
    assert list(fit.rows.principal[1] > 0) == list(v.sites["Management"] == "NM")
    assert fit.correlations[2].abs().idxmax() == "A1"
    along = plane(fit.columns.principal) @ plane(fit.correlations).loc["A1"]
    assert along.idxmax() == "Comapalu"
    assert fit.permutation_test(permutations=999, seed=0).p_value < 0.01


def test_the_solutions(lesson):
    v = lesson(6).says("Use explains more inertia than A1", "twice as well", "is not fooled")
    assert 0.1 > v.taus["columns"] > v.taus["rows"]
    share = {name: fit.constrained_inertia / fit.total_inertia for name, fit in v.single.items()}
    assert share["Use"] > share["A1"] == pytest.approx(2 / 19, abs=0.005)
    assert v.tests["A1"].p_value < 0.05 < v.tests["Use"].p_value
    assert v.ten.constrained_inertia > v.constrained.constrained_inertia
    assert v.ten.permutation_test(permutations=999, seed=0).p_value > 0.2


def test_nineteen_constraints_explain_everything(lesson):
    v = lesson(6).says("With 19, one fewer than the meadows, they explain everything")
    noise = v.sites[[]].copy()
    noise[list("abcdefghijklmnopqrs")] = np.random.default_rng(0).normal(size=(20, 19))
    with pytest.warns(caw.InputWarning, match="constrain nothing"):
        fit = caw.cca(v.species, noise)
    assert fit.constrained_inertia == pytest.approx(v.free.total_inertia)


def test_a_job_makes_some_habits_likelier(lesson):
    v = lesson(6).says("makes None likelier", "makes Medium and Heavy likelier")
    likelier = v.profiles > v.habits
    assert list(v.habits.index[likelier.loc["Senior employees"]]) == ["None"]
    assert list(v.habits.index[likelier.loc["Junior managers"]]) == ["Medium", "Heavy"]


def test_management_is_not_only_standing_in_for_soil(lesson):
    v = lesson(6).says("tend to have thicker soil", "still explains about a quarter", "passes")
    assert v.sites.groupby("Management")["A1"].mean().idxmax() == "NM"
    assert v.partial.constrained_inertia / v.partial.total_inertia == pytest.approx(0.25, abs=0.02)
    test, margin = v.partial.permutation_test(), v.constrained.term_tests("margin", 9)
    assert test.p_value < 0.05
    assert margin.loc["Management", "pseudo-F"] == pytest.approx(test.pseudo_f)
