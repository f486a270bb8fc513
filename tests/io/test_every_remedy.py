"""Every keyword that a reader's message names works, in the readers, `explore` and the command."""

import ast
import re
import warnings
from pathlib import Path
from typing import NamedTuple

import pytest

import ca_widgets as caw
from ca_widgets import cli
from ca_widgets.io.data import READER_OPTIONS, TABLE_OPTIONS
from tests.io.samples import BODY, HEADER, INPUTS, workbook

KEYWORDS = "|".join([*READER_OPTIONS, *TABLE_OPTIONS])
TABLE = HEADER + BODY
LINES = [line.split(",") for line in TABLE.splitlines()]
WORDS = [["a", "b"], ["x", "y"], ["u", "v"]]
ANSWERS = "cat,flat\ndog,house\ncat,house\ndog,flat\ncat,flat\ndog,house\n"
SURVEY = "Pet,Home\n" + ANSWERS
AGES = "cat,flat,31\ndog,house,45\ncat,house,28\ndog,flat,60\ncat,flat,52\ndog,house,33\n"
FRENCH = TABLE.replace("North", "Évry")


class Case(NamedTuple):
    data: str | bytes
    #: By remedy, the shape that it gives. Where the message has only an example, as for an
    #: encoding, the remedy is the keyword with the value that the user would know.
    shapes: dict[str, tuple[int, int]]
    records: bool = False
    #: The keywords that drew the message.
    given: dict = {}  # noqa: RUF012


def sample(name):
    return next(INPUTS.rglob(name)).read_bytes()


