import io
import json

import numpy as np
import pytest

import ca_widgets as caw
from tests.io.samples import INPUTS, heard, parts

EXPECTED = json.loads((INPUTS / "expected.json").read_text("utf-8"))
NUMBERED = ["1", "2", "3", "4"]
OWN_TEST = {"long_form.csv", "blank_cell.csv", "text_in_cell.csv", "short_row.csv"}


def expected(name):
    case = EXPECTED[name]
    return case.get("rows", NUMBERED), case.get("columns", NUMBERED), case["values"]


def upload(path):
    file = io.BytesIO(path.read_bytes())
    file.name = path.name
    return file


@pytest.mark.parametrize("source", [str, upload])
@pytest.mark.parametrize("name", sorted(EXPECTED.keys() - OWN_TEST))
def test_each_kind_of_file_gives_its_table(name, source):
    frame, warnings = heard(caw.read_table, source(INPUTS / name))
    assert parts(frame) == expected(name)
    said = ["Left out the total row", "Left out the total column"] * ("warns" in EXPECTED[name])
    assert [warning.split(" '")[0] for warning in warnings] == said


def test_long_form_is_refused_as_a_table_and_counted_as_records():
    with pytest.raises(caw.InputError, match=r"read_records, then use crosstab \(with weights="):
        caw.read_table(INPUTS / "long_form.csv")
    records = caw.read_records(INPUTS / "long_form.csv")
    table = caw.crosstab(records, *records.columns[:2], weights="Count")
    assert parts(table) == expected("long_form.csv")


def test_a_blank_cell_stays_missing_for_ca_to_name():
    table = caw.read_table(INPUTS / "blank_cell.csv")
    assert np.argwhere(table.isna()).tolist() == [[1, 1]]
    with pytest.raises(caw.InputError, match=r"Row 'South', column 'Pears' is empty.*fillna\(0\)"):
        caw.ca(table)


def test_text_in_a_cell_is_named():
    with pytest.raises(caw.InputError, match=r"Row 'South', column 'Pears' \(line 3\) holds '<5'"):
        caw.read_table(INPUTS / "text_in_cell.csv")


def test_a_short_line_is_named():
    with pytest.raises(caw.InputError, match="4 cells on line 3"):
        caw.read_table(INPUTS / "short_row.csv")
