"""The transformers, by scikit-learn's own checks and in a pipeline."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import parametrize_with_checks

import ca_widgets as caw
from ca_widgets.sklearn import CA, MCA
from tests.oracle import assert_near

D = caw.datasets


# The checks' random data have empty rows and levels of one record.
@pytest.mark.filterwarnings("ignore::ca_widgets.InputWarning")
@parametrize_with_checks([CA(), MCA(handle_unknown="ignore")])
def test_the_estimator_checks_pass(estimator, check):
    check(estimator)


def test_a_table_gives_its_rows_principal_coordinates_with_their_labels():
    table, expected = D.smoking(), caw.ca(D.smoking(), 2).rows.principal
    found = CA().set_output(transform="pandas").fit_transform(table)
    assert found.columns.tolist() == ["ca0", "ca1"]
    assert_near(found, expected, 1e-12)
    model = CA().fit(csr_array(table.to_numpy()))
    assert_near(model.transform([table.iloc[1], [0] * 4]), [expected.iloc[1], [0, 0]], 1e-12)


def test_an_unseen_level_is_refused_or_passed_over():
    records = D.tea().iloc[:, 12:16]
    new = pd.DataFrame([["black", "milk", "honey", "tea bag"], ["?"] * 4], columns=records.columns)
    with pytest.raises(ValueError, match=r"level '\?'.*handle_unknown='ignore'"):
        MCA().fit(records).transform(new)
    model = MCA(handle_unknown="ignore").fit(records)
    known = model.result_.columns.standard.loc[["Tea:black", "How:milk", "how:tea bag"]]
    assert_near(model.transform(new), [known.mean(), [0, 0]], 1e-12)


def test_the_votes_tell_the_party_in_a_pipeline():
    votes = D.votes()
    model = make_pipeline(MCA(3, passive="(missing)"), LogisticRegression())
    assert cross_val_score(model, votes.drop(columns="party"), votes["party"]).mean() > 0.85
    assert np.shape(model.fit(votes.iloc[:, 1:], votes["party"])[0].result_.eigenvalues) == (3,)


def test_scikit_learn_is_optional():
    script = (
        "import sys; sys.modules['sklearn'] = None; import ca_widgets as caw;"
        "print(len(caw.ca([[1, 2], [4, 3]]).rows)); import ca_widgets.sklearn"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "2\n"
    assert "Run pip install -U scikit-learn" in done.stderr


def test_a_fold_may_lack_a_passive_level():
    tea = D.tea()
    answers = tea[["Tea", "How", "where"]].astype(object)
    answers.iloc[0, 0] = "mint"
    model = make_pipeline(MCA(passive=["Tea:mint"]), LogisticRegression())
    with pytest.warns(caw.InputWarning, match="has the passive level 'Tea:mint'"):
        scores = cross_val_score(model, answers, tea["sex"], cv=3, error_score="raise")
    assert np.isfinite(scores).all()
