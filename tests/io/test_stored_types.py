"""What a binary format says of its data is followed. write_kinds.R wrote the R files."""

import datetime
import io

import openpyxl
import pandas as pd
import pyarrow as pa
import pyreadstat
import pytest
from pyarrow import parquet

import ca_widgets as caw
from tests.io.samples import INPUTS, PLAIN, heard, parts, records, table
from tests.io.test_formats import arrow, listed, sample

ROWS, COLUMNS, VALUES = PLAIN


@pytest.mark.parametrize("kind", ["parquet", "feather"])
@pytest.mark.parametrize(
    ("index", "labels"),
    [
        (pd.RangeIndex(2020, 2023), ["2020", "2021", "2022"]),
        (pd.RangeIndex(30, 0, -10, name="cohort"), ["30", "20", "10"]),
        (pd.Index([7, 3, 5], name="cohort"), ["7", "3", "5"]),
        (pd.period_range("2020", periods=3, freq="Y"), ["2020", "2021", "2022"]),
        (pd.interval_range(0, 3), ["(0, 1]", "(1, 2]", "(2, 3]"]),
    ],
)
def test_a_pandas_index_labels_the_rows(kind, index, labels, in_process):
    assert parts(table(arrow(pd.DataFrame(VALUES, index, COLUMNS), kind))) == (
        labels,
        COLUMNS,
        VALUES,
    )


def test_periods_and_classes_keep_their_names():
    quarters = pd.PeriodIndex(["2020Q4", None, "2021Q1"], freq="Q")
    ages = pd.cut([35, 5, 20], [0, 18, 65], right=False)
    frame = records(arrow(pd.DataFrame({"quarter": quarters, "age": ages}), "feather"))
    assert listed(frame["quarter"]) == ["2020Q4", None, "2021Q1"]
    assert listed(frame["age"]) == ["[18, 65)", "[0, 18)", "[18, 65)"]
    assert frame["age"].cat.categories.tolist() == ["[0, 18)", "[18, 65)"]


def test_a_far_date_in_parquet_is_text(in_process):
    days = pa.table({"due": pa.array([0, 3_000_000], pa.date32())})
    parquet.write_table(days, file := io.BytesIO())
    assert records(file.getvalue())["due"].tolist() == ["1970-01-01", "10183-09-21"]


def test_r_columns_hold_what_r_prints(in_process):
    frame = records(sample("kinds.rds"), sheet="kinds")
    assert {name: listed(column) for name, column in frame.items()} == {
        "floor": ["1", None, "3"],
        "rooms": [None, "2", "4"],
        "serial": [7, None, 12],
        "seen": ["2024-03-01 00:30:00", "2024-07-01 09:00:00", None],
        "due": ["1970-01-01", "10183-09-21", None],
    }


def test_the_na_of_an_r_table_is_a_missing_answer(in_process):
    two = table(sample("kinds.rds"), sheet="two")
    assert parts(two)[:2] == (["cat", "dog", "(missing)"], ["flat", "house", "(missing)"])
    assert listed(records(sample("kinds.rds"), sheet="three")["pet"])[:3] == ["cat", "dog", None]


def test_an_r_file_is_read_in_the_encoding_that_it_declares(in_process):
    assert records(sample("cp1251.rds"))["town"].tolist() == ["Киев", "Омск"]
    old = sample("cp1251_undeclared.rds")
    assert "give the encoding" in heard(records, old)[1][0]
    assert records(old, encoding="cp1251")["town"].tolist() == ["Киев", "Омск"]


def spss(folder, frame, **options):
    pyreadstat.write_sav(frame, str(folder / "file.sav"), **options)
    return (folder / "file.sav").read_bytes()


def test_the_weight_that_spss_stores_is_noted(tmp_path, in_process):
    assert caw.read_records(INPUTS / "exports" / "stored_weight.sav").attrs["weights"] == "wt"
    frame = pd.DataFrame({"town": ["x" * 20, "y"], "age": [3, 4], "w": [0.5, 2], "z": [1, 2]})
    data = spss(tmp_path, frame, column_labels={"age": "Years"}, missing_ranges={"age": [99]})
    assert "weights" not in records(data).attrs
    # Twenty bytes of text take three records of the dictionary, so that of w is the fifth.
    weighted = data[:76] + (5).to_bytes(4, "little") + data[80:]
    assert records(weighted).attrs["weights"] == "w"


def test_a_time_in_spss_may_pass_24_hours(tmp_path, in_process):
    frame = pd.DataFrame({"took": [30.25 * 3600, 59, None], "n": [1, 2, 3]})
    data = spss(tmp_path, frame, variable_format={"took": "TIME10"})
    assert listed(records(data)["took"]) == ["30:15:00", "00:00:59", None]


def test_one_far_date_does_not_lose_an_spss_file(tmp_path, in_process):
    data = spss(tmp_path, pd.DataFrame({"due": [1e12]}), variable_format={"due": "DATE11"})
    with pytest.warns(caw.InputWarning, match="date is out of range"):
        assert records(data)["due"].tolist() == [1e12]


@pytest.mark.parametrize("name", ["latin-1", "Latin_1", "iso8859_15", "mac_roman", "utf_8"])
def test_pythons_names_for_encodings_work_on_an_spss_file(name, in_process):
    assert len(caw.read_records(INPUTS / "field" / "boats.sav", encoding=name)) == 8


@pytest.mark.parametrize("name", ["sailing.sav", "sailing.rds"])
def test_an_unknown_encoding_is_not_called_damage(name, in_process):
    with pytest.raises(caw.InputError, match="encoding that was given is not known"):
        records(sample(name), encoding="latin-99")


def test_a_password_and_a_sas_catalogue_are_named(in_process):
    with pytest.raises(caw.InputError, match="has a password"):
        table(sample("locked.xlsx"))
    with pytest.raises(caw.InputError, match="SAS catalogue"):
        records(sample("sailing.sas7bdat").replace(b"\xc2\xea\x81\x60", b"\xc2\xea\x81\x63", 1))


@pytest.mark.parametrize(("value", "shown_as"), [(1e10, "[h]:mm:ss"), (-1e13, "yyyy-mm-dd")])
def test_a_date_that_is_out_of_range_is_placed(value, shown_as, in_process):
    book = openpyxl.Workbook()
    for row in ([], ["who", "took"], ["a", datetime.timedelta(1)], ["b", value]):
        book.active.append(row)
    book.active["B4"].number_format = shown_as
    book.save(file := io.BytesIO())
    with pytest.raises(
        caw.InputError, match=r"Row 4 of sheet 'Sheet' holds a date .* out of range"
    ):
        records(file.getvalue())
