"""Expected figures, from R and from the revision's worked cases."""

import json
from pathlib import Path

import numpy as np
import pandas as pd


def reference(name):
    return json.loads((Path(__file__).parent / "reference" / f"{name}.json").read_text("utf-8"))


def labelled(figures):
    """A frame from R's {label: [one value for each dimension]}."""
    frame = pd.DataFrame.from_dict(figures, orient="index")
    return frame.set_axis(range(1, frame.shape[1] + 1), axis=1)


def axis_signs(ours, theirs):
    """±1 for each dimension, to turn our axes the way that R's point."""
    return np.sign(np.sum(np.asarray(ours) * np.asarray(theirs), axis=0))


def assert_near(ours, theirs, tolerance):
    """Equal in shape and within an absolute tolerance; a frame's labels must agree as text too."""
    if isinstance(theirs, pd.DataFrame | pd.Series):
        assert list(map(str, ours.index)) == list(map(str, theirs.index))
    assert np.shape(ours) == np.shape(theirs)
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=tolerance, equal_nan=False)
