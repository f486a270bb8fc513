"""python -m tests.reference.what_if prints what-if.json, by NumPy and SciPy alone."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import root

#: Swapping its first two rows and its first two columns leaves this table as it is. So one axis
#: cannot mix with the others, and as the third row gains weight, two eigenvalues truly cross.
MIRRORED = [
    [50, 18, 30, 26],
    [18, 50, 30, 26],
    [20, 20, 48, 16],
    [30, 30, 24, 44],
    [25, 25, 27, 30],
]


def shipped(name):
    path = Path(__file__).parents[2] / "ca_widgets" / "datasets" / f"{name}.csv"
    return pd.read_csv(path, index_col=0).to_numpy().tolist()


def supposition(side, point, to=None, locked=(), weight=1):
    return {"side": side, "point": point, "to": to or {}, "locked": list(locked), "weight": weight}


def analysed(counts, weights, active, whole):
    """Masses and standard coordinates of both sides, and the singular values."""
    shares = counts * np.outer(*weights)
    shares /= shares[: whole[0], : whole[1]].sum()
    masses = [shares[:, : whole[1]].sum(axis=1), shares[: whole[0]].sum(axis=0)]
    r, c = (mass[:count] for mass, count in zip(masses, active, strict=True))
    expected = np.outer(r, c)
    residuals = (shares[: active[0], : active[1]] - expected) / np.sqrt(expected + (expected == 0))
    left, singular, right = np.linalg.svd(residuals)
    vertices = [v[:, :3] / np.sqrt(m + (m == 0))[:, None] for v, m in ((left, r), (right.T, c))]
    standard = []
    for lines, other, mass in ((counts, 1, c), (counts.T, 0, r)):
        profiles = (lines * weights[other])[:, : whole[other]]
        profiles = profiles / profiles.sum(axis=1, keepdims=True)
        standard.append((profiles[:, : active[other]] - mass) @ vertices[other] / singular[:3])
    return masses, standard, singular[:3]


def implied(line, offsets, locked):
    free = ~np.isin(np.arange(len(line)), locked)

    def counts(tilt):
        return np.where(free, line / (1 + offsets @ tilt), line)

    return counts(
        root(lambda tilt: counts(tilt) @ offsets, np.zeros(offsets.shape[1]), tol=1e-13).x
    )


def supposed_map(counts, first, points, active, whole):
    changed, weights = counts.copy(), [np.ones(size) for size in counts.shape]
    for each in points:
        own = ["rows", "columns"].index(each["side"])
        other, point = 1 - own, each["point"]
        weights[own][point] = each["weight"]
        if each["to"]:
            vertices = first[1][other][: whole[other]].copy()
            vertices[active[other] :] = 0
            vertices -= first[0][other][: whole[other]] @ vertices
            offsets = vertices[:, [dim - 1 for dim in each["to"]]] - list(each["to"].values())
            line = (counts.T if own else counts)[point, : whole[other]]
            change = implied(line, offsets, each["locked"]) - line
            (changed.T if own else changed)[point, : whole[other]] += change
    return analysed(changed, weights, active, whole)


def agreements(before, after, active):
    """By axis of the map before, and dimension of the map after."""
    sides = zip(before[0], before[1], after[1], active, strict=True)
    return sum((mass[:n, None] * old[:n]).T @ new[:n] for mass, old, new, n in sides)


def case(table, path, passive=(0, 0), supplementary=(0, 0)):
    """The last points of a side are passive, and then supplementary."""
    counts = np.array(table, dtype=float)
    whole = np.subtract(counts.shape, supplementary).tolist()
    active = np.subtract(whole, passive).tolist()
    masses, standard, singular = analysed(counts, [np.ones(n) for n in counts.shape], active, whole)
    columns = standard[1][: active[1]].round(9)
    signs = np.sign(columns[np.abs(columns).argmax(axis=0), range(3)])
    first = last = (masses, [each * signs for each in standard], singular)
    frames = []
    for points in path:
        solved = supposed_map(counts, first, points, active, whole)
        agreed = agreements(last, solved, active)
        order = np.abs(agreed).argmax(axis=1)
        signs = np.sign(agreed[range(3), order])
        last = (solved[0], [each[:, order] * signs for each in solved[1]], solved[2][order])
        axes = (order + 1) * np.sign(np.diag(agreements(first, last, active))).astype(int)
        places = np.vstack(last[1])[:, :2] * last[2][:2]
        frames.append({"points": points, "axes": axes.tolist(), "map": places.round(7).tolist()})
    return {
        "counts": table,
        "active": active,
        "whole": whole,
        "mass": [each.round(12).tolist() for each in first[0]],
        "standard": [each.T.round(10).tolist() for each in first[1]],
        "singular": singular.round(12).tolist(),
        "frames": frames,
    }


def cases():
    to = {1: -0.15, 2: 0.1}
    row, column = (
        supposition("rows", 10, to),
        supposition("columns", 0, {1: 0.2, 2: 0.02}, weight=2),
    )
    locked = supposition("rows", 10, to, locked=[2, 3, 4, 5, 6])
    weightless = [supposition("rows", 10, weight=0), supposition("columns", 1, weight=0.5)]
    heavier = [[supposition("rows", 2, weight=weight)] for weight in (1.2, 1.5, 2, 2.5, 3)]
    subset = [[supposition("rows", 1, {1: 0.1, 2: 0.05}, weight=1.5)]]
    return {
        "doctorates": case(shipped("doctorates"), [[row], [locked], [row, column], weightless]),
        "crossing": case(MIRRORED, heavier),
        "with other roles": case(shipped("doctorates"), subset, (1, 1), (2, 1)),
    }


if __name__ == "__main__":
    lines = [f"{json.dumps(name)}: {json.dumps(each)}" for name, each in cases().items()]
    print("{\n" + ",\n".join(lines) + "\n}")
