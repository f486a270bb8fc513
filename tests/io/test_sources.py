import gzip
import io

import pytest

import ca_widgets as caw
from ca_widgets.io import limits
from tests.io.samples import BODY, HEADER, PLAIN, heard, parts, records, table

TEXT = HEADER + BODY


@pytest.mark.parametrize("read", [caw.read_table, caw.read_records])
def test_a_path_and_every_kind_of_open_file_read_alike(read, tmp_path):
    path = tmp_path / "misnamed.xlsx"
    path.write_text(TEXT)
    upload = io.BytesIO(TEXT.encode())
    upload.name = "no such file.csv"
    with path.open("rb") as binary, path.open() as text:
        for source in (path, str(path), upload, binary, text, io.StringIO(TEXT)):
            assert read(source)["B"].tolist() == [30, 95, 17]
        assert not binary.closed


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("absent.csv", "no file 'absent.csv'"),
        (".", "is a folder"),
        (TEXT, "io.StringIO"),
        (TEXT.encode(), "io.BytesIO"),
        (io.StringIO(""), "is empty"),
        (io.StringIO(" \n,,\n"), "is empty"),
        (io.StringIO("<table><tr><td>1"), "is HTML"),
        (io.StringIO('[{"a": 1}]'), "is JSON"),
        (io.BytesIO(b"%PDF-1.7\n"), "is PDF"),
        (io.BytesIO(gzip.compress(b"%PDF-1.7\n", mtime=0)), "is PDF"),
        (io.TextIOWrapper(io.BytesIO(b"\xe9"), "utf-8"), "mode 'rb'"),
    ],
)
def test_what_is_not_a_table_is_named(source, cause):
    with pytest.raises(caw.InputError, match=cause):
        caw.read_table(source)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"sep": "ab"}, "sep must be one punctuation mark"),
        ({"decimal": ";"}, "decimal must be"),
        ({"decimal": ",", "thousands": ","}, "are both ','"),
        ({"encoding": "klingon"}, "not a text encoding"),
        ({"encoding": "utf-32"}, "not valid utf-32"),
        ({"sheet": "One"}, "not a workbook"),
        ({"totals": "yes"}, "totals must be"),
        ({"cells": "F8:B4"}, "cells must be a range"),
        ({"header_rows": -1}, "header_rows must be"),
        ({"corner": False}, "Leave out corner=False"),
    ],
)
def test_a_bad_option_is_named(options, cause):
    with pytest.raises(caw.InputError, match=cause):
        table(TEXT.encode(), **options)


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path, monkeypatch):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(500_000_001)
    monkeypatch.setattr(type(path), "open", None)
    with pytest.raises(caw.InputError, match="limit of 500,000,000 bytes"):
        caw.read_table(path)


@pytest.mark.parametrize("read", [table, records])
def test_an_open_file_may_reach_the_size_limit_but_not_pass_it(read, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", len(TEXT))
    assert len(read(TEXT)) == 3
    with pytest.raises(caw.InputError, match="larger than the limit"):
        read(TEXT + "\n")


@pytest.mark.parametrize(
    ("encoding", "label"),
    [("cp1251", "Москва и Тверь"), ("cp1253", "Αθήνα και Πάτρα"), ("cp932", "東京と大阪")],
)
def test_a_guessed_encoding_is_shown_with_what_it_gives(encoding, label):
    with pytest.warns(caw.InputWarning, match=f"read as {encoding}, which gives '{label}"):
        assert table(TEXT.replace("North", label).encode(encoding)).index[0] == label


def test_an_encoding_that_is_given_ends_the_doubt():
    data = TEXT.replace("North", "Łódź").encode("cp1250")
    assert "give the encoding" in heard(table, data)[1][0]
    assert table(data, encoding="cp1250").index[0] == "Łódź"


def test_one_stray_byte_does_not_garble_a_utf8_file():
    data = TEXT.replace("North", "Île à côté").encode().replace(b"East", b"\xc9ast")
    with pytest.raises(caw.InputError, match="byte 0xC9 on line 4"):
        table(data)


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(caw.InputWarning) as caught:
        frame = caw.read_table(io.StringIO(TEXT + "Total,141,142,29\n"))
    assert (parts(frame), caught[0].filename) == (PLAIN, __file__)
