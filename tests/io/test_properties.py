import csv
import io
from contextlib import suppress

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ca_widgets as caw
from tests.io.samples import INPUTS, heard, parts, records, table, workbook

AWKWARD = ["NA", "None", "007", "1-4", "1990", "a, b", "a; b", 'a "b"', "Île Verte", "l'été"]
# In a code page, a run of accents is as likely to be Cyrillic, so a word has one at most.
WORDS = st.builds(
    str.__add__, st.text("abxyz", min_size=1, max_size=5), st.sampled_from(["", *"éü"])
)
LABELS = st.one_of(WORDS, st.sampled_from(AWKWARD))
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]


@st.composite
def tables(draw):
    """The labels and values of a table, in which half the labels or more are plain words."""

    def labels():
        plain = draw(st.lists(WORDS, min_size=2, max_size=3, unique=True))
        other = draw(st.lists(LABELS, max_size=len(plain)))
        return draw(st.permutations(list(dict.fromkeys(plain + other))))

    rows, columns = labels(), labels()
    cells = st.integers(0, 3_000_000)
    if draw(st.booleans()):
        cells = cells.map(lambda count: count / 4)
    line = st.lists(cells, min_size=len(columns), max_size=len(columns))
    return rows, columns, [draw(line) for _ in rows]


def grid(content, write=lambda value: value):
    rows, columns, values = content
    return [["", *columns], *([row, *map(write, v)] for row, v in zip(rows, values, strict=True))]


@settings(max_examples=300)
@given(
    content=tables(),
    sep=st.sampled_from(",;\t| "),
    marks=st.sampled_from([".", ",", ".,", ",.", ",\xa0", ".'"]),
    encoding=st.sampled_from(ENCODINGS),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    corner=st.sampled_from([["Group"], [""], []]),
    notes=st.sampled_from([("", ""), ("Counts\n\n", "\nSource: survey\n")]),
)
def test_a_table_in_any_dialect_reads_back_equal(
    content, sep, marks, encoding, end, quoting, corner, notes
):
    decimal, thousands = marks[0], marks[1:]
    header, *body = grid(content, lambda v: f"{v:,}".translate({46: decimal, 44: thousands}))
    file = io.StringIO()
    writer = csv.writer(file, delimiter=sep, quoting=quoting, lineterminator="\n")
    writer.writerows([corner + header[1:], *body])
    data = file.getvalue().join(notes).replace("\n", end).encode(encoding)
    try:
        frame, _ = heard(table, data, totals="keep")
    except caw.InputError as error:
        # Only 1,250 and its like are left open, and the remedy that is offered must work.
        if f"decimal={decimal!r}" not in str(error):
            raise
        frame, _ = heard(table, data, totals="keep", decimal=decimal)
    else:
        if sep == "," and thousands == "." and parts(frame) != content:
            with pytest.warns(caw.InputWarning, match="If the point marks thousands"):
                table(data, totals="keep")
            frame, _ = heard(table, data, totals="keep", thousands=".")
    assert parts(frame) == content


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
@settings(max_examples=8)
@given(content=tables(), top=st.integers(0, 3), left=st.integers(0, 3))
def test_a_table_in_any_workbook_reads_back_equal(kind, content, top, left):
    data = workbook(kind, Data=[[""]] * top + [[""] * left + row for row in grid(content)])
    assert parts(table(data, totals="keep")) == content


@settings(max_examples=40)
@given(tables())
def test_a_table_in_a_vista_file_reads_back_equal(content):
    rows, columns = (" ".join('"' + x.replace('"', '\\"') + '"' for x in a) for a in content[:2])
    data = " ".join(str(value) for line in content[2] for value in line)
    text = f"(data t :variables '({columns}) :labels '({rows}) :data '({data}))"
    assert parts(table(text, totals="keep")) == content


@given(
    answers=st.lists(st.tuples(WORDS, LABELS, st.integers(0, 999)), max_size=8),
    sep=st.sampled_from(",;\t| "),
    encoding=st.sampled_from(ENCODINGS),
)
def test_records_in_any_dialect_read_back_equal(answers, sep, encoding):
    frame = pd.DataFrame([*answers, ("old", "Cola", 1)], columns=["Age", "Brand", "Count"])
    data = frame.to_csv(sep=sep, index=False).encode(encoding)
    assert heard(records, data)[0].to_dict("list") == frame.to_dict("list")


PIECES = [*'\n\n\n\n,,,;;\t\t  |"()#.-0127ab', "Total", "1990", "2000", "NA", "1,250", "1e999", "é"]
TEXTS = [
    path.read_bytes()
    for path in sorted(INPUTS.glob("[!.]*"))
    if path.is_file() and path.suffix != ".xlsx"
]
SOUP = st.lists(st.sampled_from(PIECES), max_size=60).map(lambda bits: "".join(bits).encode())
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "header_rows": st.integers(0, 4),
        "sep": st.sampled_from(",; "),
        "cells": st.sampled_from(["B2", "A1:B2", "2:9"]),
    },
)


@st.composite
def damaged(draw, originals):
    data = draw(st.sampled_from(originals))
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        patch = draw(st.one_of(st.sampled_from(PIECES).map(str.encode), st.binary(max_size=2)))
        data = data[:at] + patch + data[at + draw(st.integers(0, 12)) :]
    return data


def check_table_or_refusal(data, **options):
    with suppress(caw.InputError):
        frame, _ = heard(table, data, **options)
        assert frame.size
        assert frame.to_numpy().dtype.kind in "if"
        assert frame.index.is_unique
        assert frame.columns.is_unique


@settings(max_examples=600)
@given(st.one_of(st.binary(max_size=200), SOUP, damaged(TEXTS)), st.one_of(st.just({}), OPTIONS))
def test_any_bytes_give_a_frame_or_an_input_error(data, options):
    check_table_or_refusal(data, **options)
    with suppress(caw.InputError):
        assert heard(records, data, **options)[0].size


@settings(max_examples=20)
@given(damaged([(INPUTS / "pivot.xlsx").read_bytes(), workbook("xls", Data=[["a", 1, 2]] * 3)]))
def test_a_damaged_workbook_gives_a_table_or_an_input_error(data):
    check_table_or_refusal(data)


@pytest.mark.parametrize("piece", ['"', '" ', ",", " ", "\n", "1", "a,", "(", "#|", ";", "\\", "é"])
def test_a_long_run_of_one_piece_is_refused_and_does_not_hang(piece):
    with pytest.raises(caw.InputError):
        table(piece * 50_000)
