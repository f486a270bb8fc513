"""The permutation test of a canonical analysis against vegan's. It needs R with vegan."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.markdown import Rows, Section, time_text
from benchmarks.measure import by_turns

_SITES, _SPECIES, _CONSTRAINTS, _PERMUTATIONS, _RUNS = 500, 300, 10, 999, 3
#: It prints the median seconds of the fit and its test together, and the pseudo-F.
_SCRIPT = f"""
suppressMessages(library(vegan))
species <- read.csv("species.csv"); sites <- read.csv("sites.csv")
seconds <- numeric({_RUNS})
for (run in seq_along(seconds)) seconds[run] <- system.time(
  test <- anova(cca(species ~ ., sites), permutations = {_PERMUTATIONS})
)[["elapsed"]]
cat(median(seconds), format(test$F[1], digits = 15))
"""


def _has_vegan() -> bool:
    asking = ["Rscript", "-e", "library(vegan)"]
    found = shutil.which("Rscript") is not None
    return found and subprocess.run(asking, capture_output=True, check=False).returncode == 0


def _against_vegan() -> Rows:
    import ca_widgets as caw

    random = np.random.default_rng(0)
    sites = pd.DataFrame(random.normal(size=(_SITES, _CONSTRAINTS))).add_prefix("x")
    responses = random.normal(0, 0.1, (_CONSTRAINTS, _SPECIES))
    means = np.exp(sites.to_numpy() @ responses + random.normal(0, 1, _SPECIES))
    species = pd.DataFrame(random.poisson(means)).add_prefix("s")

    def test() -> float:
        return caw.cca(species, sites).permutation_test(_PERMUTATIONS).pseudo_f

    ((ours, _),) = by_turns([test], _RUNS)
    if not _has_vegan():
        yield [time_text(ours), "not installed (Debian: r-cran-vegan)", "", ""]
        return
    with tempfile.TemporaryDirectory() as folder:
        species.to_csv(Path(folder, "species.csv"), index=False)
        sites.to_csv(Path(folder, "sites.csv"), index=False)
        printed = subprocess.check_output(["Rscript", "-e", _SCRIPT], cwd=folder, text=True)
    theirs, pseudo_f = map(float, printed.split())
    error = abs(test() / pseudo_f - 1)
    yield [time_text(ours), time_text(theirs), f"{ours / theirs:.2f}", f"{error:.0e}"]


SECTIONS = [
    Section(
        "A canonical analysis of 500 sites, 300 species and 10 constraints, with 999 permutations",
        ["ca-widgets", "vegan", "Ratio", "Pseudo-F error"],
        {"vegan": _against_vegan},
    )
]
