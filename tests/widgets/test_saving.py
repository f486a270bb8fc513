"""What `save` writes, `load` gives back."""

import datetime as dt
import io
import json
import os
import re
import tempfile
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array

import ca_widgets as caw
from ca_widgets.analysis.internal import core_of
from ca_widgets.document.saved import codec
from tests.oracle import assert_near, labelled, reference
from tests.widgets.page import ask

data = caw.datasets
SAVED = Path(__file__).parent / "saved"
VIEW = {
    "dims": (1, 2, 5),
    "scaling": "biplot",
    "flip": (2,),
    "size_by_mass": True,
    "fade": {"rows": "cos2"},
    "min_cos2": {"columns": 0.1},
    "min_contribution": {"rows": 0.001},
    "join": ("columns",),
    "ellipses": ("rows",),
    "hide": "columns",
    "magnify": {"rows": 2.0},
    "zoom": (-1.0, 1.0, -0.5, 0.5),
    "label_offsets": {"rows": {"Physics": (30.0, -10.0)}},
    "selection": {"rows": ["Biology"], "columns": ["1960"]},
    "panes": ("fit", "table"),
    "spin": (10.0, 20.0, 30.0),
    "shade": "map",
}
ANALYSES = {
    "supplementary": lambda: caw.ca(data.smoking(), 2, ["Secretaries"], ["None"], title="Mine"),
    "sparse": lambda: caw.ca(csr_array(data.dune_species().to_numpy())),
    "mca": lambda: caw.mca(data.votes().iloc[:60, :5], 3, supplementary=["party"]),
    "weighted mca": lambda: caw.mca(data.titanic(), method="adjusted", weights="Count"),
    "nsca": lambda: caw.nsca(data.smoking(), response="rows"),
    "cca": lambda: caw.cca(data.dune_species(), data.dune_sites()),
}


def moved_together():
    result = caw.ca(data.doctorates(), passive_rows=["Others"], passive_columns=["1960"])
    together = {"Physics": {1: 0.1}, "Biology": {2: -0.1}}
    return caw.revise(result).move_rows(together).move_column("1970", {1: 0.05})


def survey():
    columns = ["breakfast", "Tea", "How", "how", "where", "price", "sex", "age", "SPC", "sugar"]
    records = data.tea()[columns].iloc[:120].reset_index(drop=True)
    return caw.mca(
        records.assign(days=["Mon; Tue", "Mon", "Tue", "Wed"] * 30),
        3,
        supplementary=["sex", "sugar"],
        weights=np.arange(120) % 3 + 1,
        weight_kind="sampling",
        passive=["How:lemon"],
        rare=0.05,
        drop_unanswered=True,
        supplementary_rows=[0, 5],
        unused=["SPC"],
        categorical=["sugar"],
        cut={"age": [25, 45]},
        merge={"Tea": {"dark": ["black", "Earl Grey"]}},
        multiple={"days": ";"},
        names={"breakfast": "early"},
    )


def weighted_crosstab():
    weights = np.arange(300) % 4 + 0.5
    return caw.ca(caw.crosstab(data.tea(), "how", "where", weights=weights))


#: What version 1 had no way to say.
SINCE_VERSION_2 = {"together": moved_together, "survey": survey, "sample": weighted_crosstab}
LABELS = [
    pd.Index([3, 1, 2**62, -4, 0]),
    pd.Index([1, "1", 2.5, (1, "a"), dt.date(2020, 1, 2)], tupleize_cols=False),
    pd.CategoricalIndex(list("badce"), categories=list("edcbaz"), ordered=True),
    pd.DatetimeIndex([f"2020-03-{day}" for day in range(27, 32)], tz="Europe/Paris"),
    pd.period_range("2020", periods=5, freq="Q"),
    pd.interval_range(0, 5),
    pd.Index(pd.cut([1, 3, 5, 7, 9], range(0, 11, 2))),
    pd.MultiIndex.from_arrays([list("aabbc"), [1, 2, 1, 2, 1]], names=["letter", "number"]),
    pd.to_timedelta([0, 1, 2, 4, 9], unit="h"),
]


def again(w, folder):
    w.save(folder / "work.json")
    return caw.load(folder / "work.json")


