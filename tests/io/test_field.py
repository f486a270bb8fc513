"""Every sample file, read through the library, the command and the explorer's upload."""

import json
import re

import numpy as np
import pytest

import ca_widgets as caw
from ca_widgets import cli
from ca_widgets.document.opening import read
from ca_widgets.document.source import Reading
from ca_widgets.io.data import InMemory
from tests.io.samples import INPUTS, heard, parts

pytestmark = pytest.mark.filterwarnings("ignore::ca_widgets.InputWarning")

FIELD = json.loads((INPUTS / "field" / "expected.json").read_text("utf-8"))
CASES = FIELD | json.loads((INPUTS / "expected.json").read_text("utf-8"))
RECORDS = [name for name, case in CASES.items() if case.get("kind") == "records"]
TABLES = [name for name in CASES if "values" in CASES[name] and name != "long_form.csv"]
REFUSED = {
    "inns.biom": "BIOM. Convert it to TSV",
    "blank_cell.csv": "Row 'South', column 'Pears' is empty",
    "text_in_cell.csv": "Row 'South', column 'Pears' .* '<5'",
    "short_row.csv": "line 3",
}
SAID = {
    "net_row_and_column.csv": ["net row 'NET'", "net column 'NET'"],
    "base_row.csv": ["base row 'Base'"],
    "ponds_species.csv": ["as row labels"],
    "repeated_row_labels.csv": ["labelled 'T1'"],
    "repeated_column_labels.tsv": ["labelled 'Moss sp.'"],
    "tasters_stacked.xlsx": ["Summed 4 blocks"],
    "trailing_text_column.tsv": ["Left out the column 'lineage'"],
    "number_then_name.csv": ["'name' as row labels", "Left out the columns 'part', 'id'"],
    "flagged_cells.tsv": ["Dropped the flags"],
    "spss_paste.txt": ["total row", "total column"],
    "year_columns.csv": ["Left out the columns 'start year', 'end year'"],
}


def path_of(name):
    return next(INPUTS.rglob(name))


def values_of(name):
    return np.array(CASES[name]["values"], dtype=float)


def inertia(table):
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
    return ((table - expected) ** 2 / expected).sum() / table.sum()


def states(report, expected):
    stated = re.search(r"Total inertia (\d+\.\d+)", report)[1]
    return float(stated) == pytest.approx(expected, rel=1e-3, abs=5e-5)


def uploaded(name, empty_as_zero=False):
    content = InMemory(path_of(name).read_bytes())
    return read(Reading("upload", name, {}, empty_as_zero, content), None).analysis


@pytest.fixture
def command(capsys):
    def run(name, *flags):
        status = cli.main(["report", str(path_of(name)), *flags])
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize("name", [name for name in TABLES if name in FIELD])
def test_a_table_reads_as_expected_and_says_what_it_left_out(name):
    frame, warnings = heard(caw.read_table, path_of(name))
    np.testing.assert_array_equal(frame, values_of(name))
    for labels, side in zip(frame.axes, ("rows", "columns"), strict=True):
        assert labels.is_unique
        assert [label.removesuffix(" (2)") for label in labels] == CASES[name][side]
    for warning, said in zip(warnings, SAID.get(name, []), strict=True):
        assert said in warning


def test_a_table_of_many_words_keeps_them_all():
    frame = caw.read_table(path_of("many_words.csv"))
    assert (frame.shape, frame.to_numpy().sum()) == ((2, 200), 2214)


@pytest.mark.parametrize("name", TABLES)
def test_the_command_and_an_upload_analyse_the_expected_table(name, command):
    gaps = bool(np.isnan(values_of(name)).any())
    expected = inertia(np.nan_to_num(values_of(name)))
    assert uploaded(name, gaps).eigenvalues.sum() == pytest.approx(expected)
    status, out, _ = command(name, *["--empty-as-zero"] * gaps)
    assert (status, states(out, expected)) == (0, True)


@pytest.mark.parametrize("name", RECORDS)
def test_records_read_as_expected_and_with_no_warning(name):
    case, (frame, warnings) = CASES[name], heard(caw.read_records, path_of(name))
    assert (list(frame.shape), list(frame.columns)) == (case["shape"], case["columns"])
    assert not warnings
    if "first_record" in case:
        assert frame.iloc[0].tolist() == case["first_record"]


# The conditions of ponds are measurements, which only cca takes.
@pytest.mark.parametrize("name", sorted(set(RECORDS) - {"ponds_conditions.csv"}))
def test_the_command_and_an_upload_take_every_record(name, command, in_process):
    count = CASES[name]["shape"][0]
    unanswered = 8 * (name == "unanswered.csv")
    assert len(uploaded(name).rows.mass) == count - unanswered
    unused = ["--unused", CASES[name]["columns"][0]] * name.startswith(("two", "type", "unans"))
    status, out, _ = command(name, "--analysis", "mca", *unused)
    assert (status, bool(re.search(rf"\b{count} (records|individuals)", out))) == (0, True)


def test_orange_s_types_are_no_category():
    table = caw.crosstab(caw.read_records(path_of("type_line.tab")), "Bird", "Shelter")
    assert (table.shape, table.to_numpy().sum()) == ((3, 4), 17)


def test_the_blocks_of_tasters_are_records_with_their_block():
    frame = caw.read_records(path_of("tasters_stacked.xlsx"))
    assert frame["block"].tolist() == [f"Taster{n}" for n in (1, 2, 3, 4) for _ in range(3)]
    summed = frame.drop(columns="block").groupby("item").sum()
    assert parts(summed) == tuple(
        map(CASES["tasters_stacked.xlsx"].get, ("rows", "columns", "values"))
    )


def test_long_form_and_the_conditions_of_sites_reach_the_command(command):
    status, out, _ = command("long_form.csv", "--crosstab", "Region", "Fruit", "--weights", "Count")
    expected = inertia(values_of("long_form.csv"))
    assert (status, states(out, expected)) == (0, True)
    assert uploaded("long_form.csv").eigenvalues.sum() == pytest.approx(expected)
    sites = str(path_of("ponds_conditions.csv"))
    status, out, _ = command("ponds_species.csv", "--analysis", "cca", "--constraints", sites)
    assert (status, "depth" in out, "shade" in out) == (0, True, True)


@pytest.mark.parametrize("name", REFUSED)
def test_the_command_and_an_upload_give_the_cause_of_a_refusal(name, command):
    with pytest.raises(caw.InputError, match=REFUSED[name]):
        uploaded(name)
    status, _, err = command(name)
    assert status
    assert re.search(REFUSED[name], err)
