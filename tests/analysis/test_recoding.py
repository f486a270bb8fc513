"""Columns that are cut, merged, split, renamed or set aside, and those that look mistaken."""

from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

import ca_widgets as caw
from tests.oracle import assert_near

D = caw.datasets
TEA = D.tea()[["Tea", "How", "where", "age", "SPC"]]


def read(name):
    return caw.read_records(Path(__file__).parents[1] / "inputs" / "surveys" / f"{name}.csv")


def frequencies(result, variable):
    mass = result.columns.mass.filter(like=f"{variable}:")
    return (mass / mass.sum() * len(result.rows)).round().astype(int).to_dict()


def test_a_measurement_is_cut_at_given_values_or_into_equal_classes():
    age = TEA["age"]
    assert frequencies(caw.mca(TEA, cut={"age": [45, 25]}), "age") == {
        "age:under 25": (age < 25).sum(),
        "age:25 to <45": age.between(25, 44).sum(),
        "age:45 and over": (age >= 45).sum(),
    }
    measured = TEA.assign(age=np.random.default_rng(0).lognormal(size=300))
    assert list(frequencies(caw.mca(measured, cut={"age": 4}), "age").values()) == [75] * 4


def test_levels_are_merged_and_variables_renamed_as_by_hand():
    groups = {"with": ["lemon", "milk", "other"]}
    result = caw.mca(
        TEA, unused=["age"], merge={"How": groups}, names={"SPC": "Job"}, passive="SPC:senior"
    )
    by_hand = TEA.drop(columns="age").rename(columns={"SPC": "Job"})
    by_hand["How"] = by_hand["How"].where(by_hand["How"] == "alone", "with")
    expected = caw.mca(by_hand, passive="Job:senior")
    assert_near(result.columns.to_frame(), expected.columns.to_frame(), 1e-10)
    assert_near(result.correlation_ratios, expected.correlation_ratios, 1e-10)


def test_a_level_merged_into_the_missing_answers_is_not_taken_for_them():
    records = pd.DataFrame({"q": ["a", "a", "DK", None, None, None] * 2, "r": list("xyy") * 4})
    merge = {"q": {"(missing)": ["DK"], "Blank": ["(missing)"]}}
    mass = caw.mca(records, merge=merge).columns.mass
    assert_near(mass[["q:(missing)", "q:Blank"]].to_numpy(), np.array([1, 3]) / 12, 1e-12)


def test_new_records_are_recoded_as_the_fitted_ones_were():
    records = TEA.assign(pets=np.resize(["cat;dog", "dog", None, "cat", "eel;cat"], 300))
    result = caw.mca(
        records,
        cut={"age": 3},
        merge={"How": {"with": ["lemon", "milk"]}},
        multiple="pets",
        names={"pets": "P"},
    )
    assert "P / eel:yes" in result.columns.mass
    assert_near(result.project_rows(records.iloc[5:9]), result.rows.principal.iloc[5:9], 1e-10)


@pytest.mark.filterwarnings("ignore:The data fall into")
def test_ticks_draw_a_warning_and_are_split_on_request():
    records, question = read("multi_select"), "What do you pack for a picnic?"
    with pytest.warns(caw.InputWarning, match=r"several ticks.*multiple=\['What do"):
        caw.crosstab(records, "Age", question)
    with pytest.warns(caw.InputWarning, match="several ticks"):
        caw.mca(records)
    for given in (records, pl.from_pandas(records).lazy()):
        table = caw.crosstab(given, "Age", question, multiple=[question])
        assert table.columns.tolist() == ["Bread", "Plums", "Soup"]
        assert table.to_numpy().tolist() == [[3, 1, 1], [1, 3, 2], [2, 1, 2]]
    with pytest.raises(caw.InputError, match=r"tick several options.*no χ² test"):
        _ = caw.ca(table).chi_square
    result = caw.mca(records, multiple={question: ";"})
    assert frequencies(result, "Soup") == {f"{question} / Soup:no": 4, f"{question} / Soup:yes": 5}


