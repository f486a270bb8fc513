"""Changes between waves, and differences between two points."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import ca_widgets as caw
from ca_widgets.tables.table import Matrix, Vector
from calibration.case import Case

_ROWS, _COLUMNS = 6, 8


def _profiles(effect: float = 0.0, columns: int = _COLUMNS, skew: float = 0.0) -> Matrix:
    """Rows along a gradient. The effect raises the share of one column in all of them."""
    gradient = np.outer(np.linspace(-1, 1, _ROWS), np.linspace(-1, 1, columns))
    shares = np.exp(gradient) / np.arange(1, columns + 1) ** skew
    shares[:, 1] *= 1 + effect
    return np.asarray(shares / shares.sum(axis=1, keepdims=True))


def _counts(
    random: np.random.Generator, effect: float, sizes: tuple[int, int] = (200, 200), **shape: Any
) -> Any:
    first, second = (_profiles(each, **shape) for each in (0, effect))
    tables = {1: random.multinomial(sizes[0], first), 2: random.multinomial(sizes[1], second)}
    return caw.compare(tables).changes["p-value"]


def _chosen(random: np.random.Generator, shares: Matrix) -> Any:
    """A level for each line of shares."""
    return np.sum(shares.cumsum(axis=1)[:, :-1] < random.random((len(shares), 1)), axis=1)


def _weighted(random: np.random.Generator, effect: float) -> Any:
    """A tenth of the people have three times the weight, and answers of their own."""
    row, wave = random.integers(_ROWS, size=2400), np.repeat([0, 1], 1200)
    heavy = random.random(2400) < 0.1
    shares = np.stack([_profiles(), _profiles(effect)])[wave, row]
    column = np.where(heavy, random.integers(2, size=2400), _chosen(random, shares))
    records = {"row": row, "column": column, "wave": wave, "weight": np.where(heavy, 2.7, 0.9)}
    return caw.compare(caw.crosstab(records, "row", "column", "weight", by="wave")).changes[
        "p-value"
    ]


def _ticks(
    random: np.random.Generator,
    effect: float,
    sizes: tuple[int, int] = (300, 300),
    weighted: bool = False,
) -> Any:
    """Some people tick much, and each sees a brand in their own way along the map's gradient."""
    wave = np.repeat([0, 1], sizes)
    keen, view = random.normal(size=(2, len(wave), _ROWS, 1))
    odds = 3 * np.stack([_profiles(), _profiles(effect)])[wave]
    odds = odds * np.exp(keen + view * np.linspace(-1.5, 1.5, _COLUMNS))
    ticks = (random.random(odds.shape) < odds / (1 + odds)).reshape(len(wave), -1)
    names = [f"Brand{i} - Word{j}" for i in range(_ROWS) for j in range(_COLUMNS)]
    weights = (
        np.exp(0.4 * view[:, 0, 0] + 0.3 * random.normal(size=len(wave))) if weighted else None
    )
    records = pd.DataFrame(ticks, columns=names).assign(wave=wave)
    return caw.compare(caw.grid(records, weights=weights, by="wave")).changes["p-value"]


def _shares(random: np.random.Generator, effect: float) -> Any:
    tables = {wave: random.multinomial(200, _profiles()) / 199 for wave in (1, 2)}
    return caw.compare(tables).changes["p-value"]


def _two_rows(
    random: np.random.Generator,
    effect: float,
    sizes: tuple[int, int] = (200, 200),
    in_plane: bool = False,
    **shape: Any,
) -> float:
    profiles = _profiles(**shape)
    middle = profiles[2], profiles[2] * (1 - effect) + profiles[-1] * effect
    table = np.vstack([*map(random.multinomial, sizes, middle), random.multinomial(500, profiles)])
    result = caw.ca(table, supplementary_rows=[0, 1] if in_plane else [])
    return caw.difference(result, 0, 1, dims=(1, 2) if in_plane else None).p_value


def _categories(
    random: np.random.Generator,
    effect: float,
    size: int = 300,
    share: float = 0.4,
    active: bool = False,
    overlapping: bool = False,
    weighted: bool = False,
    dims: tuple[int, int] | None = None,
) -> float:
    group, other = random.random(size) < share, random.random(size) < 0.5
    trait = random.normal(size=size) + effect * group
    answers = np.digitize(trait[:, None] + random.normal(size=(size, 6)), [-0.5, 1.5])
    records = pd.DataFrame(answers, columns=[*"abcdef"]).assign(group=group, other=other)
    weights: Vector | None = None
    if weighted:
        weights = np.where(random.random(size) < 0.1 + 0.2 * (answers[:, 0] == 2), 2.7, 0.9)
    result = caw.mca(
        records, 2, supplementary=[] if active else ["group", "other"], weights=weights
    )
    second = "other:True" if overlapping else "group:False"
    return caw.difference(result, "group:True", second, dims=dims).p_value


_change = partial(Case, "`compare`", effect=1.0)
_rows = partial(Case, "`difference`", effect=0.8)
_survey = partial(Case, "`difference`", effect=0.6)

CASES = [
    _change("200 counts in each row", _counts, quick=True),
    _change(
        "Waves of 30 and 300, 20 skewed columns",
        partial(_counts, sizes=(30, 300), columns=20, skew=1.5),
        effect=2.0,
    ),
    _change("Sampling weights", _weighted, effect=2.5),
    _change("Grid of ticks, 300 people a wave", _ticks),
    _change("Grid of ticks, 50 and 300 people", partial(_ticks, sizes=(50, 300))),
    _change("Grid of ticks, weighted", partial(_ticks, weighted=True)),
    _change("Tables of shares", _shares, effect=None, declined=True),
    _rows("Two active rows", _two_rows),
    _rows(
        "Rows of 12 and 100, 20 skewed columns",
        partial(_two_rows, sizes=(12, 100), columns=20, skew=1.0),
    ),
    _rows("Supplementary rows, in the plane", partial(_two_rows, in_plane=True)),
    _survey("Supplementary categories", _categories),
    _survey("The same, in the plane", partial(_categories, dims=(1, 2))),
    _survey("Active categories", partial(_categories, active=True)),
    _survey("A fifth of 80 records", partial(_categories, size=80, share=0.2), effect=1.2),
    _survey("Categories that share records", partial(_categories, overlapping=True)),
    _survey("Categories with sampling weights", partial(_categories, weighted=True)),
]
