import io

import pandas as pd
import pytest

import ca_widgets as caw
from ca_widgets.survey.kinds import content_of
from tests.io.samples import heard, records

TEXT = "Age,Brand,n\nyoung,Cola,3\nold,None,5\nold,Cola,4\n"
PLAIN = {"Age": ["young", "old", "old"], "Brand": ["Cola", "None", "Cola"], "n": [3, 5, 4]}


@pytest.mark.parametrize(
    "data",
    [
        TEXT,
        TEXT.replace(",", ";"),
        TEXT.replace(",", " "),
        TEXT.replace(",", "\t").encode("utf-16"),
        TEXT.replace("\n", ",\r\n"),
        f"Survey, second wave\nSource: us\n\n{TEXT}\nNote: all adults\n",
        f"Survey,,\n,,\n{TEXT},,\nSource: us,,\n",
        '"Age" "Brand" "n"\n"1" "young" "Cola" 3\n"2" "old" "None" 5\n"3" "old" "Cola" 4\n',
        pd.DataFrame(PLAIN).to_csv(),
    ],
)
def test_a_resaving_gives_the_same_records(data):
    assert records(data).to_dict("list") == PLAIN


def test_text_stays_as_typed_and_only_its_empty_cells_are_missing():
    frame = records("Code,Region\n007,NA\n12,null\n3,\n")
    assert frame["Code"].tolist() == ["007", "12", "3"]
    assert frame["Region"].fillna("empty").tolist() == ["NA", "null", "empty"]


def test_whole_numbers_stay_whole_beside_a_missing_one():
    column = records("Name,Score\na,3\nb,NA\nc,\nd,1\n")["Score"]
    pd.testing.assert_series_equal(
        column, pd.Series([3, None, None, 1], name="Score", dtype="Int64")
    )


def test_an_identifier_too_long_for_a_float_keeps_its_digits():
    ids = ["90071992547409931", "90071992547409932"]
    assert records(f"Id,Brand\n{ids[0]},a\n{ids[1]},b\n")["Id"].tolist() == ids


def test_one_column_settles_the_decimal_mark_of_another():
    assert records("a;w;n\nx;0,5;1.250\ny;2;7\n").iloc[0].tolist() == ["x", 0.5, 1250]


@pytest.mark.parametrize("header", ["Source,Target,Note", "Q1: age,Q2: brand,Q3: why"])
def test_names_that_look_like_a_note_are_the_header(header):
    frame = records(f"{header}\nu,a,\no,b,c\ny,b,c\n")
    assert (frame.columns.tolist(), len(frame)) == (header.split(","), 3)


def test_a_last_record_with_one_answer_stays():
    assert records(TEXT + "old,,\n")["Age"].tolist() == [*PLAIN["Age"], "old"]


def test_the_header_may_have_no_line_or_two():
    assert records("a,b\nc,d\n", header_rows=0).to_dict("list") == {"1": [*"ac"], "2": [*"bd"]}
    assert records("Q1,Q2\nage,sex\nc,d\n", header_rows=2).columns[0] == "Q1 / age"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (TEXT + "Total,,12\n", "Left out the total on line 5"),
        (
            TEXT.replace("n\n", 'n\nAge?,Brand?,Times?\n"{""ImportId"":""QID1""}",{},{}\n'),
            "Left out line 2 and line 3, where Qualtrics",
        ),
    ],
)
def test_lines_that_are_not_records_are_left_out_with_a_warning(text, said):
    with pytest.warns(caw.InputWarning, match=said):
        assert records(text).to_dict("list") == PLAIN


@pytest.mark.parametrize(
    ("text", "said", "first"),
    [
        ("a,b\nYes,x\nyes,y\n", "both 'Yes' and 'yes'", ["Yes", "yes"]),
        ("a,b\n1.1,x\n1.10,y\n", "both '1.1' and '1.10'", ["1.1", "1.10"]),
        ('a,b\n"1,2",x\n3,y\n', "list of answers", [1.2, 3]),
        ("a,a\nx,p\ny,q\n", "More than one column is labelled 'a'", ["x", "y"]),
        ("a,b\nx,p\na,b\ny,q\n", "repeats over 2 blocks", [1, 2]),
        ("x,p\nx,q\ny,p\n", "looks like a record", ["x", "y"]),
        ("a,b\nAge?,Sex?\n1,m\n2,f\n1,f\n", "header_rows=2", [1, 2, 1]),
        ("a,b\nAge?,f\n1,m\n2,f\n1,f\n", "header_rows=2", ["Age?", "1", "2", "1"]),
    ],
)
def test_a_doubt_is_declared(text, said, first):
    frame, (warning,) = heard(records, text)
    assert said in warning
    assert frame.iloc[:, 0].tolist() == first


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TEXT + "Age,Brand,n\n", "header comes again on line 5"),
        (TEXT.replace("None", "No,ne"), "4 cells on line 3"),
        (TEXT.replace(",None", ""), "2 cells on line 3"),
        ("Age,Brand\n", "No records follow"),
        ('"a;b"\n"x;y"\n"u;v"\n', "Each line is a single cell"),
        ("a;b,c\nx;y,z\nu;v,w\n", "sep=';' or with sep=','"),
    ],
)
def test_faulty_records_are_refused_with_the_cause(text, cause):
    with pytest.raises(caw.InputError, match=cause):
        records(text)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("pet,home\ncat,flat\ndog,house\ncat,house\n", "records"),
        ("pet,count\ncat,3\ndog,4\n", "records"),
        ("id,age,pet,height\na,31,cat,170\nb,45,dog,182\n", "records"),
        ("pet,age,height\n" + "cat,31,170\ncat,45,182\ndog,28,165\n" * 7, "records"),
        (",mca,b\nx,1,2\n,3,4\nz,5,7\n", None),
        (",a,b\nx,1,mca\ny,3,4\nz,5,6\n", None),
    ],
)
def test_an_error_says_whether_the_table_may_be_records(text, kind):
    with pytest.raises(caw.InputError) as caught:
        caw.read_table(io.StringIO(text))
    assert caught.value.kind == kind


@pytest.mark.parametrize("name", ["CASEID", "respid", "RespondentID", "paid", "valid"])
def test_numbers_in_no_order_are_identifiers_by_their_name(name):
    column = records(f"{name},pet\n907,cat\n112,dog\n530,cat\n")[name]
    assert (content_of(column).kind == "an identifier") == (name not in ("paid", "valid"))
