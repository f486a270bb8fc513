"""Every engine gives what pandas gives, and keeps its records to itself."""

import sys
import warnings

import dask
import dask.dataframe as dd
import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from distributed import Client, LocalCluster
from polars.io.plugins import register_io_source

import ca_widgets as caw
from tests.survey.frames import answers, assert_same_analysis

ANSWERS = answers()
CATEGORICAL = {name: ANSWERS[name] for name in list(ANSWERS)[:6]}
SPARK = pytest.param("spark", marks=pytest.mark.spark)
LAZY = ["lazy polars", "duckdb", "dask", SPARK]
lazy_engines = pytest.mark.parametrize("hold", LAZY, indirect=True)
all_engines = pytest.mark.parametrize("hold", ["polars", "pyarrow", *LAZY], indirect=True)


@pytest.fixture(scope="module")
def spark():
    from pyspark.sql import SparkSession

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        settings = {
            "spark.ui.enabled": "false",
            "spark.driver.host": "127.0.0.1",
            "spark.driver.bindAddress": "127.0.0.1",
            "spark.sql.shuffle.partitions": "2",
        }
        session = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
        yield session
        session.stop()


def dask_frame(frame, partitions=3):
    # Dask would turn every column of objects, dates included, into text.
    with dask.config.set({"dataframe.convert-string": False}):
        return dd.from_pandas(frame, npartitions=partitions)


@pytest.fixture
def hold(request):
    """Puts a dict of columns into the engine's own kind of frame."""
    if request.param == "spark":
        session = request.getfixturevalue("spark")
        return lambda columns: session.createDataFrame(pa.table(columns))
    return {
        "polars": pl.DataFrame,
        "pyarrow": pa.table,
        "lazy polars": pl.LazyFrame,
        "duckdb": lambda columns: duckdb.from_arrow(pa.table(columns)),
        "dask": lambda columns: dask_frame(pd.DataFrame(columns)),
    }[request.param]


