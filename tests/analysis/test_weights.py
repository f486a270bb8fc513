"""Weights that count people, and weights that only correct a sample."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy.stats import chi2_contingency

import ca_widgets as caw
from tests.oracle import assert_near

VOTES = caw.datasets.votes().dropna()
COINS = VOTES.assign(coin=np.random.default_rng(0).choice(["heads", "tails"], len(VOTES)))
WEIGHTS = np.random.default_rng(1).uniform(0.2, 3, len(VOTES))
KISH = WEIGHTS.sum() ** 2 / np.sum(WEIGHTS**2)


@pytest.mark.parametrize(("weight", "kind"), [(1000, "sampling"), (0.37, None)])
def test_equal_sampling_weights_change_no_test(weight, kind):
    plain = caw.mca(COINS, supplementary="coin")
    weights = np.full(len(COINS), weight)
    weighted = caw.mca(COINS, supplementary="coin", weights=weights, weight_kind=kind)
    assert_near(weighted.test_values, plain.test_values, 1e-9)
    assert_near(weighted.columns.ellipses(), plain.columns.ellipses(), 1e-7)
    assert weighted.association.statistic == pytest.approx(plain.association.statistic)
    assert "Kish's effective n = 232, which is an approximation" in str(weighted)


def test_whole_weights_stay_counts_and_the_report_says_so():
    weighted = COINS.assign(w=1000)
    results = caw.mca(weighted, weights="w"), caw.ca(caw.crosstab(weighted, "party", "crime", "w"))
    for result in results:
        text = " ".join(str(caw.report(result)).split())
        assert "n = 232,000, from 232 records" in text
        assert "weight_kind='sampling'" in text


@pytest.mark.parametrize("hold", [pd.DataFrame, lambda frame: pl.from_pandas(frame).lazy()])
def test_a_crosstab_of_sampling_weights_is_tested_on_the_effective_size(hold):
    table = caw.crosstab(hold(VOTES.assign(w=WEIGHTS)), "party", "crime", "w")
    assert table.to_numpy().sum() == pytest.approx(WEIGHTS.sum())
    expected = chi2_contingency(table * KISH / WEIGHTS.sum(), correction=False)
    result = caw.ca(table)
    assert result.chi_square.statistic == pytest.approx(expected.statistic)
    assert result.dimension_tests["p-value"][1] == pytest.approx(expected.pvalue)
    with pytest.raises(caw.InputError, match="sampling weights cannot be simulated"):
        result.chi_square.monte_carlo()


def test_ellipses_and_implied_counts_use_the_effective_size():
    records = caw.datasets.tea().assign(w=1000)
    plain = caw.ca(caw.crosstab(records, "where", "how")).rows
    weighted = caw.ca(caw.crosstab(records, "where", "how", "w", weight_kind="sampling")).rows
    assert_near(weighted.ellipses(), plain.ellipses(), 1e-9)
    assert_near(weighted.region("tea shop"), plain.region("tea shop"), 1e-9)
    found, expected = (each.implied("tea shop", {1: 1.0}) for each in (weighted, plain))
    assert found.statistic == pytest.approx(expected.statistic)


def test_a_weighted_table_that_was_changed_does_not_pass_for_counts():
    table = caw.crosstab(
        caw.datasets.tea().assign(w=1000), "SPC", "how", "w", weight_kind="sampling"
    )
    for changed in (table.iloc[1:], table * 2):
        with pytest.raises(caw.InputError, match="cut or scaled since crosstab"):
            _ = caw.ca(changed).chi_square
    assert caw.ca(table.T).chi_square.statistic == pytest.approx(caw.ca(table).chi_square.statistic)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": WEIGHTS, "weight_kind": "counts"}, "fractions cannot be counts"),
        ({"weights": WEIGHTS, "weight_kind": "survey"}, "'counts' or 'sampling'"),
        ({"weight_kind": "sampling"}, "Pass weights too"),
    ],
)
def test_a_kind_that_does_not_fit_is_refused(options, message):
    for call in (
        lambda: caw.mca(VOTES, **options),
        lambda: caw.crosstab(VOTES, "party", "crime", **options),
    ):
        with pytest.raises(caw.InputError, match=message):
            call()