@pytest.mark.parametrize(
    "answers",
    [
        ["Yes, often", "Yes, sometimes", "No, never", "No"],
        ["a, x", "a, y", "b, x", "b, y", "c, x", "c, y"],
    ],
)
def test_answers_that_merely_hold_commas_draw_no_warning(answers):
    assert caw.mca(TEA.assign(age=np.resize(answers, 300))).warnings == ()


@pytest.mark.parametrize("hold", [pd.DataFrame, lambda frame: pl.from_pandas(frame).lazy()])
def test_supplementary_codes_draw_a_warning_and_are_categories_on_request(hold):
    records = hold(read("coded_supplementary"))
    with pytest.warns(caw.InputWarning, match=r"categorical=\['harbour'\]"):
        assert caw.mca(records, supplementary="harbour").correlations.index.tolist() == ["harbour"]
    result = caw.mca(records, supplementary="harbour", categorical="harbour")
    assert result.test_values.index.tolist() == ["harbour:1", "harbour:2", "harbour:3"]
    assert hasattr(caw.mca(records, supplementary="harbour", categorical=[]), "correlations")


def test_dummies_draw_a_warning_whose_remedies_work():
    records = read("already_dummies")
    for given in (records, records.astype(bool), records.drop(columns=records.columns[::3])):
        with pytest.warns(caw.InputWarning, match=r"look like dummies.*from_dummies"):
            caw.mca(given)
    for result in (caw.mca(pd.from_dummies(records, sep="_")), caw.ca(records)):
        assert result.eigenvalues[1] == pytest.approx(0.751837, abs=1e-6)
    ticks = pd.DataFrame(np.random.default_rng(0).integers(0, 2, (60, 6))).add_prefix("Q1_")
    assert caw.mca(ticks).warnings == ()


@pytest.mark.parametrize("form", ["%Y-%m-%d", "%d/%m/%Y", "%d %b %Y", "%Y-%m-%dT%H:%M"])
def test_dates_held_as_text_draw_a_warning(form):
    days = np.resize(pd.date_range("2020-01-01", periods=60).strftime(form), 300)
    with pytest.warns(caw.InputWarning, match="'age' holds 60 different dates"):
        caw.mca(TEA.assign(age=days))
    assert caw.mca(TEA.assign(age=days), categorical="age").warnings == ()


def test_abundances_draw_a_warning_and_symptom_scales_do_not():
    with pytest.warns(caw.InputWarning, match=r"counts or abundances.*ca\(table\)"):
        caw.mca(D.dune_species())
    scores = np.random.default_rng(0).choice(4, (200, 9), p=[0.6, 0.2, 0.1, 0.1])
    assert caw.mca(scores).warnings == ()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cut": ["age"]}, "Give cut by column"),
        ({"cut": {"Tea": 3}}, "does not hold numbers"),
        ({"cut": {"age": 1}}, "whole number from 2"),
        ({"cut": {"age": ["young"]}}, "give a number of classes"),
        ({"merge": {"Tea": ["black"]}}, "by column and new level"),
        ({"merge": {"Tea": {"x": ["blue"]}}}, "no level 'blue' to merge"),
        ({"merge": {"Tea": {"x": ["black"], "y": ["black"]}}}, "merged twice"),
        ({"names": {"Coffee": "C"}}, "no column 'Coffee'"),
        ({"names": {"Tea": "How"}, "unused": "age"}, "would be labelled 'How'"),
        ({"multiple": {"Tea": 3}}, "separator of 'Tea' must be text"),
        ({"unused": "age", "supplementary": "age"}, "both supplementary and unused"),
    ],
)
def test_a_bad_rule_is_named(options, message):
    with pytest.raises(caw.InputError, match=message):
        caw.mca(TEA, **options)


def test_order_puts_levels_first_and_changes_no_figure():
    tea = caw.datasets.tea()[["Tea", "How", "where"]]
    plain, result = caw.mca(tea), caw.mca(tea, order={"How": ["other", "milk"]})
    levels = ["How:other", "How:milk", "How:alone", "How:lemon"]
    assert list(result.columns.mass.index[3:7]) == levels
    assert result.columns.mass[levels].tolist() == plain.columns.mass[levels].tolist()
    with pytest.raises(caw.InputError, match="no level 'cream' to order"):
        caw.mca(tea, order={"How": ["cream"]})


