import json
import pickle
from itertools import combinations, product

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal, assert_series_equal
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist

import ca_widgets as caw
from ca_widgets.analysis.groups import clustering
from ca_widgets.analysis.groups.ward import ward
from ca_widgets.tables import progress
from tests.oracle import reference

D = caw.datasets
AUTHORS, TEA = D.authors(), D.tea().iloc[:, :18]
SURVEYS = reference("surveys")


def members(labels):
    return sorted(sorted(part.index) for _, part in labels.groupby(labels))


def by_definition(points, mass):
    """Merge the cheapest pair, again and again."""
    clusters, gains = list(zip(np.asarray(points), mass, strict=True)), []
    while len(clusters) > 1:
        gain, i, j = min(
            (m * n / (m + n) * np.sum((x - y) ** 2), i, j)
            for (i, (x, m)), (j, (y, n)) in combinations(enumerate(clusters), 2)
        )
        (y, n), (x, m) = clusters.pop(j), clusters.pop(i)
        clusters.append(((m * x + n * y) / (m + n), m + n))
        gains.append(gain)
    return np.array(gains[::-1])


def planted(count, shares=(0.5, 0.3, 0.19, 0.01)):
    rng = np.random.default_rng(0)
    types = rng.choice(len(shares), count, p=shares)
    answers = np.where(
        rng.random((count, 14)) < 0.8, types[:, None], rng.integers(0, 4, (count, 14))
    )
    return pd.DataFrame(answers).astype("category"), types


def test_the_authors_are_clustered_as_factominer_does():
    expected = SURVEYS["authors_ward"]
    found = caw.cluster(caw.ca(AUTHORS, expected["dimensions"]), expected["count"])
    assert_allclose(found.gains, expected["gains"], rtol=1e-8)
    assert members(found.labels) == sorted(map(sorted, expected["members"]))
    assert found.between == pytest.approx(sum(expected["gains"][:3]) / sum(expected["gains"]))


def test_equal_masses_give_scipys_tree():
    cells = np.random.default_rng(0).dirichlet(np.ones(6), 700)
    result = caw.ca(cells)
    found, tree = caw.cluster(result, 2), linkage(result.rows.principal, "ward")
    assert_allclose(found.gains, tree[::-1, 2] ** 2 / 2 / 700, rtol=1e-9)
    for count in (2, 7, 100):
        assert members(found.cut(count).labels) == members(
            pd.Series(fcluster(tree, count, "maxclust"))
        )


ANALYSES = {
    "ca": lambda: caw.ca(AUTHORS, 11),
    "sparse": lambda: caw.ca(csr_array(AUTHORS.to_numpy()), 4),
    "nsca": lambda: caw.nsca(AUTHORS),
    "cca": lambda: caw.cca(D.dune_species(), D.dune_sites()[["A1", "Management"]]),
    **{
        method: lambda method=method: caw.mca(D.titanic(), method=method, weights="Count")
        for method in ("indicator", "burt", "adjusted")
    },
    "joint": lambda: caw.mca(TEA.iloc[:40], method="joint"),
}


@pytest.mark.parametrize("side", ["rows", "columns"])
@pytest.mark.parametrize("name", ANALYSES)
def test_every_method_follows_the_definition_and_its_gains_sum_to_the_inertia(name, side):
    result = ANALYSES[name]()
    found, points = caw.cluster(result, 3, side), getattr(result, side)
    weights = np.ones(len(points)) if (name, side) == ("nsca", "columns") else points.mass
    expected = by_definition(points.principal, weights)
    assert_allclose(found.gains, expected[expected > 1e-20], rtol=1e-7)
    assert found.gains.sum() == pytest.approx((weights @ points.principal**2).sum())
    assert found.describe().index.unique("cluster").tolist() == [1, 2, 3]


def test_dims_passive_points_and_moves_decide_what_is_clustered():
    result = caw.ca(AUTHORS, passive_rows=AUTHORS.index[:2], supplementary_columns=["z"])
    revision = caw.revise(result).move_column("w", {1: 0.4})
    for each in (result, revision):
        found, points = caw.cluster(each, 3, dims=(3, 1)), each.coordinates()[0][[3, 1]]
        assert_allclose(found.gains, by_definition(points, result.rows.mass), rtol=1e-8)
        assert found.labels.index.equals(AUTHORS.index[2:])
        assert len(found.describe()) == 3 * 26


@pytest.mark.parametrize("columns", [4, 18])
def test_the_order_of_the_records_does_not_matter_even_among_ties(columns):
    records = TEA.iloc[:, :columns]
    found = caw.cluster(caw.mca(records, 30), 6)
    for seed in range(3):
        shuffled = caw.cluster(caw.mca(records.sample(frac=1, random_state=seed), 30), 6)
        assert_series_equal(shuffled.labels.sort_index(), found.labels)
        assert_allclose(shuffled.gains, found.gains, rtol=1e-8)


