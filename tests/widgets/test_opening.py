"""What `explore` makes of records, and how it tells them from a table."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw

INPUTS = Path(__file__).parents[1] / "inputs"
SURVEYS = INPUTS / "surveys"


def answers(records, variables, levels=3, seed=0):
    codes = np.random.default_rng(seed).integers(0, levels, (records, variables))
    return pd.DataFrame(np.array(list("abcdefgh"))[codes]).add_prefix("q")


def variables_of(labels):
    return list(dict.fromkeys(label.rpartition(":")[0] for label in labels))


def test_a_form_opens_with_each_column_in_its_role():
    form = caw.read_records(SURVEYS / "library_form.csv")
    names = list(form.columns)
    result = caw.explore(SURVEYS / "library_form.csv").analysis
    expected = form[[*names[1:5], *names[7:14]]].dropna(thresh=6)  # Half of the 11 questions.
    expected = caw.mca(expected, passive="(missing)", rare=0.05)
    np.testing.assert_allclose(result.eigenvalues, expected.eigenvalues, atol=1e-12)
    assert list(result.correlations.index) == [names[6]]
    assert f"{names[5]} / Printing, scanning:yes" in result.test_values.index
    assert [label.partition(":")[2] for label in result.columns.mass.index[:4]] == [
        *("Under 25", "From 25 to 44", "From 45 to 64", "65 and over")
    ]


def test_an_identifier_labels_the_records_and_those_with_no_answer_are_left_out():
    result = caw.explore(SURVEYS / "unanswered.csv").analysis
    records = pd.read_csv(SURVEYS / "unanswered.csv", index_col="day")
    assert list(result.rows.mass.index) == list(records.dropna(how="all").index)
    assert len(result.rows.mass) == 40
    assert not any("(missing)" in label for label in result.columns.mass.index)


def test_codes_are_categories():
    labels = caw.explore(SURVEYS / "coded_supplementary.csv").analysis.columns.mass.index
    assert list(labels[-3:]) == ["harbour:1", "harbour:2", "harbour:3"]


def test_ticks_become_active_where_little_else_is():
    labels = caw.explore(SURVEYS / "multi_select.csv").analysis.columns.mass.index
    options = [f"What do you pack for a picnic? / {each}" for each in ("Bread", "Plums", "Soup")]
    assert variables_of(labels) == ["Age", *options]


def test_a_column_of_counts_weighs_the_records():
    result, expected = caw.explore(caw.datasets.titanic()).analysis, caw.datasets.titanic()
    expected = caw.mca(expected, weights="Count", rare=0.05)
    np.testing.assert_allclose(result.eigenvalues, expected.eigenvalues)


def test_long_form_opens_as_its_table():
    result = caw.explore(INPUTS / "long_form.csv").analysis
    expected = caw.ca(caw.read_table(INPUTS / "clean.csv"))
    np.testing.assert_allclose(result.eigenvalues, expected.eigenvalues)


def test_text_that_stands_for_no_answer_is_passive():
    records = answers(200, 3).replace({"q0": {"c": "NA"}})
    assert "q0:NA" in caw.explore(records).analysis.test_values.index


def test_a_compressed_file_is_titled_by_its_bare_name(tmp_path):
    answers(50, 3).to_csv(path := tmp_path / "poll.csv.gz", index=False)
    assert caw.explore(path).analysis.title == "poll"


def test_an_open_file_can_be_read_both_ways():
    file = io.StringIO(answers(50, 3).to_csv(index=False))
    assert variables_of(caw.explore(file).analysis.columns.mass.index) == ["q0", "q1", "q2"]


@pytest.mark.filterwarnings("ignore:Took the first 2 columns as row labels")
@pytest.mark.parametrize("labels", [1, 2])
def test_small_counts_stay_a_table_unless_said_to_be_records(tmp_path, labels):
    counts = pd.DataFrame(np.random.default_rng(0).integers(1, 6, (60, 4)), columns=list("ABCD"))
    lines = pd.MultiIndex.from_product([list("uvwxyz"), list("abcdefghij")], names=["s", "t"])
    counts.index = lines if labels == 2 else lines.map("".join)
    counts.to_csv(path := tmp_path / "either.csv")
    for data in (counts, path):
        assert list(caw.explore(data).analysis.columns.mass.index) == list("ABCD")
        assert "A:5" in caw.explore(data, records=True).analysis.columns.mass.index


@pytest.mark.parametrize(("name", "words"), [("blank_cell", "is empty"), ("text_in_cell", "'<5'")])
def test_a_table_with_a_slip_is_not_taken_for_records(name, words):
    with pytest.raises(caw.InputError, match=words):
        caw.explore(INPUTS / f"{name}.csv")


def test_abundances_with_blanks_are_not_taken_for_records():
    with pytest.raises(caw.InputError, match="fillna"):
        caw.explore(caw.datasets.dune_species().replace(0, np.nan))


def test_records_with_no_usable_variable_say_what_each_column_holds():
    days = pd.date_range("2024-01-01", periods=30).astype(str)
    records = pd.DataFrame({"who": [f"p{n}" for n in range(30)], "when": days, "site": "here"})
    words = "'who' holds an identifier, 'when' holds dates, 'site' holds one value"
    with pytest.raises(caw.InputError, match=words):
        caw.explore(records)


def test_five_hundred_variables_get_a_map():
    assert len(caw.explore(answers(200, 500, 2)).analysis.columns.mass) == 1000


def test_a_variable_with_ten_thousand_levels_is_left_unused():
    records = answers(30_000, 3).assign(shop=[f"s{n % 10_000}" for n in range(30_000)])
    assert list(caw.explore(records).analysis.correlation_ratios.index) == ["q0", "q1", "q2"]


@pytest.mark.parametrize(("data", "records"), [(None, True), (answers(9, 2), "yes")])
def test_a_misplaced_records_is_refused(data, records):
    with pytest.raises(caw.InputError, match="records"):
        caw.explore(data, records=records)
