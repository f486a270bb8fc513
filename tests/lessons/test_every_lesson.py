"""What holds of every lesson, and of the copy that a student gets."""

import re

import nbformat
import pytest

from ca_widgets import cli
from tests.lessons.running import CODE_BLOCK, FOLDER, PATHS, question_of, tagged

WIDGET = "application/vnd.jupyter.widget-view+json"

#: The warnings that a lesson announces, in the order in which they come.
WARNINGS = {5: ["Missing answers make"], 7: ["total row", "total column"]}


@pytest.fixture(scope="module")
def handout(tmp_path_factory):
    folder = tmp_path_factory.mktemp("handout")
    assert cli.main(["handout", str(folder)]) == 0
    return folder


def printed_by(cell, stream):
    return "".join(each.text for each in cell.get("outputs", []) if each.get("name") == stream)


def test_the_lessons_are_numbered_in_turn_and_nothing_else_is_among_them():
    names = sorted(path.name for path in FOLDER.iterdir() if path.name[0] != ".")
    assert [name[:3] for name in names] == [f"{number:02}-" for number in PATHS]


@pytest.mark.parametrize("number", PATHS)
class TestEveryLesson:
    def test_is_stored_without_outputs(self, number):
        notebook = nbformat.read(PATHS[number], 4)
        nbformat.validate(notebook)
        assert "widgets" not in notebook.metadata
        assert not any(
            cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells
        )

    def test_has_aims_a_task_and_the_length_that_the_teacher_is_told(self, lesson, number):
        lesson(number).says("By the end you can", "Predict")
        minutes = re.search(r"about\s+(\d+)\s+minutes", lesson(number).cells[0].source)[1]
        assert 20 <= int(minutes) <= 40
        guide = (FOLDER.parent / "docs" / "teaching.md").read_text(encoding="utf-8")
        assert re.search(rf"{PATHS[number].name}\) \| {minutes} \|", guide)

    def test_links_to_the_next(self, lesson, number):
        links = re.findall(r"\]\((.+?\.ipynb)\)", lesson(number).cells[-1].source)
        assert links == ([PATHS[number + 1].name] if number + 1 in PATHS else [])

    def test_gives_only_the_warnings_that_it_announces(self, lesson, number):
        found = []
        for cell in lesson(number).cells:
            text = printed_by(cell, "stderr")
            assert bool(text) == tagged(cell, "warns"), text
            found += re.findall(r"\w+Warning: .*", text)
        for warning, words in zip(found, WARNINGS.get(number, []), strict=True):
            assert warning.startswith("InputWarning")
            assert words in warning

    def test_writes_only_to_the_folder_of_work(self, lesson, number):
        folder = lesson(number).folder
        assert {path.name for path in folder.iterdir()} <= {"work"}
        assert all(path.name.startswith(f"{number:02}-") for path in folder.glob("work/[!.]*"))

    def test_shows_a_widget_and_fetches_nothing(self, lesson, number):
        shown = [output.get("data", {}) for output in lesson(number).outputs]
        assert any(WIDGET in data for data in shown)
        assert not any("<script" in data.get("text/html", "") for data in shown)

    def test_each_task_is_in_its_widget_and_starts_with_a_prediction(self, lesson, number):
        cells = lesson(number).cells
        assert not any("Try it" in cell.source for cell in cells)
        for parts in filter(None, map(question_of, cells)):
            assert parts[0].startswith("Predict")
            assert max(map(len, parts)) <= 200

    def test_each_exercise_ends_in_a_folded_solution(self, lesson, number):
        cells = lesson(number).cells
        starts = [k for k, cell in enumerate(cells) if cell.source.startswith("### Exercise")]
        assert len(starts) >= 3
        assert all(tagged(cells[k - 1], "solution") for k in [*starts[1:], len(cells) - 1])
        for cell in cells:
            folded = re.fullmatch(r"<details><summary>.*</details>", cell.source, re.DOTALL)
            assert bool(folded) == tagged(cell, "solution")

    def test_each_figure_of_a_solution_is_printed_by_its_code(self, lesson, number):
        cells = lesson(number).cells
        given = " ".join(cell.source for cell in cells if not tagged(cell, "solution"))
        for cell in filter(lambda cell: tagged(cell, "solution"), cells):
            printed = re.findall(r"\d+\.?\d*(?:e-\d+)?", printed_by(cell, "stdout"))
            values = [scale * float(each) for each in printed for scale in (1, 100)]
            for figure in re.findall(r"\d+\.\d+|\d+(?=%)", CODE_BLOCK.sub("", cell.source)):
                decimals = len(figure.partition(".")[2])
                computed = figure in {f"{value:.{decimals}f}" for value in values}
                assert computed or f" {figure}%" in given, (figure, printed)

    def test_a_students_copy_has_the_code_that_ran_and_no_solution(self, lesson, handout, number):
        cells, copy = lesson(number).cells, nbformat.read(handout / PATHS[number].name, 4)
        nbformat.validate(copy)
        kept = [cell.source for cell in copy.cells if not tagged(cell, "answer")]
        assert kept == [cell.source for cell in cells if not tagged(cell, "solution")]
        assert {cell.source for cell in copy.cells if tagged(cell, "answer")} <= {"*Your answer:*"}
        assert not any(cell.get("outputs") for cell in copy.cells)
        text = " ".join(" ".join(kept).split())
        assert not re.search(r"\bsolutions?\b|\bfolded\b", text, re.IGNORECASE)
        for cell in filter(lambda cell: tagged(cell, "solution"), cells):
            sentences = re.split(r"(?<=[.:]) ", " ".join(CODE_BLOCK.sub("", cell.source).split()))
            assert [each for each in sentences if len(each) > 25 and each in text] == []

    def test_a_students_copy_has_a_place_for_the_answer_to_each_exercise(self, handout, number):
        cells = nbformat.read(handout / PATHS[number].name, 4).cells
        starts = [k for k, cell in enumerate(cells) if cell.source.startswith("### Exercise")]
        for last in (cells[k - 1] for k in [*starts[1:], len(cells) - 1]):
            assert tagged(last, "answer") or question_of(last)
