import numpy as np

from tests.lessons.running import plane


def test_the_longest_arrow_is_faint_and_the_planted_change_is_firm(lesson):
    v = lesson(9).says("These data are invented", "Fernleaf has the longest arrow, and it is faint")
    places = plane(v.tracker.supplementary_rows.principal)
    steps = places.xs(2024, level=1) - places.xs(2023, level=1)
    assert np.hypot(steps[1], steps[2]).idxmax() == "Fernleaf"
    ellipses = v.tracker.supplementary_rows.ellipses()["major"].groupby(level=0).mean()
    assert ellipses.idxmax() == "Fernleaf"
    assert (np.hypot(steps[1], steps[2]) / ellipses).idxmax() == "Daybreak"
    changes = v.tracker.changes.set_index("row")
    assert changes.index[changes["adjusted p-value"] < 0.05].tolist() == ["Daybreak"]
    gains = (v.waves[2024] - v.waves[2023]).loc["Daybreak"]
    assert gains.nlargest(2).index.tolist() == ["Ethical", "Trendy"]


def test_the_solutions(lesson):
    v = lesson(9).says("9 of the 40", "only 2 do", "Ember now passes", "in the plane they do not")
    assert v.announced == [9, 2]
    adjusted = v.small["adjusted p-value"]
    assert adjusted["Ember"] < 0.05 < 0.2 < adjusted["Daybreak"]
    assert v.in_all < 0.05 < v.in_plane
