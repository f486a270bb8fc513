"""Ward's clustering against SciPy's, and a million records against their own analysis."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from benchmarks import data
from benchmarks.cases import Rows, Section, _allocated, _memory, _time
from benchmarks.measure import by_turns, measure

#: The planted types' shares of the records. A record gives its type's answer so often.
_SHARES, _LOYALTY = (0.35, 0.25, 0.2, 0.15, 0.05), 0.6


def _exact() -> Rows:
    from scipy.cluster.hierarchy import linkage

    import ca_widgets as caw

    table = data.dense_table(10_000, 30)
    uneven = table.mul(np.random.default_rng(0).lognormal(0, 1.5, len(table)), axis=0)
    for name, cells in ("Equal", table.div(table.sum(axis=1), axis=0)), ("Uneven", uneven):
        result = caw.ca(cells)
        points, mass = result.rows.principal.to_numpy(), result.rows.mass.to_numpy()
        calls = [lambda r=result: caw.cluster(r, 5), lambda p=points: linkage(p, "ward")]
        (ours, _), (theirs, _) = by_turns(calls, 3)
        less, more = map(_allocated, calls)
        if name == "Equal":
            truth = linkage(points, "ward")[::-1, 2] ** 2 / 2 / len(points)
        else:
            truth = _chain(points, mass)
        error = np.max(np.abs(caw.cluster(result).gains / truth - 1))
        yield [
            name,
            _time(ours),
            _time(theirs),
            f"{ours / theirs:.2f}",
            f"{_memory(less)} / {_memory(more)}",
            f"{error:.0e}",
        ]


def _chain(points: Any, mass: Any) -> Any:
    """The gains, largest first, by a plain nearest-neighbour chain."""
    gains, chain = [], [0]
    points, mass = points.copy(), mass.copy()
    while len(mass) > 1:
        a = chain[-1]
        losses = mass * mass[a] / (mass + mass[a]) * np.sum((points - points[a]) ** 2, axis=1)
        losses[a] = np.inf
        b = int(losses.argmin())
        if chain[-2:-1] != [b]:
            chain.append(b)
            continue
        gains.append(losses[b])
        points[a] = np.average(points[[a, b]], axis=0, weights=mass[[a, b]])
        mass[a] += mass[b]
        points, mass = np.delete(points, b, axis=0), np.delete(mass, b)
        chain = [each - (each > b) for each in chain[:-2]] or [0]
    return np.sort(gains)[::-1]


def _planted(records: int) -> tuple[pd.DataFrame, Any]:
    """Twenty answers on five levels, and each record's type."""
    rng = np.random.default_rng(0)
    types = rng.choice(len(_SHARES), records, p=_SHARES).astype(np.int8)
    columns = {}
    for q in range(20):
        own, other = rng.permutation(5)[types], rng.integers(0, 5, records)
        codes = np.where(rng.random(records) < _LOYALTY, own, other)
        columns[f"q{q}"] = pd.Categorical.from_codes(codes, list("abcde"))
    return pd.DataFrame(columns), types


def _analysed(records: pd.DataFrame) -> Any:
    import ca_widgets as caw

    result = caw.mca(records)
    result.coordinates()
    return result


def _described(result: Any) -> ArrayLike:
    import ca_widgets as caw

    clusters = caw.cluster(result)
    if not np.isfinite(clusters.describe()["test value"]).all():
        raise ArithmeticError("A test value is not finite.")
    return np.asarray(clusters.labels)


def _whole_job(records: pd.DataFrame) -> ArrayLike:
    return _described(_analysed(records))


def _million() -> Rows:
    records, types = _planted(1_000_000)
    peak, result = measure(_whole_job, records, records[:1000]).peak, _analysed(records)
    (fit, _), (ours, _) = by_turns([lambda: _analysed(records), lambda: _described(result)], 5)
    found = pd.crosstab(np.asarray(_described(result)), types).to_numpy()
    share = found.max(axis=1).sum() / len(types)
    yield [
        _time(ours),
        _time(fit),
        f"{ours / fit:.1f}",
        _memory(peak),
        f"{len(set(found.argmax(axis=1)))} of {len(_SHARES)}, in {len(found)} clusters",
        f"{share:.1%}",
    ]


SECTIONS = [
    Section(
        "Ward's clustering of 10,000 distinct points on 10 dimensions",
        [
            "Masses",
            "ca-widgets",
            "SciPy, unweighted",
            "Ratio",
            "Allocated, ours / SciPy",
            "Gain error",
        ],
        {"ward": _exact},
    ),
    Section(
        "A million records of 20 variables, clustered and described",
        ["Time", "Their MCA", "Ratio", "Peak memory", "Types found", "In their type"],
        {"clusters": _million},
    ),
]
