"""A widget's question, and the answers that are typed under it."""

import io

import pytest

import ca_widgets as caw
from tests.widgets.page import post

TABLE = caw.datasets.smoking().iloc[:, :3]


@pytest.mark.parametrize("make", [caw.explore, caw.steps, caw.triangle])
def test_every_widget_takes_a_question_and_hears_its_answers(make):
    w = make(TABLE, question=["Predict.", "Try."])
    assert post(w, {"kind": "set", "changes": {"answers": ["", "It fell."]}}) == {}
    assert (w.question, w.answers) == (("Predict.", "Try."), ("", "It fell."))
    for wrong in (5, ["Why?", None], " "):
        with pytest.raises(caw.InputError, match="question"):
            w.question = wrong


def test_an_answer_outlasts_undo_a_refit_and_saving():
    w = caw.explore(TABLE, question="Why?")
    post(w, {"kind": "edit", "cells": [[0, 0, 50]]})
    w.answers = ["Because."]
    post(w, {"kind": "undo"})
    w.save(file := io.StringIO())
    again = caw.load(io.StringIO(file.getvalue()))
    assert (again.question, again.answers) == ("Why?", ("Because.",))


def test_a_page_gets_its_question_without_the_teachers_answer_and_the_explorer_stays_as_it_was():
    w = caw.explore(TABLE, question="Mine", answers="SECRET")
    w.save_html(page := io.StringIO(), question="Theirs")
    assert "Theirs" in page.getvalue()
    assert "SECRET" not in page.getvalue()
    assert (w.question, w.answers) == ("Mine", ("SECRET",))
