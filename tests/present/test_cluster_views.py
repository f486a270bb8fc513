import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from ca_widgets import cli
from tests.present.drawing import Drawing, pixel

AUTHORS = caw.datasets.authors()
RESULT = caw.ca(AUTHORS, 11)
FOUR = caw.cluster(RESULT, 4)


def test_the_report_says_what_each_cluster_is():
    report = caw.report(RESULT, "brief", clusters=FOUR)
    assert list(report)[-2:] == ["clusters", "cluster_reading"]
    assert (
        str(report)
        == str(caw.report(FOUR, "brief"))
        == str(caw.report(RESULT, "brief", clusters=4))
    )
    novel, everything = AUTHORS.loc["sound and fury 7 (faulkner)"], AUTHORS.sum()
    topic = f"Cluster 3: 1 of 12 rows, with {novel.sum() / everything.sum():.1%} of the mass"
    words = report["cluster_reading"].loc[topic, "reading"]
    shares = (f"{counts['y'] / counts.sum():.1%}" for counts in (novel, everything))
    assert words.startswith("More of y ({} against {})".format(*shares))
    assert words.endswith("Members: sound and fury 7 (faulkner).")
    assert report["cluster_features"].equals(FOUR.describe())


def test_a_yes_or_no_answer_is_named_once_and_numbers_are_named_too():
    tea = caw.datasets.tea()
    clusters = caw.cluster(caw.mca(tea, supplementary=tea.columns[18:]), 3)
    words = caw.report(clusters, "brief")["cluster_reading"]["reading"].tolist()
    age = tea["age"][clusters.labels == 2].mean()
    assert f"Higher in age ({age:.1f} against {tea['age'].mean():.1f})." in words[1]
    assert "friends:friends" in words[2]
    assert "friends:Not.friends" not in words[2]


@pytest.mark.parametrize("ending", ["html", "md", "xlsx"])
def test_a_report_with_clusters_is_saved(ending, tmp_path):
    path = tmp_path / f"report.{ending}"
    caw.report(FOUR, "detailed").save(path)
    if ending == "xlsx":
        assert len(pd.read_excel(path, "cluster_features", header=1, engine="calamine")) == 4 * 26
    else:
        assert "The clusters in words" in path.read_text("utf-8")


def test_fractions_are_read_without_test_values_and_labels_stay_text():
    table = AUTHORS.rename(columns={"y": "<b>y"}) / 7
    page = caw.report(caw.ca(table), "brief", clusters=4)._repr_html_()
    assert "More of &lt;b&gt;y" in page
    assert "no test values" in page


def test_clusters_of_another_analysis_or_none_are_refused():
    with pytest.raises(caw.InputError, match="another analysis"):
        caw.report(caw.ca(AUTHORS), clusters=FOUR)
    with pytest.raises(caw.InputError, match="no clusters"):
        caw.report(RESULT, sections="clusters")


def test_the_tree_joins_at_the_gains_and_is_cut_into_its_clusters():
    drawing, gains = Drawing(caw.plot.tree(FOUR)), FOUR.gains
    joints = drawing.value([path[-1] for path in drawing.paths("Branches")])[:, 0]
    assert np.sort(joints)[::-2] == pytest.approx(gains.to_numpy(), abs=2e-5)
    assert gains[4] < drawing.value(drawing.paths("Cut")[0])[0, 0] < gains[3]
    names = [item["text"] for item in sorted(drawing.labels, key=lambda item: pixel(item)[1])]
    assert sorted(names) == sorted(AUTHORS.index)
    assert (FOUR.labels[names].diff() != 0).sum() == 4


def test_a_long_tree_shows_its_top():
    drawing = Drawing(caw.plot.tree(FOUR, most=2))
    halves = AUTHORS.sum(axis=1).groupby(FOUR.cut(2).labels)
    names = [f"{totals.idxmax()} and {len(totals) - 1} more" for _, totals in halves]
    assert [item["text"] for item in drawing.labels] == names
    assert "The cut lies below" in drawing.note


def test_the_command_reports_clusters(tmp_path, capsys):
    AUTHORS.to_csv(path := str(tmp_path / "authors.csv"))
    assert cli.main(["report", path, "--clusters", "3", "--cluster-side", "columns"]) == 0
    assert "made 3 clusters of the 26 columns" in capsys.readouterr().out
    assert cli.main(["report", path, "--clusters", "--consolidate"]) == 0
    assert "refined by k-means" in " ".join(capsys.readouterr().out.split())
    assert cli.main(["report", path, "--consolidate"]) == 1
    assert "--consolidate needs --clusters" in capsys.readouterr().err
