"""Long text takes a short cut, which must change nothing but the time."""

import threading

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from ca_widgets.io.bulk import read_bulk
from ca_widgets.io.options import Options
from ca_widgets.io.text.delimited import Delimited
from tests.io.samples import parts, table

LONG = pd.DataFrame(
    np.random.default_rng(1).integers(100, 900, (600, 3)), [f"r{i}" for i in range(600)], [*"ABC"]
)


def with_line(line, frame=LONG):
    """The file with another line 302."""
    lines = frame.to_csv().splitlines()
    lines[301] = line
    return "\n".join(lines)


@pytest.fixture(params=[1, 8], ids=["counts", "fractions"])
def long(request):
    return LONG if request.param == 1 else LONG / request.param


def test_a_clean_file_takes_the_short_cut(long):
    bulk = read_bulk(Delimited(long.to_csv(), ","), Options())
    assert (bulk.labels, bulk.values.tolist()) == (long.index.tolist(), long.to_numpy().tolist())


def test_title_totals_and_decimal_commas_are_still_found(long):
    text = pd.concat([long, long.sum().to_frame("Any").T]).to_csv(sep=";", decimal=",")
    with pytest.warns(caw.InputWarning, match="Left out the total row 'Any'"):
        frame = table(f"Sales\n{text}\nSource: us\n")
    assert (parts(frame), frame.attrs["title"]) == (parts(long), "Sales")


@pytest.mark.parametrize(
    ("line", "label", "values"),
    [
        ("NA,1,2,4", "NA", [1, 2, 4]),
        ("007,1,2,4", "007", [1, 2, 4]),
        ("# x,1,2,4", "# x", [1, 2, 4]),
        (" x\xa0, 1,2 ,4", "x", [1, 2, 4]),
        ('"x, ""y""",1,2,4', 'x, "y"', [1, 2, 4]),
        (' "x",1,2,4', "x", [1, 2, 4]),
        ('"x\ny",1,2,4', "x\ny", [1, 2, 4]),
        ('x,"1,250",2.5,4', "x", [1250, 2.5, 4]),
        ("x,1,,4", "x", [1, np.nan, 4]),
        ("\nx,1,2,4", "x", [1, 2, 4]),
    ],
)
def test_an_unusual_line_in_the_middle_is_read(long, line, label, values):
    frame = table(with_line(line, long))
    assert (len(frame), frame.index[300]) == (600, label)
    np.testing.assert_array_equal(frame.iloc[300], values)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("x,1,2", "3 cells on line 302"),
        ("x,1,2,4,8", "5 cells on line 302"),
        ("x,1,<5,4", r"column 'B' \(line 302\) holds '<5'"),
        ("x,1,inf,4", "holds 'inf'"),
        ("x,1,True,4", "holds 'True'"),
        ("x,1,1_000,4", "holds '1_000'"),
        (",1,2,4", "no row label on line 302"),
    ],
)
def test_a_fault_in_the_middle_is_named(long, line, cause):
    with pytest.raises(caw.InputError, match=cause):
        table(with_line(line, long))


def test_a_doubtful_mark_in_the_middle_is_not_guessed():
    with pytest.raises(caw.InputError, match=r"'1.250' on line 302 can be read in two ways"):
        table(with_line("x,1.250,2,4").replace(",", ";"))


def test_a_header_of_years_that_comes_again_in_the_middle_is_no_row():
    dated = LONG.set_axis([1990, 2000, 2010], axis=1).rename_axis("Town")
    with pytest.warns(caw.InputWarning, match="Joined 2 blocks"):
        assert "Town" not in table(with_line("Town,1990,2000,2010", dated)).index


def test_a_label_that_comes_again_in_the_middle_is_told_apart(long):
    with pytest.warns(caw.InputWarning, match="More than one row is labelled 'r0'"):
        assert table(with_line("r0,1,2,4", long)).loc["r0 (2)"].tolist() == [1, 2, 4]


def test_where_no_thread_starts_a_long_file_is_read_without(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    np.testing.assert_array_equal(table((LONG / 8).to_csv()), LONG / 8)
