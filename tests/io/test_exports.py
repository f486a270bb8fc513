"""`explore(path)` gives for each raw export what inputs/exports/expected.json asks."""

import io
import json
import re
from functools import cache

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from tests.io.samples import INPUTS, heard
from tests.widgets.page import ask, variable

pytestmark = pytest.mark.filterwarnings("ignore::ca_widgets.InputWarning")

EXPORTS = INPUTS / "exports"
OUTDOOR, INDOOR = ["Walks", "Swims", "Camps", "Cycles"], ["Reads", "Paints", "Sings", "Bakes"]
PASTIMES = OUTDOOR + INDOOR
CHECKS = {}


def checks(*names):
    def register(check):
        CHECKS.update(dict.fromkeys(names, check))
        return check

    return register


@cache
def raw(name):
    return pd.read_csv(EXPORTS / name, dtype=str, keep_default_na=False)


def shape(w):
    return len(w.analysis.rows.mass), len(w.analysis.columns.mass)


def having(role, w):
    return [each["name"] for each in w._scene["survey"]["variables"] if each["role"] == role]


def levels(w, name, passive=False):
    return {each["text"] for each in variable(w, name)[1]["levels"] if each["passive"] == passive}


def written(w):
    """The columns' labels, as the map has them."""
    columns = w._scene["sets"]["columns"]
    return [columns["short_labels"].get(str(at), text) for at, text in enumerate(columns["labels"])]


def said(w):
    return " ".join(each["text"] for each in w._scene["decisions"])


def press(w, label):
    for at, decision in enumerate(w._scene["decisions"]):
        if label in decision["alternatives"]:
            choice = decision["alternatives"].index(label)
            assert ask(w, "decide", decision=at, alternative=choice) is None
            return
    pytest.fail(f"No button says {label!r}: {w._scene['decisions']}")


def correlation_with_axes(w, values):
    """The largest in size, over the first two axes. `values` has one for each record mapped."""
    axes = w.analysis.rows.principal.to_numpy()[:, :2]
    return np.abs(np.corrcoef(values, axes.T)[0, 1:]).max()


def share_of(w, name, answers):
    """For each record on the map, the share of its active questions with one of these answers."""
    kept = raw(name).loc[w.analysis.rows.mass.index, having("active", w)]
    return kept.isin(answers).mean(axis=1)


@checks("skip_logic.csv")
def _(w, name):
    ratios = w.analysis.correlation_ratios.iloc[:, :2].sum(axis=1)
    assert ratios[PASTIMES].min() > 2 * ratios["Has a dog"]
    assert (raw(name).loc[w.analysis.rows.mass.index, "Bakes"] != "").all()


@checks("survey_tool.csv")
def _(w, name):
    assert having("active", w) == PASTIMES
    assert w._scene["arrows"] is None
    w.save_html(page := io.StringIO(), records=True)
    first = raw(name).iloc[0][["IPAddress", "RecipientEmail", "LocationLatitude"]]
    assert [cell for cell in first if cell in page.getvalue()] == []
    press(w, "Weight by 'weight'")


@checks("coded_non_answers.csv")
def _(w, name):
    assert (levels(w, "Walks"), levels(w, "Walks", passive=True)) == (set("12345"), {"99"})
    assert correlation_with_axes(w, share_of(w, name, ["99"])) < 0.5


@checks("worded_non_answers.csv")
def _(w, name):
    words = {"Inap.", "---", "Ne sait pas"}
    assert set().union(*(levels(w, each, passive=True) for each in PASTIMES)) == words
    assert correlation_with_axes(w, share_of(w, name, words)) < 0.5


@checks("ticks.csv")
def _(w, name):
    # Each tick has a level for yes and one for no.
    counts = [variable(w, each)[1]["level_count"] / 2 for each in ("Tools", "Fruit", "Grown")]
    assert counts in ([7, 6, 6], [7, 6, 7])


@checks("coded_and_labelled.csv")
def _(w, name):
    assert len(having("active", w)) == 8


@checks("rare_supplementary.csv")
def _(w, name):
    assert having("supplementary", w) == ["Village"]
    spec = caw.plot.map(w.analysis).to_dict()
    domains = re.findall(r'"domain": \[(-?[\d.]+), (-?[\d.]+)\]', json.dumps(spec))
    widest = max(float(high) - float(low) for low, high in domains)
    assert np.ptp(w.analysis.columns.principal.to_numpy()[:, :2], axis=0).max() > 0.5 * widest


