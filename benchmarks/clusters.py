"""Ward's clustering against SciPy's, and a million records against their own analysis."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from benchmarks import data
from benchmarks.markdown import Rows, Section, memory_text, time_text
from benchmarks.measure import allocated, by_turns, measure

#: The planted types' shares of the records.
_SHARES = (0.35, 0.25, 0.2, 0.15, 0.05)
#: The chance that a record gives its type's answer rather than a random one.
_TYPICAL_ANSWER = 0.6


def _against_scipy() -> Rows:
    from scipy.cluster.hierarchy import linkage

    import ca_widgets as caw

    table = data.dense_table(10_000, 30)
    uneven = table.mul(np.random.default_rng(0).lognormal(0, 1.5, len(table)), axis=0)
    for name, cells in ("Equal", table.div(table.sum(axis=1), axis=0)), ("Uneven", uneven):
        result = caw.ca(cells)
        points, mass = result.rows.principal.to_numpy(), result.rows.mass.to_numpy()
        calls = [lambda r=result: caw.cluster(r, 5), lambda p=points: linkage(p, "ward")]
        (ours, _), (theirs, _) = by_turns(calls, 3)
        less, more = map(allocated, calls)
        if name == "Equal":
            truth = linkage(points, "ward")[::-1, 2] ** 2 / 2 / len(points)
        else:
            truth = _gains_by_chain(points, mass)
        error = np.max(np.abs(caw.cluster(result).gains / truth - 1))
        yield [
            name,
            time_text(ours),
            time_text(theirs),
            f"{ours / theirs:.2f}",
            f"{memory_text(less)} / {memory_text(more)}",
            f"{error:.0e}",
        ]


def _gains_by_chain(points: Any, mass: Any) -> Any:
    """The gains, largest first, by a plain nearest-neighbour chain."""
    gains, chain = [], [0]
    points, mass = points.copy(), mass.copy()
    while len(mass) > 1:
        a = chain[-1]
        losses = mass * mass[a] / (mass + mass[a]) * np.sum((points - points[a]) ** 2, axis=1)
        losses[a] = np.inf
        b = int(losses.argmin())
        mutually_nearest = len(chain) > 1 and chain[-2] == b
        if not mutually_nearest:
            chain.append(b)
            continue
        gains.append(losses[b])
        points[a] = np.average(points[[a, b]], axis=0, weights=mass[[a, b]])
        mass[a] += mass[b]
        points, mass = np.delete(points, b, axis=0), np.delete(mass, b)
        chain = [each - 1 if each > b else each for each in chain[:-2]] or [0]
    return np.sort(gains)[::-1]


def _planted(records: int) -> tuple[pd.DataFrame, Any]:
    """Twenty answers on five levels, and each record's type."""
    rng = np.random.default_rng(0)
    types = rng.choice(len(_SHARES), records, p=_SHARES).astype(np.int8)
    columns = {}
    for q in range(20):
        own, other = rng.permutation(5)[types], rng.integers(0, 5, records)
        codes = np.where(rng.random(records) < _TYPICAL_ANSWER, own, other)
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


def _million_records() -> Rows:
    records, types = _planted(1_000_000)
    peak = measure(_whole_job, records, records[:1000]).peak
    result = _analysed(records)
    (fit, _), (ours, _) = by_turns([lambda: _analysed(records), lambda: _described(result)], 5)
    found = pd.crosstab(np.asarray(_described(result)), types).to_numpy()
    share = found.max(axis=1).sum() / len(types)
    yield [
        time_text(ours),
        time_text(fit),
        f"{ours / fit:.1f}",
        memory_text(peak),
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
        {"ward": _against_scipy},
    ),
    Section(
        "A million records of 20 variables, clustered and described",
        ["Time", "Their MCA", "Ratio", "Peak memory", "Types found", "In their type"],
        {"clusters": _million_records},
    ),
]
