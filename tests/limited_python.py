"""The tests that test_limited_python.py runs, in a Python from which it has taken things away."""

import io
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from ca_widgets.cli import main
from ca_widgets.tables import progress
from tests.widgets.page import post

pytestmark = pytest.mark.filterwarnings("error::Warning:tqdm")

data = caw.datasets
TABLE = data.smoking()
INPUTS = Path(__file__).with_name("inputs")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_every_method_gives_its_report():
    for result in (
        caw.ca(TABLE),
        caw.nsca(TABLE),
        caw.mca(data.titanic(), weights="Count"),
        caw.cca(data.dune_species(), data.dune_sites()),
    ):
        assert "Reading" in str(caw.report(result, level="detailed"))
        assert caw.plot.map(result).to_dict()["layer"]
    assert caw.cluster(caw.ca(TABLE), 2).labels.nunique() == 2


def test_a_long_csv_of_fractions_is_read():
    figures = np.random.default_rng(0).integers(1, 900, (60_000, 12)) / 8
    table = pd.DataFrame(figures).add_prefix("c").add_prefix("r", axis=0)
    table.to_csv("long.csv")
    np.testing.assert_array_equal(caw.read_table("long.csv"), figures)


def test_the_explorer_opens_a_csv_refits_and_saves():
    TABLE.to_csv("staff.csv")
    w = caw.explore("staff.csv")
    assert post(w, {"kind": "edit", "cells": [[0, 0, 50]]}) == {}
    w.revision = w.revision.move_row("Secretaries", {1: 0.1})
    w.save("staff.json")
    assert caw.load("staff.json").revision.explained() == pytest.approx(w.revision.explained())
    w.save_html("staff.html")
    assert "Secretaries" in Path("staff.html").read_text("utf-8")


def test_each_widget_keeps_a_picture():
    for w in (caw.explore(TABLE), caw.steps(TABLE, 6), caw.triangle(TABLE.iloc[:, :3])):
        picture = ET.fromstring(w._repr_mimebundle_()[0]["image/svg+xml"])
        assert set(TABLE.index) <= set(picture.itertext())


def test_a_chart_shows_and_a_file_of_it_asks_for_vl_convert(capsys):
    chart = caw.plot.map(caw.ca(TABLE))
    assert "application/vnd.vegalite.v5+json" in chart._repr_mimebundle_()
    for kind in ("svg", "png", "pdf"):
        with pytest.raises((ImportError, ValueError), match="vl-convert"):
            chart.save(f"map.{kind}")
    assert main(["export", str(INPUTS / "clean.csv"), "-o", "map.png"]) == 1
    assert "vl-convert" in capsys.readouterr().err


def test_a_report_is_saved_and_says_that_it_has_no_charts():
    report = caw.report(caw.ca(TABLE))
    report.save("report.xlsx")
    with pytest.warns(caw.InputWarning, match="vl-convert"):
        report.save("report.html")
    assert "Secretaries" in Path("report.html").read_text("utf-8")


def test_a_workbook_asks_for_calamine():
    with pytest.raises(caw.InputError, match=r"calamine.*CSV"):
        caw.read_table(io.BytesIO((INPUTS / "pivot.xlsx").read_bytes()))


def test_progress_is_shown(monkeypatch, capsys):
    monkeypatch.setattr(progress, "PATIENCE", 0)
    assert len(list(progress.slices(3, 1, "Counting"))) == 3
    assert "Counting" in capsys.readouterr().err
