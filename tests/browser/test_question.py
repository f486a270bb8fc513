"""A page that carries a question, from the teacher's command to the file that is handed in."""

from playwright.sync_api import expect

import ca_widgets as caw
from ca_widgets import cli
from tests.browser.actions import button, drag, region, violations


def test_save_keeps_the_question_the_answers_and_the_move(new_page, tmp_path):
    caw.datasets.doctorates().to_csv(table := tmp_path / "table.csv")
    parts = ["Predict <b>it</b>.", "Now drag."]
    cli.main(["export", str(table), "-o", str(tmp_path / "task.html"), "--question", *parts])
    page = new_page(offline=True)
    page.goto((tmp_path / "task.html").as_uri())
    question, answer = region(page, "Question"), page.get_by_label("Your answer")
    expect(question).to_contain_text("1 of 2. Predict <b>it</b>.")
    expect(question).not_to_contain_text("Now drag.")
    answer.fill("The years.")
    button(page, "Next part").click()
    expect(answer).to_have_value("")
    drag(button(page, "Row Anthropology"), 40, -40)
    answer.press_sequentially("They did")
    # In the box, Undo is of the typing, and not of the move.
    answer.press("Control+z")
    answer.fill("They did.")
    assert violations(page) == []
    with page.expect_download() as download:
        button(page, "Save").click()
    w = caw.load(download.value.path())
    assert (w.question, w.answers) == (tuple(parts), ("The years.", "They did."))
    assert len(w.revision.moves) == 1