def assert_is_the_worked_case(w):
    expected = reference("revision")["one row, weighted"]["columns_principal"]
    assert_near(w.revision.coordinates()[1], expected, 1e-9)
    assert {name: getattr(w, name) for name in VIEW} == VIEW


def test_the_moves_and_every_option_come_back(tmp_path):
    revision = caw.revise(caw.ca(data.doctorates()), weighted=True)
    w = caw.explore(revision.move_row("Anthropology", {1: -0.15, 2: 0.1}), **VIEW)
    assert_is_the_worked_case(again(w, tmp_path))


def test_a_file_of_version_1_opens_whole():
    assert_is_the_worked_case(caw.load(SAVED / "version-1.json"))


@pytest.mark.parametrize("name", ANALYSES)
def test_every_method_comes_back_from_a_new_file_and_from_one_of_version_1(name, tmp_path):
    w = caw.explore(ANALYSES[name]())
    for loaded in (
        again(w, tmp_path),
        caw.load(SAVED / f"version-1-{name.replace(' ', '-')}.json"),
    ):
        assert repr(loaded) == repr(w)
        for ours, theirs in zip(
            loaded.analysis.coordinates(), w.analysis.coordinates(), strict=True
        ):
            pd.testing.assert_frame_equal(ours, theirs, rtol=0, atol=1e-9)


@pytest.mark.parametrize("name", SINCE_VERSION_2)
def test_roles_samples_and_gestures_come_back_from_a_new_file_and_one_of_version_2(name, tmp_path):
    w = caw.explore(SINCE_VERSION_2[name]())
    for loaded in (again(w, tmp_path), caw.load(SAVED / f"version-2-{name}.json")):
        assert loaded.revision.moves == w.revision.moves
        then, now = (core_of(each.analysis).sample for each in (loaded, w))
        # A file keeps the note in the words of the release that wrote it.
        assert (then and (then.unit, then.exact)) == (now and (now.unit, now.exact))
        for read in (caw.Revision.coordinates, caw.Revision.supplementary_coordinates):
            for ours, theirs in zip(read(loaded.revision), read(w.revision), strict=True):
                pd.testing.assert_frame_equal(ours, theirs, rtol=0, atol=1e-9)


def test_a_survey_of_version_1_keeps_its_own_panes():
    assert caw.load(SAVED / "version-1-mca.json").panes == ("fit", "residuals", "spin", "list")


def test_an_edited_crosstab_of_version_2_still_knows_its_survey_and_its_file():
    w = caw.load(SAVED / "version-2-origin.json")
    assert w._scene["survey"]["pair"] == [1, 2]
    assert "records = caw.read_records('unanswered.csv')" in w.code()
    assert re.search(r"^table.at.* = 99$", w.code(), re.MULTILINE)


def test_a_file_that_lacks_options_opens_with_their_defaults():
    content = json.loads((SAVED / "version-2-together.json").read_text())
    content["view"] = {"scaling": "row"}
    w = caw.load(io.StringIO(json.dumps(content)))
    assert (w.scaling, w.dims, w.flip, len(w.revision.moves)) == ("row", (1, 2, 3), (), 3)


def test_a_warning_is_shown_and_not_raised_again(tmp_path):
    with pytest.warns(caw.InputWarning, match="Nobody"):
        w = caw.explore(data.smoking().reindex([*data.smoking().index, "Nobody"], fill_value=0))
    (warning,) = again(w, tmp_path)._state["warnings"]
    assert "Nobody" in warning


@pytest.mark.parametrize("opened", [io.StringIO, io.BytesIO, tempfile.NamedTemporaryFile])
def test_open_files_serve_as_well_as_paths(opened):
    with opened() as file:
        caw.explore(data.smoking(), scaling="row").save(file)
        with pytest.raises(caw.InputError, match=r"seek\(0\)"):
            caw.load(file)
        file.seek(0)
        assert caw.load(file).scaling == "row"


