"""What every widget owes to the notebook around it."""

import base64

import anywidget
import pytest
from ipywidgets.widgets.widget import _remove_buffers

import ca_widgets as caw
from tests.widgets.page import post

data = caw.datasets
WIDGETS = {
    "explorer": lambda: caw.explore(data.smoking()),
    "steps": lambda: caw.steps(data.smoking()),
    "triangle": lambda: caw.triangle(data.smoking().iloc[:, :3]),
}


def buffer_paths(widget):
    return sorted(_remove_buffers(widget.get_state())[1])


def test_no_analysis_changes_the_paths_of_the_buffers():
    w = caw.explore()
    first = buffer_paths(w)
    for analysis in (
        caw.ca(data.smoking(), supplementary_rows="Secretaries"),
        caw.nsca(data.smoking()),
        caw.mca(data.titanic(), method="adjusted", weights="Count"),
        caw.cca(data.dune_species(), data.dune_sites()),
    ):
        w.analysis = analysis
        assert buffer_paths(w) == first


@pytest.mark.parametrize("name", WIDGETS)
def test_every_trait_that_is_sent_has_one_buffer_whatever_it_holds(name):
    w = WIDGETS[name]()
    first = buffer_paths(w)
    bare = set(anywidget.AnyWidget().keys)
    for trait in set(w.keys) - bare - {"_requests"}:
        for value in (None, {"new": [1, {"data": b"ab"}], "more": (b"c",)}):
            setattr(w, trait, value)
            assert buffer_paths(w) == first
        assert w.get_state(trait)[trait]["$buffer"] == b"abc"


def test_an_answered_upload_is_not_kept():
    w = caw.explore()
    content = base64.b64encode(data.smoking().to_csv().encode()).decode()
    reading = {"options": {}, "empty_as_zero": False, "records": False}
    assert post(w, {"kind": "file", "name": "staff.csv", "base64": content, **reading}) == {}
    assert content not in repr(w.get_state())


@pytest.mark.parametrize("name", WIDGETS)
def test_a_picture_that_fails_leaves_the_widget(name, monkeypatch):
    w = WIDGETS[name]()
    monkeypatch.setattr(type(w), "_fallback", lambda _: 1 / 0)
    shown = w._repr_mimebundle_()[0]
    assert shown["application/vnd.jupyter.widget-view+json"]["model_id"] == w.model_id
    assert "No picture: ZeroDivisionError" in shown["text/plain"]


@pytest.mark.parametrize(
    ("name", "wrong", "right"),
    [
        ("explorer", "elipses", "ellipses"),
        ("explorer", "colour_by", "color_by"),
        ("explorer", "dimensions", "dims"),
        ("steps", "Step", "step"),
        ("triangle", "strech", "stretch"),
    ],
)
def test_a_misspelt_trait_is_refused_with_the_right_name(name, wrong, right):
    w = WIDGETS[name]()
    with pytest.raises(caw.InputError, match=f"no trait '{wrong}'. Did you mean '{right}'"):
        setattr(w, wrong, 1)
    assert not hasattr(w, wrong)
    w.my_remark = "kept"
    assert w.my_remark == "kept"


def test_the_warnings_of_a_result_are_shown_once_and_reach_its_page(tmp_path):
    table = data.smoking()
    table.loc["Nobody"] = 0
    with pytest.warns(caw.InputWarning, match="Nobody") as caught:
        w = caw.explore(caw.ca(table))
    said = [str(each.message) for each in caught if each.category is caw.InputWarning]
    assert w._state["warnings"] == said
    post(w, {"kind": "edit", "cells": [[0, 0, 5]]})
    assert w._state["warnings"] == said
    w.save_html(tmp_path / "map.html")
    assert said[0] in (tmp_path / "map.html").read_text("utf-8")
