"""Every path of the solver gives what a direct SVD of the formed matrix gives."""

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import block_diag
from scipy.sparse import csr_array

import ca_widgets as caw
from ca_widgets.analysis.solver import paths

#: Each path's shape, and the form in which the table is passed.
PATHS = {
    "gram": ((1500, 60), np.ascontiguousarray),
    "gram, by column": ((1500, 60), np.asfortranarray),
    "gram, wide": ((60, 1500), np.ascontiguousarray),
    "gram, sparse": ((1500, 60), csr_array),
    "lanczos": ((540, 480), np.ascontiguousarray),
    "lanczos, by column": ((540, 480), np.asfortranarray),
    "lanczos, wide": ((480, 540), np.ascontiguousarray),
    "lanczos, sparse": ((600, 180), csr_array),
    "lanczos, sparse and wide": ((180, 600), csr_array),
}


@pytest.fixture(params=PATHS)
def path(request, monkeypatch):
    """A shape, and a function that analyses a table of it by the path named and no other."""
    shape, form = PATHS[request.param]
    if request.param.startswith("lanczos"):
        monkeypatch.setattr(paths, "_GRAM_AFFORDABLE", 0)
        monkeypatch.delattr(paths, "by_gram")
    else:
        monkeypatch.delattr(paths, "by_lanczos")
    return shape, lambda counts, dimensions=5: caw.ca(form(counts), dimensions)


def direct(counts):
    """Eigenvalues and both sets of standard coordinates, from the definition."""
    shares = counts / counts.sum()
    rows, columns = shares.sum(axis=1), shares.sum(axis=0)
    expected = np.outer(rows, columns)
    left, singular, right = np.linalg.svd((shares - expected) / np.sqrt(expected), False)
    sign = np.sign(right[np.arange(len(right)), np.abs(right).argmax(axis=1)])
    return singular**2, left * sign / rows[:, None] ** 0.5, right.T * sign / columns[:, None] ** 0.5


def observed(shape, seed=0):
    rng = np.random.default_rng(seed)
    down, across = (rng.uniform(-1, 1, (size, 6)) for size in shape)
    return rng.poisson(np.exp(down * 0.8 ** np.arange(6) @ across.T)).astype(float)


def planted(shape, singular):
    """A table built from its own decomposition, so that its singular values are known."""
    rng = np.random.default_rng(1)
    masses, standard = [], []
    for size in shape:
        mass = rng.uniform(1, 2, size)
        root = np.sqrt(mass / mass.sum())[:, None]
        draws = np.column_stack([np.ones(size), rng.choice([-1, 1], (size, len(singular)))])
        masses.append(mass)
        standard.append(np.linalg.qr(root * draws).Q[:, 1:] / root)
    return np.outer(*masses) * (1 + standard[0] * singular @ standard[1].T)


def assert_as_direct(result, counts, kept=5, within=1e-7):
    eigenvalues, rows, columns = direct(counts)
    np.testing.assert_allclose(result.eigenvalues, eigenvalues[:kept], rtol=1e-9)
    np.testing.assert_allclose(result.total_inertia, eigenvalues.sum(), rtol=1e-9)
    inertias = (rows**2 * result.rows.mass.to_numpy()[:, None]) @ eigenvalues
    np.testing.assert_allclose(result.rows.inertia, inertias, rtol=within)
    np.testing.assert_allclose(result.rows.standard, rows[:, :kept], rtol=within, atol=within)
    np.testing.assert_allclose(result.columns.standard, columns[:, :kept], rtol=within, atol=within)


@pytest.mark.parametrize("dimensions", [1, 2, 5, 9])
def test_counts_give_the_eigenvalues_coordinates_and_signs_of_a_direct_svd(path, dimensions):
    shape, analyse = path
    counts = observed(shape)
    assert_as_direct(analyse(counts, dimensions), counts, dimensions)


def test_noise_with_no_leading_dimension_is_solved_too(path):
    shape, analyse = path
    counts = np.random.default_rng(0).poisson(2, shape).astype(float)
    assert_as_direct(analyse(counts), counts)


@pytest.mark.parametrize(
    "singular",
    [
        [9e-6, 7e-6, 5e-6, 3e-6, 2e-6, 1e-6],
        [0.1, 1e-2, 1e-4, 1e-5, 2e-6, 1e-6],
        [0.1, 5e-6, 4e-6, 3e-6, 2e-6, 1e-6],
    ],
    ids=["nearly independent", "steeply falling", "one strong dimension"],
)
def test_small_eigenvalues_keep_their_digits(path, singular):
    shape, analyse = path
    counts = planted(shape, singular)
    result = analyse(counts)
    np.testing.assert_allclose(result.eigenvalues, np.square(singular[:5]), rtol=1e-9)
    assert_as_direct(result, counts, within=1e-6)


@pytest.mark.parametrize("orders", [(12, 0), (0, 12), (12, 12)])
def test_masses_may_spread_over_twelve_orders_of_magnitude(path, orders):
    shape, analyse = path
    rows, columns = (np.logspace(0, -order, n) for order, n in zip(orders, shape, strict=True))
    counts = observed(shape) * np.outer(rows, columns)
    assert_as_direct(analyse(counts), counts, within=1e-6)


