"""Grids of ticks, and tables by wave."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import ca_widgets as caw

BRANDS, ATTRIBUTES = ["Alder Mill", "Birch", "Cedar"], ["Modern", "Good value", "Local", "Green"]
TICKS = np.random.default_rng(0).random((60, 3, 4)) < 0.4
COUNTS = pd.DataFrame(TICKS.sum(axis=0), BRANDS, ATTRIBUTES)
OTHERS = pd.DataFrame(
    {"wave": ["Before", "After"] * 30, "weight": np.linspace(0.5, 2, 60), "owns_car": [0, 1] * 30}
)


def pairs(name="{b} - {a}", cell=lambda ticked, brand: ticked.astype(int)):
    columns = {
        name.format(b=brand, a=attribute, i=i, j=j): cell(TICKS[:, i, j], brand)
        for j, attribute in enumerate(ATTRIBUTES)
        for i, brand in enumerate(BRANDS)
    }
    return pd.DataFrame(columns).join(OTHERS)


def lists(name="{a}", separator=";"):
    columns = {
        name.format(a=attribute): [
            separator.join(np.array(BRANDS)[each]) or None for each in TICKS[:, :, j]
        ]
        for j, attribute in enumerate(ATTRIBUTES)
    }
    return pd.DataFrame(columns).join(OTHERS)


def labelled():
    records = pairs("q7r{i}c{j}")
    records.attrs["variable_labels"] = dict(zip(records, pairs("Image: {b}: {a}"), strict=True))
    return records


@pytest.mark.parametrize(
    "records",
    [
        pairs(),
        pairs("Q5_{b}_{a}", lambda ticked, _: ticked),
        pairs("{b} [{a}]", lambda ticked, _: np.where(ticked, "Yes", "No")),
        pairs("{b}.{a}", lambda ticked, _: np.where(ticked, 1, np.nan)),
        pairs("{b}|{a}", lambda ticked, _: np.where(ticked, "Checked", "Unchecked")),
        pairs("Which of these brands is {a}? - {b}"),
        pairs("{a} - {b}", lambda ticked, brand: np.where(ticked, brand, None)),
        labelled(),
        lists(),
        lists("Which brands fit these words? [{a}]", ", "),
    ],
    ids=lambda records: records.columns[0],
)
def test_each_layout_is_found_among_other_columns(records):
    pd.testing.assert_frame_equal(caw.grid(records), COUNTS, check_dtype=False)


def test_rows_says_which_part_of_a_name_is_the_row():
    assert caw.grid(pairs("{a}_{b}"), rows="second").equals(caw.grid(pairs()))


def test_of_two_grids_one_must_be_chosen():
    records = pairs("Q5_{b}_{a}").join(1 - pairs("Q6_{b}_{a}").iloc[:, :12])
    with pytest.raises(caw.InputError, match="2 grids: one in 'Q5_Alder Mill_Modern'"):
        caw.grid(records)
    assert_allclose(caw.grid(records, "Q6"), 60 - COUNTS)


@pytest.mark.parametrize("records", [pairs(), lists()], ids=["pairs", "lists"])
def test_waves_are_weighted_and_in_order_of_appearance(records):
    waves = caw.grid(records, weights="weight", by="wave")
    assert list(waves) == ["Before", "After"]
    assert_allclose(waves["After"], np.tensordot(OTHERS["weight"][1::2], TICKS[1::2], 1))


def test_an_attribute_that_one_wave_did_not_ask_is_not_counted_as_never_ticked():
    records = lists()
    records.loc[records["wave"] == "Before", "Green"] = None
    assert caw.grid(records, by="wave")["Before"].columns.tolist() == ATTRIBUTES[:3]


def test_a_grid_has_no_test_of_independence():
    with pytest.raises(caw.InputError, match="not independent counts"):
        _ = caw.ca(caw.grid(pairs())).chi_square


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: caw.grid(caw.datasets.tea()), "Found no grid"),
        (lambda: caw.grid(pairs(), "Q9"), "0 start with 'Q9'"),
        (lambda: caw.grid(pairs(), [*pairs().columns[:12], "owns_car"]), "'owns_car' does not fit"),
        (lambda: caw.grid(pairs("Q_{b}_{a}", lambda t, _: 2 - t), "Q"), "Recode .* as 1 for a"),
        (lambda: caw.grid(pairs(), by="year"), "'year'"),
        (lambda: caw.grid(lists(), rows="second"), "what is listed is the row"),
        (lambda: caw.crosstab(OTHERS, "wave", "owns_car", by="wave"), "a third column"),
    ],
)
def test_what_is_no_grid_says_why(call, message):
    with pytest.raises(caw.InputError, match=message):
        call()


def test_a_crosstab_by_a_third_column_has_every_label_in_every_table():
    titanic = caw.datasets.titanic()
    tables = caw.crosstab(titanic[titanic["Count"] > 0], "Class", "Survived", "Count", by="Age")
    assert tables["Child"].loc["Crew"].tolist() == [0, 0]
    assert tables["Child"].sum().tolist() == [52, 57]
    assert sum(tables.values()).equals(caw.crosstab(titanic, "Class", "Survived", "Count"))
