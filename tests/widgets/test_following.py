"""Supplementary points, passive points and gestures of several points, as the browser gets them."""

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from ca_widgets.document.fit import Fit, Moves
from ca_widgets.widgets.numbering import moves_from, plan_of
from ca_widgets.widgets.scene import scene_of
from ca_widgets.widgets.shown import ShownAnalysis
from tests.oracle import reference

CASES = reference("following")
SIDES = ("rows", "columns")


def revision_of(case):
    table = getattr(caw.datasets, case["table"])()
    for copy, twin in case["rows"]["copies"].items():
        table.loc[copy] = table.loc[twin]
    for copy, twin in case["columns"]["copies"].items():
        table[copy] = table[twin]
    roles = {f"supplementary_{side}": list(case[side]["copies"]) for side in SIDES}
    roles |= {f"passive_{side}": case[side]["passive"] for side in SIDES}
    revision = caw.revise(caw.ca(table, case["dimensions"], **roles), case["weighted"])
    for gesture in case["gestures"]:
        places = {
            label: {int(dim): at for dim, at in to.items()}
            for label, to in gesture["places"].items()
        }
        revision = getattr(revision, f"move_{gesture['side']}")(places)
    return revision


@pytest.mark.parametrize("name", CASES)
def test_the_worked_case_and_what_the_browser_needs_for_it(name):
    case = CASES[name]
    revision = revision_of(case)
    sets = scene_of(ShownAnalysis(Fit.of(revision.analysis), 1))["sets"]
    parts = zip(SIDES, revision.coordinates(), revision.supplementary_coordinates(), strict=True)
    for side, active, placed in parts:
        np.testing.assert_allclose(pd.concat([active, placed]), case[side]["revised"], atol=1e-9)
        leftover = np.frombuffer(sets[side]["leftover"]["data"])
        np.testing.assert_allclose(leftover, case[side]["leftover"], atol=1e-9)
    np.testing.assert_allclose(revision.inertias, case["inertias"], atol=1e-9)
    assert revision.explained() == pytest.approx(case["explained_1_2"], abs=1e-9)


def test_a_gesture_of_several_points_goes_to_the_browser_and_back():
    revision = revision_of(CASES["several rows at once"])
    shown = ShownAnalysis(Fit.of(revision.analysis), 1)
    plan = plan_of(shown, Moves.of(revision))
    assert [len(gesture["points"]) for gesture in plan["gestures"]] == [2, 2]
    first_alone = {**plan, "gestures": plan["gestures"][:1]}
    # The fit goes on from its last revision, so each is tried after each.
    for sent, count in ((plan, 4), (plan, 4), (first_alone, 2), (plan, 4)):
        assert shown.fit.revised(moves_from(shown, sent)).moves == revision.moves[:count]
