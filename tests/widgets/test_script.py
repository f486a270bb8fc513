"""The script that `w.code()` gives comes back to the same map."""

import base64
import datetime as dt
import io
import sys
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array

import ca_widgets as caw
from ca_widgets.document.options import OPTIONS
from tests.widgets.page import ask, change

FORM = Path(__file__).parents[1] / "inputs" / "surveys" / "library_form.csv"
HOSTILE = ["'); raise SystemExit #", '"""\\', "two\nlines", "\u202e{x}%s", "=SUM(A1)\u2028"]
TABLE = caw.datasets.smoking().set_axis(HOSTILE).rename_axis(HOSTILE[0])
READING = {"options": {}, "empty_as_zero": False, "records": None}
TEA = caw.datasets.tea()[["Tea", "How", "where", "SPC", "age"]]
RECORDS = TEA.set_axis(HOSTILE, axis=1).replace({"green": HOSTILE[0], "milk": HOSTILE[1]})


def assert_repeats(w):
    exec(w.code(), names := {})
    again = names["w"]
    for way in ("coordinates", "supplementary_coordinates"):
        pairs = zip(getattr(w.revision, way)(), getattr(again.revision, way)(), strict=True)
        for ours, theirs in pairs:
            assert ours.index.tolist() == theirs.index.tolist()
            np.testing.assert_allclose(theirs, ours, atol=1e-9)
    assert repr(again) == repr(w)
    for name in OPTIONS:
        assert getattr(again, name) == getattr(w, name)


def test_the_script_of_a_data_set_is_short():
    w = caw.explore(caw.datasets.doctorates(), join="columns", panes="list")
    w.revision = w.revision.move_row("Anthropology", {1: -0.15, 2: 0.1})
    assert w.code().splitlines() == [
        "import ca_widgets as caw",
        "",
        "table = caw.datasets.doctorates()",
        "result = caw.ca(table)",
        "revision = caw.revise(result)",
        "revision = revision.move_row('Anthropology', {1: -0.15, 2: 0.1})",
        "w = caw.explore(revision, join=('columns',), panes=('list',))",
        "w",
    ]


@pytest.mark.parametrize("name", caw.explore()._state["datasets"])
def test_every_offered_data_set(name):
    ask(w := caw.explore(), "dataset", name=name)
    assert f"caw.datasets.{name}()" in w.code()
    assert_repeats(w)


