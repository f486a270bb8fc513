"""Each test does what an error says, and must then get the table."""

import ast
import re

import pytest

import ca_widgets as caw
from tests.io.samples import BODY, HEADER, PLAIN, heard, parts, records, table

OPTION = re.compile(r"give (\w+)=('[^']*'|\d+)")
ANSWERS = "Age,Brand\nyoung,Cola\nold,Tea\n"


def offered(read, text):
    with pytest.raises(caw.InputError) as refusal:
        heard(read, text)
    return [{name: ast.literal_eval(value)} for name, value in OPTION.findall(str(refusal.value))]


@pytest.mark.parametrize(
    "text",
    [
        HEADER + BODY + "\nTown,X,Y,Z\nu,1,2,4\n",
        "Region,A,B,C,\n" + BODY.replace("\n", ",5\n").replace("3,5", "3,"),
        "Region,A,B,C,Notes\nNorth,12,30,7,wet\nSouth,41,95,3,12\nEast,88,17,19,dry\n",
        "Region,A,Kind,Sort,B,C\nNorth,12,x,p,30,7\nSouth,41,y,q,95,3\nEast,88,x,p,17,19\n",
    ],
)
def test_the_remedy_for_a_table_gives_it(text):
    (remedy,) = offered(table, text)
    assert parts(heard(table, text, **remedy)[0]) == PLAIN


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "unit,kg,kg,t\n" + BODY,
        "Fruit,sold\n8,2,9,4\n7,3,4,4\n7,5,1,8\n",
        "Pet,Age,Height\n" + "cat,31,170\ncat,45,182\ndog,28,165\n" * 7,
    ],
)
def test_every_remedy_that_is_offered_keeps_the_last_figures(text):
    remedies = offered(table, text)
    assert remedies
    for remedy in remedies:
        assert heard(table, text, **remedy)[0].iloc[-1, -1] == int(text.rsplit(",")[-1])


@pytest.mark.parametrize(
    "text",
    [
        HEADER + BODY.replace("30", "many"),
        HEADER + BODY.replace("12", "<5"),
        HEADER + "North,12,30,7\nSouth,95,3\n88,17,19\n",
        "Age,Brand,Town\nyoung,Cola,Ayr\nold,Tea,Ayr\n",
    ],
)
def test_no_option_is_advised_where_none_can_help(text):
    assert offered(table, text) == []


@pytest.mark.parametrize(("text", "size"), [("young,Cola\n", 1), (ANSWERS + "Age,Brand\n", 4)])
def test_the_remedy_for_records_gives_them(text, size):
    (remedy,) = offered(records, text)
    assert len(records(text, **remedy)) == size


def test_an_error_counts_columns_as_the_file_does():
    with pytest.raises(caw.InputError, match="Column 4 has no label"):
        table(
            ",Region,A,,C\n"
            + BODY.replace("North", ",North").replace("\nS", "\n,S").replace("\nE", "\n,E")
        )
