"""Influence against its definition: leave the point out, and analyse again from scratch."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.linalg import subspace_angles

import ca_widgets as caw
from ca_widgets.analysis import influence as module
from tests.present.samples import reading

DOCTORATES = caw.ca(caw.datasets.doctorates())
OTHER = {"rows": "columns", "columns": "rows"}


def random_table(seed, rows=9, columns=6):
    return pd.DataFrame(np.random.default_rng(seed).poisson(6, (rows, columns)) + 1)


def angle_between(whole, without, side, dims=(1, 2)):
    """Of the set `side` in two analyses. A point that the second lacks lies at its centre."""
    points = getattr(whole, side)
    weight = (points.inertia / points.distance**2).to_numpy()

    def centred(result):
        places = getattr(result, side).standard[list(dims)].reindex(points.mass.index).to_numpy()
        placed = ~np.isnan(places[:, 0])
        places = places - np.average(places[placed], axis=0, weights=weight[placed])
        return np.sqrt(weight)[:, None] * np.nan_to_num(places)

    return np.degrees(subspace_angles(centred(whole), centred(without)).max())


def by_refitting(method, table, side, dims=(1, 2)):
    whole = method(table)
    axis = "index" if side == "rows" else "columns"
    labels = getattr(whole, side).mass.index
    return [
        angle_between(whole, method(table.drop(label, axis=axis)), OTHER[side], dims)
        for label in labels
    ]


def test_the_doctorates_depend_on_1960():
    rows, columns = DOCTORATES.rows.influence(), DOCTORATES.columns.influence()
    assert rows[["Engineering", "Chemistry"]].round(1).tolist() == [11.1, 8.0]
    assert round(columns.max(), 1) == 38.6
    assert reading(DOCTORATES)["Influence"].endswith("Columns: 1960 (39°).")
    assert "Influence" not in reading(caw.ca(caw.datasets.hair_eye().iloc[:, :3]))


@pytest.mark.parametrize("side", ["rows", "columns"])
@pytest.mark.parametrize("dims", [(1, 2), (2, 3), (1,)])
@pytest.mark.parametrize("gram", [True, False])
def test_a_simple_analysis_agrees_with_refitting(side, dims, gram, monkeypatch):
    if not gram:
        monkeypatch.setattr(module, "_GRAM_QUICKER", 0)
    table = random_table(sum(dims))
    found = getattr(caw.ca(table), side).influence(dims)
    np.testing.assert_allclose(found, by_refitting(caw.ca, table, side, dims), atol=1e-8)
    thin = getattr(caw.ca(sparse.csr_array(table.to_numpy())), side).influence(dims)
    np.testing.assert_allclose(thin, found, atol=1e-8)


@pytest.mark.parametrize("side", ["rows", "columns"])
@pytest.mark.parametrize("method", ["subset", "nsca", "cca"])
def test_the_other_methods_agree_with_refitting(method, side):
    table = random_table(5, 10, 7)
    sites = pd.DataFrame(np.random.default_rng(1).normal(size=(10, 3)), columns=list("abc"))
    fit = {
        "subset": lambda each: caw.ca(each, passive_rows=[9], passive_columns=[6]),
        "nsca": caw.nsca,
        "cca": lambda each: caw.cca(each, sites.loc[each.index]),
    }[method]
    found = getattr(fit(table), side).influence()
    np.testing.assert_allclose(found, by_refitting(fit, table, side), atol=1e-8)


@pytest.mark.parametrize("method", ["indicator", "burt"])
def test_a_survey_loses_an_individual_or_makes_a_category_passive(method):
    answers = np.random.default_rng(2).choice(list("xyz"), (40, 4))
    records = pd.DataFrame(answers, columns=list("abcd"))
    result = caw.mca(records, method=method)
    individuals, categories = result.rows.influence(), result.columns.influence()
    for label in individuals.index[:3]:
        without = caw.mca(records.drop(label))
        assert individuals[label] == pytest.approx(
            angle_between(caw.mca(records), without, "columns"), abs=1e-8
        )
    for label in categories.index[:3]:
        without = caw.mca(records, passive=[label])
        assert categories[label] == pytest.approx(
            angle_between(caw.mca(records), without, "rows"), abs=1e-8
        )


@pytest.mark.filterwarnings("ignore::ca_widgets.InputWarning")
def test_a_row_that_alone_fills_a_column_can_be_left_out():
    table = random_table(3).assign(own=[7] + [0] * 8)
    found = caw.ca(table).rows.influence()
    np.testing.assert_allclose(found, by_refitting(caw.ca, table, "rows"), atol=1e-8)


def test_there_is_no_angle_where_no_plane_would_be_left():
    assert caw.ca(random_table(0, 8, 3)).columns.influence().isna().all()


def test_a_large_table_tries_the_points_that_can_matter_and_says_so():
    table = random_table(4, 400, 6)
    table.iloc[123] = [90, 2, 2, 40, 2, 2]
    result = caw.ca(table)
    some = module.influence(result._core, "rows", np.arange(2), work=2e7)
    every = result.rows.influence().to_numpy()
    tried = ~np.isnan(some.angles)
    assert 10 < tried.sum() < 50
    assert tried[np.argsort(every)[-5:]].all()
    assert f"{tried.sum()} of the 400 rows" in some.note


def test_influence_refuses_what_has_none():
    with pytest.raises(caw.InputError, match="no dimension 9"):
        DOCTORATES.rows.influence((1, 9))
    with pytest.raises(caw.InputError, match="method='adjusted'"):
        caw.mca(caw.datasets.tea().iloc[:, :6], method="joint").columns.influence()


@pytest.mark.filterwarnings("ignore::ca_widgets.InputWarning")
def test_the_report_of_a_long_table_finds_the_row_that_makes_its_plane():
    rng = np.random.default_rng(0)
    trends = rng.normal(size=(300, 2)) @ rng.normal(size=(2, 12))
    table = pd.DataFrame(rng.poisson(30 * np.exp(0.1 * trends)))
    table.iloc[77, 5] = 2500
    assert "Rows: 77 (" in reading(caw.ca(table))["Influence"]
    assert "30 of the 300 rows" in reading(caw.ca(table))["Influence"]