def with_warnings(function, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", caw.InputWarning)
        result = function(*arguments, **options)
    return result, [str(each.message) for each in caught if each.category is caw.InputWarning]


def fetched(frame):
    if isinstance(frame, pl.LazyFrame):
        return frame.collect().to_pandas()
    return next(
        getattr(frame, how)() for how in ("compute", "toPandas", "df") if hasattr(frame, how)
    )


@all_engines
def test_mca_is_that_of_pandas(hold):
    assert_same_analysis(caw.mca(hold(CATEGORICAL)), caw.mca(pd.DataFrame(CATEGORICAL)))


@all_engines
def test_weights_supplements_and_warnings_are_those_of_pandas(hold):
    options = {"weights": "weight", "supplementary": ["age", "day"]}
    expected, cautions = with_warnings(caw.mca, pd.DataFrame(ANSWERS), **options)
    ours, said = with_warnings(caw.mca, hold(ANSWERS), **options)
    assert_same_analysis(ours, expected)
    assert said == cautions
    assert len(said) == 2


@lazy_engines
def test_fractional_weights_give_the_effective_size_and_weightless_levels_no_point(hold):
    columns = {
        "a": ["x", "x", "y", "y", "z", "x"],
        "b": ["p", "q", "p", "q", "q", "q"],
        "c": ["u", "v", "v", "u", "u", "u"],
        "w": [2.5, 1.0, 0.5, 3.0, 0.0, 1.0],
    }
    with pytest.warns(caw.InputWarning, match="1 record of weight zero"):
        result = caw.mca(hold(columns), weights="w", supplementary="c")
    masses = {"a:x": 4.5 / 16, "a:y": 3.5 / 16, "b:p": 3 / 16, "b:q": 5 / 16}
    assert result.columns.mass.to_dict() == pytest.approx(masses)
    # The category's mean less everyone's is a sum over the records, each with its coefficient.
    kept = pd.DataFrame(columns).query("w > 0")
    weight, inside = kept["w"].to_numpy(), (kept["c"] == "v").to_numpy()
    scores = caw.mca(kept, weights="w", supplementary="c").rows.standard.to_numpy()
    coefficients = weight * (inside / 1.5 - 1 / 8)
    size, variance = 8**2 / (weight @ weight), weight**2 @ scores**2 / (weight @ weight)
    error = np.sqrt(variance * (coefficients @ coefficients) * size / (size - 1))
    expected = coefficients @ scores / error
    np.testing.assert_allclose(result.test_values.loc["c:v"], expected)


@all_engines
@pytest.mark.parametrize("weights", [None, "weight"])
def test_crosstab_is_that_of_pandas(hold, weights):
    frame = pd.DataFrame(ANSWERS)
    counts = frame["weight"] if weights else np.ones(len(frame))
    expected = pd.crosstab(frame["Q1.a b"], frame["dose"], counts, aggfunc="sum")
    lacking = frame[["Q1.a b", "dose"]].isna().any(axis=1).sum()
    with pytest.warns(caw.InputWarning, match=f"Left out {lacking} of 600 records"):
        table = caw.crosstab(hold(ANSWERS), "Q1.a b", "dose", weights)
    pd.testing.assert_frame_equal(table, expected, check_dtype=False, check_index_type=False)


@lazy_engines
def test_individuals_come_as_a_lazy_frame_of_the_same_engine(hold):
    frame = hold(CATEGORICAL | {"id": list(range(600))})
    result = caw.mca(hold(CATEGORICAL), dimensions=2)
    placed = result.project_rows(frame)
    assert type(placed) is type(frame)
    placed = fetched(placed).sort_values("id")
    assert list(placed) == [*CATEGORICAL, "id", "dimension_1", "dimension_2"]
    expected = caw.mca(pd.DataFrame(CATEGORICAL), dimensions=2).rows.principal
    np.testing.assert_allclose(placed.iloc[:, -2:], expected, atol=1e-10)
    with pytest.raises(caw.InputError, match="stayed in their lazy frame"):
        _ = result.rows


@lazy_engines
def test_unseen_levels_are_refused_or_passed_over(hold):
    result = caw.mca({"a": list("xxyyx"), "b": list("pqpqp")}, dimensions=1)
    new = hold({"a": ["x", "new"], "b": ["new", "new"], "id": [0, 1]})
    with pytest.raises(caw.InputError, match="'new' for 'a'"):
        result.project_rows(new)
    placed = fetched(result.project_rows(new, unseen="ignore")).sort_values("id")
    np.testing.assert_allclose(placed["dimension_1"], [result.columns.standard[1]["a:x"], np.nan])


@lazy_engines
@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ([1.0, None, 2.0], "'w' lacks 1 of its values"),
        ([1.0, np.nan, 2.0], "'w' lacks 1 of its values"),
        ([1.0, -2.0, 2.0], "'w' holds the weight -2"),
        ([1.0, np.inf, 2.0], "'w' holds the weight inf"),
        (["1", "a", "2"], "'w' does not hold numbers"),
    ],
)
def test_bad_weights_are_refused(hold, weights, message):
    frame = hold({"a": list("xxy"), "b": list("ppq"), "w": weights})
    with pytest.raises(caw.InputError, match=message):
        caw.mca(frame, weights="w")
    with pytest.raises(caw.InputError, match=message):
        caw.crosstab(frame, "a", "b", "w")


@lazy_engines
def test_mistaken_arguments_are_named(hold):
    frame = hold({"a": list("xxy"), "b": list("ppq")})
    with pytest.raises(caw.InputError, match="no column 'c'"):
        caw.crosstab(frame, "a", "c")
    with pytest.raises(caw.InputError, match="weights must be one of its columns"):
        caw.mca(frame, weights=[1, 2, 3])
    with pytest.raises(caw.InputError, match=r"lazy frame.*crosstab"):
        caw.ca(frame)


@lazy_engines
def test_an_empty_frame_is_refused(hold):
    frame = hold({"a": ["x"], "b": ["p"]})
    frame = frame[frame["a"] == "y"] if isinstance(frame, dd.DataFrame) else frame.limit(0)
    with pytest.raises(caw.InputError, match="There are no records"):
        caw.mca(frame)
    with pytest.raises(caw.InputError, match="nothing to count"):
        caw.crosstab(frame, "a", "b")


@lazy_engines
def test_an_identifier_is_refused_from_the_leading_records(hold):
    count = 150_000
    frame = hold({"id": np.arange(count), "a": np.arange(count) % 3, "b": np.arange(count) % 2})
    with pytest.raises(caw.InputError, match=r"'id' has 50,000 different values.*identifier"):
        caw.mca(frame)


