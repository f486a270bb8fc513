"""Laws that hold for every table, on seeded random ones."""

import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ca_widgets as caw
from tests.oracle import assert_near, axis_signs

# A random line is now and then the sum of the others, which is no concern of these laws.
pytestmark = pytest.mark.filterwarnings("ignore:The last:ca_widgets.InputWarning")
few = settings(max_examples=30)
seeds = st.integers(0, 2**32)


@st.composite
def tables(draw):
    """Skewed counts with zeros among them, but with no empty line, block or tie."""
    random = np.random.default_rng(draw(seeds))
    rows, columns = draw(st.integers(2, 11)), draw(st.integers(2, 11))
    cells = random.lognormal(3, 1.5, (rows, columns))
    cells[1:, 1:] *= random.random((rows - 1, columns - 1)) > 0.2
    return pd.DataFrame(cells).add_prefix("r", axis=0).add_prefix("c")


@st.composite
def analyses(draw):
    table = draw(tables())
    return table, caw.ca(table, draw(st.integers(1, 10)))


@few
@given(tables(), seeds)
def test_reordering_a_table_moves_no_point(table, seed):
    shuffled = table.sample(frac=1, random_state=seed % 99).sample(frac=1, axis=1, random_state=1)
    before, after = caw.ca(table).coordinates(), caw.ca(shuffled).coordinates()
    for old, new in zip(before, after, strict=True):
        assert_near(new.loc[old.index], old, 1e-9)


@few
@given(tables())
def test_transposing_a_table_swaps_the_sets(table):
    result, turned = caw.ca(table), caw.ca(table.T)
    signs = axis_signs(turned.columns.principal, result.rows.principal)
    assert_near(turned.eigenvalues, result.eigenvalues, 1e-12)
    assert_near(turned.columns.principal * signs, result.rows.principal, 1e-9)
    assert_near(turned.rows.principal * signs, result.columns.principal, 1e-9)


@few
@given(tables(), st.integers(-290, 290))
def test_rescaling_a_table_changes_nothing(table, power):
    result, scaled = caw.ca(table), caw.ca(table * 1.7 * 10.0**power)
    assert_near(scaled.rows.to_frame(), result.rows.to_frame(), 1e-8)
    assert_near(scaled.columns.to_frame(), result.columns.to_frame(), 1e-8)


@few
@given(tables(), st.floats(0.01, 0.99))
def test_merging_rows_of_equal_profile_changes_nothing(table, share):
    split = pd.concat([table.iloc[:1].set_axis(["part"]) * share, table])
    split.loc["r0"] *= 1 - share
    merged, apart = caw.ca(table), caw.ca(split)
    assert_near(apart.columns.to_frame(), merged.columns.to_frame(), 1e-8)
    assert_near(apart.rows.principal.iloc[1:], merged.rows.principal, 1e-9)
    assert_near(apart.rows.principal.loc["part"], merged.rows.principal.loc["r0"], 1e-9)


@few
@given(analyses())
def test_each_point_is_the_average_of_the_other_sets_standard_coordinates(case):
    table, result = case
    rows, columns = result.rows, result.columns
    assert_near(rows.principal, table.div(table.sum(axis=1), axis=0) @ columns.standard, 1e-9)
    assert_near(columns.principal, (table / table.sum()).T @ rows.standard, 1e-9)


@few
@given(analyses())
def test_the_column_that_contributes_most_is_positive(case):
    columns = case[1].columns
    assert all(columns.standard.loc[c, dim] > 0 for dim, c in columns.contribution.idxmax().items())


@few
@given(analyses(), st.booleans(), st.sampled_from(["row", "column"]))
def test_a_move_of_zero_length_changes_nothing(case, weighted, side):
    _, result = case
    place = getattr(result, f"{side}s").principal.iloc[-1]
    still = getattr(caw.revise(result, weighted), f"move_{side}")(place.name, place)
    for scaling in ("row", "column"):
        for new, old in zip(still.coordinates(scaling), result.coordinates(scaling), strict=True):
            assert_near(new, old, 1e-10)
    assert_near(still.inertias, result.eigenvalues, 1e-10)
    assert_near(still.residuals(), result.residuals(), 1e-10)
    assert still.explained() == pytest.approx(result.inertia["percent"].iloc[:2].sum() / 100)


@settings(max_examples=60)
@given(analyses(), st.booleans(), seeds)
def test_the_explained_share_follows_from_the_residuals_and_never_passes_the_optimum(
    case, weighted, seed
):
    (table, result), random = case, np.random.default_rng(seed)
    revision, kept = caw.revise(result, weighted), len(result.eigenvalues)
    for side in random.choice(["row", "column"], 3):
        points = getattr(result, f"{side}s").principal
        label, dim = random.choice(points.index), int(random.integers(kept)) + 1
        step = random.normal() * result.eigenvalues[dim] ** 0.5
        revision = getattr(revision, f"move_{side}")(label, {dim: points.loc[label, dim] + step})
    dims = random.permutation(kept)[: random.integers(kept) + 1] + 1
    expected = np.outer(table.sum(axis=1), table.sum()) / table.to_numpy().sum() ** 2
    missed = np.sum(revision.residuals(dims).to_numpy() ** 2 / expected) / result.total_inertia
    assert revision.explained(dims) == pytest.approx(1 - missed, rel=1e-8, abs=1e-8)
    assert revision.explained(dims) <= result.inertia["cumulative"][len(dims)] / 100 + 1e-10


@settings(max_examples=100)
@given(st.integers(2, 5), st.integers(2, 5), seeds, st.sampled_from([caw.ca, caw.nsca]))
def test_tiny_counts_give_a_sound_result_or_a_clear_error(rows, columns, seed, method):
    table = np.random.default_rng(seed).integers(0, 3, (rows, columns))
    full = table[table.any(axis=1)][:, table.any(axis=0)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", caw.InputWarning)
        if np.linalg.matrix_rank(table) < 2:
            with pytest.raises(caw.InputError):
                method(table)
            return
        result = method(table)
    assert len(result.eigenvalues) == np.linalg.matrix_rank(table) - 1
    assert result.inertia["cumulative"].iloc[-1] == pytest.approx(100)
    assert_near(result.residuals(result.eigenvalues.index), np.zeros(full.shape), 1e-12)
