import pytest

import ca_widgets as caw


@pytest.mark.parametrize(
    ("name", "shape", "total"),
    [("health", (7, 5), 6371), ("smoking", (5, 4), 193), ("students", (6, 4), 25)],
)
def test_tables_have_their_published_sizes(name, shape, total):
    table = getattr(caw.datasets, name)()
    assert (table.shape, table.to_numpy().sum()) == (shape, total)


def test_records_have_their_published_sizes():
    assert caw.datasets.titanic()["Count"].sum() == 2201
    votes = caw.datasets.votes()
    assert votes["party"].value_counts().to_dict() == {"democrat": 267, "republican": 168}
    assert caw.datasets.dune_sites().index.equals(caw.datasets.dune_species().index)


@pytest.mark.parametrize("name", caw.datasets.__all__)
def test_each_data_set_is_fresh_titled_and_credited(name):
    load = getattr(caw.datasets, name)
    changed = load()
    changed["added"] = 0
    assert "added" not in load()
    assert load().attrs["title"]
    assert "Source: " in load.__doc__


def test_the_doctorates_as_printed_have_one_bad_cell():
    printed = caw.datasets.doctorates(as_printed=True)
    changes = (caw.datasets.doctorates() - printed).stack()
    assert changes[changes != 0].to_dict() == {("Physics", "1974"): 1200}
    assert caw.ca(printed).eigenvalues[1] == pytest.approx(0.0160, abs=5e-5)
