"""Labels and answers of every dtype survive a saved file."""

import datetime as dt
import io
import json
import uuid
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ca_widgets as caw
from ca_widgets.analysis.internal import core_of
from ca_widgets.document.saved.codec import decode, encode
from tests.oracle import assert_near
from tests.widgets.page import reopened
from tests.widgets.test_saving import SAVED

SMOKING = caw.datasets.smoking()
ARROW = pd.ArrowDtype
ZONES = ["UTC", "Europe/Paris", "dateutil/Europe/London", dt.timezone(dt.timedelta(hours=5.5))]
TEXT = st.text(st.characters(codec="utf-8", min_codepoint=1), max_size=4)
WHOLE = st.integers(0, 127)
REAL = st.floats(width=32, allow_nan=False)
DECIMALS = st.decimals(-99, 99, places=2)
MOMENTS = st.integers(0, 2 * 10**9).map(lambda second: pd.Timestamp(second, unit="s"))
INSTANTS = MOMENTS.map(lambda moment: moment.tz_localize("UTC"))
SPANS = WHOLE.map(lambda hours: pd.Timedelta(hours=hours))
#: Each dtype, and values that it holds.
DTYPES = [
    *((name, WHOLE) for name in ("int8", "uint64", "Int64", "UInt8", "int32[pyarrow]")),
    *((name, REAL) for name in ("float32", "float64", "Float64", "double[pyarrow]")),
    *((name, st.booleans()) for name in ("bool", "boolean", "bool[pyarrow]")),
    *((name, TEXT) for name in (object, "str", "string", "category")),
    *((ARROW(kind), TEXT) for kind in (pa.string(), pa.large_string())),
    (ARROW(pa.dictionary(pa.int32(), pa.string())), TEXT),
    (ARROW(pa.binary()), st.binary(max_size=3)),
    *((kind, DECIMALS) for kind in (object, ARROW(pa.decimal128(5, 2)))),
    *((name, MOMENTS) for name in ("datetime64[s]", "datetime64[ns]", "timestamp[us][pyarrow]")),
    *((pd.DatetimeTZDtype("us", zone), INSTANTS) for zone in ZONES),
    (ARROW(pa.timestamp("ms", "Europe/Paris")), INSTANTS),
    *((name, SPANS) for name in ("timedelta64[s]", "timedelta64[ns]", "duration[us][pyarrow]")),
    *((name, st.dates()) for name in (object, "date32[pyarrow]")),
    *((name, st.times()) for name in (object, "time64[us][pyarrow]")),
    ("period[M]", MOMENTS.map(lambda moment: moment.to_period("M"))),
    ("interval[int64, right]", WHOLE.map(lambda low: pd.Interval(low, low + 1))),
    (object, st.uuids()),
    (object, st.one_of(WHOLE, TEXT, st.tuples(WHOLE, TEXT))),
]
by_dtype = pytest.mark.parametrize(("dtype", "values"), DTYPES, ids=lambda each: str(each)[:24])


@by_dtype
@settings(max_examples=8, derandomize=True, deadline=None)
@given(draws=st.data())
def test_a_column_comes_back_with_its_dtype(dtype, values, draws):
    levels = draws.draw(st.lists(values, min_size=1, max_size=4))
    gaps = [None] * (dtype not in ("int8", "uint64", "bool", "interval[int64, right]"))
    column = pd.Series((levels + gaps) * draws.draw(st.integers(1, 4)), dtype=dtype)
    frame = column.to_frame("x").set_axis(pd.Index(column, dtype=column.dtype, name="label"))
    pd.testing.assert_frame_equal(decode(json.loads(json.dumps(encode(frame)))), frame)


@by_dtype
@settings(max_examples=2, derandomize=True, deadline=None)
@given(draws=st.data())
def test_labels_of_any_dtype_come_back_moved_and_selected(dtype, values, draws):
    labels = draws.draw(st.lists(values, min_size=2, max_size=5, unique=True))
    index = pd.Index(pd.Series(labels, dtype=dtype), dtype=dtype)
    result, last = caw.ca(SMOKING.iloc[: len(index)].set_axis(index)), index.tolist()[-1]
    w = caw.explore(caw.revise(result).move_row(last, {1: 0.9}), selection={"rows": [last]})
    loaded = reopened(w)
    pd.testing.assert_frame_equal(loaded.revision.coordinates()[0], w.revision.coordinates()[0])
    assert loaded.selection == w.selection


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("dateutil", pd.date_range("2020-03-27", periods=5, tz="dateutil/Europe/London")),
        ("decimal", [Decimal(f"{n}.50") for n in range(5)]),
        ("dictionary", SMOKING.index),
    ],
)
def test_files_that_release_0_1_wrote_and_could_not_read_open(name, labels):
    w = caw.load(SAVED / f"version-1-{name}.json")
    (move,) = w.revision.moves
    expected = caw.revise(caw.ca(SMOKING.set_axis(labels))).move_row(move.label, {1: 0.1})
    for ours, theirs in zip(w.revision.coordinates(), expected.coordinates(), strict=True):
        assert_near(ours.loc[theirs.index.tolist()].to_numpy(), theirs.to_numpy(), 1e-9)
    assert w.selection["rows"] == [move.label]


def test_a_file_whose_decimal_constraint_was_taken_for_categories_opens_corrected():
    w = caw.load(SAVED / "version-1-decimal-cca.json")
    depth = caw.datasets.dune_sites().iloc[:, :1].astype(int)
    expected = caw.cca(caw.datasets.dune_species(), depth).eigenvalues
    assert_near(w.analysis.eigenvalues, expected, 1e-12)
    assert (w.dims, w.flip) == ((1,), (1,))


def test_no_unused_column_stops_a_file_from_being_saved():
    records = caw.datasets.titanic()
    extras = {
        "lists": pd.array([[1, 2]] * 24, dtype=ARROW(pa.list_(pa.int8()))),
        "arrays": [np.arange(2)] * 24,
        "fractions": [Fraction(1, 3), None] * 12,
        "half": np.ones(24, dtype="float16"),
        "complex": np.full(24, 1j),
        "sparse": pd.arrays.SparseArray([0, 1] * 12),
        "identifier": [uuid.UUID(int=n) for n in range(24)],
        frozenset([1]): 1,
    }
    for name, values in extras.items():
        records[name] = values
    w = caw.explore(caw.mca(records, weights="Count", unused=list(extras)))
    kept = core_of(reopened(w).analysis).recipe.value.arguments["records"]
    assert kept.shape == records.shape
    assert kept["fractions"].fillna("none").tolist()[:2] == ["1/3", "none"]
    for name in ("half", "complex", "sparse", "identifier"):
        pd.testing.assert_series_equal(kept[name], records[name])
    assert records["fractions"].iloc[0] == Fraction(1, 3)


def test_repeated_text_is_written_once():
    file = io.StringIO()
    caw.explore(caw.mca(caw.datasets.votes().astype(object))).save(file)
    assert file.getvalue().count('"republican"') == 1