CASES = [
    # Separators, marks and encodings
    Case(
        "a;b,c\nx;y,z\nu;v,w\nx;v,z\nu;y,w\nx;y,z\nu;v,w\nx;v,w\nu;y,z\n",
        {"sep=';'": (8, 2), "sep=','": (8, 2)},
        True,
    ),
    Case(TABLE.replace(",", ":"), {"sep=':'": (3, 3)}),
    Case(SURVEY.replace(",", ";"), {"sep=';'": (6, 2)}, True, {"sep": ","}),
    Case(
        TABLE.replace(",", ";").replace("12", "1,200"),
        {"decimal='.'": (3, 3), "decimal=','": (3, 3)},
    ),
    Case(TABLE.replace("12", "1.200"), {"thousands='.'": (3, 3), "decimal='.'": (3, 3)}),
    Case(TABLE.replace("12", "1.5"), {"decimal='.'": (3, 3)}, given={"decimal": ","}),
    Case(
        "Pet,Home,Ticks\n" + AGES.replace("31", '"1,2"'),
        {"decimal='.'": (6, 3), "decimal=','": (6, 3)},
        True,
    ),
    Case(FRENCH.encode("cp1252"), {"encoding='cp1252'": (3, 3)}, given={"encoding": "utf-8"}),
    Case(FRENCH.encode("cp1252"), {"encoding='cp1252'": (3, 3)}, given={"encoding": "western"}),
    Case(TABLE.encode("utf-16"), {"encoding='utf-16'": (3, 3)}, given={"encoding": "latin-1"}),
    Case(
        FRENCH.replace("South", "Sète à Orléans").encode().replace(b"East", b"\xe9"),
        {"encoding='cp1252'": (3, 3)},
    ),
    Case(TABLE.replace("North", "Łódź i Śląsk").encode("cp1250"), {"encoding='cp1250'": (3, 3)}),
    Case(TABLE.encode().replace(b"North", bytes(range(128, 256))), {"encoding='latin-1'": (3, 3)}),
    Case(sample("gbk.csv"), {"encoding='cp949'": (3, 3)}),
    Case(sample("cp1251_undeclared.rds"), {"encoding='cp1251'": (2, 2)}, True),
    Case(sample("boats.sav"), {"encoding='cp1252'": (8, 3)}, True, {"encoding": "western"}),
    Case(sample("sailing.sav"), {"encoding='utf-8'": (6, 3)}, True, {"encoding": "ascii"}),
    # Sheets and blocks
    Case(workbook("xls", One=LINES, Two=LINES[:3]), {"sheet='One'": (3, 3)}),
    Case(workbook("xls", Notes=WORDS, Data=LINES), {"sheet='Data'": (3, 3)}),
    Case(workbook("xls", One=WORDS, Two=WORDS), {"sheet='One'": None}),
    Case(sample("several.rda"), {"sheet='sailing'": (6, 3)}, True),
    Case(sample("several.rda"), {"sheet='counts'": (3, 3)}),
    Case(
        sample("banner.csv"),
        {
            "row_block='How do you get to work?'": (3, 5),
            "column_block='Age'": (7, 3),
            "totals='keep'": (7, 6),
        },
    ),
    # Where the table is
    Case(TABLE + "Far,away\n", {"cells='A1:D4'": (3, 3)}),
    Case("Fruit sold,by region\n" + BODY.replace("12", "30"), {"cells='A2'": (3, 3)}),
    Case(
        "Pets,2024\n" + SURVEY.replace("\n", ",a,b\n").replace("a,b", "Age,Sex", 1),
        {"cells='A2'": (6, 4)},
        True,
        {"cells": "1:8", "sep": ","},
    ),
    Case("Pet,Home,Age\n" + AGES + "Total,,249\n", {"cells='1:8'": (7, 3)}, True),
    Case(TABLE + "Total,141,142,29\n", {"totals='keep'": (4, 3)}),
    Case(TABLE + "NET,90,100,20\n", {"totals='keep'": (4, 3)}),
    # The header
    Case(BODY.replace("12", "30"), {"header_rows=1": (2, 3)}),
    Case("x,1,4,9\n" + BODY, {"header_rows=0": (4, 3)}),
    Case("x,4,1,9\n" + BODY, {"header_rows=0": (4, 3), "header_rows=1": (3, 3)}),
    Case("x,1,4,9\ny,7,2,3\n", {"header_rows=0": (2, 3)}, given={"header_rows": 2}),
    Case("cat,flat\n", {"header_rows=0": (1, 2)}, True),
    Case(ANSWERS + "cat,flat\n", {"header_rows=0": (7, 2)}, True),
    Case("cat,flat\ndog,flat\ncat,house\ndog,house\n", {"header_rows=0": (4, 2)}, True),
    Case("Pet,Home,Age\n,,years\n" + AGES, {"header_rows=2": (6, 3)}, True),
    Case(
        "Pet,Home,Age\nkind,type,years\n" + AGES,
        {"header_rows=2": (6, 3), "header_rows=1": (7, 3)},
        True,
    ),
    Case(
        "Pet,Home,Age\ncat,flat,old\n" + AGES,
        {"header_rows=2": (6, 3), "header_rows=1": (7, 3)},
        True,
    ),
    Case("A,B,C,\nx,1,2,3\ny,4,7,11\nz,9,2,11\n", {"corner=False": (3, 3), "corner=True": (3, 2)}),
    Case("Region,A,B\nx,1,250,3\ny,4,700,1\nz,9,200,8\n", {"corner=False": (3, 3)}),
    Case(TABLE, {"corner=None": (3, 3)}, given={"corner": False}),
    # The labels
    Case("Land,Town,A,B\nx,p,1,5\nx,q,7,2\ny,r,4,4\n", {"label_columns=2": (3, 2)}),
    Case("Who,Year,A,B\nAl,1797,4,5\nAl,1798,9,1\nJo,1809,3,7\n", {"label_columns=1": (3, 3)}),
    Case("Who,Year,A,B\nAl,1797,4,5\nBo,1798,9,1\nJo,1809,3,7\n", {"label_columns=1": (3, 3)}),
    Case("P,A,B\n7,4,5\n2,9,1\n5,3,7\n", {"label_columns=1": (3, 2), "label_columns=0": (3, 3)}),
    Case("P,A,B\n7,4,5\n2,9,1\n7,3,7\n", {"label_columns=0": (3, 3)}),
    Case("P,A,B\n2,4,5\n7,9,1\n9,3,7\n", {"label_columns=0": (3, 3)}),
]


