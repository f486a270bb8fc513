import re
import tracemalloc
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2_contingency

import ca_widgets as caw
from tests.present.samples import AWKWARD, awkward_table, reading, sparse_table, tall_table

TABLE = caw.datasets.doctorates()
DOCTORATES = caw.ca(TABLE)
SMOKING = caw.ca(caw.datasets.smoking())

BRIEF = ["inertia", "chi_square", "rows", "columns"]
TESTED = ["inertia", "chi_square", "dimension_tests", "rows", "columns"]
NORMAL = ["percent", "row_profiles", "column_profiles", "row_coordinates", "column_coordinates"]
NORMAL += ["axis_summary"]
DETAILED = ["expected", "deviations", "cell_shares", "row_contributions", "column_contributions"]


class Page(HTMLParser):
    def __init__(self, report):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(report._repr_html_())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.texts.append(data)


def flowing(report):
    return " ".join(str(report).split())


@pytest.mark.parametrize(
    ("level", "names"),
    [
        ("brief", BRIEF),
        ("normal", TESTED + NORMAL),
        ("detailed", [*TESTED, *NORMAL, *DETAILED, "row_cos2", "column_cos2"]),
    ],
)
def test_each_level_adds_sections_and_ends_with_the_reading(level, names):
    assert list(caw.report(DOCTORATES, level)) == [*names, "reading"]


def test_sections_are_chosen_by_name_in_any_order():
    report = caw.report(DOCTORATES, sections=["expected", "inertia"])
    assert list(report) == ["expected", "inertia"]
    assert "Reading" not in str(report)
    assert list(caw.report(DOCTORATES, sections="rows")) == ["rows"]


def test_the_summary_of_points_is_greenacres_for_the_smoking_table():
    # The permille figures that R's summary(ca(smoke)) prints.
    rows = caw.report(SMOKING, dimensions=2)["rows"]
    assert (1000 * rows["mass"]).round().tolist() == [57, 93, 264, 456, 130]
    assert (1000 * rows["quality"]).round().tolist() == [893, 991, 1000, 1000, 999]
    assert (10 * rows["percent of inertia"]).round().tolist() == [31, 139, 450, 308, 71]
    assert rows["best dimension"].tolist() == [2, 2, 1, 1, 2]
    assert caw.report(SMOKING)["rows"]["on the map"].equals(rows["quality"])


def test_tables_of_cells_follow_their_definitions():
    report, test = caw.report(DOCTORATES), chi2_contingency(TABLE)
    deviations = TABLE - test.expected_freq
    expected = {
        "percent": 100 * TABLE / TABLE.to_numpy().sum(),
        "row_profiles": TABLE.div(TABLE.sum(axis=1), axis=0),
        "column_profiles": (TABLE / TABLE.sum()).T,
        "expected": TABLE - deviations,
        "deviations": deviations,
        "cell_shares": 100 * deviations**2 / test.expected_freq / test.statistic,
    }
    for name, frame in expected.items():
        pd.testing.assert_frame_equal(report[name], frame)
    np.testing.assert_allclose(
        report["chi_square"].iloc[0], [test.statistic, test.dof, test.pvalue]
    )


@pytest.mark.parametrize("side", ["row", "column"])
def test_tables_of_points_are_the_results_own_on_the_dimensions_asked_for(side):
    report, points = caw.report(DOCTORATES, dimensions=4), getattr(DOCTORATES, f"{side}s")
    own = {"coordinates": points.principal, "contributions": points.contribution}
    for name, frame in {**own, "cos2": points.cos2}.items():
        pd.testing.assert_frame_equal(report[f"{side}_{name}"], frame[[1, 2, 3, 4]])


def test_changing_a_section_changes_nothing_else():
    report = caw.report(SMOKING, "detailed")
    before = str(report)
    for name in set(report) - {"reading"}:
        frame = report[name]
        frame.iloc[:, :] = 0
    assert str(caw.report(SMOKING, "detailed")) == str(report) == before


def test_text_is_aligned_at_the_precision_asked_for():
    report = caw.report(SMOKING, precision=3, title="Smoke", sections="inertia")
    assert str(report).splitlines() == [
        "Smoke",
        "=====",
        "Correspondence analysis of 5 rows and 4 columns. Total inertia 0.08519.",
        "",
        "Inertia",
        "-------",
        "dimension  singular value  eigenvalue  percent  cumulative",
        "1                   0.273       0.075     87.8        87.8",
        "2                   0.100       0.010     11.8        99.5",
        "3                   0.020       0.000      0.5       100.0",
    ]


