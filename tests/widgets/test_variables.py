"""What the Variables pane asks for gives the analysis that the same keywords give."""

import io
import re

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from tests.widgets.page import ask, change, reopened, variable

TEA = caw.datasets.tea()[["Tea", "How", "how", "where", "price", "sex", "age"]]
OPENED = {"supplementary": ["age"], "rare": 0.05}
#: Those that fewer than 15 of the 300 people chose.
RARE = ["How:other", "price:p_cheap", "price:p_unknown"]


@pytest.fixture
def w():
    return caw.explore(TEA)


def assert_is(w, expected):
    for found, wanted in zip(w.analysis.coordinates(), expected.coordinates(), strict=True):
        pd.testing.assert_frame_equal(found, wanted, check_names=False, atol=1e-9)


def passive(w):
    variables = w._scene["survey"]["variables"]
    return [f"{v['name']}:{e['text']}" for v in variables for e in v["levels"] if e["passive"]]


def test_the_pane_and_one_line_say_what_was_decided(w):
    assert w.panes == ("variables", "fit", "profile")
    summary = "300 records · 6 active, 1 supplementary · 3 passive levels"
    assert (w._scene["survey"]["summary"], passive(w)) == (summary, RARE)
    levels = variable(w, "Tea")[1]["levels"]
    assert {each["text"]: each["weight"] for each in levels} == TEA["Tea"].value_counts().to_dict()


def test_panes_that_were_given_stay():
    assert caw.explore(TEA, panes="list").panes == ("list",)
    given, plain = caw.explore(panes="list"), caw.explore()
    tables = plain.panes
    for w in (given, plain):
        ask(w, "dataset", name="tea")
    assert (given.panes, plain.panes) == (("list",), ("variables", "fit", "profile"))
    ask(plain, "dataset", name="smoking")
    assert plain.panes == tables


def test_a_variable_takes_each_role_and_undo_brings_the_first_back(w):
    first = w.analysis
    assert change(w, "role", "price", role="supplementary") is None
    assert_is(w, caw.mca(TEA, supplementary=["price", "age"], rare=0.05))
    assert change(w, "role", "price", role="unused") is None
    assert "price" not in w.analysis.correlation_ratios.index
    assert change(w, "role", "price", role="active") is None
    assert_is(w, first)
    for _ in range(3):
        ask(w, "undo")
    assert w.analysis is first


def test_the_variables_below_one_take_its_role_at_once_unless_they_are_unused(w):
    change(w, "role", "sex", role="unused")
    assert change(w, "role", "how", role="supplementary", onward=True) is None
    roles = [each["role"][0] for each in w._scene["survey"]["variables"]]
    assert "".join(roles) == "aasssus"
    assert_is(w, caw.mca(TEA[["Tea", "How"]], rare=0.05))


def test_codes_stay_categories_when_they_become_supplementary():
    w = caw.explore(TEA.assign(cups=TEA["age"] % 3))
    assert change(w, "role", "cups", role="supplementary") is None
    assert {"cups:0", "cups:1", "cups:2"} <= set(w.analysis.test_values.index)


def test_a_number_is_cut_to_be_active_and_can_be_a_number_again(w):
    first = w.analysis
    assert change(w, "role", "age", role="active") is None
    assert_is(w, caw.mca(TEA, cut={"age": 4}, rare=0.05))
    assert (
        change(w, "passive", "age", variable(w, "age")[1]["levels"][0]["text"], passive=True)
        is None
    )
    assert change(w, "cut", "age", classes=[25, 45]) is None
    assert_is(w, caw.mca(TEA, cut={"age": [25, 45]}, rare=0.05))
    assert change(w, "cut", "age", classes="number") is None
    assert_is(w, first)


def test_one_rare_answer_can_be_taken_back_alone(w):
    assert change(w, "passive", "How", "other", passive=False) is None
    assert change(w, "passive", "Tea", "green", passive=True) is None
    assert_is(w, caw.mca(TEA, supplementary=["age"], passive=[*RARE[1:], "Tea:green"]))


