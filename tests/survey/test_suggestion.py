"""The roles that are suggested for raw exports, and the maps that they give."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from ca_widgets.survey.non_answers import non_answers_among
from ca_widgets.survey.ticks import looks_ticked

EXPORTS = Path(__file__).parents[1] / "inputs" / "exports"
OUTDOOR, INDOOR = ["Walks", "Swims", "Camps", "Cycles"], ["Reads", "Paints", "Sings", "Bakes"]


def read(name):
    return caw.read_records(EXPORTS / f"{name}.csv")


def suggested(records):
    return caw.mca(records, **caw.suggest_roles(records))


def active(result):
    return list(dict.fromkeys(label.partition(":")[0] for label in result.columns.mass.index))


def with_blanks(records, result):
    """How far each of the map's axes correlates with the share of active questions left blank."""
    blank = records.loc[result.rows.mass.index, active(result)].isna().mean(axis=1)
    places = result.rows.principal.iloc[:, :2]
    return places.corrwith(blank).abs().to_numpy() if blank.std() else np.zeros(2)


def weak_survey(people=1000, questions=40, seed=0):
    """Its answers go together so weakly that a few shared blanks can outweigh them."""
    random = np.random.default_rng(seed)
    leaning = 0.25 * random.normal(size=(people, 1)) + random.normal(size=(people, questions))
    answers = np.array(["low", "mid", "high"], dtype=object)[np.digitize(leaning, [-0.5, 0.5])]
    return pd.DataFrame(answers).add_prefix("q")


@pytest.mark.parametrize(
    ("name", "others"),
    [
        ("skip_logic", ["Has a dog"]),
        ("survey_tool", []),
        ("coded_non_answers", ["Town"]),
        ("worded_non_answers", []),
        ("ticks", []),
        ("coded_and_labelled", []),
        ("numeric_records", []),
    ],
)
def test_an_export_maps_its_pastimes_as_explore_does(name, others):
    records = read(name)
    result = suggested(records)
    assert active(result) == [*OUTDOOR, *INDOOR, *others]
    ratios = result.correlation_ratios.iloc[:, :2].sum(axis=1)
    assert (
        ratios[OUTDOOR + INDOOR].min()
        > 0.4
        > ratios.drop(OUTDOOR + INDOOR).to_numpy().max(initial=0)
    )
    opened = caw.explore(records, records=True).analysis
    for ours, theirs in zip(result.coordinates(), opened.coordinates(), strict=True):
        pd.testing.assert_frame_equal(ours, theirs)


def test_those_who_left_early_are_left_out_and_filtered_questions_are_placed():
    records = read("skip_logic")
    result = suggested(records)
    assert list(result.rows.mass.index) == list(records["Bakes"].dropna().index)
    assert "Dog's size:A" in result.test_values.index


@pytest.mark.parametrize(
    ("name", "passive"),
    [
        ("coded_non_answers", {f"{name}:99" for name in [*OUTDOOR, "Reads"]}),
        ("worded_non_answers", {"Camps:Inap.", "Reads:---", "Bakes:Ne sait pas"}),
    ],
)
def test_non_answers_are_passive(name, passive):
    assert passive <= set(suggested(read(name)).test_values.index)


@pytest.mark.parametrize(
    ("answers", "non_answers"),
    [
        ("1|2|3|4|5", "8|9"),
        ("1|2|3|4|5", "7|8|9"),
        ("0|1|2|3|4|5|6|7|8|9|10", "77|88|99"),
        ("1|2", "-99|-9|-1"),
        ("-2|-1|0|1|2", ""),
        ("-1|1", ""),
        ("-|0|+", ""),
        ("4|6|8", ""),
        ("0|25|50|75|99", ""),
        ("1. Yes|2. No", "-6. No second interview|9. Refused"),
        ("None|Other|No|NC|Missing tooth", "Don’t know/Refused|IAP|Prefer not to say|Weiß nicht"),
    ],
)
def test_non_answers_are_told_from_answers(answers, non_answers):
    expected = non_answers.split("|") if non_answers else []
    texts = [*answers.split("|"), *expected]
    assert np.array(texts)[non_answers_among(texts)].tolist() == expected


def test_ticks_are_split_at_spaces_and_slashes_and_write_ins_are_pooled():
    records = read("ticks")
    result = suggested(records)
    ticks = [label.removesuffix(":yes") for label in result.test_values.index if ":yes" in label]
    counts = pd.Series([tick.partition(" / ")[0] for tick in ticks]).value_counts().to_dict()
    assert counts == {"Tools": 7, "Fruit": 6, "Grown": 7}
    written_in = records["Grown"].str.contains("my own kind").sum()
    assert result.crosstab("Grown", "Walks").loc["(other)"].sum() == written_in


