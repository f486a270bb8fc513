"""What a release pickled still loads, and gives what the same call gives today."""

import gzip
import pickle
import warnings
from functools import cache
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import ca_widgets as caw
from tests.released import write_pickles

FOLDER = Path(__file__).with_name("released") / "pickles" / "0.2.0"
OTHERS = {
    "rows": lambda rows: rows.to_frame().to_numpy(float),
    "chi_square": lambda test: [test.statistic, test.monte_carlo(99)],
    "implied": lambda implied: [*implied.counts, implied.p_value],
    "clustering": lambda clustering: clustering.sizes.to_numpy(),
    "CA": lambda fitted: fitted.transform(caw.datasets.smoking()),
    "MCA": lambda fitted: fitted.transform(caw.datasets.votes().iloc[:150, 1:7]),
}
RESULTS = sorted(path.name.split("-")[0] for path in FOLDER.glob("*-reported.pickle.gz"))

# scikit-learn warns of any estimator from another version of itself.
pytestmark = pytest.mark.filterwarnings("ignore:Trying to unpickle estimator")


def unpickled(name):
    return pickle.loads(gzip.decompress((FOLDER / f"{name}.pickle.gz").read_bytes()))


@cache
def made_today():
    with warnings.catch_warnings(action="ignore", category=caw.InputWarning):
        return write_pickles.results() | write_pickles.others()


@pytest.mark.parametrize("suffix", ["", "-reported"])
@pytest.mark.parametrize("name", RESULTS)
def test_a_pickled_result_has_its_coordinates_and_can_be_reported_and_explored(name, suffix):
    old, new = unpickled(name + suffix), made_today()[name]
    assert type(old) is type(new)
    pd.testing.assert_series_equal(*(analysis_of(each).eigenvalues for each in (old, new)))
    assert_allclose(analysis_of(old).columns.principal, analysis_of(new).columns.principal, 0, 1e-9)
    assert str(caw.report(old, "detailed")).splitlines()[0] in str(caw.report(new))
    assert caw.explore(old).analysis is analysis_of(old)


def analysis_of(result):
    return result.analysis if isinstance(result, caw.Revision) else result


@pytest.mark.parametrize("name", OTHERS)
def test_other_pickled_things_give_the_figures_of_today(name):
    figures = OTHERS[name]
    assert_allclose(figures(unpickled(name)), figures(made_today()[name]), atol=1e-9)


def test_a_pickled_report_and_a_pickled_test_keep_their_figures():
    assert "Anthropology" in str(unpickled("report"))
    assert unpickled("permutation_test").p_value == pytest.approx(0.05, abs=0.05)
