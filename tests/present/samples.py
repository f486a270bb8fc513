"""Tables that reports and charts must both cope with, and a way to get at a report's words."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse

import ca_widgets as caw

#: Eight bakeries by fifteen long statements.
BRANDS = Path(__file__).parents[1] / "inputs" / "exports" / "brand_statements.tsv"
AWKWARD = [
    "</script><img src=x onerror=alert(1)>",
    "=SUM(A1) & $x^2$",
    "مرحبا بالعالم",
    "w" * 200,
    "two\nlines\x00\x1b[31m",
    "if",
    "constructor",
]


def reading(result, **options):
    return caw.report(result, **options)["reading"]["reading"]


def awkward_table():
    counts = np.random.default_rng(0).integers(5, 60, (len(AWKWARD), 3))
    table = pd.DataFrame(counts, index=AWKWARD, columns=["<b>a</b>", "東京", "percent"])
    return table.rename_axis(index="</script><i>")


def tall_table(rows):
    return np.random.default_rng(0).poisson([9, 6, 4, 7], (rows, 4)) + 1


def sparse_table(rows, columns):
    """Six cells in each row, which favour a band of columns."""
    rng = np.random.default_rng(0)
    down = np.repeat(np.arange(rows), 6)
    across = (down * columns // rows + rng.normal(0, columns / 8, len(down)).astype(int)) % columns
    return sparse.csr_array((np.ones(len(down)), (down, across)), shape=(rows, columns))


def with_far_points():
    """The doctorates, with a supplementary row just past them and one ten times as far."""
    table = caw.datasets.doctorates().astype(float)
    table.loc["Near"] = table.loc["Anthropology"] * [0.6, 1, 1, 1, 1, 1, 1, 1.1]
    table.loc["Far"] = [50] + [0] * 7
    return caw.ca(table.round(), supplementary_rows=["Near", "Far"])


def brands():
    return pd.read_csv(BRANDS, sep="\t", index_col=0).drop(columns="Total")