@pytest.mark.parametrize(
    "levels",
    [
        [
            f"{how} {what}".strip()
            for how in ("", "strongly", "somewhat", "slightly")
            for what in ("agree", "disagree")
        ],
        [
            "New York",
            "New Mexico",
            "North Dakota",
            "South Dakota",
            "North Carolina",
            "South Carolina",
            "Ohio",
            "West Virginia",
            "Virginia",
        ],
        [f"{day}/{month}/2024" for day in range(1, 13) for month in range(1, 13)],
    ],
)
def test_words_in_ordinary_answers_are_no_ticks(levels):
    assert not looks_ticked(levels)


@pytest.mark.parametrize(
    ("people", "questions", "kept", "remaining"),
    [
        (90, 18, 910, 40),  # Leaving out 9% of the people costs less than 45% of the questions.
        (95, 6, 1000, 40),  # These blanks are too few to make an axis.
        (300, 12, 1000, 28),
    ],
)
def test_no_axis_follows_a_block_of_blanks(people, questions, kept, remaining):
    records = weak_survey()
    records.iloc[:people, :questions] = None
    result = suggested(records)
    assert with_blanks(records, result).max() < 0.5
    assert (len(result.rows), len(active(result))) == (kept, remaining)


def test_a_block_of_non_answers_that_makes_an_axis_is_supplementary():
    records = weak_survey()
    records.iloc[:200, :15] = "Inap."
    assert caw.suggest_roles(records)["supplementary"] == list(records.columns[:15])


def test_scattered_blanks_cost_no_question():
    records = weak_survey(questions=12)
    records = records.mask(np.random.default_rng(1).random(records.shape) < 0.15)
    assert len(active(suggested(records))) == 12


def test_mca_warns_of_an_axis_that_follows_passive_blanks_and_its_remedies_work():
    records = weak_survey(questions=20)
    records.iloc[:300, :8] = None
    with pytest.warns(caw.InputWarning, match="Dimension 1 follows the blanks") as said:
        result = caw.mca(records, passive="(missing)")
    assert f"correlates {with_blanks(records, result)[0]:.2f} with" in str(said[0].message)
    assert "and 3 more" in str(said[0].message)
    caw.mca(records, passive="(missing)", supplementary=records.columns[:8])
    assert len(caw.mca(records, passive="(missing)", drop_incomplete=0.9).rows) == 700


def test_a_regrouping_of_another_question_is_unused():
    records = weak_survey(questions=4)
    records.insert(0, "coarse", records["q2"] == "high")
    assert caw.suggest_roles(records)["unused"] == ["coarse"]


def test_only_the_most_complete_measurements_get_arrows():
    numbers = pd.DataFrame(np.random.default_rng(0).normal(size=(100, 10))).add_prefix("x")
    numbers.loc[:5, ["x0", "x4"]] = None
    records = weak_survey(people=100, questions=3).join(numbers)
    assert caw.suggest_roles(records)["unused"] == ["x0", "x4"]


def test_a_stored_weight_is_used_and_a_likely_one_is_not():
    records = read("survey_tool").rename(columns={"weight": "pspwght"})
    roles = caw.suggest_roles(records)
    assert "weights" not in roles
    assert "pspwght" in roles["unused"]
    records.attrs["weights"] = "pspwght"
    assert caw.suggest_roles(records)["weights"] == "pspwght"


def test_questions_named_like_a_tools_columns_or_personal_data_stay():
    records = weak_survey(questions=4)
    records.columns = ["Status", "Language", "Do you use e-mail", "Which phone"]
    records["Weight"] = np.random.default_rng(0).normal(70, 10, len(records))
    roles = caw.suggest_roles(records)
    assert (roles["unused"], roles["supplementary"]) == ([], ["Weight"])


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("Q1", "p{}@example.org"),
        ("x", "2001:db8::{}"),
        ("RecipientLastName", "Surname{}"),
        ("name_last", "Surname{}"),
        ("What is your name?", "Person {}"),
        ("Q9", "+1 202 555 0{:03}"),
        ("Telephone", "0163296{:04}"),
    ],
)
def test_personal_data_never_label_the_records(name, cell):
    records = weak_survey(people=100, questions=3)
    records[name] = [cell.format(n) for n in range(100)]
    assert "identifier" not in caw.suggest_roles(records)
    records["Code"] = [f"R{n}" for n in range(100)]
    assert suggested(records).rows.mass.index[0] == "R0"


@pytest.mark.parametrize("least", [None, 1, 0.3])
def test_a_wide_survey_gives_the_figures_of_a_narrow_one(least):
    records = weak_survey(people=120, questions=700)
    amounts = least and np.arange(120) % 3 + least
    wide = caw.mca(records, supplementary=records.columns[60:], weights=amounts)
    narrow = caw.mca(records.iloc[:, :62], supplementary=["q60", "q61"], weights=amounts)
    pd.testing.assert_frame_equal(wide.test_values.iloc[:6], narrow.test_values)
    assert wide.association.p_value == pytest.approx(narrow.association.p_value)

    scale = 1 if amounts is None else amounts[:, None]
    indicator = caw.ca(pd.get_dummies(records.iloc[:, :60]) * scale, dimensions=3)
    np.testing.assert_allclose(wide.eigenvalues[:3], indicator.eigenvalues)