@pytest.mark.parametrize(
    "singular",
    [
        [0.06, 0.06, 0.04, 0.03, 0.02, 0.01],
        [0.06, 0.04, 0.04, 0.04, 0.04, 0.01],
        [0.06, 0.05, 0.03, 0.03, 0.03, 0.03, 0.03, 0.01],
        [0.06, 0.05, 0.04, 0.03, 0.02, 0.02, 0.02],
        [0.02] * 12,
        [0.06, 0.04 + 2e-9, 0.04 + 1e-9, 0.04, 0.02, 0.01],
    ],
    ids=["pair", "four", "cut inside", "cut after one", "all", "nearly"],
)
def test_no_copy_of_a_tied_eigenvalue_is_missed(path, singular):
    shape, analyse = path
    counts = planted(shape, singular)
    result = analyse(counts)
    np.testing.assert_allclose(result.eigenvalues, np.square(singular[:5]), rtol=1e-9)
    for points, other, lines in (
        (result.rows, result.columns, counts),
        (result.columns, result.rows, counts.T),
    ):
        standard = points.standard.to_numpy()
        spread = standard.T * points.mass.to_numpy() @ standard
        np.testing.assert_allclose(spread, np.eye(5), atol=1e-10)
        averages = lines / lines.sum(axis=1, keepdims=True) @ other.standard.to_numpy()
        np.testing.assert_allclose(points.principal, averages, atol=1e-10)


@pytest.mark.parametrize("copies", [2, 3, 5, 8])
def test_tied_axes_are_the_same_on_every_path(copies, monkeypatch):
    counts = planted((540, 480), [0.06, *[0.03] * copies, 0.02, 0.01, 0.005])
    forms = np.ascontiguousarray, np.asfortranarray, csr_array
    by_lanczos = [caw.ca(form(counts), 5).columns.standard for form in forms]
    monkeypatch.setattr(paths, "_GRAM_QUICKER_DENSE", 1000)
    by_gram = caw.ca(counts, 5).columns.standard
    for standard in by_lanczos:
        pd.testing.assert_frame_equal(standard, by_gram, rtol=0, atol=1e-7)


def test_each_block_of_a_disconnected_table_is_found(path):
    (rows, columns), analyse = path
    counts = block_diag(*(observed((rows // 4, columns // 4), seed) + 1 for seed in range(4)))
    with pytest.warns(caw.InputWarning, match="4 blocks"):
        result = analyse(counts)
    np.testing.assert_allclose(result.eigenvalues, direct(counts)[0][:5], rtol=1e-9)


def test_dimensions_without_inertia_are_not_kept(path):
    shape, analyse = path
    result = analyse(planted(shape, [0.1, 0.05]))
    np.testing.assert_allclose(result.eigenvalues, [0.01, 0.0025], rtol=1e-9)


def test_an_independent_table_is_refused(path):
    shape, analyse = path
    with pytest.raises(caw.InputError, match="no association"):
        analyse(planted(shape, []))


def test_two_runs_agree_to_the_last_bit(path):
    shape, analyse = path
    first, second = (analyse(observed(shape)).rows.principal for _ in range(2))
    pd.testing.assert_frame_equal(first, second, check_exact=True)


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_the_unit_of_the_cells_does_not_matter(path, scale):
    shape, analyse = path
    counts = observed(shape)
    assert_as_direct(analyse(counts * scale), counts)


def test_a_gradient_that_lanczos_is_slow_on_goes_to_the_gram_matrix(monkeypatch):
    counts = sum(np.eye(700, 500, -lag) for lag in range(3))[:502]
    answers, lanczos = [], paths.by_lanczos

    def watched(*given):
        answers.append(lanczos(*given))
        return answers[-1]

    monkeypatch.setattr(paths, "by_lanczos", watched)
    result = caw.ca(counts, 5)
    assert answers == [None]
    np.testing.assert_allclose(result.eigenvalues, direct(counts)[0][:5], rtol=1e-9)


def test_every_dimension_of_a_large_table_can_be_kept():
    counts = observed((400, 200))
    assert_as_direct(caw.ca(csr_array(counts), 1000), counts, kept=199)


def test_mca_of_thousands_of_categories_matches_the_indicator_matrix():
    rng = np.random.default_rng(0)
    shop = np.arange(4400) % 2100
    records = pd.DataFrame({"shop": shop.astype(str)})
    for q in range(3):
        records[f"q{q}"] = (shop // 7**q + rng.integers(0, 2 + q, len(shop))) % 5
    marks = csr_array(pd.get_dummies(records.astype(str)).to_numpy(dtype=float))
    root = np.sqrt(4 * marks.sum(axis=0))
    eigenvalues = np.linalg.eigvalsh((marks.T @ marks).toarray() / np.outer(root, root))
    np.testing.assert_allclose(caw.mca(records, 5).eigenvalues, eigenvalues[-2:-7:-1], rtol=1e-9)