@checks("grid_questions.csv")
def _(w, name):
    items = [re.search(r"- (\w+)", column)[1] for column in raw(name)]
    wanted = [(item, answer) for item in items for answer in ("never", "sometimes", "often")]
    assert all(any(item in t and t.endswith(answer) for t in written(w)) for item, answer in wanted)


@checks("numeric_records.csv")
def _(w, name):
    assert (shape(w)[0], having("active", w)) == (300, PASTIMES)
    press(w, "Read as a table of counts")
    press(w, "Read as a survey’s records")
    assert having("active", w) == PASTIMES


@checks("text_then_numbers.csv")
def _(w, name):
    assert having("active", w) == ["Walks", "Swims", "Reads"]
    assert list(w.analysis.correlations.index) == ["Age", "Income", "Height"]


@checks("units_line.csv")
def _(w, name):
    assert (shape(w)[0], list(w.analysis.correlations.index)) == (300, ["Mass", "Height"])
    press(w, "Have them in the names")
    assert list(w.analysis.correlations.index) == ["Mass / kg", "Height / cm"]


@checks("sparse_table_with_text.csv")
def _(w, name):
    assert (shape(w), "'Valley', 'Phase'" in said(w)) == ((24, 8), True)


@checks("with_coordinates.txt")
def _(w, name):
    assert (shape(w), "'E', 'N', which hold coordinates" in said(w)) == ((24, 8), True)
    press(w, "Count them")
    assert shape(w)[1] > 8


@checks("outlying_row.csv")
def _(w, name):
    assert "'Wreck'" in heard(caw.explore, EXPORTS / name)[1][0]
    press(w, "Make 'Wreck' supplementary")
    assert (shape(w), "outlying" in said(w)) == ((24, 8), False)
    assert "supplementary_rows=['Wreck']" in w.code().replace('"', "'")


@checks("word_total.csv")
def _(w, name):
    assert list(w.analysis.rows.mass.index) == raw(name)["word"].tolist()


@checks("gbk.csv")
def _(w, name):
    assert list(w.analysis.rows.mass.index) == ["甲", "丙", "丁"]


@checks("banner.csv")
def _(w, name):
    assert list(w.analysis.rows.mass.index) == ["On foot", "By bus", "By car"]
    assert list(w.analysis.columns.mass.index) == ["18-34", "35-64", "65+"]
    press(w, "Read 'Where do you eat lunch?'")
    press(w, "Read 'Has children'")
    expected = caw.ca([[0.09, 0.22], [0.26, 0.2], [0.36, 0.32], [0.29, 0.27]]).total_inertia
    assert w.analysis.total_inertia == pytest.approx(expected)
    exec(w.code(), script := {})
    assert script["table"].shape == (4, 2)
    press(w, "Read all together")
    assert shape(w) == (7, 2)


@checks("three_sheets.xlsx")
def _(w, name):
    assert shape(w) == (24, 8)
    press(w, "Read 'Tools'")
    assert shape(w) == shape(caw.explore(EXPORTS / name, sheet="Tools")) == (24, 3)
    press(w, "Read 'Sherds'")
    assert shape(w) == (24, 8)


@checks("stored_weight.sav")
def _(w, name):
    weights = caw.read_records(EXPORTS / name)["wt"]
    np.testing.assert_allclose(w.analysis.rows.mass, weights / weights.sum())
    assert "weighted by 'wt'" in said(w)


@checks("brand_statements.tsv")
def _(w, name):
    text = (EXPORTS / name).read_text("utf-8")
    pasted = caw.explore()
    assert ask(pasted, "paste", text=text, options={}, empty_as_zero=False, records=None) is None
    for each in (w, pasted):
        assert (shape(each), "total column 'Total'" in said(each)) == ((8, 15), True)
        assert written(each) == text.split("\n")[0].split("\t")[1:-1]


@pytest.mark.parametrize("name", json.loads((EXPORTS / "expected.json").read_text("utf-8")))
def test_the_first_map_of_an_export(name):
    CHECKS[name](caw.explore(EXPORTS / name), name)