def test_a_file_that_would_not_open_does_not_replace_one_that_does(tmp_path, monkeypatch):
    path = tmp_path / "work.json"
    path.write_text("old")
    odd = data.smoking().set_axis([Fraction(n, 7) for n in range(5)])
    with pytest.raises(caw.InputError, match=r"nothing was written.*is a Fraction"):
        caw.explore(odd).save(path)
    kind, write, read = codec._KINDS["table"]
    for reader in (lambda _: 1 / 0, lambda content: read(content).to_frame() + 1):
        monkeypatch.setitem(codec._KINDS, "table", (kind, write, reader))
        with pytest.raises(caw.InputError, match="nothing was written"):
            caw.explore(data.smoking()).save(path)
    assert path.read_text() == "old"


@pytest.mark.parametrize("labels", LABELS, ids=lambda labels: type(labels).__name__)
def test_labels_keep_their_types(labels, tmp_path):
    result = caw.ca(data.smoking().set_axis(labels))
    moved = caw.revise(result).move_row(labels[3], {1: 0.1})
    loaded = again(caw.explore(moved, selection={"rows": [labels[1]]}), tmp_path)
    pd.testing.assert_index_equal(loaded.analysis.rows.mass.index, labels)
    assert (loaded.revision.moves[0].label, loaded.selection["rows"]) == (labels[3], [labels[1]])


def test_a_file_from_a_machine_that_reversed_an_axis_shows_the_same_map(tmp_path):
    content = json.loads((SAVED / "version-1.json").read_text())
    content["axes"][0][1] = not content["axes"][0][1]
    content["moves"][0]["to"]["1"] *= -1
    (tmp_path / "work.json").write_text(json.dumps(content))
    w = caw.load(tmp_path / "work.json")
    expected = reference("revision")["one row, weighted"]["columns_principal"]
    assert_near(w.revision.coordinates()[1], expected, 1e-9)
    assert w.flip == (1, 2)


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda text: text[:300], "is damaged"),
        (lambda text: text.replace('"version": 1', '"version": 4'), "format 4.*Upgrade"),
        (lambda text: text.replace('"moves"', '"mov"'), "lacks 'moves'"),
        (lambda text: text.replace("794.0", "-794.0"), "is damaged.*negative"),
        (lambda _: "a,b\n1,2\n", r"explore\(path\)"),
        (lambda _: "[" * 100_000, "is damaged"),
    ],
)
def test_a_damaged_or_newer_file_gets_a_clear_error(damage, words, tmp_path):
    (tmp_path / "work.json").write_text(damage((SAVED / "version-1.json").read_text()))
    with pytest.raises(caw.InputError, match=f"work.json.*{words}"):
        caw.load(tmp_path / "work.json")


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in list(value)[:20] if isinstance(value, dict) else range(min(len(value), 4)):
            yield from places(value[key], (*path, key))


@settings(max_examples=150)
@given(st.data())
def test_any_changed_value_gives_an_explorer_or_an_input_error(tmp_path_factory, draws):
    content = json.loads((SAVED / "version-1-supplementary.json").read_text())
    *path, last = draws.draw(st.sampled_from(list(places(content))[1:]))
    holder = content
    for key in path:
        holder = holder[key]
    holder[last] = draws.draw(st.sampled_from([None, "x", -1, 10**30, 0.5, [], {}, [[1]], True]))
    file = tmp_path_factory.getbasetemp() / "changed.json"
    file.write_text(json.dumps(content))
    try:
        outcome = repr(caw.load(file))
    except caw.InputError as error:
        outcome = str(error)
    assert outcome.startswith("Explorer") or "changed.json" in outcome


@pytest.mark.parametrize("method", ["save", "save_html"])
def test_a_failed_write_leaves_the_old_file_and_nothing_else(method, tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "work").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(caw.InputError, match="No space left"):
        getattr(caw.explore(data.smoking()), method)(tmp_path / "work")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("work", "old")]


def test_an_edited_table_is_what_is_saved(tmp_path):
    w = caw.explore(data.smoking() + np.eye(5, 4, dtype=int))
    cells = [[n, n, int(data.smoking().iloc[n, n])] for n in range(4)]
    ask(w, "edit", cells=cells)
    expected = labelled(reference("ca")["smoking"]["rows"]["principal"]).abs()
    assert_near(again(w, tmp_path).analysis.rows.principal.abs(), expected, 1e-9)
