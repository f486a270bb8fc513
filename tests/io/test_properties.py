import csv
import io
import re
import signal

import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import ca_widgets as caw
from tests.io.samples import INPUTS, PLAIN, heard, parts, records, table, workbook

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


def outcome(read, data, **options):
    """A frame, or None after a refusal in whole sentences. Any other error fails the test."""
    try:
        return heard(read, data, **options)[0]
    except caw.InputError as error:
        refusal = str(error)
    assert len(refusal.split()) > 3
    return None


def runs_of_digits(text):
    return {run.strip("0") for run in re.findall(r"\d+", text)}


@settings(max_examples=600)
@given(st.one_of(st.binary(max_size=200), SOUP, damaged(TEXTS)), st.one_of(st.just({}), OPTIONS))
def test_any_bytes_are_refused_or_give_only_numbers_that_they_hold(data, options):
    text = data.replace(b"\0", b"").decode("latin-1")
    held = runs_of_digits(text) | runs_of_digits(re.sub(r"[.,]", "", text))
    if (frame := outcome(table, data, **options)) is not None:
        assert frame.index.is_unique
        assert frame.columns.is_unique
        # A thousands mark or a power of ten changes how a large number is spelled.
        small = [value for value in frame.to_numpy().ravel() if 0 < value < 1000 and value % 1 == 0]
        assert runs_of_digits(" ".join(str(int(value)) for value in small)) <= held
    if (frame := outcome(records, data, **options)) is not None:
        assert 0 < len(frame) <= len(text.splitlines())


@given(content=tables(), fault=st.sampled_from(["<5", "many", "3 or 4", "12x"]), draw=st.data())
def test_text_in_any_cell_is_refused_by_name_and_the_sound_table_is_not(content, fault, draw):
    def text(lines):
        file = io.StringIO()
        csv.writer(file).writerows(lines)
        return file.getvalue()

    # With more lines of figures, one faulty cell cannot make its column look like labels.
    rows, columns, values = content
    content = [*rows, "p", "q", "r"], [*columns, "s"], [[*v, 7] for v in [*values, *values[:1] * 3]]
    lines = grid(content)
    assert parts(heard(table, text(lines), totals="keep")[0]) == content
    row = draw.draw(st.sampled_from(lines[1:]))
    row[draw.draw(st.integers(1, len(row) - 1))] = fault
    with pytest.raises(caw.InputError, match=f"holds '{fault}', which is not a number"):
        heard(table, text(lines))


BOOK = workbook("xlsx", Data=grid(PLAIN))


@settings(max_examples=20)
@given(damaged([BOOK]))
@example(BOOK)
def test_a_damaged_xlsx_file_is_refused_or_gives_the_table_that_it_held(data):
    frame = outcome(table, data)
    if frame is not None or data == BOOK:
        assert parts(frame) == PLAIN


@settings(max_examples=10)
@given(damaged([workbook("xls", Data=grid(PLAIN))]))
def test_a_damaged_xls_file_is_refused_or_gives_no_more_than_it_held(data):
    """This format has no checksum, so damage to a figure cannot be seen."""
    frame = outcome(table, data)
    assert frame is None or 0 < frame.size <= 9


@pytest.fixture
def alarm():
    """Fails a test that hangs. These take well under a second, so it does not measure speed."""

    def ring(*_):
        pytest.fail("Still reading after a minute.")

    before = signal.signal(signal.SIGALRM, ring)
    signal.alarm(60)
    yield
    signal.alarm(0)
    signal.signal(signal.SIGALRM, before)


@pytest.mark.skipif(not hasattr(signal, "SIGALRM"), reason="Windows has no alarm")
@pytest.mark.parametrize("piece", ['"', '" ', ",", " ", "\n", "1", "a,", "(", "#|", ";", "\\", "é"])
def test_a_long_run_of_one_piece_is_refused_and_does_not_hang(piece, alarm):
    with pytest.raises(caw.InputError):
        table(piece * 50_000)
