"""Labels and outlines. js/test/drawing.test.ts holds the browser to the same cases."""

import numpy as np
import pytest

from ca_widgets.analysis.groups.outlines import concentration_ellipses, hulls, mean_points
from ca_widgets.present.drawing.placement import CLOSE, FAR, NEAR, Anchor, Spot, Surroundings
from ca_widgets.present.drawing.spots import find_spots, with_user_spots
from ca_widgets.present.drawing.wrapping import label_forms
from ca_widgets.present.map.overlays import ellipse_edges
from tests.oracle import reference
from tests.typescript import in_typescript

KNOWN = reference("drawing")


def answer(case):
    marks, dots, clutter = (
        np.reshape(case.get(name, []), (-1, width))
        for name, width in (("marks", 3), ("dots", 2), ("clutter", 2))
    )
    around = Surroundings(np.array(case["size"]), marks, dots, clutter)
    anchors = [Anchor(**each | {"at": np.array(each["at"], float)}) for each in case["anchors"]]
    by_hand = {int(i): Spot(tuple(offset)) for i, offset in case.get("by_hand", {}).items()}
    first = find_spots(anchors, around)
    spots = with_user_spots(anchors, around, first, by_hand, set(case.get("pinned", [])))
    return [spot and [*spot.offset, spot.form] for spot in spots]


def nearly(spots):
    return [spot and pytest.approx(spot, abs=1e-6) for spot in spots]


@pytest.mark.parametrize("name", KNOWN["placement"])
def test_the_worked_placement(name):
    case = KNOWN["placement"][name]
    assert answer(case) == nearly(case["spots"])


def crowded_case(seed):
    rng = np.random.default_rng(seed)
    places = rng.normal([200, 150], [70, 50], (100, 2)).clip(5, [395, 295])
    places[40:45] = places[39]
    anchors = [
        {
            "at": at,
            "radius": 4,
            "sizes": [[width, 13], [width / 2, 30]],
            "reach": int(rng.choice([FAR, NEAR, CLOSE, 0])),
            "led": bool(rng.random() < 0.1),
        }
        for at, width in zip(places[:45].tolist(), rng.uniform(15, 110, 45).tolist(), strict=True)
    ]
    return {
        "size": [400, 300],
        "anchors": anchors,
        "marks": [[*at, 4] for at in places[:45].tolist()],
        "dots": places[45:].tolist(),
        "clutter": rng.uniform(0, 300, (200, 2)).tolist(),
        "by_hand": {str(i): rng.uniform(-40, 40, 2).tolist() for i in range(6)},
        "pinned": [10, 11, 12],
    }


def test_the_browser_places_a_crowd_of_labels_as_python_does():
    cases = [crowded_case(seed) for seed in range(4)]
    for case, found in zip(cases, in_typescript("placement", cases), strict=True):
        assert 12 < sum(spot is not None for spot in found) < 45
        assert found == nearly(answer(case))


@pytest.mark.parametrize(("text", "cut", "forms"), KNOWN["wrapping"])
def test_the_worked_wrapping(text, cut, forms):
    assert label_forms(text, cut) == forms


def test_the_worked_outlines():
    case = {name: np.array(v) for name, v in KNOWN["outlines"].items() if name != "hulls"}
    points, mass, codes = np.column_stack([case["x"], case["y"]]), case["mass"], case["codes"]
    np.testing.assert_allclose(mean_points(points, mass, codes, 2), case["means"])
    corners = [sorted(hull.tolist()) for hull in hulls(points, codes, 2)]
    assert corners == KNOWN["outlines"]["hulls"]
    edges = ellipse_edges(*concentration_ellipses(points, mass, codes, 2)[:, 2:].T)
    np.testing.assert_allclose(edges.max(axis=1), 2 * np.sqrt(case["variances"]), rtol=0.005)
