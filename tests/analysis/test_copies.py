"""A result is plain data: it is copied as it stands, and computes only what is asked for."""

import copy
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest

import ca_widgets as caw
from ca_widgets.analysis import influence
from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.lazy import Lazy, undefined
from ca_widgets.analysis.solver import ties

D = caw.datasets
RESULTS = {
    "ca": lambda: caw.ca(D.smoking(), supplementary_rows=["Secretaries"]),
    "nsca": lambda: caw.nsca(D.smoking()),
    "cca": lambda: caw.cca(D.dune_species(), D.dune_sites()),
    "lazy": lambda: caw.mca(pl.from_pandas(D.votes()).lazy(), supplementary=["party"]),
    "revision": lambda: caw.revise(caw.ca(D.smoking())).move_column("None", {1: 0.5}),
    **{
        method: lambda method=method: caw.mca(D.votes(), method=method, supplementary=["party"])
        for method in ("indicator", "burt", "adjusted", "joint")
    },
}
COPIERS = [copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))]


@pytest.mark.parametrize("name", RESULTS)
def test_a_copy_reports_the_same_without_solving_again(name, monkeypatch):
    result = RESULTS[name]()
    monkeypatch.delattr(ties, "solve")
    # Influence rightly solves other tables, each without one point.
    monkeypatch.setattr(influence, "_refitted", lambda *_arguments: None)
    copies = [copier(result) for copier in COPIERS]
    expected = str(caw.report(result, "detailed"))
    assert [str(caw.report(each, "detailed")) for each in copies] == [expected] * 3


@pytest.mark.parametrize("copier", COPIERS)
def test_a_copy_repeats_no_warning_and_a_set_of_points_can_be_copied(copier):
    with pytest.warns(caw.InputWarning, match="all-zero row"):
        result = caw.ca([[50, 10, 20], [0, 0, 0], [20, 70, 10], [30, 30, 90]])
    pd.testing.assert_frame_equal(copier(result.rows).to_frame(), result.rows.to_frame())
    pd.testing.assert_frame_equal(copier(result).rows.ellipses(), result.rows.ellipses())
    assert copier(result.chi_square).monte_carlo(99) == result.chi_square.monte_carlo(99)


def test_asking_whether_a_statistic_exists_does_not_compute_it():
    calls = []
    assert Lazy(np.sum, Lazy(calls.append, 1)).defined
    assert Lazy(calls.append, undefined("No counts.")).why_not == "No counts."
    assert calls == []


@pytest.mark.parametrize("name", ["ca", "cca", "indicator"])
def test_no_statistic_of_a_result_is_computed_by_asking(name):
    core = core_of(RESULTS[name]())
    statistics = [core.chi_square, core.table, core.recipe, *core.point_sets.values()]
    statistics += [section.frame for section in core.sections.values()]
    assert sum(each.defined for each in statistics) >= 4
    assert "value" not in vars(core.chi_square) | vars(core.table) | vars(core.recipe)
    assert not [section for section in core.sections.values() if "value" in vars(section.frame)]