def test_one_variable_s_missing_answers_can_be_taken_back_alone():
    w = caw.explore(caw.datasets.votes().iloc[:, 1:4])
    names = [each["name"] for each in w._scene["survey"]["variables"]]
    assert change(w, "passive", names[1], "(missing)", passive=False) is None
    assert passive(w) == [f"{name}:(missing)" for name in names[::2]]


def test_a_passive_level_outlasts_renaming_and_setting_aside():
    w = caw.explore(caw.mca(TEA, **OPENED, names={"Tea": "Leaf"}, passive=["Leaf:green", "milk"]))
    assert change(w, "rename", "Leaf", name="Kind") is None
    for name in ("Kind", "How"):
        for role in ("unused", "active"):
            assert change(w, "role", name, role=role) is None
    assert passive(w) == ["Kind:green", "How:milk", *RARE]


def test_levels_are_merged_merged_again_and_split(w):
    change(w, "passive", "How", "lemon", passive=True)
    first = w.analysis
    assert change(w, "merge", "How", "lemon", "other", name="odd") is None
    assert change(w, "merge", "How", "odd", "milk", name="with") is None
    assert_is(
        w,
        caw.mca(TEA.replace({"How": dict.fromkeys(["lemon", "milk", "other"], "with")}), **OPENED),
    )
    assert change(w, "merge", "How", "with", name="") is None
    assert_is(w, first)


def test_weights_are_chosen_and_given_up(w):
    at, _ = variable(w, "age")
    assert ask(w, "weights", variable=at, weight_kind=None) is None
    assert_is(w, caw.mca(TEA, weights="age", rare=0.05))
    assert ask(w, "weights", variable="same", weight_kind="sampling") is None
    assert w._scene["survey"]["sampling"]
    assert ask(w, "weights", variable=None, weight_kind=None) is None
    assert variable(w, "age")[1]["role"] == "supplementary"


def test_the_method_is_chosen(w):
    assert ask(w, "method", method="burt") is None
    assert_is(w, caw.mca(TEA, method="burt", **OPENED))
    assert ask(w, "method", method="adjusted") is None
    assert_is(w, caw.mca(TEA, method="adjusted", supplementary=["age"]))
    assert "all active now" in w._state["warnings"][0]


def test_two_variables_give_their_crosstab_and_a_way_back_that_is_saved(w):
    change(w, "role", "sex", role="unused")
    survey = w.analysis
    assert ask(w, "pair", pair=[variable(w, "where")[0], variable(w, "price")[0]]) is None
    assert_is(w, caw.ca(pd.crosstab(TEA["where"], TEA["price"])))
    for each in (w, reopened(w)):
        assert each._scene["survey"]["pair"] == [3, 4]
        assert ask(each, "method", method="indicator") is None
        assert_is(each, survey)


def test_a_merge_reaches_the_crosstab(w):
    ask(w, "pair", pair=[0, 1])
    assert change(w, "merge", "How", "lemon", "other", name="odd") is None
    assert list(w.analysis.columns.mass.index) == ["alone", "odd", "milk"]


@pytest.mark.parametrize(
    ("asked", "fields", "words"),
    [
        (("role", "Tea"), {"role": "unused"}, "at least two active"),
        (("role", "shop"), {"role": "active"}, "10,000 different values"),
        (("role", "site"), {"role": "supplementary"}, "the same 'site'"),
        (("rename", "Tea"), {"name": "How"}, "More than one variable"),
        (("merge", "How", "lemon", "other"), {"name": "milk"}, "already has a level 'milk'"),
        (("cut", "age"), {"classes": [None]}, "the values at which new classes start"),
        (("cut", "age"), {"classes": [200]}, "run from 15 to 90"),
        (("merge", "Tea", "black", "green", "Earl Grey"), {"name": "any"}, "one level"),
        (("passive", "Tea", "black", "green", "Earl Grey"), {"passive": True}, "Fewer than two"),
    ],
)
def test_a_change_that_cannot_be_fitted_is_refused_and_loses_nothing(asked, fields, words):
    records = pd.concat([TEA[["Tea", "How", "age"]]] * 100, ignore_index=True)
    w = caw.explore(records.assign(shop=(records.index % 10_000).map("s{}".format), site="here"))
    w.revision = w.revision.move_column("Tea:green", {1: 0.5})
    before = w.revision, w._scene
    assert words in change(w, *asked, **fields)
    assert w.revision is before[0]
    assert w._scene is before[1]