@lazy_engines
def test_thousands_of_categories_are_counted_too(hold):
    rng = np.random.default_rng(0)
    shop = rng.integers(0, 2100, 9000)
    columns = {"shop": [f"s{i}" for i in shop], "size": (shop + rng.integers(0, 2, 9000)) % 5}
    assert_same_analysis(caw.mca(hold(columns), 3), caw.mca(pd.DataFrame(columns), 3))


SIZES = ["small", "medium", "large", "never chosen"]
ORDERED = {"size": ["large", "small", "medium", "small"], "pet": ["dog", "cat", "cat", "dog"]}


@pytest.mark.parametrize(
    "frame",
    [
        lambda: pl.DataFrame(ORDERED, {"size": pl.Enum(SIZES), "pet": pl.Categorical}),
        lambda: pl.LazyFrame(ORDERED, {"size": pl.Enum(SIZES), "pet": pl.Categorical}),
        lambda: duckdb.from_df(categorical()),
        lambda: dask_frame(categorical()),
    ],
    ids=["polars", "lazy polars", "duckdb", "dask"],
)
def test_declared_levels_keep_their_order(frame):
    table = caw.crosstab(frame(), "size", "pet")
    assert (list(table.index), list(table.columns)) == (SIZES[:3], ["cat", "dog"])
    labels = [f"size:{size}" for size in SIZES[:3]] + ["pet:cat", "pet:dog"]
    assert list(caw.mca(frame()).columns.mass.index) == labels


def categorical():
    return pd.DataFrame(ORDERED).astype({"size": pd.CategoricalDtype(SIZES)})


def test_polars_needs_no_pyarrow(monkeypatch):
    monkeypatch.setattr("ca_widgets.tables.foreign.find_spec", lambda name: None)
    monkeypatch.delattr(pl.Series, "to_pandas")
    monkeypatch.delattr(pl.DataFrame, "to_pandas")
    expected = caw.mca(pd.DataFrame(CATEGORICAL))
    for kind in (pl.DataFrame, pl.LazyFrame):
        assert_same_analysis(caw.mca(kind(CATEGORICAL)), expected)
    assert caw.ca(pl.DataFrame({"a": [3, 1], "b": [1, 3]})).total_inertia == pytest.approx(0.25)


def polars_source(read):
    """A lazy frame that calls `read` for each scan."""

    def scan(columns, predicate, rows, batch_size):
        yield pl.DataFrame(read()).select(columns or pl.all())

    return register_io_source(scan, schema=pl.DataFrame(read()).schema)


def dask_source(read):
    return dd.from_map(lambda _: pd.DataFrame(read()), [0], meta=pd.DataFrame(read()).iloc[:0])


@pytest.mark.parametrize("source", [polars_source, dask_source])
def test_twenty_variables_take_three_scans(source):
    scans = []

    def read():
        scans.append(1)
        return {f"q{q}": np.random.default_rng(q).integers(0, 5, 300) for q in range(20)}

    frame = source(read)
    scans.clear()
    result = caw.mca(frame)
    assert len(scans) == 3
    assert_same_analysis(result, caw.mca(read()))


@pytest.mark.parametrize("source", [polars_source, dask_source])
def test_a_frame_that_changes_between_scans_is_refused(source):
    scans = iter(range(100))
    frame = source(lambda: {"a": np.array([0, 0, 1]) + next(scans), "b": np.array([0, 1, 1])})
    with pytest.raises(caw.InputError, match="different records each time"):
        caw.mca(frame)


def test_a_cluster_of_two_processes_gives_the_results_of_pandas():
    records = pd.DataFrame(ANSWERS).fillna({"age": 40}).query("weight > 0")
    options = {"weights": "weight", "supplementary": ["age", "day"], "dimensions": 3}
    expected = caw.mca(records, **options)
    settings = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    quiet = {"scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=2, processes=True, **settings, **quiet) as cluster, Client(cluster):
        frame = dask_frame(records, partitions=11)
        result = caw.mca(frame, **options)
        placed = result.project_rows(frame).compute()
        table = caw.crosstab(frame, "value", "day")
    assert_same_analysis(result, expected)
    np.testing.assert_allclose(placed.iloc[:, -3:], expected.rows.principal, atol=1e-10)
    pd.testing.assert_frame_equal(table, pd.crosstab(records["value"], records["day"]))
