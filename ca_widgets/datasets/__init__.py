"""Classic tables to learn on. Each function returns a fresh DataFrame and credits its source."""

from pathlib import Path

import numpy as np
import pandas as pd

__all__ = [
    "authors",
    "coffee_tracker",
    "doctorates",
    "dune_sites",
    "dune_species",
    "hair_eye",
    "health",
    "smoking",
    "students",
    "tea",
    "titanic",
    "votes",
]


def _read(
    name: str, title: str, columns_name: str | None = None, labelled: bool = True
) -> pd.DataFrame:
    """A shipped file. If it is `labelled`, its first column holds the labels of its rows."""
    frame = pd.read_csv(
        Path(__file__).with_name(f"{name}.csv"),
        index_col=0 if labelled else None,
        # Only an empty cell is missing: "None" is a smoking habit.
        keep_default_na=False,
        na_values=[""],
    )
    frame.columns.name = columns_name
    frame.attrs["title"] = title
    return frame


def doctorates(as_printed: bool = False) -> pd.DataFrame:
    """Science doctorates awarded in the United States: 12 disciplines by 8 years.

    Source: Greenacre (1984), as printed in Lee's chapter on correspondence analysis in the ViSta
    manual.

    One cell is our correction. The chapter prints 134 for Physics in 1974, between 1,590 and
    1,293, so a digit is missing. We assume 1,334 and have not checked it against Greenacre's book.
    `as_printed=True` gives the table with 134.
    """
    table = _read("doctorates", "Science doctorates", "Year")
    if as_printed:
        table.loc["Physics", "1974"] = 134
    return table


def health() -> pd.DataFrame:
    """Age group by self-assessed health, for 6,371 people.

    Source: the Spanish National Health Survey, in Greenacre, *Correspondence Analysis in Practice*.
    """
    return _read("health", "Age and health", "Health")


def smoking() -> pd.DataFrame:
    """Staff group by smoking habit. The figures are invented. Source: Greenacre (1984)."""
    return _read("smoking", "Staff and smoking", "Smoking")


def students() -> pd.DataFrame:
    """Major by admission route, for 25 students.

    Source: the course notes of STT-2200, Université Laval, 2025.
    """
    return _read("students", "Students' majors", "Admission")


def hair_eye() -> pd.DataFrame:
    """Hair colour by eye colour, for 592 people. Source: Snee (1974), via R's `HairEyeColor`."""
    return _read("hair_eye", "Hair and eye colour", "Eyes")


def authors() -> pd.DataFrame:
    """Counts of each letter in 12 novels. Source: Larsen and McGill (1973), via R's `ca`."""
    return _read("authors", "Letters in twelve novels", "Letter")


def titanic() -> pd.DataFrame:
    """The 2,201 people on the Titanic: class, sex, age and survival, with a `Count` for each mix.

    Source: Dawson (1995), via R's `Titanic`.
    """
    return _read("titanic", "People on the Titanic", labelled=False)


def tea() -> pd.DataFrame:
    """How 300 people drink tea. The first 18 questions, on their habits, are usually active; the
    rest give their age, who they are and what they think of tea.

    Source: Husson, Lê and Pagès, via R's `FactoMineR`.
    """
    return _read("tea", "How people drink tea", labelled=False)


def votes() -> pd.DataFrame:
    """Party and 16 votes of 435 members of the US House in 1984. Missing is neither yes nor no.

    Source: Schlimmer (1987), UCI Machine Learning Repository, via R's `mlbench`.
    """
    return _read("votes", "House votes of 1984", labelled=False)


def dune_species() -> pd.DataFrame:
    """Cover of 30 plants in 20 dune meadows.

    Source: Jongman, ter Braak and van Tongeren (1987), via R's `vegan`.
    """
    return _read("dune_species", "Dune meadows", "Species")


def dune_sites() -> pd.DataFrame:
    """Thickness of the A1 soil horizon, management and use of the meadows in `dune_species`.

    Source: Jongman, ter Braak and van Tongeren (1987), via R's `vegan`.
    """
    return _read("dune_sites", "Dune meadow conditions")


def coffee_tracker() -> pd.DataFrame:
    """An invented brand tracker: in each of two years, 500 people say which words fit six cafés.

    Each word has a column, which lists the cafés that were ticked.

    Source: none. The cafés, the people and their answers are made up, by seeded random draws. Only
    Daybreak's image differs between the years.
    """
    words = ["Cheap", "Quick", "Everywhere", "Cosy", "Traditional", "Premium", "Trendy", "Ethical"]
    # By café: the share of people who know it, and the odds that one of them ticks each word.
    cafes = {
        "Arabella": (0.7, [0.1, 0.2, 0.2, 0.4, 0.3, 1.3, 0.7, 0.4]),
        "Bean Stop": (0.95, [1.2, 1.3, 1.2, 0.2, 0.2, 0.1, 0.2, 0.1]),
        "Copper Pot": (0.7, [0.3, 0.2, 0.2, 1.2, 1.3, 0.4, 0.1, 0.3]),
        "Daybreak": (0.85, [0.7, 0.9, 0.7, 0.3, 0.3, 0.2, 0.3, 0.15]),
        "Ember": (0.6, [0.2, 0.4, 0.2, 0.3, 0.1, 0.5, 1.3, 0.8]),
        "Fernleaf": (0.08, [0.3, 0.2, 0.1, 0.9, 0.4, 0.4, 0.4, 0.8]),
    }
    known, usual = (np.array(part) for part in zip(*cafes.values(), strict=True))
    odds = np.tile(usual, (1000, 1, 1))
    odds[500:, list(cafes).index("Daybreak"), -2:] = 0.6, 0.55
    random = np.random.RandomState(10)  # Unlike a Generator's, its draws never change.
    odds *= random.lognormal(0, 0.6, (1000, 1, 1))  # Some people tick more than others.
    knows = random.random_sample((1000, len(cafes), 1)) < known[:, None]
    ticks = knows & (random.random_sample(odds.shape) < odds / (1 + odds))
    names = np.array(list(cafes))
    frame = pd.DataFrame({"Year": np.repeat([2023, 2024], 500)})
    for position, word in enumerate(words):
        frame[word] = ["; ".join(names[each]) or None for each in ticks[:, :, position]]
    frame.attrs["title"] = "Six cafés (invented)"
    return frame
