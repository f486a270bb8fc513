"""What `mca` makes of the records that it is given, and of new ones."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from ca_widgets.analysis.internal import core_of
from tests.oracle import assert_near

TITANIC = caw.datasets.titanic()
RESULT = caw.mca(TITANIC, weights="Count")
RECORD = {"Class": "1st", "Sex": "Female", "Age": "Adult", "Survived": "Yes"}


def mean_of(answers):
    return RESULT.columns.standard.loc[
        [f"{name}:{level}" for name, level in answers.items()]
    ].mean()


def test_missing_answers_become_a_level_and_unused_levels_go():
    records = pd.DataFrame(
        {
            "size": pd.Categorical(["S", "L", None, "S", "L"], ["S", "M", "L"], ordered=True),
            "rooms": [2, 1, 2, None, 2],
        }
    )
    before = records.copy()
    assert caw.mca(records).columns.mass.to_dict() == {
        **{"size:S": 0.2, "size:L": 0.2, "size:(missing)": 0.1},
        **{"rooms:1": 0.1, "rooms:2": 0.3, "rooms:(missing)": 0.1},
    }
    pd.testing.assert_frame_equal(records, before)


def test_a_variable_with_one_level_is_left_out_with_a_warning():
    with pytest.warns(caw.InputWarning, match="Left out 'Ship': every record has the same"):
        result = caw.mca(TITANIC.assign(Ship="Titanic"), weights="Count")
    assert_near(result.inertia, RESULT.inertia, 1e-12)


@pytest.mark.parametrize(
    ("column", "message"),
    [
        (np.arange(50_000), "'x' has 50,000 different values.*identifier"),
        (np.arange(50_000).astype(str), "'x' has 50,000 different values.*identifier"),
        (np.linspace(0, 1, 50_000), r"looks continuous.*supplementary=\['x'\]"),
    ],
)
def test_an_identifier_or_a_measurement_is_refused_before_memory_is_spent(column, message):
    records = pd.DataFrame({"a": np.arange(50_000) % 2, "b": np.arange(50_000) % 3, "x": column})
    tracemalloc.start()
    with pytest.raises(caw.InputError, match=message):
        caw.mca(records)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20e6


@pytest.mark.parametrize(
    ("records", "options", "message"),
    [
        (TITANIC, {}, "'Count' has 21 different values.*weights='Count'"),
        (TITANIC[["Sex"]], {}, "at least two active variables; these records have only 'Sex'"),
        (TITANIC[["Sex"]].assign(Ship=1), {}, "two active variables with more than one level"),
        (TITANIC[:0], {}, "no records"),
        (TITANIC, {"method": "Burt"}, "no method 'Burt'. Choose from 'indicator'"),
        (TITANIC, {"supplementary": "Deck"}, "no column 'Deck'"),
        (TITANIC, {"weights": -TITANIC["Count"]}, "Record 0 has the weight -35"),
    ],
)
def test_bad_records_are_named(records, options, message):
    with pytest.raises(caw.InputError, match=message):
        caw.mca(records, **options)


@pytest.mark.parametrize("form", [dict, pd.Series, lambda record: pd.DataFrame([record])])
def test_a_single_new_record_sits_at_the_mean_of_its_categories(form):
    assert_near(RESULT.project_rows(form(RECORD)).iloc[0], mean_of(RECORD), 1e-12)


def test_new_records_may_lack_levels_and_have_their_columns_in_any_order():
    women = TITANIC.query("Sex == 'Female' and Class != '1st'").iloc[:, ::-1]
    assert_near(RESULT.project_rows(women), RESULT.rows.principal.loc[women.index], 1e-12)


@pytest.mark.parametrize(("level", "named"), [("4th", "'4th'"), (None, r"'\(missing\)'")])
def test_an_unseen_level_is_named_or_on_request_ignored(level, named):
    record = RECORD | {"Class": level}
    with pytest.raises(caw.InputError, match=f"{named} for 'Class'.*unseen='ignore'"):
        RESULT.project_rows(record)
    others = {name: RECORD[name] for name in ("Sex", "Age", "Survived")}
    assert_near(RESULT.project_rows(record, unseen="ignore").iloc[0], mean_of(others), 1e-12)


@pytest.mark.parametrize(
    ("record", "unseen", "message"),
    [
        ({"Class": "1st", "Sex": "Male"}, "error", "lack the column 'Age', 'Survived'"),
        (dict.fromkeys(RECORD, "?"), "ignore", "knows none of the answers of the record 0"),
        (RECORD, "skip", "unseen must be 'error' or 'ignore'"),
    ],
)
def test_a_record_that_cannot_be_placed_is_named(record, unseen, message):
    with pytest.raises(caw.InputError, match=message):
        RESULT.project_rows(record, unseen)


def test_an_individual_that_shares_its_label_cannot_be_moved_by_it():
    result = caw.mca(pd.concat([TITANIC, TITANIC]), weights="Count")
    with pytest.raises(caw.InputError, match=r"More than one row is labelled 3.*reset_index"):
        caw.revise(result).move_row(3, {1: 0})


@pytest.mark.parametrize("name", ["smoking", "doctorates", "hair_eye", "health"])
@pytest.mark.parametrize("form", [pd.DataFrame, pd.DataFrame.reset_index])
def test_a_table_of_counts_is_sent_to_ca(name, form):
    with pytest.raises(caw.InputError, match=r"look like a table of counts.*use ca\(table\)"):
        caw.mca(form(getattr(caw.datasets, name)()))


def test_a_few_ratings_and_declared_categories_are_not_taken_for_counts():
    ratings = pd.DataFrame({"a": [1, 2, 3, 3, 1], "b": [7, 7, 9, 10, 9]})
    for records in (ratings, (ratings + 20).astype("category")):
        assert len(caw.mca(records).columns) == 6


@pytest.mark.filterwarnings("ignore::ca_widgets.InputWarning")
def test_each_individual_knows_its_place_among_the_records_as_given():
    tea = caw.datasets.tea().iloc[:40, :5].astype(object).reset_index(drop=True)
    tea.iloc[3] = None
    weights = np.where(tea.index == 7, 0, 1)
    result = caw.mca(tea, weights=weights, supplementary_rows=[5, 1], drop_unanswered=True)
    active = [place for place in range(40) if place not in (1, 3, 5, 7)]
    assert core_of(result).survey.places.tolist() == [*active, 1, 5]
    assert core_of(caw.mca(tea)).survey.places is None
