import pytest

import ca_widgets as caw


def test_the_top_of_the_map_and_the_three_clusters_are_as_told(lesson):
    v = lesson(8).says("upscale tea, unpackaged, in a tea shop", "which makes three clusters")
    portraits = caw.cluster(v.result).describe().groupby(level="cluster").head(3)
    shop = {"where:tea shop", "price:p_upscale", "how:unpackaged"}
    assert set(v.top.index[:3]) == set(portraits.loc[3].index) == shop
    assert list(portraits.loc[1].index[:2]) == ["where:chain store", "how:tea bag"]
    assert portraits.loc[2].index[0] == "where:chain store+tea shop"
    gains = caw.cluster(v.result).gains
    assert gains[2] > 2 * gains[3]


def test_noise_has_portraits_but_fails_both_checks(lesson):
    v = lesson(8).says("test value beyond 5", "beats every shuffle", "three times as many")
    real, noise = (caw.cluster(each, 3) for each in (v.result, v.noise))
    assert (noise.describe()["test value"].groupby(level=0).max() > 5).all()
    assert real.between > v.by_chance.max()
    values = [each.describe()["test value"] for each in (real, noise)]
    unseen = [
        each[[feature.split(":")[0] in v.others for _, feature in each.index]] for each in values
    ]
    passed = [(each.abs() > 2).mean() for each in unseen]
    assert passed == pytest.approx([0.14, 0.05], abs=0.01)
    assert unseen[0].idxmax() == (2, "frequency:+2/day")


def test_the_solutions(lesson):
    v = lesson(8).says("about half of its inertia", "The same three types", "NM, nature")
    flat = caw.cluster(v.flat, 3).between
    assert caw.cluster(v.result, 3).between < flat == pytest.approx(0.5, abs=0.05)
    assert v.crossed.idxmax(axis=1).is_unique
