import os
import re
import shlex
import subprocess
import sys
from importlib import util
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import pandas as pd
import pytest

import ca_widgets as caw
from ca_widgets import cli
from ca_widgets.analysis.methods import METHODS, Entry

TABLE = caw.datasets.smoking()
FIRST = "01-drag-to-revise.ipynb"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command line in a folder that holds smoking.csv and titanic.csv."""
    monkeypatch.chdir(tmp_path)
    TABLE.to_csv("smoking.csv")
    caw.datasets.titanic().to_csv("titanic.csv", index=False)

    def run(line, *more):
        try:
            status = cli.main([*line.split(), *more])
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err.splitlines())

    return run


def test_report_prints_the_librarys_report(run):
    done = run("report smoking.csv --level detailed --precision 3 --dimensions 2 --title Smoke")
    result = caw.ca(TABLE.rename_axis(columns=None), title="Smoke")
    assert (done.status, done.err) == (0, [])
    assert done.out == f"{caw.report(result, 'detailed', dimensions=2, precision=3)}\n"


def test_more_dimensions_than_the_default_ten_are_found_on_request(run):
    caw.datasets.dune_species().to_csv("dune.csv")
    assert "Dimension 12 (" in run("report dune.csv --dimensions 12 --sections reading").out


def test_a_joint_analysis_fits_as_many_dimensions_as_are_asked_for(run):
    caw.datasets.votes().to_csv("votes.csv", index=False)
    line = "report votes.csv --analysis mca --method joint --sections reading"
    assert "Together the 2 dimensions" in run(line).out
    assert "Together the 3 dimensions" in run(f"{line} --dimensions 3").out


def test_the_column_that_names_the_sites_needs_no_heading(run):
    caw.datasets.dune_species().to_csv("dune.csv")
    caw.datasets.dune_sites()[["A1", "Management"]].rename_axis(None)[::-1].to_csv("sites.csv")
    done = run("report dune.csv --analysis cca --constraints sites.csv")
    assert "constrained   0.7798" in done.out


def test_the_readers_options_are_passed_on(run):
    text = (TABLE * 1000.5).map("{:,.1f}".format).to_csv(sep="\t")
    Path("odd.txt").write_text(text.translate(str.maketrans(",.", ".,")), encoding="utf-16")
    done = run("report odd.txt --sep tab --decimal , --thousands . --encoding utf-16")
    assert "Total inertia 0.08519" in done.out


def test_a_remedy_is_given_as_the_flag_that_applies_it(run):
    with pd.ExcelWriter("two.xlsx") as book:
        TABLE.to_excel(book, sheet_name="Staff")
        caw.datasets.health().to_excel(book, sheet_name="Health")
    assert "--sheet='Staff'" in run("report two.xlsx").err[0]
    assert "of 7 rows and 5 columns" in run("report two.xlsx --sheet=Health").out

    Path("gap.csv").write_text(",a,b,c\nx,1,,4\ny,5,2,2\nz,3,9,1\n")
    assert "use --empty-as-zero" in run("report gap.csv").err[0]
    assert "of 3 rows and 3 columns" in run("report gap.csv --empty-as-zero").out


def test_records_get_the_suggested_roles_and_flags_add_to_them(run):
    path = Path(__file__).parent / "inputs" / "exports" / "skip_logic.csv"
    records = caw.read_records(path)
    roles = caw.suggest_roles(records)
    done = run("report", str(path))
    assert done.out == f"{caw.report(caw.mca(records, **roles))}\n"
    assert "Left out: 36 records" in done.err[0]
    roles["supplementary"].insert(0, "Has a dog")
    done = run("report --suggest-roles", str(path), "--supplementary", "Has a dog")
    assert done.out == f"{caw.report(caw.mca(records, **roles))}\n"


def test_a_picture_refuses_the_flag_for_a_pages_records(run):
    assert "--hide rows" in run("export titanic.csv -o a.svg --no-page-records").err[0]


def test_records_given_as_a_table_are_sent_to_the_flags_for_records(run):
    assert "give --crosstab ROWS COLUMNS, --sugg" in run("report titanic.csv --analysis ca").err[0]
    assert "pass --weights='Count'" in run("report titanic.csv --analysis mca").err[0]


def test_columns_that_look_like_abundances_are_declared_categories_by_a_flag(run):
    species = caw.datasets.dune_species()
    species.to_csv("dune.csv", index=False)
    line = "report dune.csv --analysis mca"
    assert run(line).err[0].endswith("name them after --categorical.")
    assert run(f"{line} --categorical", *species.columns).err == []


def test_a_warning_is_one_line_on_stderr(run):
    TABLE.assign(Total=TABLE.sum(axis=1)).to_csv("totals.csv")
    done = run("report totals.csv")
    assert done.status == 0
    assert [line.startswith("ca-widgets: warning: ") and "Total" in line for line in done.err] == [
        True
    ]
    assert "5 rows and 4 columns" in done.out
    assert "5 rows and 5 columns" in run("report totals.csv --totals keep").out


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("smoking.csv --supplementary-columns None", "Supplementary columns"),
        ("smoking.csv --analysis nsca --response rows", "How well the columns predict the rows"),
        ("titanic.csv --crosstab Class Survived --weights Count", "190.40"),
        ("titanic.csv --analysis mca --weights Count --method burt", "(Burt) of 2,201 individuals"),
        ("titanic.csv --analysis mca --weights Count --supplementary Sex", "Test values"),
        ("dune.csv --analysis cca --constraints sites.csv", "constrained   0.7798"),
    ],
)
def test_flags_choose_the_analysis(run, line, expected):
    caw.datasets.dune_species().to_csv("dune.csv")
    caw.datasets.dune_sites()[["A1", "Management"]][::-1].to_csv("sites.csv")
    assert expected in run(f"report {line}").out


@pytest.mark.parametrize(("name", "start"), [("map.png", b"\x89PNG"), ("MAP.PDF", b"%PDF")])
def test_export_writes_the_kind_of_file_that_is_named(run, name, start):
    assert run(f"export smoking.csv -o {name}").status == 0
    assert Path(name).read_bytes().startswith(start)


def test_export_draws_the_view_that_the_flags_ask_for(run):
    run("export smoking.csv -o map.svg --dims 1 3 --hide rows --size-by-mass --title", "東京 & co")
    texts = set(ElementTree.parse("map.svg").getroot().itertext())
    assert {"Dimension 3 (0.5%)", "Heavy", "東京 & co"} <= texts
    assert "Secretaries" not in texts


def test_export_writes_the_explorer_as_one_page(run):
    done = run("export smoking.csv -o map.html --scaling biplot --join columns --flip 1")
    assert (done.status, done.err) == (0, [])
    page = Path("map.html").read_text("utf-8")
    assert page.lower().startswith("<!doctype html")
    for held in ("Secretaries", '"scaling":"biplot"', '"join":["columns"]', '"flip":[1]'):
        assert held in page


@pytest.mark.parametrize(
    ("flag", "held", "warnings"),
    [("", True, 1), ("--page-records", True, 0), ("--no-page-records", False, 0)],
)
def test_the_page_of_a_survey_holds_its_records_unless_told_not_to(run, flag, held, warnings):
    done = run(f"export titanic.csv --analysis mca --weights Count -o map.html {flag}")
    assert len([line for line in done.err if "--no-page-records" in line]) == warnings
    assert ("holds each record’s answers" in Path("map.html").read_text("utf-8")) == held


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("", 2, "required"),
        ("report smoking.csv --level all", 2, "invalid choice: 'all'"),
        ("export smoking.csv", 2, "-o/--output"),
        ("report absent.csv", 1, "absent.csv"),
        ("report .", 1, "folder"),
        ("report negative.csv", 1, "negative"),
        ("report smoking.csv --sections nothing", 1, "no section 'nothing'"),
        ("report smoking.csv --supplementary-rows Boss", 1, "no row 'Boss'"),
        ("report smoking.csv --method burt", 1, "--method needs --analysis mca"),
        ("report smoking.csv --analysis cca", 1, "needs --constraints"),
        ("export smoking.csv -o map.gif", 1, "End it in .html, .svg, .png or .pdf"),
        ("export smoking.csv -o absent/map.svg", 1, "no folder 'absent'"),
        ("export smoking.csv -o map.svg --dims 1 7", 1, "no dimension 7"),
        ("export smoking.csv -o map.html --width 300", 1, "Leave out --width"),
        ("lab smoking.csv", 1, "is a file"),
    ],
)
def test_an_error_is_one_line_and_writes_nothing(run, line, status, cause):
    (-TABLE).to_csv("negative.csv")
    done = run(line)
    assert (done.status, done.out, len(done.err)) == (status, "", 1)
    assert done.err[0].startswith("ca-widgets: error: ")
    assert cause in done.err[0]
    assert not list(Path().glob("map.*"))


def test_a_method_that_is_added_to_the_registry_gets_the_flags_that_it_names(run, monkeypatch):
    def turned(table, dimensions=None, response="columns", title=None):
        return caw.nsca(table.T, dimensions, response, title)

    monkeypatch.setitem(METHODS, "turned", Entry(turned, "transposed"))
    assert "transposed" in run("report --help").out
    assert "4 rows and 5 columns" in run("report smoking.csv --analysis turned --response rows").out
    assert "needs --analysis nsca or turned" in run("report smoking.csv --response rows").err[0]


def test_an_unforeseen_failure_is_one_line_too(run, monkeypatch):
    def fail(*_, **__):
        raise RuntimeError("first\nsecond")

    monkeypatch.setitem(METHODS, "ca", METHODS["ca"]._replace(function=fail))
    assert run("report smoking.csv").err == ["ca-widgets: error: RuntimeError: first second"]


def command(*words, **options):
    start = [sys.executable, "-m", "ca_widgets.cli"]
    return subprocess.Popen(
        [*start, *words], stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options
    )


def test_a_console_that_lacks_a_letter_still_gets_the_report(tmp_path):
    TABLE.rename(columns={"None": "東京"}).to_csv(tmp_path / "t.csv")
    process = command("report", tmp_path / "t.csv", env={**os.environ, "PYTHONIOENCODING": "ascii"})
    out, err = process.communicate()
    assert (process.returncode, err) == (0, b"")
    assert rb"\u6771\u4eac" in out


def test_a_reader_that_stops_early_draws_no_complaint(tmp_path):
    TABLE.to_csv(tmp_path / "t.csv")
    with command("report", tmp_path / "t.csv") as process:
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.fixture
def launches(monkeypatch):
    """The arguments with which JupyterLab is started."""
    calls = []
    monkeypatch.setitem(sys.modules, "jupyterlab.labapp", SimpleNamespace(main=calls.append))
    return calls


@pytest.mark.parametrize("source", ["ca_widgets/lessons", "notebooks"])
def test_lab_copies_the_lessons_and_never_overwrites(run, launches, monkeypatch, source):
    shipped = Path("site", source).resolve()
    for name in (FIRST, "02.ipynb", "data/own.csv", ".ipynb_checkpoints/02.ipynb"):
        (shipped / name).parent.mkdir(parents=True, exist_ok=True)
        (shipped / name).write_text("shipped")
    monkeypatch.setattr(cli.lessons, "_PACKAGE", Path("site/ca_widgets").resolve())

    assert "3 copied" in run("lab").out
    Path("lessons", FIRST).write_text("my work")
    Path("lessons/02.ipynb").unlink()
    assert "1 copied, 2 left" in run("lab").out
    found = {path.name: path.read_text() for path in Path("lessons").rglob("*.*")}
    assert found == {FIRST: "my work", "02.ipynb": "shipped", "own.csv": "shipped"}

    assert run("lab week/one -- --port 9999 --no-browser").status == 0
    folder, start, *rest = launches[-1]
    assert folder == str(Path("week/one").resolve())
    assert start.endswith(f"/lab/tree/{FIRST}")
    assert rest == ["--port", "9999", "--no-browser"]


def test_lab_finds_the_lessons_of_this_checkout(run, launches):
    assert run("lab").status == 0
    current = Path(__file__).parents[1] / "notebooks" / FIRST
    assert Path("lessons", FIRST).read_bytes() == current.read_bytes()


def test_lab_without_jupyterlab_names_the_extra(run, monkeypatch):
    monkeypatch.setattr(util, "find_spec", lambda name: None)
    done = run("lab")
    assert (done.status, len(done.err)) == (1, 1)
    assert '".[lab]"' in done.err[0]
    assert not Path("lessons").exists()


def test_the_roles_of_a_survey_have_flags(run):
    records = caw.datasets.tea().iloc[:, 12:22]
    records.to_csv("tea.csv", index=False)
    done = run(
        "report tea.csv --analysis mca --rare 0.05 --passive How:milk --cut age=25,45 --unused sex "
        "--supplementary SPC --supplementary-rows 3 4 --drop-unanswered --title Tea"
    )
    roles = {"passive": "How:milk", "unused": "sex", "supplementary": "SPC", "rare": 0.05}
    result = caw.mca(
        records, cut={"age": [25, 45]}, supplementary_rows=[3, 4], title="Tea", **roles
    )
    assert (done.err, done.out) == ([], f"{caw.report(result)}\n")


def test_passive_columns_and_the_kind_of_weights_have_flags(run):
    assert "Subset correspondence" in run("report smoking.csv --passive-columns None").out
    line = "report titanic.csv --crosstab Class Sex --weight Count"
    assert "n = 2,201, from 24 records" in " ".join(run(line).out.split())
    assert "Kish" in run(f"{line} --weight-kind sampling").out


def test_the_remedy_for_missing_answers_is_given_as_flags_that_work(run):
    caw.datasets.votes().drop(columns="party").to_csv("votes.csv", index=False)
    (warning,) = run("report votes.csv --analysis mca").err[-1:]
    assert "pass --passive='(missing)'" in warning
    assert "Specific" in run("report votes.csv --analysis mca --passive=(missing)").out


def test_a_flag_that_is_given_twice_adds_to_its_list_or_warns(run):
    both = run("report smoking.csv --supplementary-columns Light Heavy")
    twice = run("report smoking.csv --supplementary-columns Light --supplementary-columns Heavy")
    assert (twice.out, twice.err) == (both.out, both.err)
    done = run("report smoking.csv --title One --title Two --precision 2 --precision 2")
    assert done.out.startswith("Two")
    assert done.err == ["ca-widgets: warning: --title is given twice, and only the last counts."]


def test_the_remedy_for_ticks_can_be_typed_as_it_is_shown(run):
    pets = [";".join(f"pet {k}" for k in range(12) if n >> k & 1) for n in range(1, 4096)]
    pd.DataFrame({"pets": pets, "town": ["North", "South", "West"] * 1365}).to_csv("pets.csv")
    error = run("report pets.csv --analysis mca --multiple pets=?").err[-1]
    remedy = shlex.split(re.search(r"as in (.*), or leave", error)[1])
    assert "pet 11" in run("report pets.csv --analysis mca", *remedy).out


def test_several_files_are_compared_under_their_names(run):
    tables = caw.grid(caw.datasets.coffee_tracker(), by="Year")
    for year, table in tables.items():
        table.to_csv(f"{year}.csv")
    assert re.search(r"Daybreak +2023 +2024 +0.25", run("report 2023.csv 2024.csv").out)
    assert "compare alone" in run("report 2023.csv 2024.csv --analysis nsca").err[0]


def test_a_grid_is_found_and_split_by_wave(run):
    caw.datasets.coffee_tracker().to_csv("cafes.csv", index=False)
    assert "Daybreak moved toward Ethical" in run("report cafes.csv --grid --by Year").out
    assert "--by needs --crosstab or --grid" in run("report cafes.csv --by Year").err[0]


def test_conditions_and_row_variables_come_from_files(run):
    caw.datasets.dune_species().to_csv("plants.csv")
    for name in ("A1", "Use"):
        caw.datasets.dune_sites()[name].to_csv(f"{name}.csv")
    partial = run("report plants.csv --analysis cca --constraints A1.csv --conditions Use.csv")
    assert "The conditions remove 11.9%" in partial.out
    assert "A1 (r² = 0.31)" in run("report plants.csv --row-variables A1.csv").out