def test_a_wide_table_continues_beneath_and_loses_no_column():
    table = caw.datasets.authors()
    lines = str(caw.report(caw.ca(table), sections="row_profiles")).splitlines()
    assert max(map(len, lines)) <= 100
    heads = [line.split()[3:] for line in lines if line.startswith("Book \\ Letter")]
    assert [letter for head in heads for letter in head] == list(table.columns)


def test_headings_fold_to_keep_a_table_of_long_labels_in_one_piece():
    table = caw.datasets.smoking().rename(lambda label: label.ljust(40, "."))
    lines = str(caw.report(caw.ca(table), sections="rows")).splitlines()
    assert max(map(len, lines)) <= 100
    assert sum(line.startswith(table.index[0]) for line in lines) == 1
    assert lines[6].endswith("best")
    assert lines[7].endswith("dimension")


def test_the_inertias_of_a_weak_association_do_not_print_as_zero():
    result = caw.ca([[1_000_000, 1_001_000], [1_001_000, 1_000_000]])
    assert "2.50e-07" in str(caw.report(result, sections="inertia"))


def test_labels_stay_text_in_html_and_are_not_typeset():
    result = caw.ca(awkward_table(), title="<u>title</u>")
    page = Page(caw.report(caw.revise(result).move_row(AWKWARD[0], {1: 0.1}), "detailed"))
    assert not {tag for tag, _ in page.tags} & {"img", "script", "b", "i", "u"}
    assert {*AWKWARD[:3], "<u>title</u>", "<b>a</b>"} <= set(page.texts)
    assert {"tex2jax_ignore", "mathjax_ignore"} <= set(page.tags[0][1]["class"].split())


def test_labels_send_no_control_characters_to_a_terminal_and_keep_columns_aligned():
    text = str(caw.report(caw.ca(awkward_table()), sections="column_coordinates"))
    lines = text.splitlines()[-4:]
    assert len({len(line.replace("東京", "wide")) for line in lines}) == 1
    assert not re.search("[\x00\x1b]", str(caw.report(caw.ca(awkward_table()))))


def test_a_label_does_not_change_how_its_column_is_printed():
    text = str(caw.report(caw.ca(awkward_table()), sections="row_profiles"))
    assert re.search(r"constructor( +0\.\d{4}){3}\n", text)


def test_the_reading_of_the_doctorates():
    topics = reading(DOCTORATES, dimensions=2)
    assert topics["Association"].startswith("The rows and columns are associated")
    assert topics["Dimensions"] == (
        "It takes 2 to reach 80% of the inertia: they hold 95.3%. The next adds 2.2%."
    )
    assert topics["Dimension 2 (24.7%)"].splitlines() == [
        "Negative pole. Rows: Engineering (37%) and Mathematics (9%).",
        "Positive pole. Rows: Chemistry (17%), Psychology (12%) and Agriculture (10%). "
        "Columns: 1960 (73%).",
    ]
    assert topics["Quality"].endswith("(quality below 0.5). Rows: Biology and Economics.")


@pytest.mark.parametrize("seed", range(8))
def test_the_reading_is_true_of_the_figures(seed):
    table = pd.DataFrame(np.random.default_rng(seed).integers(1, 40, (9, 7)))
    result = caw.ca(table.add_prefix("c").add_prefix("r", axis=0))
    topics = reading(result, dimensions=2)
    place = pd.concat([result.rows.principal, result.columns.principal])
    strong = pd.concat([result.rows.contribution > 1 / 9, result.columns.contribution > 1 / 7])
    for dim in (1, 2):
        poles = topics.filter(like=f"Dimension {dim}").item().splitlines()
        for pole, sign in zip(poles, (-1, 1), strict=True):
            wanted = place.index[strong[dim] & (sign * place[dim] > 0)]
            assert set(re.findall(r"\b[rc]\d", pole)) == set(wanted)
    quality = pd.concat([result.rows.quality(), result.columns.quality()])
    assert re.findall(r"\b[rc]\d", topics["Quality"]) == list(quality.index[quality < 0.5])
    enough = (result.inertia["cumulative"] >= 80).idxmax()
    assert topics["Dimensions"].startswith(f"It takes {enough} to reach 80%")


