"""`ca` names the one or two points that make an axis and crowd the rest."""

import ast
import re

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from tests.io.samples import INPUTS, heard

WARES = pd.read_csv(INPUTS / "exports" / "outlying_row.csv", index_col=0)
MOUNDS = WARES.drop(index="Wreck", columns="Imported")


def test_the_warning_names_the_row_and_its_remedy_gives_the_map_of_the_rest():
    _, (warning,) = heard(caw.ca, WARES)
    assert "row 'Wreck' and column 'Imported' make most of dimension 1" in warning
    keyword, labels = re.search(r"pass (\w+)=(\[.*\])", warning).groups()
    mended, said = heard(caw.ca, WARES, **{keyword: ast.literal_eval(labels)})
    np.testing.assert_allclose(mended.eigenvalues, caw.ca(MOUNDS).eigenvalues)
    assert not any("outlying" in each for each in said)


def test_two_rows_may_make_an_axis_each():
    table = WARES.assign(Coins=0)
    table.loc["Hoard"] = [0, 1, *[0] * 7, 40]
    with pytest.warns(caw.InputWarning, match="rows 'Wreck', 'Hoard' .* dimensions 1 and 2"):
        caw.ca(table)


def test_a_column_is_named_where_there_are_too_few_rows_for_one_to_stand_out():
    table = WARES.T.iloc[[0, 1, 2, 3, 8]]
    with pytest.warns(caw.InputWarning, match=r"column 'Wreck' makes .*columns=\['Wreck'\]"):
        caw.ca(table)


def test_a_heavy_row_that_stands_apart_is_part_of_the_pattern():
    table = WARES.copy()
    table.loc["Wreck"] *= 100
    assert heard(caw.ca, table)[1] == []


def test_tables_with_a_gradient_and_no_outlier_seldom_draw_the_warning():
    random, warned = np.random.default_rng(3), 0
    for _ in range(100):
        sites, species = random.uniform(0, 4, (30, 1)), random.uniform(0, 4, 20)
        counts = random.poisson(random.gamma(2, 4, 20) * np.exp(-((sites - species) ** 2) / 2))
        warned += any("outlying" in each for each in heard(caw.ca, counts)[1])
    assert warned <= 2


@pytest.mark.parametrize(
    "name", ["doctorates", "smoking", "health", "students", "hair_eye", "authors", "dune_species"]
)
def test_no_shipped_table_has_an_outlier(name):
    assert heard(caw.ca, getattr(caw.datasets, name)())[1] == []


def test_a_row_with_several_wares_of_its_own_is_outlying():
    table = WARES.assign(Coins=0, Glass=0, Amber=0)
    table.loc["Wreck", ["Coins", "Glass", "Amber"]] = 20
    with pytest.warns(caw.InputWarning, match="row 'Wreck' makes most of dimension 1"):
        caw.ca(table)
