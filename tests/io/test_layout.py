import numpy as np
import pytest

import ca_widgets as caw
from tests.io.samples import BODY, HEADER, PLAIN, heard, parts, table

YEARS = "Region,1990,2000,2010\n"


@pytest.mark.parametrize("label", ["None", "NA", "1-4", "007", "1990", "nan", "-", "=1+1", "<b>"])
def test_a_label_stays_as_typed(label):
    frame = table(HEADER.replace("B", label) + BODY.replace("South", label))
    assert (frame.index[1], frame.columns[1], frame.iloc[1, 1]) == (label, label, 95)


@pytest.mark.parametrize("label", ["Age: 65+", "*West", "# West", "Source", "Notes"])
def test_a_row_that_starts_like_a_note_stays(label):
    assert table(f"{HEADER}{BODY}{label},1,2,4\n").loc[label].tolist() == [1, 2, 4]
    assert table(f"{HEADER}{label},,,4\n{BODY}").loc[label, "C"] == 4


@pytest.mark.parametrize("mark", ["", "NA", "n/a", "-", "..", ":", "#N/A"])
def test_a_missing_cell_stays_missing(mark):
    frame = table(HEADER + BODY.replace("95", mark))
    assert np.argwhere(frame.isna()).tolist() == [[1, 1]]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1 250", 1250),
        ("1.250,5", 1250.5),
        ("1,250.5", 1250.5),
        ("12,34,567", 1234567),
        ("1’250", 1250),
        ("0,125", 0.125),
        ("1.5e3", 1500),
        ("−4", -4),
        ("１２５０", 1250),
    ],
)
def test_a_number_is_read_as_it_is_written(cell, value):
    assert table(f";A;B\nx;{cell};2\ny;3;9\n").loc["x", "A"] == value


@pytest.mark.parametrize(
    "text",
    [
        "| | A | B | C |\n|--|--:|:-:|:-|\n|North|12|30|7|\n|South|41|95|3|\n|East|88|17|19|\n",
        "       Fruit\nRegion   A  B  C\n  North 12 30  7\n  South 41 95  3\n  East  88 17 19\n",
        "Fruit   A   B   C\nRegion\nNorth  12  30   7\nSouth  41  95   3\nEast   88  17  19\n",
        ",Region,A,B,C\n0,North,12,30,7\n1,South,41,95,3\n2,East,88,17,19\n",
        f"{HEADER}{BODY}\nn = 312, p < 0.05\n",
    ],
    ids=["Markdown", "printed by R", "printed by pandas", "row numbers", "statistics below"],
)
def test_what_programs_print_is_read(text):
    assert parts(table(text)) == PLAIN


def test_the_title_and_the_corner_are_kept():
    frame = table(f"Fruit sold, by region\n\n{HEADER}{BODY}")
    assert (frame.attrs["title"], frame.index.name) == ("Fruit sold, by region", "Region")


def test_labels_of_several_words_need_no_quotes_between_spaces():
    frame = table("A B C\nFar North 12 30 7\nSouth 41 95 3\n")
    assert parts(frame) == (["Far North", "South"], ["A", "B", "C"], PLAIN[2][:2])


def test_labels_of_two_levels_come_back_as_pandas_wrote_them():
    titanic = caw.datasets.titanic().astype({"Class": str, "Sex": str})
    wide = titanic.groupby(["Class", "Sex", "Survived", "Age"], observed=False)["Count"].sum()
    wide = wide.unstack(["Survived", "Age"], fill_value=0)
    frame = table(wide.to_csv(), label_columns=2)
    assert parts(frame) == parts(wide)
    assert (frame.index.names, frame.columns.names) == (["Class", "Sex"], ["Survived", "Age"])


def test_a_range_picks_one_of_several_tables():
    text = f"{HEADER}{BODY}\n,,X,Y\n,u,1,2\n,v,4,3\n"
    assert parts(table(text, cells="A1:D4")) == PLAIN
    assert parts(table(text, cells="B6")) == (["u", "v"], ["X", "Y"], [[1, 2], [4, 3]])


