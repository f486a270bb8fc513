"""Prints groups.json: descriptions worked with SciPy's distributions, and none of our code."""

import json

import numpy as np
from scipy.special import logsumexp, ndtri_exp
from scipy.stats import hypergeom, norm


def share(both, group, feature, total, unit=1):
    cells = np.array([both, group - both, feature - both, total - group - feature + both])
    a, b, c, d = np.floor(cells / unit + 0.5).astype(int)
    draws = np.arange(max(0, a - d), a + min(b, c) + 1)
    logs = hypergeom.logpmf(draws, a + b + c + d, a + c, a + b)
    sides = [logsumexp(logs, b=side + (draws == a) / 2) for side in (draws < a, draws > a)]
    test_value = -np.sign(both * total - group * feature) * ndtri_exp(min(sides))
    return _line(both / group, feature / total, test_value)


def number(values, weights, inside, unit):
    known = ~np.isnan(values)
    values, weights, inside = values[known], weights[known], inside[known]
    mean, own = np.average(values, weights=weights), np.average(values, weights=weights * inside)
    variance = np.average((values - mean) ** 2, weights=weights)
    n, m = weights.sum() / unit, weights[inside].sum() / unit
    return _line(own, mean, (own - mean) / np.sqrt(variance / m * (n - m) / (n - 1)))


def _line(in_group, in_all, test_value):
    figures = in_group, in_all, test_value, 2 * norm.sf(abs(test_value))
    return [float(f"{figure:.12g}") for figure in figures]


def unit_for(values, weights):
    """The weight of one observation, for the error of these values' weighted mean."""
    squares = (values - np.average(values, weights=weights)) ** 2
    return (weights**2 @ squares) / (weights @ squares)


def of_records(variables, numbers, weights, kind, members):
    weights, inside = np.array(weights), np.isin(np.arange(len(weights)), members)
    unit = weights @ weights / weights.sum() if kind == "sampling" else 1
    found = {}

    def unit_of(values):
        if kind != "sampling":
            return 1
        known = ~np.isnan(values)
        own = weights[known]
        effect = unit_for(inside[known], own) / (own @ own / own.sum())
        return effect * (unit_for(values, own) if values.dtype == bool else unit)

    for name, answers in variables.items():
        for level in sorted(set(answers)):
            has = np.array(list(answers)) == level
            sums = (weights[each].sum() for each in (has & inside, inside, has, slice(None)))
            found[f"{name}:{level}"] = share(*sums, unit_of(has))
    for name, values in numbers.items():
        values = np.array(values, dtype=float)
        found[name] = number(values, weights, inside, unit_of(values))
    case = {"weights": weights.tolist(), "weight_kind": kind, "unit": float(unit)}
    return case | {"members": members, "expected": found}


def of_categories(variables, members):
    marks = {
        f"{name}:{level}": np.array(list(answers)) == level
        for name, answers in variables.items()
        for level in sorted(set(answers))
    }
    given = np.sum([marks[member] for member in members], axis=0)
    found = {
        label: _line(
            np.average(has, weights=given),
            has.mean(),
            np.corrcoef(given, has)[0, 1] * np.sqrt(len(has) - 1),
        )
        for label, has in marks.items()
        if label not in members
    }
    return {"members": members, "expected": found}


def of_table(cells, added, members):
    cells, added = np.array(cells), np.array(added)
    own, total, extra = cells[members].sum(axis=0), cells.sum(), added[members].sum()
    found = [share(x, own.sum(), k, total) for x, k in zip(own, cells.sum(axis=0), strict=True)]
    found.append(share(extra, own.sum() + extra, added.sum(), total + added.sum()))
    case = {"cells": cells.tolist(), "supplementary_column": added.tolist()}
    return case | {"members": members, "expected": found}


def main():
    variables = {
        "travel": "ffffbffbbcccbccf",
        "talks": "yynyyynnynnnnnyn",
        "age": "aabacbabcccbcbca",
    }
    numbers = {"minutes": [5, 8, None, 12, 20, 6, 9, 25, 18, 40, 35, None, 22, 50, 30, 11]}
    counts = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9, 7, 9, 3]
    sampled = [0.7, 1.1, 1.9, 0.4, 1.3, 2.2, 0.8, 1, 0.6, 1.5, 0.9, 1.2, 0.5, 1.7, 1.4, 0.3]
    weightings = ([1] * 16, "counts"), (counts, "counts"), (sampled, "sampling")
    tables = [(0, 1, 1, 2), (3, 3, 3, 30), (0, 9, 9, 20), (5, 10, 10, 20), (1, 40, 2, 100)]
    tables += [(60, 100, 500, 1000), (50_100, 10**5, 5 * 10**5, 10**6)]
    tables += [(90_000, 10**5, 2 * 10**5, 10**6), (0, 10**5, 10**5, 10**6)]
    cells = [[12, 3, 0, 7], [9, 4, 1, 10], [2, 14, 6, 3], [1, 8, 11, 2]]
    fixture = {
        "figures": ["in group", "in all", "test value", "p-value"],
        "margins": ["both", "group", "feature", "total"],
        "shares": [{"margins": each, "expected": share(*each)} for each in tables],
        "table": of_table(cells, [6, 5, 0, 2], [0, 1]),
        "variables": variables,
        "numbers": numbers,
        "records": [of_records(variables, numbers, *w, [0, 1, 2, 3, 5, 6]) for w in weightings],
        "categories": of_categories(variables, ["travel:f", "age:a"]),
    }
    parts = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in fixture.items())
    print("{\n" + ",\n".join(parts) + "\n}")


if __name__ == "__main__":
    main()