def test_the_reading_warns_when_the_pattern_may_be_chance():
    text = flowing(caw.report(SMOKING))
    assert re.search(r"\(p = 0\.1[4-9]\), so the pattern below may be chance", text)
    assert "random tables with the same margins" in text


def test_the_reading_cautions_against_a_slight_dimension_only():
    cautioned = reading(SMOKING).str.contains("read little into it")
    assert cautioned.index[cautioned].tolist() == ["Dimension 3 (0.5%)"]


def test_the_reading_says_when_too_few_dimensions_were_kept():
    assert reading(caw.ca(TABLE, dimensions=1))["Dimensions"] == (
        "Those kept are not enough to reach 80% of the inertia: they hold 70.5%."
    )


def test_a_point_at_the_centre_is_not_called_poorly_shown():
    result = caw.ca([[10, 2, 3], [2, 10, 3], [3, 3, 9], [5, 5, 5]])
    assert "no rows or columns are poorly shown" in reading(result)["Quality"]


def test_the_report_of_a_revision_lists_its_moves_and_their_cost():
    first = caw.revise(DOCTORATES).move_row("Anthropology", {1: -0.15, 2: 0.1})
    second = first.move_column("1960", {2: 0})
    report = caw.report(second)
    moves = report["moves"]
    assert moves["point"].tolist() == ["Anthropology", "1960"]
    assert moves["to 2"].tolist() == [0.1, 0]
    shares = 100 * np.array([each.explained() for each in (caw.revise(DOCTORATES), first, second)])
    np.testing.assert_allclose(moves["percent explained"], shares[1:])
    np.testing.assert_allclose(moves["percent lost"], -np.diff(shares))
    np.testing.assert_allclose(report["inertia"]["revised"], second.inertias)
    np.testing.assert_allclose(report["row_coordinates"], second.coordinates()[0][[1, 2, 3]])
    assert f"explains {shares[2]:.1f}% of the inertia, against 95.3% unmoved" in flowing(report)


def test_supplementary_points_have_a_section_of_their_own():
    result = caw.ca(TABLE, supplementary_columns=["1960"])
    points = result.supplementary_columns
    expected = [points.quality((1, 2)).item(), *points.principal.iloc[0, :2]]
    report = caw.report(result, "brief", dimensions=2)
    assert "supplementary_columns" in report
    np.testing.assert_allclose(report["supplementary_columns"].loc["1960"], expected)


def test_a_table_of_fractions_has_no_test_and_asking_for_it_says_why():
    report = caw.report(caw.ca(TABLE / 7), "detailed")
    assert "chi_square" not in report
    assert "chi-square" not in str(report)
    with pytest.raises(caw.InputError, match="holds fractions"):
        report["chi_square"]


def test_a_long_table_is_cut_to_its_chief_points_but_its_dataframe_is_whole():
    result = caw.ca(tall_table(1000))
    report = caw.report(result, sections="rows")
    printed = [int(label) for label in re.findall(r"^(\d+) ", str(report), re.MULTILINE)]
    assert printed == sorted(result.rows.inertia.nlargest(20).index)
    assert "Cut to the 20 of 1,000 rows that contribute most." in flowing(report)
    assert len(report["rows"]) == 1000


def test_a_sparse_table_is_never_made_dense():
    result = caw.ca(sparse_table(50_000, 500), dimensions=3)
    _ = caw.plot, caw.report  # Their imports are not the table's doing.
    tracemalloc.start()
    report = caw.report(result, "detailed")
    text = flowing(report)
    caw.plot.contributions(result)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50_000 * 500 * 8 / 5
    assert "Cut to the 12 of 500 columns" in text
    assert "Many rows share it, and none stands out" in text
    assert isinstance(report["percent"].dtypes.iloc[0], pd.SparseDtype)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"result": TABLE}, r"not a DataFrame. Start from ca\(table\)"),
        ({"level": "full"}, "no level 'full'. Choose from 'brief'"),
        ({"dimensions": 0}, "dimensions must be a whole number"),
        ({"precision": 2.5}, "precision must be a whole number"),
        ({"sections": ["row"]}, "no section 'row'. Choose from 'inertia'"),
        ({"sections": "moves"}, "Nothing has been moved"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(caw.InputError, match=message):
        caw.report(**{"result": DOCTORATES, **options})
