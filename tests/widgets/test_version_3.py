"""Files of format 3, as release 0.3.0 wrote them. They never change, and must always open."""

from pathlib import Path

import numpy as np
import pytest

import ca_widgets as caw
from tests.widgets.page import ask, change

SAVED = Path(__file__).parent / "saved"
D = caw.datasets


def table():
    w = caw.explore(D.doctorates(), title="Doctorates", axis_names={1: ("early", "late")})
    ask(w, "edit", cells=[[0, 0, 900]])
    w.revision = w.revision.move_row("Anthropology", {1: -0.15, 2: 0.1})
    w.groups = {"rows": {"Hard": ["Physics", "Chemistry"]}}
    w.label_offsets, w.flip = {"rows": {"Biology": (30, -10)}}, (2,)
    return w


def turned():
    result = caw.ca(D.doctorates())
    return caw.explore(result, plane=result.plane(toward="Economics"), question="Why?")


def survey():
    w = caw.explore(D.tea()[["Tea", "How", "where", "sex"]].iloc[:80])
    change(w, "rename", "Tea", name="Kind")
    w.groups = {"columns": {"Plain": ["Kind:black", "How:alone"]}}
    ask(w, "pair", pair=[0, 2])
    ask(w, "edit", cells=[[0, 0, 30]])
    return w


def waves():
    return caw.explore(caw.compare({"before": D.smoking(), "after": D.smoking() + 3}))


@pytest.mark.parametrize("make", [table, turned, survey, waves])
def test_a_file_of_version_3_opens_whole(make):
    w, loaded = make(), caw.load(SAVED / f"version-3-{make.__name__}.json")
    for ours, theirs in zip(w.revision.coordinates(), loaded.revision.coordinates(), strict=True):
        np.testing.assert_allclose(theirs, ours, atol=1e-9)
    for name in ("groups", "label_offsets", "flip", "title", "axis_names", "question"):
        assert getattr(loaded, name) == getattr(w, name)
    np.testing.assert_allclose(loaded.plane or 0, w.plane or 0, atol=1e-9)


def test_it_has_the_survey_behind_its_crosstab():
    ask(w := caw.load(SAVED / "version-3-survey.json"), "method", method="indicator")
    assert w.groups == {"columns": {"Plain": ["Kind:black", "How:alone"]}}


def test_a_remembered_file_resumes(tmp_path):
    (path := tmp_path / "work.json").write_bytes((SAVED / "version-3-remembered.json").read_bytes())
    w = caw.explore(D.smoking(), scaling="row", remember=path)
    assert (w.scaling, w.groups) == ("biplot", {"rows": {"Staff": ["Secretaries"]}})
    assert list(tmp_path.iterdir()) == [path]
