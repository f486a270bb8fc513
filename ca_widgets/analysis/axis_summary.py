"""What an axis opposes. js/src/features/profile/axis-summary.ts is the browser's twin."""

from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Core, PointSet
from ca_widgets.tables.table import Positions

#: A contribution that exceeds the mean by less than this share of it only differs by rounding.
_ROUNDING = 1e-9


def axis_summary(core: Core, dim: int, most: int | None = None) -> pd.DataFrame:
    """See `Analysis.axis_summary`. `dim` is zero-based, and `most` limits each set's points."""
    if categories := core.method.categories:
        return _by_variable(core.point_set(categories), dim, most)
    parts = []
    for side in core.method.reading_order:
        points = core.point_set(side)
        part = _figures(points, dim, above_mean(points, dim, most))
        parts.append(part.assign(set=core.names[side]))
    return _indexed(pd.concat(parts), ["set", "side", "point"])


def above_mean(points: PointSet, dim: int, most: int | None = None) -> Positions:
    """The negative side and then the positive, each with its largest contribution first."""
    standard = points.standard[:, dim]
    contribution = points.weight * standard**2
    chosen = np.flatnonzero(contribution > (1 + _ROUNDING) / len(contribution))
    chosen = chosen[np.argsort(-contribution[chosen], kind="stable")[:most]]
    return chosen[np.argsort(standard[chosen] > 0, kind="stable")]


def _figures(points: PointSet, dim: int, chosen: Positions) -> pd.DataFrame:
    standard = points.standard[chosen, dim]
    return pd.DataFrame(
        {
            "side": np.where(standard > 0, "positive", "negative"),
            "point": pd.Series(points.labels[chosen].tolist(), dtype=object),
            "coordinate": standard * points.scale[dim],
            "contribution": points.weight[chosen] * standard**2,
        }
    )


def _by_variable(categories: PointSet, dim: int, most: int | None) -> pd.DataFrame:
    """The variables in the order of their totals, which count all their active categories."""
    variables = categories.groups["variable"]
    contribution = categories.weight * categories.standard[:, dim] ** 2
    totals = np.bincount(variables.codes, contribution)
    chosen = above_mean(categories, dim, most)
    owners = variables.codes[chosen]
    chosen = chosen[np.lexsort((owners, -totals[owners]))]
    names = variables[chosen].tolist()
    frame = _figures(categories, dim, chosen)
    frame["variable"] = names
    frame["category"] = [
        str(label).removeprefix(f"{name}:")
        for label, name in zip(frame.pop("point"), names, strict=True)
    ]
    frame["variable total"] = totals[variables.codes[chosen]]
    return _indexed(frame, ["variable", "side", "category"])


def _indexed(frame: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """Like `set_index`, which would sort the labels and take apart those that are tuples."""
    codes, labels = zip(
        *(pd.factorize(frame[name].to_numpy(object)) for name in names), strict=True
    )
    levels: list[Any] = [pd.Index(each, dtype=object, tupleize_cols=False) for each in labels]
    return frame.drop(columns=names).set_axis(pd.MultiIndex(levels, list(codes), names=names))
