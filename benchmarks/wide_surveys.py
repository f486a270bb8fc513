"""Opening a wide survey with value labels, against pyreadstat reading its codes."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import ca_widgets as caw
from benchmarks.markdown import Rows, Section, time_text
from benchmarks.measure import by_turns

_PEOPLE = 2000
_WORDS = ("Never", "Rarely", "Sometimes", "Often", "Very often", "Almost always", "Always")
_NON_ANSWERS = {8: "Don't know", 9: "Refused"}


def write_survey(path: Path, variables: int, filtered: float) -> None:
    """Like a general social survey. The share `filtered` of its questions are on split ballots."""
    import pyreadstat

    random = np.random.default_rng(0)
    leanings, ballots = random.normal(size=(_PEOPLE, 4)), random.integers(3, size=_PEOPLE)
    columns: dict[str, np.ndarray] = {"id": np.arange(1.0, _PEOPLE + 1)}
    labels = {}
    for number in range(1, variables):
        name = f"v{number}"
        leaning = 0.6 * leanings[:, random.integers(4)] + random.normal(size=_PEOPLE)
        if number % 25 == 0:
            columns[name] = np.round(45 + 12 * leaning)
            continue
        levels = random.choice([2, 2, 3, 4, 5, 5, 7])
        codes = 1.0 + np.digitize(leaning, np.linspace(-1.6, 1.6, levels + 1)[1:-1])
        unsure = random.random(_PEOPLE) < 0.015
        codes[unsure] = random.choice(list(_NON_ANSWERS), unsure.sum())
        if random.random() < filtered:
            codes[ballots == random.integers(3)] = np.nan
        columns[name] = codes
        labels[name] = dict(enumerate(_WORDS[:levels], 1)) | _NON_ANSWERS
    wordings = {name: f"How often does the respondent do thing {name[1:]}?" for name in labels}
    pyreadstat.write_sav(
        pd.DataFrame(columns), path, column_labels=wordings, variable_value_labels=labels
    )


def _opening() -> Rows:
    import pyreadstat

    for variables, filtered in (500, 0.5), (800, 0.5), (800, 0):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "survey.sav"
            write_survey(path, variables, filtered)
            active = len(caw.explore(path).analysis.columns)
            calls = [partial(caw.explore, path), partial(pyreadstat.read_sav, path)]
            (ours, _), (theirs, _) = by_turns(calls, 3)
        times = time_text(ours), time_text(theirs), f"{ours / theirs:.1f}"
        yield [f"{variables}", f"{active:,}", *times]


SECTIONS = [
    Section(
        f"Opening an SPSS file of {_PEOPLE:,} people, with value labels",
        ["Variables", "Active categories", "explore(path)", "pyreadstat, codes only", "Ratio"],
        {"wide-surveys": _opening},
    )
]
