"""The counts that would put a point elsewhere, and the places that its counts allow."""

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array
from scipy.spatial import ConvexHull
from scipy.stats import chi2

import ca_widgets as caw
from ca_widgets.analysis.implied import deviance, implied_counts, likelihood_region
from tests.oracle import assert_near, reference

D = caw.datasets
CASES = {name: case for name, case in reference("implied").items() if isinstance(case, dict)}
HEALTH = caw.ca(D.health())


def inside(outline, place):
    """Of a convex outline that runs anticlockwise."""
    corners = np.asarray(outline) @ [1, 1j]
    turns = (np.roll(corners, -1) - corners).conj() * (complex(*place) - corners)
    return bool((turns.imag >= -1e-12).all())


@pytest.mark.parametrize("name", CASES)
def test_implied_counts_match_the_worked_cases(name):
    case = CASES[name]
    points = getattr(caw.ca(getattr(D, case["table"])()), f"{case['side']}s")
    found = points.implied(case["label"], {int(dim): at for dim, at in case["to"].items()})
    assert_near(found.counts.to_numpy(), case["counts"], 1e-5)
    assert found.dof == case["dof"]
    for figure in ("statistic", "p_value", "changed"):
        assert getattr(found, figure) == pytest.approx(case[figure], abs=1e-5)


@pytest.mark.parametrize("name", ["doctorates", "students", "dune_species"])
def test_a_place_inside_the_hull_is_reached_and_one_outside_is_refused(name):
    table, random = getattr(D, name)(), np.random.default_rng(0)
    result = caw.ca(table)
    vertices = result.columns.standard[[1, 2]].to_numpy()
    hull = vertices[ConvexHull(vertices).vertices]
    for place in random.uniform(vertices.min(axis=0), vertices.max(axis=0), (40, 2)):
        label, to = table.index[random.integers(len(table))], dict(enumerate(place, 1))
        if inside(hull, place):
            counts = result.rows.implied(label, to).counts
            assert counts.min() >= 0
            assert counts.sum() == pytest.approx(table.loc[label].sum())
            assert_near(counts @ vertices / counts.sum(), place, 1e-6)
        else:
            with pytest.raises(caw.InputError, match="No counts can put"):
                result.rows.implied(label, to)


@pytest.mark.parametrize(
    "table", [D.students(), D.health(), pd.DataFrame([[0, 0, 1], [5, 2, 1], [1, 6, 3]])]
)
def test_a_move_of_zero_length_changes_no_count(table):
    rows = caw.ca(table).rows
    for label, place in rows.principal[[1, 2]].iterrows():
        found = rows.implied(label, place)
        assert_near(found.counts, table.loc[label], 1e-9)
        assert found.p_value == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "dims"), [("health", [1, 2]), ("students", [1, 2]), ("students", [2])]
)
def test_the_outline_of_a_region_is_where_the_test_just_rejects(name, dims):
    rows = caw.ca(getattr(D, name)()).rows
    for label in rows.mass.index:
        outline = rows.region(label, dims, 0.9)
        centre = outline.mean()
        for _, place in outline.iloc[:: len(outline) // 9 or 1].iterrows():
            try:
                beyond = rows.implied(label, place + 1e-4 * (place - centre)).statistic
            except caw.InputError:  # The region may run up to the edge of what can be reached.
                beyond = np.inf
            within = rows.implied(label, place - 1e-4 * (place - centre)).statistic
            assert within < chi2.ppf(0.9, len(dims)) < beyond


@pytest.mark.parametrize("size", [5, 20, 1000])
def test_the_region_covers_the_true_place_in_small_samples_too(size):
    truth = HEALTH.rows.profiles.iloc[0].to_numpy()
    vertices = HEALTH.columns.standard[[1, 2]].to_numpy()
    samples = np.random.default_rng(0).multinomial(size, truth, 1000)
    distinct, repeats = np.unique(samples, axis=0, return_counts=True)
    limit = chi2.ppf(0.95, 2)
    covered = [
        inside(likelihood_region(1.0 * n, vertices, limit), truth @ vertices) for n in distinct
    ]
    assert repeats @ covered >= 930


def test_a_sparse_table_implies_the_same_counts():
    sparse = caw.ca(csr_array(D.health().to_numpy())).columns.implied(1, {1: 0.0})
    assert_near(
        sparse.counts.to_numpy(), HEALTH.columns.implied("Good", {1: 0.0}).counts.to_numpy(), 1e-8
    )


def test_the_implied_counts_of_a_subset_project_to_the_target():
    result = caw.ca(D.health(), passive_columns=["Very good"])
    counts = result.rows.implied("45-54", {1: 0.2, 2: 0.0}).counts
    assert_near(result.project_rows(counts)[[1, 2]].to_numpy(), [[0.2, 0.0]], 1e-9)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: caw.ca(D.health() / 7).rows.implied("75+", {1: 0}),
            "fractions.*no implied counts",
        ),
        (lambda: caw.ca(D.health() / 7).rows.region("75+"), "fractions.*no implied counts"),
        (lambda: caw.nsca(D.health()).rows.implied("75+", {1: 0}), r"only for a simple.*ca\(table"),
        (lambda: HEALTH.rows.implied("76+", {1: 0}), r"no active point '76\+'"),
        (lambda: HEALTH.rows.implied("75+", {9: 0}), "no dimension 9.*dimensions=9"),
        (lambda: HEALTH.rows.implied("75+", {1: np.nan}), "finite number"),
        (lambda: HEALTH.rows.implied("75+", {1: 1e300}), "No counts can put"),
        (lambda: HEALTH.rows.implied("75+", {1: 0}, changing=["Goood"]), "no cell 'Goood'"),
        (lambda: HEALTH.rows.implied("75+", {1: 0}, changing=[]), "changing is empty"),
        (
            lambda: HEALTH.rows.implied("75+", {1: 0, 2: 0}, changing="Good"),
            "No change of 'Good' alone.*Let more cells change",
        ),
        (lambda: HEALTH.rows.region("75+", (1, 2, 3)), "one or two dimensions"),
        (lambda: HEALTH.rows.region("75+", level=95), "between 0 and 1"),
    ],
)
def test_what_cannot_be_answered_says_why(call, message):
    with pytest.raises(caw.InputError, match=message):
        call()


