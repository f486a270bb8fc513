"""Random revisions come out the same in Python and in the browser's copy of the arithmetic."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import ca_widgets as caw
from tests.typescript import in_typescript

SIDES = ("rows", "columns")
SEEDS = range(60)

pytestmark = pytest.mark.filterwarnings("ignore::ca_widgets.InputWarning")


def random_table_analysis(random):
    height, width = random.integers(7, 16, size=2)
    table = pd.DataFrame(1 + random.poisson(random.gamma(1, 20, (height, width))))
    roles = {}
    for side in SIDES:
        roles[f"supplementary_{side}"] = [0] if random.random() < 0.5 else []
        roles[f"passive_{side}"] = [1, 2] if random.random() < 0.3 else []
    return caw.ca(table, int(random.integers(1, 8)), **roles)


def random_survey_analysis(random):
    size = random.integers(30, 60)
    records = pd.DataFrame({name: random.choice(list("xyz"), size) for name in "abcde"})
    return caw.mca(
        records,
        int(random.integers(2, 6)),
        supplementary=["e"] if random.random() < 0.5 else [],
        supplementary_rows=[0, 1] if random.random() < 0.5 else [],
        passive=["a:x"] if random.random() < 0.3 else [],
        weights=random.uniform(0.5, 2, size) if random.random() < 0.5 else None,
    )


def some_dims(random, analysis):
    kept = len(analysis.eigenvalues)
    return (1 + random.choice(kept, min(kept, 2), replace=False)).tolist()


def random_revision(random):
    """Of a table or a survey: only `ca` and the indicator `mca` have points that can move."""
    analysis = (random_table_analysis if random.random() < 0.7 else random_survey_analysis)(random)
    revision = caw.revise(analysis, weighted=random.random() < 0.5)
    for _ in range(random.integers(1, 6)):
        side = random.choice(SIDES)
        principal = getattr(analysis, side).principal
        held = principal.sample(random.integers(1, 4), random_state=random)
        dims = some_dims(random, analysis)
        places = held[dims] + random.normal(0, principal[dims].std() / 2, held[dims].shape)
        revision = getattr(revision, f"move_{side}")(places)
    return revision


@pytest.fixture(scope="module")
def cases():
    made, sent = [], []
    for seed in SEEDS:
        random = np.random.default_rng(seed)
        revision = random_revision(random)
        dims = some_dims(random, revision.analysis)
        w = caw.explore(revision, panes=["residuals"])
        plan = w._state["view"]["revision"]
        made.append((revision, dims))
        sent.append({"scene": w._scene, "cells": w._cells, "plan": plan, "dims": dims})
        w.close()
    return list(zip(made, in_typescript("revision", sent), strict=True))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_browser_gets_the_same_places_and_fit(cases, seed):
    (revision, dims), browser = cases[seed]
    assert not browser["collapsed"]
    sets = zip(SIDES, revision.coordinates(), revision.supplementary_coordinates(), strict=True)
    for side, active, placed in sets:
        places = np.vstack([active, placed])
        assert_allclose(np.transpose(browser["principal"][side]), places, rtol=1e-8, atol=1e-8)
    assert_allclose(browser["inertias"], revision.inertias, rtol=1e-8, atol=1e-10)
    assert browser["explained"] == pytest.approx(revision.explained(dims), rel=1e-8, abs=1e-8)
    rows, columns = (browser["cells"][side] for side in SIDES)
    residuals = revision.residuals(dims).to_numpy()[rows, columns]
    assert_allclose(browser["residuals"], residuals, atol=1e-8)


def test_the_cases_hold_every_kind_of_revision(cases):
    revisions = [revision for (revision, _), _ in cases]
    kinds = {
        "weighted": lambda each: each.weighted,
        "both sides": lambda each: len({move.side for move in each.moves}) == 2,
        "moved together": lambda each: any(move.together for move in each.moves),
        "survey": lambda each: hasattr(each.analysis, "correlation_ratios"),
        "supplementary rows": lambda each: not each.analysis.supplementary_rows.passive.all(),
        "passive columns": lambda each: each.analysis.supplementary_columns.passive.any(),
    }
    for name, is_kind in kinds.items():
        assert 5 <= sum(map(is_kind, revisions)) <= len(revisions) - 2, name
