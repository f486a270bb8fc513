"""What a survey's pages and saved files leave out."""

import io

import numpy as np
import pytest

import ca_widgets as caw
from tests.widgets.page import ask, change, reopened
from tests.widgets.test_decisions import EXPORTS, press


def page_of(w, records):
    w.save_html(file := io.StringIO(), records=records)
    return file.getvalue()


def file_of(w):
    w.save(file := io.StringIO())
    return file.getvalue()


def test_personal_data_are_saved_only_once_they_have_a_role():
    w = caw.explore(EXPORTS / "survey_tool.csv")
    for written in (page_of(w, True), file_of(w)):
        assert not any(value in written for value in ("192.0.2.", "@example.org", "1.2749"))
    change(w, "role", "LocationLatitude", role="supplementary")
    press(w, "as personal data", alternative=1)
    again = reopened(w).analysis
    assert again.rows.mass.index[0] == "p0@example.org"
    assert list(again.correlations.index) == ["LocationLatitude"]
    assert "192.0.2." not in file_of(w)
    assert "open the original data" in change(reopened(w), "role", "IPAddress", role="active")


@pytest.mark.parametrize("pair", [False, True])
def test_a_page_without_records_holds_nobodys_own_words(pair):
    records = caw.datasets.tea()[["Tea", "How", "where"]].astype(object)
    records.iloc[7, 1] = "with my aunt Zelda's jam"
    records["pets"] = np.resize(["cat", "cat;dog", "dog;fish", "fish", "cat;fish"], len(records))
    records.iloc[9, 3] = "cat;Zelda the newt"
    roles = {"multiple": ["pets"], "passive": ["How:with my aunt Zelda's jam"]}
    w = caw.explore(caw.mca(records, supplementary=["pets"], **roles))
    if pair:
        ask(w, "pair", pair=[1, 2])
    assert "Zelda" in page_of(w, True)
    page = page_of(w, False)
    assert "Zelda" not in page
    assert "lemon" in page
    assert f"{w.analysis.total_inertia:.12f}"[:10] in page