def test_locked_cells_stay_and_the_others_are_those_of_the_worked_case():
    table, changing = D.doctorates(), ["1960", "1965", "1975"]
    rows, to = caw.ca(table).rows, {1: -0.15, 2: 0.1}
    found = rows.implied("Anthropology", to, changing=changing)
    assert found.counts[changing].round(1).tolist() == [110.4, 123.8, 330.4]
    assert found.counts.drop(changing).tolist() == table.loc["Anthropology"].drop(changing).tolist()
    assert round(found.statistic, 2) == 42.51
    everything = rows.implied("Anthropology", to, changing=table.columns)
    assert round(everything.statistic, 2) == 31.84


@pytest.mark.parametrize("seed", range(6))
def test_with_locked_cells_the_counts_meet_the_conditions_for_greatest_likelihood(seed):
    """They reach the place, and observed ÷ implied − 1 is linear in the cells' offsets from it."""
    random = np.random.default_rng(seed)
    table = random.poisson(30, (7, 9)) + 1
    result, free = caw.ca(table), np.sort(random.choice(9, 2 + seed, replace=False))
    vertices = result.columns.standard[[1, 2]].to_numpy()
    other = table[0].astype(float)
    other[free] *= random.uniform(0.3, 3, len(free))
    place = other @ vertices / other.sum()
    counts = result.rows.implied(0, dict(enumerate(place, 1)), changing=free).counts.to_numpy()
    assert_near(counts @ vertices / counts.sum(), place, 1e-8)
    assert_near(np.delete(counts, free), np.delete(table[0], free), 0)
    offsets, excess = vertices[free] - place, table[0, free] / counts[free] - 1
    assert_near(offsets @ np.linalg.lstsq(offsets, excess, rcond=None)[0], excess, 1e-8)


def test_an_empty_cell_that_may_change_gets_a_count_when_it_is_needed():
    table = pd.DataFrame([[0, 4, 6, 2], [5, 2, 1, 3], [1, 6, 3, 8]])
    result = caw.ca(table)
    wanted = np.array([3, 4, 6, 2])
    place = wanted @ result.columns.standard[[1, 2]] / wanted.sum()
    for changing in ([0], [0, 1]):
        assert_near(result.rows.implied(0, place, changing=changing).counts, wanted, 1e-5)


@pytest.mark.parametrize("free", [[0], [0, 3], [0, 1, 3]])
def test_with_locked_cells_the_test_rejects_a_true_place_one_time_in_twenty(free):
    means = D.health().iloc[3].to_numpy(dtype=float)
    vertices = HEALTH.columns.standard[[1, 2]].to_numpy()
    random, place = np.random.default_rng(0), means @ vertices / means.sum()
    is_free, rejected = np.isin(np.arange(len(means)), free), 0
    for _ in range(500):
        counts = np.where(is_free, random.poisson(means), means)
        statistic = deviance(counts, implied_counts(counts, vertices, place, is_free))
        rejected += statistic > chi2.ppf(0.95, min(len(free), 2))
    assert 0.02 <= rejected / 500 <= 0.08