def test_a_row_of_a_table_goes_from_role_to_role():
    table = caw.datasets.health()
    w = caw.explore(table)
    assert ask(w, "supplement", side="rows", point=0, passive=True) is None
    assert_is(w, caw.ca(table, passive_rows=table.index[:1]))
    assert ask(w, "supplement", side="rows", point=6) is None
    assert_is(w, caw.ca(table, supplementary_rows=table.index[:1]))


def test_one_request_reads_a_table_as_records_and_another_reads_it_back():
    w = caw.explore(pd.DataFrame(np.random.default_rng(0).integers(1, 6, (60, 4))))
    seen = [w._scene["decisions"][0]["alternatives"]]
    for records in (True, False):
        assert ask(w, "reopen", records=records) is None
        seen.append((w._scene["opened_as"], len(w.analysis.columns.mass)))
    assert seen == [["Read as a survey’s records"], ("records", 20), ("table", 4)]


def test_the_cells_of_a_closed_residual_plot_come_when_it_opens_and_with_a_page(w):
    assert w._cells["share"]["shape"] == [0]
    w.save_html(page := io.StringIO(), records=True)
    assert "worst fitted on" in page.getvalue().partition('id="snapshot">')[2].partition("<")[0]
    w = caw.explore(TEA)
    w.panes = "residuals"
    assert w._cells["share"]["shape"] == [5000]


def sent_test_values(w, side):
    packed = w._scene["sets"][side]["test_values"]
    return np.frombuffer(packed["data"]).reshape(packed["shape"]).T


def test_a_category_s_test_value_compares_its_people_with_a_random_draw(w):
    people = w.analysis.coordinates()[0]
    green = people[TEA["Tea"] == "green"]
    error = np.sqrt(people.var(ddof=0) / len(green) * (300 - len(green)) / 299)
    at = list(w.analysis.columns.mass.index).index("Tea:green")
    np.testing.assert_allclose(sent_test_values(w, "columns")[at], green.mean() / error)


def test_the_squared_test_values_of_a_row_sum_to_its_chi_square_against_the_rest():
    from scipy.stats import chi2_contingency

    table = caw.datasets.hair_eye()
    against = chi2_contingency([table.iloc[0], table.iloc[1:].sum()]).statistic
    values = sent_test_values(caw.explore(table), "rows")[0]
    assert np.sum(values**2) == pytest.approx(against * 591 / 592)


def test_a_page_without_records_names_nobody_and_has_no_category_s_answers():
    people = TEA.set_axis([f"person {n}" for n in range(300)]).astype(object)
    people.loc["person 3", "How"] = "with rum"
    with pytest.warns(caw.InputWarning, match="person 3"):
        result = caw.mca(people, supplementary=["age"], supplementary_rows=["person 3"], rare=0.05)
    offsets = {"rows": {"person 8": (9, 9)}}
    w = caw.explore(result, selection={"rows": ["person 7"]}, label_offsets=offsets, color_by="sex")
    w.save_html(page := io.StringIO(), records=False)
    assert not re.search(r"person \d", page.getvalue())
    assert '"cells":null,"lines":null' in page.getvalue()


def test_a_page_warns_of_its_records_and_one_without_them_does_not_grow_with_them(w):
    with pytest.warns(caw.InputWarning, match="records=False"):
        w.save_html(io.StringIO())
    sizes = {}
    # From four copies on, every category has enough cases for an ellipse.
    for copies in (4, 13):
        w = caw.explore(pd.concat([TEA] * copies, ignore_index=True), selection={"rows": [7]})
        for records in (True, False):
            w.save_html(page := io.StringIO(), records=records)
            sizes[records, copies] = len(page.getvalue())
    assert sizes[True, 13] - sizes[True, 4] > 100_000
    assert abs(sizes[False, 13] - sizes[False, 4]) < 200
