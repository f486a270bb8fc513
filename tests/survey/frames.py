"""One survey, held by each engine, and the comparison with what pandas gives."""

import datetime as dt

import numpy as np
import pandas as pd


def answers(count=600, seed=0):
    """Related answers of several types, some missing, with weights and a numeric variable."""
    rng = np.random.default_rng(seed)
    trait = rng.normal(size=count)

    def pick(levels, missing=0.0):
        rank = (trait + rng.normal(size=count)).argsort().argsort()
        values = np.array(levels, dtype=object)[rank * len(levels) // count]
        return np.where(rng.random(count) < missing, None, values).tolist()

    return {
        "town": pick(["Zürich", "it's", 'a "b"', "東京"], 0.1),
        "Q1.a b": pick([30, 4, 200], 0.05),
        "value": pick([True, False]),
        "dose": pick([0.1, 0.5, 2.0], 0.05),
        "day": pick([dt.date(2024, 3, 1), dt.date(2023, 12, 31)]),
        "job": pick([f"job {j}" for j in range(25)], 0.02),
        "age": np.where(rng.random(count) < 0.05, np.nan, 40 + 9 * trait).tolist(),
        "weight": rng.integers(0, 4, count).tolist(),
    }


def assert_same_analysis(ours, expected):
    same = {"rtol": 1e-9, "atol": 1e-10}
    pd.testing.assert_frame_equal(ours.inertia, expected.inertia, **same)
    for points in ("columns", "supplementary_columns"):
        frames = (getattr(result, points).to_frame() for result in (ours, expected))
        pd.testing.assert_frame_equal(*frames, **same)
    for section in ("correlation_ratios", "correlations", "test_values"):
        assert hasattr(ours, section) == hasattr(expected, section)
        if hasattr(expected, section):
            frames = (getattr(result, section) for result in (ours, expected))
            pd.testing.assert_frame_equal(*frames, **same)
