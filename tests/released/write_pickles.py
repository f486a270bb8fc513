"""Pickle a result of each kind, as a user of the installed release would.

Run it once for each release, in the environment of `make test-oldest`, since pandas reads the
pickles of its earlier versions and not those of its later ones:

    .venv/oldest/bin/python tests/released/write_pickles.py

The files that it has written for a release never change.
"""

import gzip
import pickle
import warnings
from pathlib import Path

import numpy as np
import polars as pl
from scipy import sparse

import ca_widgets as caw
from ca_widgets.sklearn import CA, MCA

D = caw.datasets


def survey():
    records = D.tea().iloc[:120, [0, 1, 2, 12, 13, 14, 18, 19]].copy()
    records["ticks"] = np.resize(["a;b", "a", "b;c", "c", "a;c"], len(records))
    records["weight"] = np.resize([0.5, 1.0, 1.75], len(records))
    return records


def results():
    simple = caw.ca(D.smoking(), supplementary_rows=["Secretaries"])
    votes, records = D.votes().iloc[:150, :7], survey()
    age, sex = records.columns[6:8]
    weighted = caw.mca(
        records,
        supplementary=[sex],
        cut={age: 3},
        multiple=["ticks"],
        weights="weight",
        weight_kind="sampling",
    )
    return {
        "ca": simple,
        "passive": caw.ca(D.doctorates(), passive_rows=["Physics"]),
        "sparse": caw.ca(sparse.csr_array(D.dune_species().to_numpy())),
        "nsca": caw.nsca(D.smoking()),
        "cca": caw.cca(D.dune_species(), D.dune_sites()),
        "revision": caw.revise(caw.ca(D.smoking())).move_column("None", {1: 0.5}),
        "weighted": weighted,
        "crosstab": caw.ca(weighted.crosstab(*records.columns[3:5])),
        "lazy": caw.mca(pl.from_pandas(votes).lazy(), supplementary=["party"]),
        **{
            method: caw.mca(votes, method=method, supplementary=["party"])
            for method in ("indicator", "burt", "adjusted", "joint")
        },
    }


def others():
    doctorates = caw.ca(D.doctorates())
    return {
        "rows": doctorates.rows,
        "chi_square": doctorates.chi_square,
        "implied": doctorates.rows.implied("Anthropology", {1: -0.15, 2: 0.1}),
        "permutation_test": caw.cca(D.dune_species(), D.dune_sites()).permutation_test(99),
        "clustering": caw.cluster(doctorates, 3),
        "report": caw.report(doctorates),
        "CA": CA(2).fit(D.smoking()),
        "MCA": MCA(2).fit(D.votes().iloc[:150, 1:7]),
    }


def pickles():
    """Each result twice: as it is made, and with the statistics that a report computes."""
    for name, result in results().items():
        yield name, pickle.dumps(result)
        str(caw.report(result, "detailed"))
        yield f"{name}-reported", pickle.dumps(result)
    for name, thing in others().items():
        yield name, pickle.dumps(thing)


if __name__ == "__main__":
    warnings.simplefilter("ignore", caw.InputWarning)
    folder = Path(__file__).with_name("pickles") / caw.__version__
    folder.mkdir()
    for name, content in pickles():
        (folder / f"{name}.pickle.gz").write_bytes(gzip.compress(content, mtime=0))