def test_a_grid_of_ties_is_merged_whole():
    points = np.array(list(product(range(7), repeat=3)), dtype=float)
    tree = ward(points, np.ones(len(points)))
    assert tree.gains.sum() == pytest.approx(343 * 3 * 4)
    assert (tree.parents[1:] < np.arange(1, 343)).all()
    assert (np.diff(tree.gains[1:]) < 1e-6).all()


@pytest.mark.parametrize("consolidate", [False, True])
def test_a_weight_of_two_equals_a_repeated_record(consolidate):
    weights = np.arange(300) % 3 + 1
    weighted, repeated = (
        caw.cluster(result, consolidate=consolidate)
        for result in (caw.mca(TEA, weights=weights), caw.mca(TEA.loc[TEA.index.repeat(weights)]))
    )
    assert_allclose(weighted.gains, repeated.gains, rtol=1e-8)
    assert repeated.labels.tolist() == weighted.labels.repeat(weights).tolist()
    assert_frame_equal(weighted.describe(), repeated.describe())
    sampled = caw.cluster(caw.mca(TEA, weights=weights / 7), consolidate=consolidate)
    assert_series_equal(sampled.labels, weighted.labels)


def test_the_cut_is_where_the_gains_drop_and_lowering_it_renumbers_nobody_else():
    found = caw.cluster(caw.mca(TEA))
    gains = found.gains
    assert found.count == max(range(2, 11), key=lambda count: gains[count - 1] / gains[count])
    for count in range(2, 8):
        above, below = found.cut(count).labels, found.cut(count + 1).labels
        assert set(below[below != above]) == {count + 1}
    top = clustering.hierarchy_of(found).tree.top(12)
    assert (top.cut(5) + 1).tolist() == found.cut(5).labels.tolist()


def test_consolidation_leaves_each_point_nearest_its_own_centre():
    result = caw.mca(TEA, weights=np.linspace(1, 3, 300))
    plain, found = caw.cluster(result, 4), caw.cluster(result, 4, consolidate=True)
    points, mass, labels = result.rows.principal, result.rows.mass, found.labels
    centres = points.mul(mass, axis=0).groupby(labels).sum().div(mass.groupby(labels).sum(), axis=0)
    distances = pd.DataFrame(cdist(points, centres), points.index, centres.index)
    assert_allclose(found.centres, centres, atol=1e-12)
    assert distances.idxmin(axis=1).tolist() == labels.tolist()
    assert found.between > plain.between
    nearest = distances.loc[labels == 2, 2].nsmallest(5)
    assert found.typical.loc[2, "distance"].to_dict() == pytest.approx(nearest.to_dict())


def test_many_points_start_from_centres_and_a_rare_type_is_recovered():
    records, types = planted(30_000)
    result = caw.mca(records)
    found = caw.cluster(result, 4)
    table = pd.crosstab(found.labels, types)
    assert table.shape == (4, 4)
    assert (table.max() / table.sum()).min() > 0.97
    assert "k-means centres, so it is approximate" in repr(found)
    assert found.gains.sum() == pytest.approx(result.eigenvalues.sum())
    assert_series_equal(caw.cluster(caw.mca(records[::-1]), 4).labels.sort_index(), found.labels)


def test_long_work_shows_progress_and_can_be_interrupted(monkeypatch, capsys):
    result = caw.mca(TEA)
    monkeypatch.setattr(progress, "PATIENCE", 0)
    expected = caw.cluster(result, 3).labels
    assert "Merging clusters" in capsys.readouterr().err

    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr("tqdm.std.tqdm.update", interrupt)
        with pytest.raises(KeyboardInterrupt):
            caw.cluster(result, 3)
    assert_series_equal(caw.cluster(result, 3).labels, expected)


def test_a_clustering_is_repeated_by_its_arguments_and_survives_pickling():
    result = caw.ca(AUTHORS)
    found = caw.cluster(result, side="columns", dims=(1, 2), consolidate=True)
    arguments = json.loads(json.dumps(clustering.arguments_of(found)))
    for again in (caw.cluster(result, **arguments), pickle.loads(pickle.dumps(found))):
        assert_frame_equal(again.describe(), found.describe())
    assert_frame_equal(caw.describe(caw.nsca(AUTHORS), found), found.describe())


def test_a_lazy_frame_has_only_categories_to_cluster():
    lazy = caw.mca(pl.from_pandas(TEA).lazy())
    with pytest.raises(caw.InputError, match=r"lazy frame.*side='columns'"):
        caw.cluster(lazy)
    expected = caw.cluster(caw.mca(TEA), 3, "columns")
    assert members(caw.cluster(lazy, 3, "columns").labels) == members(expected.labels)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"count": 4}, "only 3 distinct points"),
        ({"count": 1}, "whole number from 2"),
        ({"count": 2.5}, "whole number from 2"),
        ({"side": "row"}, "'rows' or 'columns'"),
        ({"dims": 3}, "no dimension 3"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    result = caw.ca([[1, 2, 3], [2, 4, 6], [5, 1, 1], [1, 7, 1]])
    with pytest.raises(caw.InputError, match=message):
        caw.cluster(result, **arguments)
