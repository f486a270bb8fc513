import pytest

import ca_widgets as caw
from tests.io.samples import parts, records, table

FORM = """(data "Fruit" :variables '("A" "B") :labels '("x" "y") :data '(1 2 4 3))"""
PLAIN = (["x", "y"], ["A", "B"], [[1, 2], [4, 3]])


@pytest.mark.parametrize(
    "text",
    [
        FORM.replace("data", "DATA").replace(":labels", ":LABELS"),
        f"; a comment (\n#| another ) |#\n{FORM}",
        FORM.replace("'(1 2 4 3)", "(list 1.0 2d0 4 3)"),
        FORM.replace("'(1 2 4 3)", "(quote (1 2 4 3))"),
        f'(error "never run") (setf fruit {FORM})',
    ],
)
def test_lisp_spellings_of_one_table_read_alike(text):
    frame = table(text)
    assert (parts(frame), frame.attrs["title"]) == (PLAIN, "Fruit")


def test_category_variables_are_read_as_records():
    frame = records(FORM.replace("1 2 4 3", '"a \\"b\\"" 2 "c" nil'))
    assert frame["A"].tolist() == ['a "b"', "c"]
    assert frame["B"].isna().tolist() == [False, True]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (FORM.replace("'(1 2 4 3)", "(append (iseq 2) (iseq 2))"), "never run"),
        (FORM.replace("4 3", "4"), "3 values, which do not make 2 rows of 2"),
        (FORM[:-1], "ends inside a bracket"),
        (FORM + ")", "no partner"),
        (FORM + FORM, r"2 \(data …\) forms"),
    ],
)
def test_a_faulty_form_is_refused_with_the_cause(text, cause):
    with pytest.raises(caw.InputError, match=cause):
        table(text)


def test_brackets_may_nest_to_the_limit_and_no_deeper():
    assert parts(table("(" * 98 + FORM + ")" * 98)) == PLAIN
    with pytest.raises(caw.InputError, match="more than 100 deep"):
        table("(" * 99 + FORM + ")" * 99)
