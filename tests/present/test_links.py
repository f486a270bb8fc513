"""Waves, joined levels, centroids and site scores on a chart, read from what Vega draws."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ca_widgets as caw
from tests.present.drawing import Drawing, pixel

SPECIES, SITES = caw.datasets.dune_species(), caw.datasets.dune_sites()
CANONICAL = caw.cca(SPECIES, SITES[["A1", "Management"]])
AVERAGES = (CANONICAL.weighted_averages * np.sqrt(CANONICAL.eigenvalues))[[1, 2]]
FITTED = CANONICAL.rows.principal[[1, 2]]
TEA = caw.datasets.tea()
SURVEY = caw.mca(
    TEA.iloc[:, :5].join(TEA[["age", "sex"]]),
    method="adjusted",
    supplementary=["age", "sex"],
    cut={"age": [25, 45]},
    crossed=("age", "sex"),
)


def place(drawing, name):
    (mark,) = drawing.described("symbol", name)
    return drawing.value(pixel(mark))


def test_each_row_has_an_arrow_from_wave_to_wave_and_only_a_real_change_is_firm():
    result = caw.compare(caw.grid(caw.datasets.coffee_tracker(), by="Year"))
    drawing = Drawing(caw.plot.map(result, ellipses="rows"))
    (firm,) = drawing.paths("Change")
    expected = result.supplementary_rows.principal.loc["Daybreak", [1, 2]]
    assert_allclose(drawing.value(firm[:2]), expected, atol=0.002)
    assert len(drawing.paths("Change within sampling")) == 5
    assert len(drawing.paths("Sampling region")) == 12
    assert "Arrows run from 2023 to 2024: firm where" in drawing.note
    assert "Labelled" not in drawing.note
    assert len(drawing.labels) == 6 + 8


def test_age_is_followed_for_each_sex_and_supplementary_categories_have_ellipses():
    drawing = Drawing(caw.plot.map(SURVEY, join_levels="age × sex", ellipses=True, hide="rows"))
    places = SURVEY.supplementary_columns.principal[[1, 2]]
    for line, sex in zip(drawing.paths("Joined levels"), "FM", strict=True):
        expected = places.loc[[f"age × sex:{age}, {sex}" for age in ("under 25", "25 to <45")]]
        assert_allclose(drawing.value(line[:2]), expected, atol=0.002)
    assert len(drawing.paths("Sampling region")) == len(places)


@pytest.mark.parametrize(
    ("options", "expected", "note"),
    [
        ({}, AVERAGES, "Sites are weighted averages"),
        ({"sites": "fitted"}, FITTED, "Sites are fitted"),
        ({"sites": "both"}, FITTED, "rings are their weighted averages"),
    ],
)
def test_a_canonical_map_says_which_sites_it_shows(options, expected, note):
    drawing = Drawing(caw.plot.map(CANONICAL, **options))
    assert_allclose(drawing.value(pixel(drawing.points["Row 17"])), expected.loc[17], atol=0.01)
    assert note in drawing.note
    ways = [drawing.value(way[1]) for way in drawing.paths("Way to the average")]
    assert_allclose(
        np.reshape(ways, (-1, 2)), AVERAGES[: 20 * ("both" in options.values())], atol=0.01
    )


@pytest.mark.parametrize("result", [CANONICAL, caw.ca(SPECIES, row_variables=SITES)])
def test_measurements_are_arrows_and_factors_are_centroids_even_without_the_rows(result):
    drawing = Drawing(caw.plot.map(result, hide="rows"))
    assert len(drawing.paths("Arrow")) == 1
    for level, expected in result.centroids[[1, 2]].iterrows():
        assert_allclose(place(drawing, f"Centroid of {level}"), expected, atol=0.01)


def test_a_measurement_colours_the_rows_by_its_quarters():
    drawing = Drawing(caw.plot.map(caw.ca(SPECIES, row_variables=SITES), color_by="A1"))
    assert drawing.texts("legend-label")[:2] == ["A1: under 3.5", "A1: 3.5 to <4.2"]


def test_a_file_of_an_earlier_release_keeps_its_fitted_sites():
    assert (
        caw.load(Path(__file__).parents[1] / "widgets/saved/version-1-cca.json").sites == "fitted"
    )
    assert caw.explore(CANONICAL).sites == "both"


@pytest.mark.parametrize(
    ("options", "message"),
    [({"sites": "lc"}, "takes one of"), ({"join_levels": "lunch"}, "Choose from 'age', 'sex'")],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(caw.InputError, match=message):
        caw.plot.map(SURVEY, **options)
