"""The files of statistics programs, and archives. R wrote those in inputs/formats."""

import bz2
import gzip
import io
import lzma
import subprocess
import sys
import zipfile

import pandas as pd
import pyreadstat
import pytest

import ca_widgets as caw
from ca_widgets.io import limits
from ca_widgets.io.binary import isolation
from tests.io.samples import BODY, HEADER, INPUTS, PLAIN, heard, parts, records, table

FORMATS = INPUTS / "formats"
TEXT = (HEADER + BODY).encode()
SCALE = ["Never", "Sometimes", "Always"]
OFTEN = ["Always", "Never", "Sometimes", None, "Never", "Always"]
LABELLED = ["sailing.sav", "sailing.zsav", "sailing.dta", "sailing.rds", "sailing.RData"]


def listed(column):
    return [None if pd.isna(cell) else cell for cell in column]


def arrow(frame, kind):
    getattr(frame, f"to_{kind}")(file := io.BytesIO())
    return file.getvalue()


def zipped(**members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def sample(name):
    if name in ("parquet", "feather"):
        return arrow(pd.DataFrame({"often": pd.Categorical(OFTEN, SCALE)}), name)
    return (FORMATS / name).read_bytes()


PACKERS = [gzip.compress, bz2.compress, lzma.compress, lambda data: zipped(inner=data)]


@pytest.mark.parametrize("name", [*LABELLED, "sailing_haven.rds", "parquet", "feather"])
def test_value_labels_keep_their_order_into_mca_and_declared_missing_values_go(name, in_process):
    frame = records(sample(name))
    assert listed(frame["often"]) == OFTEN
    result = caw.mca(frame[["often"]].assign(boat=list("abaabb")).dropna())
    assert list(result.columns.mass.index[:3]) == [f"often:{level}" for level in SCALE]


@pytest.mark.parametrize("name", [*LABELLED, "sailing.sas7bdat", "sailing.xpt"])
def test_text_numbers_and_the_wording_of_variables_are_kept(name, in_process):
    frame = records(sample(name))
    assert frame["town"].tolist()[:2] == ["Évry", "Ayr"]
    assert listed(frame["age"]) == [31, 45, 28, 60, None, 52]
    assert frame.attrs["variable_labels"] == {"often": "How often do you sail?"}


@pytest.mark.parametrize("kind", ["parquet", "feather"])
def test_a_table_from_pandas_keeps_its_index(kind, in_process):
    rows, columns, values = PLAIN
    assert parts(table(arrow(pd.DataFrame(values, rows, columns), kind))) == PLAIN


def test_one_of_several_r_objects_is_chosen_and_code_is_not_run(in_process, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    data = sample("several.rda")
    frame, (warning,) = heard(table, data)
    assert (parts(frame), "left out 'sailing'" in warning) == (PLAIN, True)
    with pytest.raises(caw.InputError, match=r"'counts', 'sailing'. Choose one, as in sheet="):
        records(data)
    assert listed(records(data, sheet="sailing")["often"]) == OFTEN
    assert parts(table(data, sheet="counts")) == PLAIN
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["ways.rds", "flat.rds"])
def test_an_r_table_of_three_ways_is_long_form(name, in_process):
    counted = caw.crosstab(records(sample(name)), "Hair", "Eye", weights="Freq")
    assert counted.loc["Black"].to_dict() == {"Brown": 68, "Blue": 20, "Hazel": 15, "Green": 5}


@pytest.mark.parametrize(
    "name", ["sailing.sav", "sailing.dta", "sailing.sas7bdat", "sailing.rds", "parquet", "feather"]
)
def test_a_file_that_was_cut_short_is_refused_by_the_helper(name):
    data = lzma.decompress(sample(name)) if name.endswith("rds") else sample(name)
    with pytest.raises(caw.InputError, match="damaged"):
        records(data[: len(data) * 2 // 3])


@pytest.mark.parametrize("name", [*LABELLED, "sailing.sas7bdat", "parquet", "feather"])
def test_no_cut_passes_for_a_shorter_file(name, in_process):
    data = lzma.decompress(sample(name)) if name.endswith("rds") else sample(name)
    whole = records(data)
    for end in range(20, len(data), len(data) // 60):
        try:
            pd.testing.assert_frame_equal(records(data[:end]), whole)
        except caw.InputError:
            continue


@pytest.mark.parametrize("name", ["sailing.sav", "sailing.rds", "parquet", "feather"])
def test_a_data_set_past_the_limit_is_refused(name, in_process, monkeypatch):
    monkeypatch.setattr(limits, "DATA_SET_CELLS", 5)
    with pytest.raises(caw.InputError, match="more than the limit of 5 cells"):
        records(sample(name))


def test_without_the_library_the_error_gives_the_command(monkeypatch):
    monkeypatch.setattr(isolation, "find_spec", lambda name: None)
    with pytest.raises(caw.InputError, match=r"an SPSS file.* pip install .ca-widgets\[files\]"):
        records(sample("sailing.sav"))


@pytest.mark.parametrize("pack", PACKERS)
def test_any_readable_file_may_be_packed(pack, in_process):
    assert parts(table(pack(TEXT))) == PLAIN
    assert listed(records(pack(sample("sailing.sav")))["often"]) == OFTEN
    assert heard(table, pack((INPUTS / "pivot.xlsx").read_bytes()))[0].shape == (4, 4)


@pytest.mark.parametrize("pack", PACKERS)
def test_an_archive_that_is_cut_short_or_too_large_is_refused(pack, monkeypatch):
    with pytest.raises(caw.InputError, match="damaged"):
        table(pack(TEXT)[:-9])
    monkeypatch.setattr(limits, "FILE_BYTES", 10_000)
    with pytest.raises(caw.InputError, match="unpacked file is larger than the limit"):
        table(pack(TEXT * 1000))


def test_a_zip_may_hold_clutter_but_only_one_file():
    assert parts(table(zipped(**{"a/t.csv": TEXT, "__MACOSX/._t.csv": b"x"}))) == PLAIN
    with pytest.raises(caw.InputError, match="several files: 'one', 'two'"):
        table(zipped(one=TEXT, two=TEXT))


CAPPED = """
import gzip, io, resource
from ca_widgets import InputError, read_records, read_table
bomb = gzip.compress(b"1,2\\n" * 2**20) * 500
long = (",a" * 100 + "\\n" + ("r" + ",1.5" * 100 + "\\n") * 50_000).encode()
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 60_000_000, resource.RLIM_INFINITY))
for read, data in (read_table, bomb), (read_table, long), (read_records, long):
    try:
        read(io.BytesIO(data))
    except InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the cap.")
def test_under_a_cap_on_memory_a_vast_archive_and_a_long_file_are_refused():
    done = subprocess.run(
        [sys.executable, "-c", CAPPED], capture_output=True, text=True, check=True
    )
    archive, *others = done.stdout.splitlines()
    assert "unpacked file is larger than the limit" in archive
    assert ["does not fit in the memory" in line and "DuckDB" in line for line in others] == [
        True
    ] * 2


@pytest.mark.parametrize(
    ("start", "name"),
    [
        (b"\x89HDF\r\n\x1a\n", "biom convert"),
        (b'{"format": "ca-widgets", "version": 3', r"caw\.load"),
        (b"SQLite format 3\0", "SQLite"),
        (b"\x80\x04cos\nsystem\n", "pickle"),
        (b"% votes\n@relation votes\n", "ARFF"),
    ],
)
def test_a_format_that_is_not_read_is_named(start, name):
    with pytest.raises(caw.InputError, match=name):
        records(start + b"rest")


@pytest.mark.parametrize("lost", [1, 13, 100])
def test_an_old_stata_file_that_lacks_the_end_of_its_value_labels_is_refused(lost, in_process):
    with pytest.raises(caw.InputError, match="ends too soon"):
        records((INPUTS / "field" / "boats.dta").read_bytes()[:-lost])


def test_an_old_stata_file_that_lacks_whole_value_labels_draws_a_warning(in_process):
    with pytest.warns(caw.InputWarning, match="lacks the value labels that it names for 'crew',"):
        records((INPUTS / "field" / "boats.dta").read_bytes()[:914])


def transport(folder, version):
    """Twenty records of 9 bytes, so that no line of 80 bytes ends with a record."""
    frame = pd.DataFrame({"boat": list("abcd") * 5, "crew": range(1, 21)})
    pyreadstat.write_xport(frame, str(folder / "boats.xpt"), file_format_version=version)
    return (folder / "boats.xpt").read_bytes()


@pytest.mark.parametrize("version", [5, 8])
@pytest.mark.parametrize("lost", [1, 80, 160])
def test_a_transport_file_that_was_cut_short_is_refused(version, lost, tmp_path, in_process):
    data = transport(tmp_path, version)
    assert len(records(data)) == 20
    with pytest.raises(caw.InputError, match="ends too soon"):
        records(data[:-lost])


def test_a_transport_file_has_as_many_records_as_it_states(tmp_path, in_process):
    data = transport(tmp_path, 8).replace(b"!             20", b"!             30")
    with pytest.raises(caw.InputError, match="ends too soon"):
        records(data)


def test_a_second_data_set_in_a_transport_file_is_not_read_as_records(tmp_path, in_process):
    data = transport(tmp_path, 5)
    with pytest.raises(caw.InputError, match="several data sets"):
        records(data + data[240:])
