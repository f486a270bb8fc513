"""The same data give the same figures, however they are typed, batched or read."""

import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ca_widgets as caw
from tests.oracle import assert_near
from tests.survey.frames import answers, assert_same_analysis

D = caw.datasets
SURVEYS = Path(__file__).parents[1] / "inputs" / "surveys"
RECORDS = pd.DataFrame(answers(200)).drop(columns=["age", "weight", "job"])
RECORDS["score"] = np.resize([1, 2, 2.5, 1, np.nan, 2, 3], 200)
RESULT = caw.mca(RECORDS)


def arrow(frame):
    table = pa.Table.from_pandas(frame, preserve_index=False)
    return table.to_pandas(types_mapper=pd.ArrowDtype).set_axis(frame.index)


def coded(frame):
    text = [name for name, column in frame.items() if pd.api.types.is_string_dtype(column.dropna())]
    return frame.astype(dict.fromkeys(text, "category"))


BACKENDS = {
    "nullable": lambda frame: frame.convert_dtypes(),
    "pyarrow": lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
    "objects": lambda frame: frame.astype(object),
    "arrow": arrow,
    "dictionaries": lambda frame: arrow(coded(frame)),
    "arrow categories": lambda frame: coded(arrow(frame)),
}


@settings(max_examples=60)
@given(
    st.lists(st.integers(0, 199), min_size=1, max_size=6, unique=True),
    st.sampled_from(list(BACKENDS)),
)
def test_any_subset_of_the_records_projects_onto_its_own_coordinates(chosen, backend):
    batch = RECORDS.iloc[chosen]
    for each in (batch, BACKENDS[backend](batch), pd.DataFrame(batch.to_dict("list"), chosen)):
        for unseen in ("error", "ignore"):
            assert_near(
                RESULT.project_rows(each, unseen), RESULT.rows.principal.iloc[chosen], 1e-10
            )


@pytest.mark.parametrize("backend", BACKENDS)
def test_every_dtype_backend_gives_the_same_figures(backend):
    convert, records = BACKENDS[backend], D.tea()[["Tea", "How", "where", "age", "SPC"]]
    records.loc[::17, "How"] = None
    options = {"supplementary": ["age", "SPC"]}
    assert_same_analysis(caw.mca(convert(records), **options), caw.mca(records, **options))
    tables = (caw.crosstab(each, "Tea", "SPC", "age") for each in (convert(records), records))
    assert_near(*(caw.ca(table).rows.distance.sort_index() for table in tables), 1e-12)
    species, sites = D.dune_species(), D.dune_sites()
    ours, plain = caw.cca(convert(species), convert(sites)), caw.cca(species, sites)
    assert_near(ours.correlations, plain.correlations, 1e-12)


def test_arrow_decimals_are_numbers():
    depth = D.dune_sites()[["A1"]]
    decimals = arrow(depth.map(lambda value: Decimal(str(value))))
    assert "decimal" in str(decimals.dtypes["A1"])
    expected = caw.cca(D.dune_species(), depth).constrained_inertia
    assert caw.cca(D.dune_species(), decimals).constrained_inertia == pytest.approx(expected)
    records = D.dune_sites().assign(A1=decimals["A1"])
    ours, plain = (caw.mca(each, supplementary="A1") for each in (records, D.dune_sites()))
    assert_near(ours.correlations, plain.correlations, 1e-12)


def test_cca_takes_what_the_two_readers_give():
    species = caw.read_table(SURVEYS / "ponds_species.csv", label_columns=1)
    conditions = caw.read_records(SURVEYS / "ponds_conditions.csv")
    result = caw.cca(species, conditions.set_index("pond").iloc[::-1])
    expected = caw.cca(species.to_numpy(), conditions[["depth", "shade"]].to_numpy())
    assert result.correlations.shape[0] == 2
    assert_near(result.rows.principal.to_numpy(), expected.rows.principal.to_numpy(), 1e-12)
    with pytest.raises(caw.InputError, match=r"constraints.set_index\('pond'\)"):
        caw.cca(species, conditions)


def test_a_supplementary_row_with_counts_in_a_dropped_column_says_so():
    table = pd.DataFrame([[5, 1, 0], [2, 7, 0], [3, 3, 0], [1, 1, 4], [0, 0, 2]], columns=[*"abc"])
    with pytest.warns(caw.InputWarning) as caught:
        result = caw.ca(table, supplementary_rows=[3, 4])
    assert result.warnings == tuple(str(each.message) for each in caught)
    assert len(caught) == 2
    assert result.warnings[1].startswith("The supplementary row 3, 4 has counts in the column 'c'")
    assert result.supplementary_rows.distance.index.tolist() == [3]


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the limit.")
def test_the_memory_guard_heeds_the_limit_on_address_space():
    script = """
import resource, numpy as np, ca_widgets as caw
rows = caw.ca(np.random.default_rng(0).integers(1, 9, (12_000, 3))).rows
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 10**9, resource.RLIM_INFINITY))
rows.distances()
"""
    error = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
    assert "InputError: The distances between 12,000 points would need 1.2 GB" in error
