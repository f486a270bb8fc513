"""Two supplementary variables, crossed."""

import numpy as np
import pytest

import ca_widgets as caw
from tests.oracle import assert_near

TEA = caw.datasets.tea()
RECORDS = TEA.iloc[:, :18].join(TEA[["age", "sex"]])
OPTIONS = {"supplementary": ["age", "sex"], "cut": {"age": [25, 45]}}


@pytest.mark.parametrize("crossed", [("age", "sex"), [["age", "sex"]]])
def test_a_combination_lies_at_the_mean_of_its_records_and_changes_no_axis(crossed):
    result = caw.mca(RECORDS, **OPTIONS, crossed=crossed)
    assert_near(result.eigenvalues, caw.mca(RECORDS, **OPTIONS).eigenvalues, 1e-12)
    placed = result.supplementary_columns.principal
    assert placed.index[-6:-3].tolist() == [
        f"age × sex:{age}, F" for age in ("under 25", "25 to <45", "45 and over")
    ]
    young_men = result.rows.standard[(TEA["age"] < 25) & (TEA["sex"] == "M")]
    assert_near(placed.loc["age × sex:under 25, M"], young_men.mean(), 1e-10)
    assert_near(result.project_rows(TEA.iloc[:3, :18]), result.rows.principal[:3], 1e-10)


def test_a_record_that_lacks_either_answer_is_in_no_combination():
    records = RECORDS.assign(age=np.where(np.arange(300) < 9, np.nan, TEA["age"]))
    result = caw.mca(records, **OPTIONS, crossed=("age", "sex"), names={"sex": "Gender"})
    missing = result.supplementary_columns.principal.loc["age × Gender:(missing)"]
    assert_near(missing, result.rows.standard[:9].mean(), 1e-10)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (OPTIONS | {"crossed": ("age", "Tea")}, "Add 'Tea' to supplementary"),
        (OPTIONS | {"crossed": "age"}, "pairs of different columns"),
        (OPTIONS | {"crossed": ("age", "age")}, "pairs of different columns"),
        ({"supplementary": ["age", "sex"], "crossed": ("age", "sex")}, "too many to cross. Cut it"),
    ],
)
def test_what_cannot_be_crossed_says_why(options, message):
    with pytest.raises(caw.InputError, match=message):
        caw.mca(RECORDS, **options)
