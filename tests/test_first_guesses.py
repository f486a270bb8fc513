"""What people type first works, or names what does."""

import base64
import re
import tomllib
from pathlib import Path

import mistune
import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy.sparse import csr_array

import ca_widgets as caw
from tests.oracle import assert_near

D = caw.datasets
RESULT = caw.ca(D.smoking())
HOSTILE = ["=1+1", "<script>x</script>", "*a* | [b](c)", "007", "https://example.org"]
REPORT = caw.report(caw.ca(D.smoking().set_axis(HOSTILE), title="<b>Smoke</b>"))


def test_the_version_is_the_projects():
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
    assert caw.__version__ == project["project"]["version"]


@pytest.mark.parametrize(
    ("guess", "right"),
    [
        (lambda: RESULT.plot(), "caw.plot.map(result)"),
        (lambda: RESULT.summary(), "caw.report(result)"),
        (lambda: caw.plot(RESULT), "plot.map(result)"),
        (lambda: RESULT.rows.loc["Secretaries"], ".principal.loc"),
        (lambda: caw.revise(RESULT).rows, "revision.coordinates()"),
        (lambda: caw.nsca(D.smoking()).chi_square, "Use tau"),
        (lambda: RESULT.nonsense, "has no attribute 'nonsense'"),
    ],
)
def test_a_wrong_guess_names_the_right_call(guess, right):
    with pytest.raises((AttributeError, TypeError), match=re.escape(right)):
        guess()


def test_a_seed_may_be_a_generator_or_none():
    canonical = caw.cca(D.dune_species(), D.dune_sites()[["Use"]])
    for test in (
        RESULT.chi_square.monte_carlo,
        lambda *given: canonical.permutation_test(*given).p_value,
    ):
        assert test(199, np.random.default_rng(5)) == test(199, 5)
        assert len({test(199, None) for _ in range(12)}) > 1


def test_an_array_is_projected_by_position():
    table = D.smoking()
    for new in (table.to_numpy(), table.to_numpy().tolist(), csr_array(table.to_numpy())):
        assert_near(RESULT.project_rows(new), RESULT.rows.principal.to_numpy(), 1e-12)
        assert_near(RESULT.project_columns(new), RESULT.columns.principal.to_numpy(), 1e-12)
    subset = caw.ca(table, supplementary_columns="Heavy", passive_columns="None")
    for new in (table.to_numpy()[0], table.to_numpy()[0, :3]):
        assert_near(subset.project_rows(new), subset.rows.principal.to_numpy()[:1], 1e-12)
    with pytest.raises(caw.InputError, match="have 2 columns and the table has 4"):
        RESULT.project_rows(np.ones((1, 2)))


def test_an_array_of_answers_is_projected_by_position():
    records = D.titanic()
    result = caw.mca(records, weights="Count")
    for new in (records.to_numpy(), records.iloc[:, :4].to_numpy().tolist()):
        assert_near(result.project_rows(new), result.rows.principal.to_numpy(), 1e-12)
    with pytest.raises(caw.InputError, match=r"have 2 columns\. Give one for each of 'Class'"):
        result.project_rows(["1st", "Male"])


def test_a_report_is_saved_as_one_page_with_its_charts(tmp_path):
    REPORT.save(path := tmp_path / "report.html")
    page = path.read_text("utf-8")
    charts = [base64.b64decode(each).decode() for each in re.findall(r'base64,([^"]+)', page)]
    assert len(charts) == 2
    assert "=1+1" in charts[0]
    assert "&lt;script&gt;x&lt;/script&gt;" in page
    assert not re.search(r'<script|<b>|(src|href)="http', page + charts[0])


def test_a_report_is_saved_as_text_and_as_markdown(tmp_path):
    REPORT.save(tmp_path / "report.txt")
    REPORT.save(tmp_path / "report.md")
    assert (tmp_path / "report.txt").read_text("utf-8") == f"{REPORT}\n"
    page = mistune.html((tmp_path / "report.md").read_text("utf-8"))
    for cell in ("*a* | [b](c)", "&lt;script&gt;x&lt;/script&gt;", "16.44"):
        assert f">{cell}</td>" in page


def test_a_workbook_has_a_sheet_for_each_section_and_its_labels_are_text(tmp_path):
    REPORT.save(path := tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == list(REPORT)
    labels = book["rows"]["A"][2:7]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in labels] == [
        (label, "s", None) for label in HOSTILE
    ]
    saved = pd.read_excel(path, "row_coordinates", header=1, index_col=0, engine="openpyxl")
    assert_near(saved.to_numpy(), RESULT.rows.principal.to_numpy(), 1e-12)


def test_another_ending_is_refused_and_nothing_is_written(tmp_path):
    with pytest.raises(caw.InputError, match=r"End it in \.html, \.txt, \.md or \.xlsx"):
        REPORT.save(tmp_path / "report.docx")
    assert list(tmp_path.iterdir()) == []
