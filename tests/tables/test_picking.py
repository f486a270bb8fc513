"""Wherever labels are taken, a mask, a slice or the result of np.where picks them."""

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw

TABLE = caw.datasets.doctorates()
RECORDS = caw.datasets.tea().iloc[:40, :4]


def ways_to_pick(labels):
    """The third and fourth of these labels."""
    mask = np.isin(np.arange(len(labels)), [2, 3])
    return {
        "array": mask,
        "list": mask.tolist(),
        "series": pd.Series(mask, labels)[::-1],
        "with gaps": pd.Series(mask, labels, dtype="boolean").where(mask),
        "where": np.where(mask),
        "slice": np.s_[2:4],
    }


@pytest.mark.parametrize("way", ways_to_pick(TABLE.index))
class TestEachWay:
    def test_picks_rows_and_columns_of_a_table(self, way):
        rows, columns = (ways_to_pick(labels)[way] for labels in TABLE.axes)
        result = caw.ca(TABLE, supplementary_rows=rows, passive_columns=columns)
        assert list(result.supplementary_rows.principal.index) == list(TABLE.index[2:4])
        assert list(result.supplementary_columns.principal.index) == list(TABLE.columns[2:4])

    def test_picks_records_and_variables(self, way):
        rows, columns = (ways_to_pick(labels)[way] for labels in RECORDS.axes)
        result = caw.mca(RECORDS, supplementary_rows=rows, unused=columns)
        assert list(result.supplementary_rows.principal.index) == [2, 3]
        assert list(result.correlation_ratios.index) == list(RECORDS.columns[:2])

    def test_picks_a_selection(self, way):
        w = caw.explore(TABLE, selection={"rows": ways_to_pick(TABLE.index)[way]})
        assert w.selection["rows"] == list(TABLE.index[2:4])


def test_a_slice_of_labels_includes_its_last():
    result = caw.ca(TABLE, supplementary_columns=np.s_["1973":"1975"])
    assert list(result.supplementary_columns.principal.index) == ["1973", "1974", "1975"]


def test_a_mask_tells_apart_records_that_share_a_label():
    result = caw.mca(RECORDS.set_axis(["a", "b"] * 20), supplementary_rows=np.arange(40) < 3)
    expected = caw.mca(RECORDS.iloc[3:])
    assert list(result.eigenvalues) == pytest.approx(list(expected.eigenvalues))


def test_true_and_false_are_labels_where_the_table_has_them():
    table = TABLE.iloc[:4].set_axis(["a", True, False, "b"])
    assert list(caw.ca(table, supplementary_rows=[True]).rows.mass.index) == ["a", False, "b"]


@pytest.mark.parametrize(
    ("chosen", "words"),
    [
        (True, "one True or False for each of the 40"),
        ([True, False], "this one has 2"),
        (RECORDS == "lunch", "this one has 160"),
        (pd.Series(True, ["x", "y", "z"]), "true of 'x'"),
        (np.where(np.ones(50)), "not those of 40 labels"),
        (np.where(np.ones((2, 2))), "not those of 40 labels"),
        (np.s_["a":"b"], "Each end"),
        (np.s_[::0], "step"),
    ],
)
def test_what_picks_nothing_certain_is_refused(chosen, words):
    with pytest.raises(caw.InputError, match=words):
        caw.mca(RECORDS, supplementary_rows=chosen)


@pytest.mark.parametrize("chosen", [np.s_[:2], np.where([1, 0]), [True, False, True]])
def test_levels_must_be_named(chosen):
    with pytest.raises(caw.InputError, match="Give names"):
        caw.mca(RECORDS, passive=chosen)


def test_a_position_is_refused_where_the_map_has_another_order_than_the_table():
    result = caw.ca(TABLE, supplementary_rows=TABLE.index[:1])
    with pytest.raises(caw.InputError, match="in the data or in the result"):
        caw.explore(result, selection={"rows": np.arange(len(TABLE)) == 3})
    heaviest = result.rows.mass == result.rows.mass.max()
    assert caw.explore(result, selection={"rows": heaviest}).selection["rows"] == ["Biology"]
