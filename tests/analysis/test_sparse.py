"""A sparse table gives what its dense copy gives, and is never made dense."""

import gc
import tracemalloc
import weakref
from contextlib import contextmanager

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist

import ca_widgets as caw
from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.residuals import Fitted, choose_cells
from ca_widgets.tables import memory, progress
from ca_widgets.tables.convert import as_table


def words(rows, columns, per_row=8):
    """Counts in four overlapping topics, with no empty row or column."""
    rng = np.random.default_rng(0)
    down = np.repeat(np.arange(rows), per_row)
    across = rng.integers(0, columns // 4, len(down)) * 4
    on_topic = rng.random(len(down)) < 0.9 - 0.1 * (down % 4)
    across += np.where(on_topic, down % 4, rng.integers(0, 4, len(down)))
    across[:columns] = np.arange(columns)
    cells = rng.integers(1, 4, len(down)).astype(float)
    return sparse.csr_array((cells, (rng.permutation(rows)[down], across)), (rows, columns))


def as_frame(table):
    return pd.DataFrame.sparse.from_spmatrix(table).fillna(0)


LARGE = words(20_000, 2000)
SMALL = words(400, 200)


@contextmanager
def never_dense():
    """Fails if the block holds, at any moment, a fifth of what `LARGE` would take if dense."""
    tracemalloc.start()
    try:
        yield
        assert tracemalloc.get_traced_memory()[1] < 8 * np.prod(LARGE.shape) / 5
    finally:
        tracemalloc.stop()


@pytest.fixture(scope="module")
def large():
    # Imports are not the table's doing, so they come before any memory is counted.
    _ = caw.plot, caw.report, caw.explore, caw.cca, caw.nsca
    return caw.ca(LARGE, 3, supplementary_rows=[5], supplementary_columns=[7])


USES = {
    "summary": lambda r: (repr(r), r._repr_html_(), r.coordinates("row-contribution")),
    "statistics": lambda r: (r.rows.to_frame(), r.columns.to_frame(), r.rows.quality()),
    "supplements": lambda r: (r.supplementary_rows.cos2, r.supplementary_columns.cos2),
    "profiles": lambda r: r.rows.profiles,
    "ellipses": lambda r: (r.rows.ellipses(), r.columns.ellipses()),
    "simulation": lambda r: r.chi_square.monte_carlo(2),
    "projection": lambda r: (r.project_rows(LARGE), r.project_columns(LARGE)),
    "revision": lambda r: repr(caw.revise(r).move_row(0, {1: 1.0})),
    "report": lambda r: str(caw.report(r, level="detailed")),
    "map": lambda r: caw.plot.map(r),
    "fit chart": lambda r: caw.plot.fit(r),
    "residual chart": lambda r: caw.plot.residuals(r),
    "contribution chart": lambda r: caw.plot.contributions(r),
    "explorer": lambda r: caw.explore(r).get_state(),
    "explorer of the table": lambda r: caw.explore(LARGE).get_state(),
    "nsca": lambda r: caw.nsca(LARGE, 3).rows.to_frame(),
    "cca": lambda r: caw.cca(LARGE, pd.DataFrame(LARGE[:, :3].toarray())).rows.to_frame(),
}


@pytest.mark.parametrize("use", USES)
@pytest.mark.filterwarnings("ignore:No ellipse")
def test_no_use_makes_the_table_dense(large, use):
    with never_dense():
        USES[use](large)


def test_distances_between_a_few_long_profiles_stay_sparse():
    result = caw.ca(words(100_000, 400, per_row=2), 2)
    with never_dense():
        assert result.columns.distances().shape == (400, 400)


def test_a_sparse_frame_stays_sparse_beside_a_dense_column(large):
    frame = as_frame(LARGE)
    frame[3] = frame[3].to_numpy().astype(int)
    with never_dense():
        result = caw.ca(frame, 3, supplementary_rows=[5], supplementary_columns=[7])
    pd.testing.assert_frame_equal(result.rows.principal, large.rows.principal)


def test_gaps_that_are_not_zeros_are_refused_and_the_remedy_works():
    frame = pd.DataFrame(words(2000, 100).toarray()).replace(0, np.nan).astype("Sparse[float]")
    with pytest.raises(caw.InputError, match=r"gaps of the sparse column \d+ .* table.fillna\(0\)"):
        caw.ca(frame)
    with pytest.raises(caw.InputError, match=r"Row 0, column \d is empty"):
        caw.ca(frame.iloc[:50])
    assert (as_table(frame.fillna(0)).values != words(2000, 100)).nnz == 0


def test_text_beside_sparse_columns_is_named():
    with pytest.raises(caw.InputError, match="Row 0, column 'name' holds 'x'"):
        caw.ca(as_frame(SMALL).assign(name="x"))


@pytest.mark.parametrize(
    "form", [sparse.csr_array, sparse.csc_matrix, sparse.coo_array, sparse.lil_array, as_frame]
)
@pytest.mark.filterwarnings("ignore:No ellipse")
def test_every_statistic_is_that_of_the_dense_table(form):
    ours, dense = caw.ca(form(SMALL), 3), caw.ca(SMALL.toarray(), 3)
    for figure in (
        lambda r: r.inertia,
        lambda r: r.rows.to_frame(),
        lambda r: r.columns.to_frame(),
        lambda r: r.rows.profiles,
        lambda r: r.columns.distances(),
        lambda r: r.columns.ellipses(),
        lambda r: r.residuals(),
        lambda r: r.chi_square.statistic,
    ):
        np.testing.assert_allclose(figure(ours), figure(dense), rtol=1e-7, atol=1e-9)


def test_distances_between_nearly_equal_profiles_keep_their_digits():
    counts = np.array([[1e8, 0, 2e8], [1e8 + 1, 0, 2e8], [1e8, 0, 2e8], [0, 3e8, 1e8]])
    profiles = counts / counts.sum(axis=1, keepdims=True)
    expected = cdist(profiles, profiles, "seuclidean", V=counts.sum(axis=0) / counts.sum())
    np.testing.assert_allclose(caw.ca(sparse.csr_array(counts)).rows.distances(), expected, 1e-6)


def test_a_mostly_empty_table_is_simulated_with_the_right_chances():
    # Every row and column holds two counts, so χ² grows with the number of cells that hold both.
    # That number is close to Poisson with a mean of a half, and here it is 1.
    ring = sparse.eye_array(299) + sparse.eye_array(299, k=1) + sparse.eye_array(299, k=-298)
    with pytest.warns(caw.InputWarning, match="2 blocks"):
        result = caw.ca(sparse.block_diag([ring, [[2]]]), 1)
    assert result.chi_square.monte_carlo(1999) == pytest.approx(1 - np.exp(-0.5), abs=0.035)


@pytest.mark.parametrize("form", [sparse.csr_array, lambda table: table.toarray()])
@pytest.mark.parametrize("size", [0, 1e-7, 1e-5, 1e-2], ids="size {}".format)
def test_the_worst_fitted_cells_are_those_of_a_full_search(form, size):
    table, rng = words(1500, 300), np.random.default_rng(0)
    table.data[::50] = 0
    left, right = (rng.normal(size=(n, 3)) * rng.random((n, 1)) for n in table.shape)
    residuals = table.toarray() / table.sum() - size * left @ right.T
    cells = choose_cells(Fitted(as_table(form(table)), size * left, right), 6000)
    assert len(set(zip(cells.rows, cells.columns, strict=True))) == 6000
    np.testing.assert_allclose(cells.residual, residuals[cells.rows, cells.columns], atol=1e-16)
    worst = np.sort(np.abs(residuals), axis=None)[-3000:]
    np.testing.assert_allclose(np.sort(np.abs(cells.residual[: cells.worst])), worst)


def test_a_crosstab_of_many_levels_comes_back_sparse():
    cells = LARGE.tocoo()
    records = pd.DataFrame({"text": cells.row, "word": cells.col, "count": cells.data})
    with never_dense():
        table = caw.crosstab(records, "text", "word", "count")
    assert (table.sparse.to_coo() != LARGE).nnz == 0


def test_the_distances_of_a_million_rows_are_refused_with_their_size():
    codes = np.random.default_rng(0).integers(0, 3, (1_000_000, 2), dtype=np.int8)
    rows = caw.mca(codes, 1).rows
    with never_dense(), pytest.raises(caw.InputError, match=r"1,000,000 points would need 8,000"):
        rows.distances()


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda result: result.residuals(), r"residuals of 19,999 × 1,999 cells would need 0.3 GB"),
        (lambda result: caw.ca(LARGE, 1500), r"1,500 dimensions .* may take 0.1 GB .* fewer"),
    ],
)
def test_a_container_allowance_bounds_a_result(large, tmp_path, monkeypatch, ask, message):
    for name, text in {"unlimited": "max\n", "limited": "200000000\n"}.items():
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(memory, "_ALLOWANCES", [tmp_path / "absent", *tmp_path.iterdir()])
    monkeypatch.setattr(memory, "_memory", memory._memory.__wrapped__)
    with pytest.raises(caw.InputError, match=message):
        ask(large)


@pytest.mark.parametrize("method", [caw.ca, caw.mca])
def test_a_dropped_result_frees_its_coordinates_at_once(method):
    result = method(np.random.default_rng(0).integers(1, 4, (50, 4)))
    coordinates = weakref.ref(core_of(result).point_set("rows").standard)
    gc.disable()
    try:
        del result
        assert coordinates() is None
    finally:
        gc.enable()


def test_only_long_work_shows_progress(monkeypatch, capsys):
    monkeypatch.setattr(progress, "PATIENCE", 3600)
    caw.ca(SMALL, 3)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(progress, "PATIENCE", 0)
    caw.ca(SMALL, 3)
    assert "Finding the dimensions" in capsys.readouterr().err


def test_work_that_has_just_ended_shows_no_progress(monkeypatch, capsys):
    monkeypatch.setattr(progress, "PATIENCE", 0)
    caw.ca(caw.datasets.smoking()).chi_square.monte_carlo()
    assert capsys.readouterr().err == ""