def test_a_result_counts_two_of_its_columns_as_it_recoded_them():
    tea = caw.datasets.tea()[["Tea", "How", "where", "age"]]
    merge = {"How": {"with": ["lemon", "milk", "other"]}}
    result = caw.mca(tea, cut={"age": [30]}, merge=merge, unused=["age"], names={"How": "Taken"})
    table = result.crosstab("age", "How")
    assert (list(table.index), list(table)) == (["under 30", "30 and over"], ["alone", "with"])
    expected = pd.crosstab(tea["age"] >= 30, tea["How"] != "alone")
    assert table.to_numpy().tolist() == expected.to_numpy().tolist()
    assert table.columns.name == "Taken"


def test_equal_classes_go_by_the_weights_and_the_active_records():
    weights = np.where(TEA["age"] > 50, 6, 1)
    weighted = caw.mca(TEA, weights=weights, cut={"age": 4})
    repeated = caw.mca(TEA.loc[TEA.index.repeat(weights)], cut={"age": 4})
    pd.testing.assert_series_equal(weighted.columns.mass, repeated.columns.mass)
    assert list(weighted.crosstab("age", "Tea").index) == list(
        repeated.crosstab("age", "Tea").index
    )

    young = TEA.index[TEA["age"] < 30]
    placed = caw.mca(TEA[["Tea", "where", "age"]], supplementary_rows=young, cut={"age": 3})
    without = caw.mca(TEA[["Tea", "where", "age"]].drop(young), cut={"age": 3})
    pd.testing.assert_series_equal(placed.columns.mass, without.columns.mass)


@pytest.mark.parametrize(
    "recoding", [{"cut": {"age": [200]}}, {"merge": {"age": {"any": set(TEA["age"])}}}]
)
def test_a_recoding_that_leaves_one_level_is_named_as_the_cause(recoding):
    with pytest.warns(caw.InputWarning, match="'age': the cut or merge puts every record in one"):
        caw.mca(TEA, **recoding)


def test_measurements_with_few_enough_values_to_pass_are_warned_of():
    records = TEA[["Tea", "where"]].iloc[:55].assign(a=np.arange(55) % 17, b=np.arange(55) // 3.3)
    with pytest.warns(caw.InputWarning, match=r"'a', 'b' have become 34 .*cut=.*supplementary="):
        caw.mca(records)
    assert len(caw.mca(records, categorical=["a", "b"]).columns) == 34 + 6


def test_an_unseen_tick_is_refused_unless_it_is_to_be_ignored():
    pets = np.resize(["cat", "cat;dog", "dog;fish", "fish", "cat;fish"], len(TEA))
    result = caw.mca(TEA[["Tea"]].assign(pets=pets), multiple=["pets"])
    new = {"Tea": "green", "pets": "cat;newt"}
    with pytest.raises(caw.InputError, match="have 'newt' for 'pets'"):
        result.project_rows(new)
    assert_near(
        result.project_rows(new, "ignore"), result.project_rows(new | {"pets": "cat"}), 1e-12
    )


@pytest.mark.parametrize(
    "recoding",
    [{"merge": {"Tea": {"dark": [["black", "Earl Grey"]]}}}, {"order": {"Tea": [["green"]]}}],
)
def test_a_list_inside_a_list_of_levels_is_refused(recoding):
    with pytest.raises(caw.InputError, match="a list inside a list for 'Tea'"):
        caw.mca(TEA[["Tea", "How"]], **recoding)


def test_a_file_of_an_earlier_release_keeps_its_unweighted_classes():
    path = Path(__file__).parents[1] / "inputs" / "surveys" / "weighted_cut_0.2.0.json"
    eigenvalues_then = [0.4629247, 0.36708681]
    np.testing.assert_allclose(caw.load(path).analysis.eigenvalues[:2], eigenvalues_then, atol=1e-8)
