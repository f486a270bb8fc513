"""The summary of the choices made on opening a survey."""

from pathlib import Path

import numpy as np
import pytest

import ca_widgets as caw
from tests.widgets.page import ask, reopened

EXPORTS = Path(__file__).parents[1] / "inputs" / "exports"


def texts(w):
    return [each["text"] for each in w._scene["decisions"]]


def press(w, words, alternative=0):
    (decision,) = (at for at, text in enumerate(texts(w)) if words in text)
    assert ask(w, "decide", decision=decision, alternative=alternative) is None


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("skip_logic", "Left out: 36 records"),
        ("skip_logic", 'only a part of the records answered: "Dog\'s size"'),
        ("worded_non_answers", "non-answers: 'Inap.', '---', 'Ne sait pas'"),
        ("coded_non_answers", "non-answers: '99'"),
        ("coded_and_labelled", "another column: 'Walks_code', 'Swims_code'"),
        ("ticks", "'Tools', 'Fruit', 'Grown'"),
        ("survey_tool", "though 'weight' may hold weights"),
    ],
)
def test_a_choice_is_said_reversed_in_one_click_saved_and_undone(name, words):
    w = caw.explore(EXPORTS / f"{name}.csv", records=True)
    first, said = w.analysis, texts(w)
    press(w, words)
    assert not any(words in text for text in texts(w))
    assert abs(w.analysis.eigenvalues.iloc[0] - first.eigenvalues.iloc[0]) > 1e-4
    assert set(texts(reopened(w))) <= set(texts(w))
    ask(w, "undo")
    assert (w.analysis, texts(w)) == (first, said)
    assert any(words in text for text in texts(reopened(w)))


def test_an_offered_weight_can_be_taken_and_put_back():
    records = caw.read_records(EXPORTS / "survey_tool.csv")
    w = caw.explore(records)
    press(w, "may hold weights")
    np.testing.assert_allclose(w.analysis.rows.mass, records["weight"] / records["weight"].sum())
    press(w, "weighted by 'weight'")
    assert w.analysis.rows.mass.nunique() == 1
    assert w._scene["arrows"] is None
