import numpy as np
import pytest

import ca_widgets as caw
from tests.lessons.running import nearest, plane


def test_nearness_of_a_row_to_a_column_misleads(lesson):
    v = lesson(3).says("55-64 lies right beside Regular", "nearest to 75+ is Bad")
    rows, columns = v.ages.coordinates()
    assert rows.index[nearest(rows, columns.loc["Regular"])] == "55-64"
    assert set(v.ratios["Regular"].nlargest(2).index) == {"65-74", "75+"}
    assert set(v.ratios.loc["55-64"].nlargest(2).index) == {"Bad", "Very bad"}
    assert columns.index[nearest(columns, rows.loc["75+"])] == "Bad"
    assert list(v.health.loc["75+"].nlargest(2).index) == ["Regular", "Good"]


def test_the_axes_are_named_by_their_contributions(lesson):
    v = lesson(3).says("Chemistry against Psychology and Others", "mostly the year 1960")
    rows = v.result.rows
    leaders = rows.contribution[1].nlargest(4).index
    assert list(leaders) == ["Chemistry", "Psychology", "Others", "Anthropology"]
    assert list(np.sign(rows.principal.loc[leaders, 1])) == [1, -1, -1, -1]
    assert rows.principal[1].abs().idxmax() == "Anthropology"
    assert v.result.columns.contribution.loc["1960", 2] > 0.5
    assert v.result.columns.profiles["Engineering"].idxmin() == "1960"


def test_economics_is_better_shown_in_another_plane(lesson):
    v = lesson(3).says("less than half", "dimensions 2 and 4 shows it better")
    usual, other = v.result.rows.quality((1, 2)), v.result.rows.quality((2, 4))
    assert set(usual[usual < 0.5].index) == {"Biology", "Economics"}
    assert other["Economics"] > usual["Economics"]
    assert (other < usual / 2).sum() > (len(usual) - 1) / 2


def test_one_ellipse_covers_the_centre_and_two_nearly_do(lesson):
    v = lesson(3).says("one covers the centre", "only just miss it", "finds no evidence")
    with pytest.warns(caw.InputWarning, match="for 'Senior managers', 'Junior managers':"):
        ellipses = v.staff.rows.ellipses()
    turned = (ellipses.x + 1j * ellipses.y) * np.exp(-1j * np.radians(ellipses.angle))
    radii = np.hypot(np.real(turned) / ellipses.major, np.imag(turned) / ellipses.minor)
    assert (radii < 1).sum() == 1
    assert radii.max() < 1.1
    assert v.staff.chi_square.p_value > 0.1


def test_the_second_dimension_rests_on_1960_and_not_on_1972(lesson):
    v = lesson(3).says("loses four fifths", "Without 1972", "the map barely notices")
    kept = v.without_1960.eigenvalues / v.result.eigenvalues
    assert (kept[1], kept[2]) == pytest.approx((1, 0.2), abs=0.05)
    without_1972 = caw.ca(v.table, supplementary_columns=["1972"])
    shift = plane(without_1972.rows.principal - v.result.rows.principal)
    assert shift.abs().to_numpy().max() < 0.025


def test_the_misprint_is_found_but_not_by_its_residual(lesson):
    v = lesson(3).says("It is Physics in 1974", "from opposite sides", "at the far left")
    assert v.misprinted.rows.principal[1].idxmin() == "Physics"
    assert v.misprinted.columns.principal[1].idxmax() == "1974"
    assert list(v.left.index).index(("Physics", "1974")) + 1 == 14
    assert v.left.index[0] == ("Engineering", "1975")
    departures = v.misprinted.rows.profiles.sub(v.misprinted.columns.mass)
    departures = departures.mul(v.misprinted.rows.mass, axis=0)
    assert departures.stack().idxmin() == ("Physics", "1974")


def test_a_pooled_row_lies_between_its_parts(lesson):
    v = lesson(3).says("nearer to Chemistry")
    assert list(v.place) == pytest.approx(list(v.between))
    assert v.weights["Chemistry"] > 0.5


def test_good_pulls_the_young_hardest(lesson):
    assert lesson(3).says("For 16-24, Good pulls hardest").health.loc["16-24"].idxmax() == "Good"
