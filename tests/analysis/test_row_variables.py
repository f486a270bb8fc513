"""Measurements and factors fitted to the map of a table."""

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from tests.oracle import assert_near, axis_signs, labelled, reference

R = reference("ordination")["on_a_plain_ca"]
SPECIES = caw.datasets.dune_species()
SITES = caw.datasets.dune_sites()[list(R["r2"])]
RESULT = caw.ca(SPECIES, row_variables=SITES[::-1])


def regression_r2(result, values):
    root = np.sqrt(result.rows.mass[values.index].to_numpy())
    x = root[:, None] * result.rows.principal.loc[values.index, [1, 2]].assign(mean=1).to_numpy()
    y = root * (values - np.average(values, weights=root**2))
    return 1 - np.linalg.lstsq(x, y)[1][0] / (y @ y)


def test_the_map_is_unchanged_and_the_factors_match_vegan():
    assert RESULT.rows.principal.equals(caw.ca(SPECIES).rows.principal)
    tests = RESULT.variable_tests()
    assert_near(tests["r2"][1:], pd.Series(R["r2"])[1:], 1e-9)
    assert_near(tests["p-value"], pd.Series(R["p_value"]), 0.06)
    ours = RESULT.centroids[[1, 2]].rename(lambda label: label.replace(":", ""))
    theirs = labelled(R["centroids_principal"])
    ours = ours.loc[theirs.index]
    assert_near(ours * axis_signs(ours, theirs), theirs, 1e-9)


def test_a_measurement_has_the_exact_r2_which_is_its_arrows_squared_length():
    r2 = RESULT.variable_tests(permutations=9)["r2"]["A1"]
    assert r2 == pytest.approx(regression_r2(RESULT, SITES["A1"]), abs=1e-12)
    assert r2 == pytest.approx(np.sum(RESULT.correlations.loc["A1", [1, 2]] ** 2))
    assert round(r2, 5) == 0.31112


def test_a_variable_with_gaps_is_fitted_to_the_rows_that_have_it():
    sites = SITES.assign(Empty=np.nan, Same=3)
    sites.loc[[2, 5], ["A1", "Use"]] = None
    with pytest.warns(caw.InputWarning) as caught:
        result = caw.ca(SPECIES, supplementary_rows=[20], row_variables=sites)
    assert "'A1' is missing for 2, 5" in str(caught[0].message)
    assert "'Empty', 'Same': every row has the same" in str(caught[-1].message)
    tests = result.variable_tests(permutations=9)
    assert tests["r2"]["A1"] == pytest.approx(regression_r2(result, sites["A1"].drop(20).dropna()))
    assert tests.notna().all(axis=None)


def test_the_variables_describe_a_group_and_are_in_the_report():
    assert "A1" in caw.describe(RESULT, "Management").loc["NM"].index
    assert {"variable_tests", "correlations", "centroids"} <= set(caw.report(RESULT))


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        (SITES.rename("Site {}".format), "row variables lack the row 1, 2.*Label their rows"),
        (SITES.rename_axis("Site").reset_index(), r"row_variables.set_index\('Site'\)"),
        (np.ones((3, 1)), "20 rows and the row variables have 3"),
        (SITES.assign(Name=SITES.index.astype(str)), "'Name'.*looks like an identifier"),
        (SITES[[]].assign(Same=1), "No row variable varies"),
    ],
)
def test_variables_that_do_not_fit_the_rows_say_why(variables, message):
    with pytest.raises(caw.InputError, match=message):
        caw.ca(SPECIES, row_variables=variables)


def test_an_analysis_without_them_says_how_to_add_them():
    with pytest.raises(caw.InputError, match="row_variables="):
        caw.ca(SPECIES).variable_tests()
