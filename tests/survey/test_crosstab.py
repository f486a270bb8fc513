import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw

RECORDS = pd.DataFrame(
    {
        "size": ["small", "large", "small", "medium", "small", "large"],
        "pet": ["dog", "cat", "dog", "cat", "cat", "dog"],
        "n": [2, 5, 1, 4, 7, 3],
    }
)


def test_records_are_counted_as_pandas_counts_them():
    votes = caw.datasets.votes().dropna().astype(str)
    expected = pd.crosstab(votes["party"], votes["crime"])
    pd.testing.assert_frame_equal(caw.crosstab(votes, "party", "crime"), expected)


def test_long_form_is_summed_and_keeps_its_order():
    table = caw.crosstab(RECORDS, "size", "pet", weights="n")
    assert table.to_dict("split") == {
        "index": ["small", "large", "medium"],
        "columns": ["dog", "cat"],
        "data": [[3, 7], [3, 5], [0, 4]],
    }
    assert (table.index.name, table.columns.name, table["dog"].dtype) == ("size", "pet", np.int64)


def test_ordered_categories_keep_their_order():
    sizes = pd.CategoricalDtype(["small", "medium", "large", "huge"], ordered=True)
    table = caw.crosstab(RECORDS.astype({"size": sizes}), "size", "pet")
    assert list(table["dog"].items()) == [("small", 2), ("medium", 0), ("large", 1)]


def test_weights_in_a_series_are_matched_by_label():
    table = caw.crosstab(RECORDS, "size", "pet", weights=RECORDS["n"][::-1] / 2)
    assert table.loc["small"].to_dict() == {"dog": 1.5, "cat": 3.5}


def test_missing_values_are_counted_in_a_warning():
    records = pd.DataFrame({"a": [1, 2, None, None, 2, 1], "b": ["x", "y", "x", None, "x", None]})
    said = "Left out 3 of 6 records: 2 with no 'a' and 2 with no 'b'"
    with pytest.warns(caw.InputWarning, match=said):
        table = caw.crosstab(records, "a", "b")
    assert table.rename(index=str).to_dict("index") == {
        "1": {"x": 1, "y": 0},
        "2": {"x": 1, "y": 1},
    }


@pytest.mark.parametrize(
    ("records", "arguments", "cause"),
    [
        (RECORDS, ("size", "pets"), "no column 'pets'. Choose from 'size', 'pet', 'n'"),
        (RECORDS, ("size", "size"), "both 'size'"),
        (RECORDS, ("size", "pet", "pet"), "Record 0 has the weight 'dog'"),
        (RECORDS.assign(n=[1, 1, -1, 1, 1, 1]), ("size", "pet", "n"), "Record 2 has the weight -1"),
        (RECORDS.assign(n=[1, None, 1, 1, 1, 1]), ("size", "pet", "n"), "Record 1 has no weight"),
        (RECORDS, ("size", "pet", [1, 2]), "one weight for each record"),
        (RECORDS.assign(pet=None), ("size", "pet"), "nothing to count"),
        ("answers.csv", ("size", "pet"), r"read_records\(path\)"),
    ],
)
def test_bad_records_are_explained(records, arguments, cause):
    with pytest.raises(caw.InputError, match=cause):
        caw.crosstab(records, *arguments)


@pytest.mark.parametrize("records", [RECORDS, RECORDS[["size", "pet"]]])
def test_raw_records_are_sent_to_crosstab_or_mca(records):
    with pytest.raises(caw.InputError, match=r"crosstab.*mca"):
        caw.ca(records)


def test_the_explorer_opens_raw_records_as_a_survey():
    records = RECORDS[["size", "pet"]]
    assert type(caw.explore(records).analysis) is type(caw.mca(records))
