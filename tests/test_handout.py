"""`ca-widgets handout`, on a teacher's own notebooks. tests/lessons tries it on the lessons."""

from importlib import import_module
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from ca_widgets import cli

GRADED = {"grade": False, "grade_id": "why", "locked": False, "schema_version": 3, "solution": True}
TWICE = """def twice(x):
    ### BEGIN SOLUTION
    return SECRET * x
    ### END SOLUTION
### BEGIN HIDDEN TESTS
assert twice(1) == SECRET
### END HIDDEN TESTS"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(line):
        status = cli.main(line.split())
        return status, "".join(capsys.readouterr())

    return run


def write(name, *cells, **metadata):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(new_notebook(cells=list(cells), metadata=metadata), name)


def tagged(tag, cell):
    cell.metadata.tags = [tag]
    return cell


def names_in(folder):
    return {path.relative_to(folder).as_posix() for path in Path(folder).rglob("*.*")}


def test_no_solution_or_output_is_in_a_students_copy_and_each_answer_has_a_cell(run):
    printed = [new_output("stream", text="SECRET")]
    picture = {"answer.png": {"image/png": "SECRET"}}
    marked = "Why?\n=== BEGIN MARK SCHEME ===\n![](attachment:answer.png)\n=== END MARK SCHEME ==="
    write(
        "own/week.ipynb",
        new_code_cell("x = 1", outputs=printed, execution_count=1),
        tagged("remove-cell", new_markdown_cell("SECRET: a note for the teacher")),
        tagged("solution", new_code_cell("SECRET", metadata={"jupyter": {"source_hidden": True}})),
        tagged("solution", new_code_cell("SECRET, continued", outputs=printed)),
        new_code_cell("ask(question='Why?')"),
        tagged("solution", new_markdown_cell("SECRET", attachments=picture)),
        new_code_cell(TWICE),
        new_markdown_cell(marked, attachments=picture),
        new_markdown_cell("SECRET", metadata={"nbgrader": GRADED}),
        widgets={"state": "SECRET"},
    )
    assert run("handout class --from own")[0] == 0
    assert "SECRET" not in Path("class/week.ipynb").read_text()
    copy = nbformat.read("class/week.ipynb", 4)
    nbformat.validate(copy)
    assert [cell.source for cell in copy.cells] == [
        "x = 1",
        "# Your answer",
        "ask(question='Why?')",
        "def twice(x):\n    ...  # Your answer",
        "Why?",
        "*Your answer:*",
    ]
    assert copy.cells[-1].metadata.nbgrader == GRADED

    run("handout teacher --from own --with-solutions")
    kept, original = (nbformat.read(f"{name}/week.ipynb", 4).cells for name in ("teacher", "own"))
    assert [cell.source for cell in kept] == [cell.source for cell in original]
    assert not any(cell.get("outputs") for cell in kept)


def test_only_the_files_that_a_students_copy_reads_go_with_it(run):
    code = (
        "import helpers\nread('data/a.csv'), read(f'wave {n}.csv'), Path('maps') / name, f'{n}'\n"
        "explore(remember='maps/mine.json').save_html('page.html'), read('../far.csv'), '.'"
    )
    write(
        "own/week.ipynb",
        new_code_cell(code),
        new_markdown_cell("![](a%20picture.png) and [more](answers.ipynb)"),
        tagged("solution", new_code_cell("read('key.csv')")),
    )
    write("own/answers.ipynb")
    used = {"helpers.py", "data/a.csv", "wave 1.csv", "maps/x.svg", "a picture.png"}
    for name in [*used, "data/b.csv", "key.csv", "maps/mine.json", "page.html", "../far.csv"]:
        Path("own", name).parent.mkdir(exist_ok=True)
        Path("own", name).write_text(name)
    _, said = run("handout class --from own/week.ipynb")
    assert names_in("class") == {"week.ipynb", *used}
    assert "'../far.csv', which is outside its folder" in said


def test_a_students_work_is_never_overwritten_and_lab_adds_no_solutions(run, monkeypatch):
    run("handout class --lessons 2 3")
    second, third = sorted(Path("class").iterdir())
    second.write_text("my work")
    assert "1 written, 2 left" in run("handout class --lessons 2 3 --lessons 4")[1]
    assert second.read_text() == "my work"
    launches = []
    monkeypatch.setattr(import_module("jupyterlab.labapp"), "main", launches.append)
    run("lab class")
    assert len(names_in("class")) == 3
    assert launches[0][1].endswith(third.name)


def test_a_handout_inside_the_teachers_folder_is_not_handed_out_again(run):
    write("own/week.ipynb")
    for _ in range(2):
        run("handout own/class --from own")
    assert names_in("own/class") == {"week.ipynb"}


def test_the_teacher_is_told_of_solutions_that_remain(run):
    write("own/week.ipynb", new_markdown_cell("Then see the solution below."))
    write("class/old.ipynb", tagged("solution", new_code_cell("42")))
    _, said = run("handout class --from own")
    assert "Cell 1 of 'week.ipynb' speaks of a solution" in said
    assert "already held 'old.ipynb', with solutions" in said


@pytest.mark.parametrize(
    ("source", "line", "cause"),
    [
        ("### BEGIN SOLUTION\n42", "class --from own", "Cell 1 of 'week.ipynb' has BEGIN"),
        ("42\n### END SOLUTION", "class --from own", "out of turn"),
        ("x = 42 ### BEGIN SOLUTION", "class --from own", "a line of its own"),
        ("", "own --from own", "where the originals are"),
        ("", "class --from own other", "would both be 'week.ipynb'"),
        ("", "class --from own notes.txt", "not a Jupyter notebook"),
        ("", "class --from absent", "No such file"),
        ("", "class --lessons 0", "no lesson 0"),
        ("", "notes.txt", "is a file"),
    ],
)
def test_a_fault_is_named_and_nothing_is_written(run, source, line, cause):
    write("own/week.ipynb", new_code_cell(source))
    write("other/week.ipynb")
    Path("notes.txt").write_text("[1]")
    status, said = run(f"handout {line}")
    assert status == 1
    assert cause in said
    assert not Path("class").exists()