@pytest.mark.parametrize("data", [TABLE, RECORDS], ids=["table", "records"])
@pytest.mark.parametrize("way", ["frame", "path", "upload", "paste", "saved"])
def test_every_way_in_with_hostile_labels_changes_moves_and_a_view(
    way, data, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    name, text = "it's {a} file.csv", data.to_csv(index=data is TABLE)
    Path(name).write_bytes(text.encode())
    w = caw.explore({"frame": data, "path": name, "saved": name}.get(way))
    if way == "upload":
        content = base64.b64encode(text.encode()).decode()
        assert ask(w, "file", name=name, base64=content, **READING) is None
    elif way == "paste":
        assert ask(w, "paste", text=text, **READING | {"options": {"sep": ","}}) is None
    if data is TABLE:
        assert ask(w, "edit", cells=[[0, 1, 7], [2, 3, 2.5]]) is None
        assert ask(w, "supplement", side="rows", point=4, passive=True) is None
    else:
        assert ask(w, "merge", variable=0, levels=[0, 1], name=HOSTILE[1]) is None
        assert ask(w, "rename", variable=1, name=HOSTILE[2] + "!") is None
        assert ask(w, "role", variable=4, role="active") is None
    rows, columns = (each.index.tolist() for each in w.analysis.coordinates())
    revision = caw.revise(w.analysis, weighted=True).move_row(rows[0], {1: 0.1})
    w.revision = revision.move_columns({columns[0]: {2: 0.2}, columns[1]: {1: 1 / 3}})
    w.flip, w.scaling, w.selection = (2,), "row", {"rows": rows[1:3]}
    w.label_offsets, w.zoom = {"columns": {columns[0]: (5, -9)}}, (-1, 1, -1, 1)
    if way == "saved":
        w.save("work.json")
        w = caw.load("work.json")
    assert_repeats(w)


@pytest.mark.parametrize(
    "analyse",
    [
        lambda: caw.nsca(TABLE, response="rows"),
        lambda: caw.cca(caw.datasets.dune_species(), caw.datasets.dune_sites()),
        lambda: caw.cca(caw.datasets.dune_species() * 2, caw.datasets.dune_sites().iloc[:, :2]),
        lambda: caw.ca(csr_array(TABLE.to_numpy()), 2, supplementary_columns=[0], title=HOSTILE[2]),
        lambda: caw.ca(caw.crosstab(TEA, "Tea", "SPC", TEA["age"] / 7)),
        lambda: caw.mca(TEA.iloc[:, :4].astype("category"), weights=TEA["age"].to_numpy() / 7),
        *(
            lambda method=method: caw.mca(RECORDS, method=method, supplementary=HOSTILE[3:])
            for method in ("indicator", "burt", "adjusted")
        ),
        lambda: caw.mca(caw.datasets.votes().iloc[:, :6], 1, method="joint"),
    ],
)
def test_every_method(analyse):
    assert_repeats(caw.explore(analyse()))


@pytest.mark.parametrize(
    "labels",
    [
        pd.date_range("2020-01-01", periods=5, tz="Europe/Paris"),
        pd.period_range("2020-01", periods=5, freq="M"),
        pd.interval_range(0, 5),
        pd.MultiIndex.from_arrays([list("aabbc"), [1, 2, 1, 2, 1]], names=["x", None]),
        pd.Index([dt.date(2020, 1, 2), Decimal("1.5"), (1, "a"), 2.5, b"x"], tupleize_cols=False),
    ],
)
def test_labels_of_other_types(labels):
    w = caw.explore(TABLE.set_axis(labels))
    assert ask(w, "edit", cells=[[2, 1, 9]]) is None
    w.revision = w.revision.move_row(labels[1], {1: 0.1})
    assert_repeats(w)


@pytest.mark.filterwarnings("ignore:Left out 17 of 180 records")
def test_a_form_with_its_natural_orders_and_then_a_crosstab_of_it():
    w = caw.explore(FORM)
    assert change(w, "role", "4. How do you usually get there?", role="supplementary") is None
    assert_repeats(w)
    assert ask(w, "pair", pair=[1, 5]) is None
    assert ask(w, "edit", cells=[[0, 0, 99]]) is None
    assert_repeats(w)
    assert "4. How do you usually get there?" in w.code()


@pytest.mark.parametrize("as_file", [True, False])
def test_an_identifier_labels_the_records_again(as_file):
    path = FORM.with_name("unanswered.csv")
    assert_repeats(caw.explore(path if as_file else io.BytesIO(path.read_bytes())))


def test_only_numbers_that_look_like_codes_are_declared_to_be_none():
    assert "categorical" not in caw.explore(TEA).code()
    w = caw.explore(TEA.assign(cups=TEA["age"] % 3))
    assert change(w, "cut", "cups", classes="number") is None
    assert "categorical=[]" in w.code()
    assert_repeats(w)


def test_the_browser_gets_the_script_until_the_next_change():
    w = caw.explore(TABLE)
    assert ask(w, "code") is None
    assert w._state["code"] == w.code()
    w.flip = (1,)
    assert "code" not in w._state


def test_what_cannot_be_written_says_why():
    with pytest.raises(caw.InputError, match="no table yet"):
        caw.explore().code()
    with pytest.raises(caw.InputError, match="is a complex, which cannot be written as code"):
        caw.explore(TABLE.set_axis([1j, "b", "c", "d", "e"])).code()


def test_a_dateutil_zone_is_written_by_its_name():
    # A change of the clocks lies among these days, so offsets alone would make no index of times.
    days = pd.date_range("2020-03-27", periods=5, tz="dateutil/Europe/Paris")
    exec(caw.explore(TABLE.set_axis(days)).code(), names := {})
    assert names["table"].index.dtype == days.dtype


@pytest.mark.parametrize(("rows", "named"), [(60, False), (600, True)])
def test_a_large_frame_is_written_out_or_a_comment_says_what_to_supply(monkeypatch, rows, named):
    frame = pd.DataFrame(np.random.default_rng(0).integers(1, 9, size=(rows, 5)))
    shell = SimpleNamespace(user_ns={"counts": frame})
    monkeypatch.setattr(sys.modules["IPython"], "get_ipython", lambda: shell)
    w = caw.explore(caw.ca(frame))
    assert ("# counts is your notebook's variable (600 × 5)" in w.code()) is named
    exec(w.code(), names := {"counts": frame} if named else {})
    np.testing.assert_allclose(names["w"].analysis.eigenvalues, w.analysis.eigenvalues)


def test_an_edited_sparse_table_stays_sparse():
    draws = np.random.default_rng(0)
    cells = (np.repeat(np.arange(400), 6), draws.integers(300, size=2400))
    w = caw.explore(caw.ca(csr_array((np.ones(2400), cells)), 2))
    assert ask(w, "edit", cells=[[0, 0, 5], [1, 299, 2]]) is None
    exec(w.code(), names := {})
    assert names["table"].nnz <= 2402
    assert_repeats(w)


def test_a_weighted_revision_and_then_a_method_that_cannot_be_moved():
    w = caw.explore(TEA)
    w.revision = caw.revise(w.analysis, weighted=True).move_row(0, {1: 1.0})
    assert ask(w, "method", method="burt") is None
    assert_repeats(w)


def test_an_edited_crosstab_with_sampling_weights_keeps_its_test_and_its_panes():
    weights = TEA["age"].to_numpy() / 7
    w = caw.explore(caw.mca(TEA.iloc[:, :4], weights=weights, weight_kind="sampling"))
    assert ask(w, "pair", pair=[0, 1]) is None
    assert ask(w, "edit", cells=[[0, 0, 99]]) is None
    exec(w.code(), names := {})
    assert names["w"].analysis.chi_square == pytest.approx(w.analysis.chi_square)
    assert_repeats(w)
