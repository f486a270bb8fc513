"""A few points' coordinates, by which a saved map's axes are known again.

Where two points tie for the sign rule, another machine may reverse an axis. Changed data may
reverse one too, or turn it.
"""

from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.document.fit import Fit
from ca_widgets.tables.matching import match
from ca_widgets.tables.table import Vector

_SAMPLED_COLUMNS = 30


def axes_of(fit: Fit) -> dict[str, Any]:
    """The farthest column on each dimension and a sample of the others, by their lasting names."""
    standard = fit.core.point_set("columns").standard
    sample = np.linspace(0, len(standard) - 1, _SAMPLED_COLUMNS).astype(int)
    places = np.union1d(sample, np.abs(standard).argmax(axis=0))
    return {
        "columns": fit.names.lasting_index("columns")[places].tolist(),
        "standard": standard[places].round(4).tolist(),
    }


def agreement(fit: Fit, saved: dict[str, Any]) -> Vector:
    """For each dimension that both have, the cosine between the saved axis and this one."""
    columns = fit.core.point_set("columns")
    names = fit.names.lasting_index("columns")[: len(columns.labels)]
    places = match(names, pd.Index(saved["columns"], dtype=object, tupleize_cols=False))
    then = np.array(saved["standard"], dtype=np.float64)[places >= 0, : columns.standard.shape[1]]
    now = columns.standard[places[places >= 0], : then.shape[1]]
    weight = columns.weight[places[places >= 0]]
    lengths = np.sqrt((weight @ then**2) * (weight @ now**2))
    return np.divide(weight @ (then * now), lengths, out=np.zeros_like(lengths), where=lengths > 0)