@pytest.mark.parametrize(
    ("text", "one", "other"),
    [
        ("North,12,30,7\nSouth,41,95,3\nEast,88,17,19\n", ("header_rows", 1), ("header_rows", 0)),
        ("X,A,B\n12,30,7\n41,95,3\n8,17,19\n", ("label_columns", 1), ("label_columns", 0)),
        ("\tA\tB\nx\t1,250\t2\ny\t3\t9\n", ("decimal", "."), ("decimal", ",")),
        ("X,A,B,\nx,1,2,3\ny,5,4,9\n", ("corner", True), ("corner", False)),
    ],
)
def test_two_readings_are_both_named_and_can_each_be_chosen(text, one, other):
    with pytest.raises(caw.InputError, match="two ways") as refusal:
        table(text)
    readings = []
    for name, value in (one, other):
        assert f"{name}={value!r}" in str(refusal.value)
        readings.append(parts(heard(table, text, **{name: value})[0]))
    assert readings[0] != readings[1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEADER + BODY + "West,<5,<5,9\n", r"Row 'West', column 'A' \(line 5\) holds '<5'"),
        (HEADER + "West,x,x,x\n" + BODY, r"Row 'West', column 'A' \(line 2\) holds 'x'"),
        (HEADER + BODY.replace("30", "30*"), r"holds '30\*'"),
        (HEADER + BODY + "West,4", "2 cells on line 5"),
        (HEADER + BODY.replace("41", "4,100"), "5 cells on line 3.*quotes"),
        (HEADER + BODY.replace("South", '"South'), "line 3 does not end"),
        (HEADER + BODY.replace("South", ""), "no row label on line 3"),
        (HEADER.replace("B", "") + BODY, "Column 3 has no label"),
        (HEADER + "North,12 kg,30 kg,58 kg\nSouth,41 kg,50 kg,9 kg\n", "without units"),
        (";A;B\nx;1.5;2\ny;3;9,5\n", "'1.5' on line 2.*'9,5' on line 3"),
        (YEARS + BODY + "\nTown,1991,2001,2011\nu,1,2,4\n", "Another header starts on line 6"),
        ('",A,B"\n"x,1,2"\n"y,4,3"\n', "Each line is a single cell"),
        ("x:1:2\ny:4:3\n", "sep=':'"),
    ],
)
def test_a_faulty_table_is_refused_with_its_place_and_cause(text, cause):
    with pytest.raises(caw.InputError, match=cause):
        table(text)


@pytest.mark.parametrize(
    ("text", "said", "remedy"),
    [
        (HEADER + BODY + "West", "Left out 'West', from line 5", {"cells": "A1:D4"}),
        ("By:,us\nYear:,2020\nN,312\n\n" + HEADER + BODY, "Left out 'N, 312'", {"cells": "A5"}),
        ("Size,3,10,70\n" + BODY, "Took line 1 .* as the header", {"header_rows": 1}),
        ("Dose,A,B\n5,3,4\n20,9,1\n50,2,2\n", "as row labels", {"label_columns": 1}),
        (",A,B\nx,1.250,2\ny,3,950\n", "Read '1.250' as a fraction", {"decimal": "."}),
        ("R,Code,A,B\nx,101,1,2\ny,102,7,3\n", "'Code' .* like labels", {"label_columns": 2}),
        ("R,Zip,A,B\nx,021,1,2\ny,102,7,3\n", "'Zip' .* like labels", {"label_columns": 2}),
        ("R,A,B\nx,1,250,7\ny,14,100,3\n", "Read '1,250' on line 2 as two", {"corner": False}),
    ],
)
def test_a_guess_is_declared_until_an_option_settles_it(text, said, remedy):
    with pytest.warns(caw.InputWarning, match=said):
        table(text)
    assert heard(table, text, **remedy)[1] == []


def test_statas_table_is_read():
    printed = (
        "           |              Fruit\n"
        "    Region |         A          B          C |     Total\n"
        "-----------+---------------------------------+----------\n"
        "     North |        12         30          7 |        49 \n"
        "     South |        41         95          3 |       139 \n"
        "      East |        88         17         19 |       124 \n"
        "-----------+---------------------------------+----------\n"
        "     Total |       141        142         29 |       312 \n"
    )
    for text in (printed, f"{printed}\n     Pearson chi2(4) =  95.7   Pr = 0.000\n"):
        assert parts(heard(table, text)[0]) == PLAIN
    assert parts(heard(table, printed.replace("|", " "))[0]) == PLAIN


def test_blanks_in_aligned_columns_stay_under_their_headings():
    frame = table("       A  B  C\nNorth    30  7\nSouth 41     3\nEast  88 17\n")
    assert parts(frame.fillna(0)) == (*PLAIN[:2], [[0, 30, 7], [41, 0, 3], [88, 17, 0]])


def test_a_count_of_header_rows_may_be_numpys_but_not_a_truth_value():
    assert parts(table(HEADER + BODY, header_rows=np.int64(1))) == PLAIN
    with pytest.raises(caw.InputError, match="header_rows must be a whole number"):
        table(HEADER + BODY, header_rows=True)
