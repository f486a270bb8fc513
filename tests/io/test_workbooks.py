import datetime
import io
import sys
import zipfile
from types import SimpleNamespace

import openpyxl
import pytest

import ca_widgets as caw
from ca_widgets.io import limits
from ca_widgets.io.binary.adapters import workbook as adapter
from ca_widgets.io.binary.adapters.extent import ods_extent
from tests.io.samples import BODY, HEADER, PLAIN, parts, records, table, workbook

ROWS = [["Region", "A", "B", "C"], ["North", 12, 30, 7], ["South", 41, 95, 3], ["East", 88, 17, 19]]
OTHER = [["", "X", "Y"], ["u", 1, 2], ["v", 4, 3]]


def edited(data, change):
    book, file = openpyxl.load_workbook(io.BytesIO(data)), io.BytesIO()
    change(book)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_table_is_found_away_from_a1(kind):
    rows = [[""], ["", "Fruit sold"], [""], *(["", "", *row] for row in ROWS), [""], ["Source: us"]]
    data = workbook(kind, Notes=[["About this file"]], Data=rows)
    frame = table(data)
    assert (parts(frame), frame.attrs["title"]) == (PLAIN, "Fruit sold")
    assert parts(table(data, sheet="Data", cells="C4:E6"))[2] == [[12, 30], [41, 95]]


def test_numbers_are_labels_in_the_margins_and_need_no_decimal_mark_inside():
    data = workbook("xlsx", Data=[["", 1990, 2000], ["007", 1.125, 2], [8, 4, 3]])
    assert parts(table(data)) == (["007", "8"], ["1990", "2000"], [[1.125, 2], [4, 3]])


def test_records_come_from_a_sheet_too():
    data = workbook("xlsx", Data=[["Age", "Member", "n"], ["old", True, 1.5], ["NA", False, 2]])
    assert records(data).to_numpy().tolist() == [["old", "TRUE", 1.5], ["NA", "FALSE", 2]]


def test_several_tables_are_listed_for_the_user_to_choose():
    data = workbook("xlsx", One=ROWS, Two=OTHER)
    with pytest.raises(caw.InputError, match=r"'One', 'Two'. Choose one, as in sheet='One'"):
        table(data)
    with pytest.raises(caw.InputError, match=r"No sheet is named 'Three'.*'One', 'Two'"):
        table(data, sheet="Three")
    assert table(data, sheet="Two").columns.tolist() == ["X", "Y"]


def test_a_hidden_sheet_is_read_only_by_name():
    data = workbook("xlsx", One=ROWS, Two=OTHER)
    data = edited(data, lambda book: setattr(book["Two"], "sheet_state", "hidden"))
    assert parts(table(data)) == PLAIN
    assert table(data, sheet="Two").shape == (2, 2)


def test_a_faulty_sheet_is_not_passed_over_in_silence():
    data = workbook("xlsx", Mine=[*ROWS, ["West", "<5", 1, 2]], Two=OTHER)
    with pytest.warns(caw.InputWarning, match="Read the sheet 'Two' and left out 'Mine'"):
        table(data)
    with pytest.raises(caw.InputError, match=r"\(row 5 of sheet 'Mine'\) holds '<5'"):
        table(data, sheet="Mine")


def test_a_band_that_the_spreadsheet_made_a_date_draws_a_warning():
    rows = [["Age", "A", "B"], [datetime.date(2020, 1, 4), 1, 2], ["15-24", 4, 3]]
    with pytest.warns(caw.InputWarning, match="dates among its labels: '2020-01-04'"):
        table(workbook("xlsx", Data=rows))


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_workbook_that_was_cut_short_is_refused(kind):
    with pytest.raises(caw.InputError, match="damaged"):
        table(workbook(kind, Data=ROWS)[:1000])


def test_an_archive_is_not_taken_for_a_workbook():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("table.csv", HEADER + BODY)
    assert parts(table(file.getvalue())) == PLAIN


def test_a_workbook_may_unpack_to_the_limit_and_no_more(monkeypatch):
    data = workbook("xlsx", Data=ROWS)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(len(archive.read(name)) for name in archive.namelist())
    monkeypatch.setattr(limits, "UNPACKED_BYTES", size)
    assert parts(table(data)) == PLAIN
    monkeypatch.setattr(limits, "UNPACKED_BYTES", size - 1)
    with pytest.raises(caw.InputError, match=f"unpacks to {size:,} bytes"):
        table(data)


def test_a_stray_cell_in_the_far_corner_does_not_end_the_process():
    data = edited(workbook("xlsx", Data=ROWS), lambda book: book["Data"].cell(2**20, 2**14, "x"))
    with pytest.raises(caw.InputError, match=r"limit of 20,000,000 cells.*stray cells"):
        table(data)


def test_a_workbook_that_takes_too_long_is_given_up(monkeypatch):
    monkeypatch.setattr(limits, "workbook_seconds", lambda size: 0)
    with pytest.raises(caw.InputError, match="took too long"):
        table(workbook("xlsx", Data=ROWS))


@pytest.mark.parametrize(
    ("name", "script"), [("qgis", "sleep 99"), ("python", "exit 1"), ("python", None)]
)
def test_where_no_helper_starts_a_workbook_is_read_in_the_process(
    name, script, tmp_path, monkeypatch
):
    program = tmp_path / name
    if script:
        program.write_text(f"#!/bin/sh\n{script}")
        program.chmod(0o700)
    monkeypatch.setattr(sys, "executable", str(program))
    assert parts(table(workbook("xlsx", Data=ROWS))) == PLAIN


def test_a_vast_extent_is_refused_before_the_sheet_is_built(monkeypatch):
    data = edited(workbook("xlsx", Data=ROWS), lambda book: book["Data"].cell(3000, 2**14, "x"))
    monkeypatch.setattr(sys, "executable", "")
    book = adapter.CalamineWorkbook.from_filelike(io.BytesIO(data))
    names_only = SimpleNamespace(sheets_metadata=book.sheets_metadata)
    monkeypatch.setattr(
        adapter, "CalamineWorkbook", SimpleNamespace(from_filelike=lambda _: names_only)
    )
    with pytest.raises(caw.InputError, match="span more than the limit"):
        table(data)


def test_the_extent_of_an_ods_sheet_counts_its_repeated_cells():
    rows = [[1], *[[""]] * 8, [""] * 6 + [2]]
    assert ods_extent(workbook("ods", Data=rows)) == 10 * 7