def outcome(read, *arguments, **options):
    """What a call returns, or None, and all that it said."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", caw.InputWarning)
        try:
            result, said = read(*arguments, **options), []
        except caw.InputError as error:
            result, said = None, [str(error)]
    return result, said + [str(each.message) for each in caught]


@pytest.fixture
def path(tmp_path, in_process):
    return tmp_path / "data"


def first_messages(case, path):
    path.write_bytes(case.data.encode() if isinstance(case.data, str) else case.data)
    return outcome(caw.read_records if case.records else caw.read_table, path, **case.given)[1]


@pytest.mark.parametrize("case", CASES, ids=lambda case: next(iter(case.shapes)))
def test_each_remedy_gives_the_data_and_ends_the_message(case, path, capsys):
    messages = first_messages(case, path)
    offered = re.findall(
        rf"(?:give|with|not,) ((?:{KEYWORDS})=(?:'[^']*'|\w+))", " ".join(messages)
    )
    assert set(offered) <= set(case.shapes)
    for remedy, shape in case.shapes.items():
        keyword, value = remedy.split("=", 1)
        message = next(each for each in messages if keyword in each)
        options = case.given | {keyword: ast.literal_eval(value)}
        frame, said = outcome(caw.read_records if case.records else caw.read_table, path, **options)
        assert (frame if frame is None else frame.shape, message in said) == (shape, False), said
        if shape is None or (case.records and shape[0] < 4):
            continue  # The remedy shows a sheet's fault, or there are too few records for a map.
        explorer, said = outcome(caw.explore, path, records=case.records, **options)
        assert explorer is not None, said
        flags = [f"--{k.replace('_', '-')}={v}" for k, v in options.items() if v is not None]
        if not case.records:
            assert cli.main(["report", str(path), *flags]) == 0, capsys.readouterr().err


def wordings():
    """As patterns, the readers' strings that name a keyword with a value."""
    for file in Path(caw.__file__).with_name("io").rglob("*.py"):
        nodes = list(ast.walk(ast.parse(file.read_text("utf-8"))))
        inner = {id(part) for n in nodes if isinstance(n, ast.JoinedStr) for part in n.values}
        docs = {id(node.value) for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            parts = node.values if isinstance(node, ast.JoinedStr) else [node]
            texts = [
                getattr(p, "value", None) if isinstance(p, ast.Constant) else None for p in parts
            ]
            words = "".join(text for text in texts if isinstance(text, str))
            if id(node) not in inner | docs and re.search(rf" ({KEYWORDS}|_block)=", words):
                yield ".*".join(re.escape(text or "") for text in texts)


def test_no_message_that_names_a_keyword_lacks_a_case(path):
    said = "\n".join(message for case in CASES for message in first_messages(case, path))
    patterns = list(wordings())
    assert len(patterns) > 30
    unseen = [pattern for pattern in patterns if not re.search(pattern, said)]
    assert not unseen, "\n".join(unseen).replace("\\", "")


@pytest.mark.parametrize(
    ("text", "remedy", "shape"),
    [
        (TABLE.replace("30", ""), "empty_as_zero=True", (3, 3)),
        (
            "Pet,Age,Height\n" + "cat,31,170\ncat,45,182\ndog,28,165\n" * 7,
            "label_columns=1",
            (21, 2),
        ),
        ("Ann,A,B\nx,1,4\ny,2,0\nBo,A,B\nx,2,4\ny,2,1\n", "records=True", None),
    ],
)
def test_explore_names_its_own_keywords_and_not_the_readers_calls(text, remedy, shape, path):
    path.write_text(text)
    said = " ".join(outcome(caw.explore, path, records=False)[1])
    assert f"give {remedy}" in said
    assert not re.search(r"read_records|table\.", said)
    keyword, value = remedy.split("=")
    explorer, said = outcome(
        caw.explore, path, **{"records": False, keyword: ast.literal_eval(value)}
    )
    assert explorer is not None, said
    assert (
        shape is None
        or tuple(len(side.mass) for side in (explorer.analysis.rows, explorer.analysis.columns))
        == shape
    )
