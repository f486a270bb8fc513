"""`ca-widgets export` of what a student hands in."""

import json
from pathlib import Path

import pytest

import ca_widgets as caw
from ca_widgets import cli

TABLE = caw.datasets.smoking()


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command line beside the folder `ada`, which holds work in each kind of widget."""
    monkeypatch.chdir(tmp_path)
    w = caw.explore(TABLE, remember="ada/map.json", question=["Predict <b>.", "Why?"])
    w.revision = w.revision.move_row("Secretaries", {1: -0.3})
    w.answers, w.title = ["It <falls>."], "Ada’s map"
    caw.steps(TABLE, 4, remember="ada/steps.json", question="Which?").answers = "This one."
    caw.triangle(TABLE.iloc[:, :3], remember="ada/triangle.json").angle = 77

    def run(line):
        return cli.main(["export", *line.split()]), capsys.readouterr().err

    return run


def test_saved_work_becomes_a_page_or_a_picture_and_stays_as_it_was(run):
    before = Path("ada/map.json").read_bytes()
    assert run("ada/map.json -o map.html --scaling row") == (0, "")
    text = Path("map.html").read_text("utf-8").split('id="snapshot">')[1].split("</script>")[0]
    view = json.loads(text)["state"]["view"]
    assert (view["answers"], view["scaling"]) == (["It <falls>."], "row")
    assert len(view["revision"]["gestures"]) == 1
    for line in ("-o map.svg", "-o map.svg --size column"):
        assert run(f"ada/map.json {line}") == (0, "")
        assert "Ada’s map" in Path("map.svg").read_text("utf-8")
    assert run("ada/triangle.json -o triangle.html") == run("ada/triangle.json -o t.png") == (0, "")
    assert '"angle":77.0' in Path("triangle.html").read_text("utf-8")
    assert Path("ada/map.json").read_bytes() == before


def test_a_folder_becomes_one_page_of_questions_answers_and_pictures(run):
    Path("ada/broken.json").write_bytes(Path("ada/map.json").read_bytes()[:300])
    assert run("ada -o ada.html") == (0, "")
    page = Path("ada.html").read_text("utf-8")
    assert "<dt>Predict &lt;b&gt;.</dt><dd>It &lt;falls&gt;.</dd>" in page
    assert "<dt>Why?</dt><dd><i>No answer</i></dd>" in page
    assert "<dt>Which?</dt><dd>This one.</dd>" in page
    assert (page.count("<img"), page.count("<table"), page.count("is damaged")) == (2, 1, 1)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("ada/map.json -o out.html --analysis nsca", "Leave out --analysis"),
        ("ada/map.json -o out.png --question Why", "--question is for a page"),
        ("ada/steps.json -o out.png", "End the output in .html."),
        ("ada -o out.html --scaling row", "one explorer's work"),
        ("empty -o out.html", "no saved work in 'empty'"),
    ],
)
def test_what_does_not_apply_to_saved_work_is_refused(run, line, cause):
    Path("empty").mkdir()
    status, said = run(line)
    assert status == 1
    assert cause in said
    assert not list(Path().glob("out.*"))
