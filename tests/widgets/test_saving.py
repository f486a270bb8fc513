"""What `save` writes, `load` gives back."""

import datetime as dt
import json
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array

import ca_widgets as caw
from tests.oracle import assert_near, labelled, reference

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
        (lambda text: text.replace('"version": 1', '"version": 2'), "format 2.*Upgrade"),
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
    request = {"kind": "edit", "cells": cells, "number": 1, "scene_id": 1}
    w.set_state({"_requests": {"client": "page", "requests": [request]}})
    expected = labelled(reference("ca")["smoking"]["rows"]["principal"]).abs()
    assert_near(again(w, tmp_path).analysis.rows.principal.abs(), expected, 1e-9)
