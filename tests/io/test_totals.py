import pytest

import ca_widgets as caw
from tests.io.samples import BODY, HEADER, PLAIN, heard, parts, table


@pytest.mark.parametrize("name", ["Total", "TOTAL:", "Insgesamt", "All", "Whole country", ""])
@pytest.mark.parametrize("layout", ["{body}{total}", "{total}{body}"])
def test_a_total_is_left_out_whatever_its_name(name, layout):
    with pytest.warns(caw.InputWarning, match="Left out the total row '[^']*'. To keep"):
        frame = table(HEADER + layout.format(body=BODY, total=f"{name},141,142,29\n"))
    assert parts(frame) == PLAIN


def test_totals_can_be_kept():
    frame = table(HEADER + BODY + "Total,141,142,29\n", totals="keep")
    assert frame.loc["Total"].tolist() == [141, 142, 29]


def test_a_total_that_is_larger_than_its_parts_is_said_not_to_add_up():
    with pytest.warns(caw.InputWarning, match="do not add up to it exactly"):
        assert parts(table(HEADER + BODY + "Total,200,142,29\n")) == PLAIN


def test_a_total_of_rounded_figures_is_found():
    with pytest.warns(caw.InputWarning, match="Left out the total row 'All regions'"):
        assert parts(table(HEADER + BODY + "All regions,142,141,29\n")) == PLAIN


def test_a_total_is_found_where_a_pivot_table_leaves_zeros_blank():
    with pytest.warns(caw.InputWarning, match="Left out the total row 'Both'"):
        frame = table(HEADER + BODY.replace("95", "") + "Both,141,47,29\n")
    assert frame.isna().sum().tolist() == [0, 1, 0]


@pytest.mark.parametrize("line", ["All,5,1,2", "Average,5,1,2", "Total recall,5,1,2", "5%,5,1,2"])
def test_an_answer_that_only_sounds_like_a_summary_stays_without_a_word(line):
    assert table(f"{HEADER}{BODY}{line}\n").iloc[-1].tolist() == [5, 1, 2]


def test_a_subtotal_stays_with_a_warning():
    text = HEADER + BODY.replace("East", "Both,53,125,10\nEast") + "All,141,142,29\n"
    frame, (total, subtotal) = heard(table, text)
    assert frame.index.tolist() == ["North", "South", "Both", "East"]
    assert total.startswith("Left out the total row 'All'.")
    assert subtotal.startswith("Kept the row 'Both', equal to the sum of neighbouring rows.")


@pytest.mark.parametrize("line", ["Percent,45.2,45.5,9.3", "%,45,46,9", "Mean,47,47.3,9.7"])
def test_percentages_and_means_stay_with_a_warning_and_do_not_hide_the_total(line):
    frame, (total, kept) = heard(table, f"{HEADER}{BODY}Total,141,142,29\n{line}\n")
    name = line.split(",")[0]
    assert frame.index.tolist() == [*PLAIN[0], name]
    assert total.startswith("Left out the total row 'Total'.")
    assert kept.startswith(f"Kept the row '{name}', where the figures look like percentages")
