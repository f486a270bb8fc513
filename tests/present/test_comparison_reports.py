"""What a report says of changes and of outside variables."""

import pandas as pd
import pytest

import ca_widgets as caw

BEFORE = pd.DataFrame(
    [[200, 100, 50, 50], [50, 200, 100, 50], [50, 50, 200, 100], [100, 50, 50, 200]],
    ["Alder", "Birch", "Cedar", "Damson"],
    ["Modern", "Cheap", "Local", "Green"],
)
AFTER = BEFORE.copy()
AFTER.loc["Birch"] = [50, 130, 100, 120]
AFTER.loc["Cedar"] = [50, 76, 174, 100]


def topic(result, name):
    return caw.report(result)["reading"].loc[name, "reading"].splitlines()


def test_the_reading_says_what_moved_and_toward_which_columns():
    result = caw.compare({2023: BEFORE, 2024: AFTER})
    verdict, move = topic(result, "Changes")[:2]
    assert verdict.startswith("1 of the 4 tested changes is more than sampling")
    assert (
        move == "Birch moved toward Green (12.5% to 30.0%), and away from Cheap (50.0% to 32.5%)."
    )
    pd.testing.assert_frame_equal(caw.report(result)["changes"], result.changes)
    assert "< 0.0001" in str(caw.report(result, sections="changes"))


def test_a_change_that_passes_only_alone_is_not_called_real():
    after = BEFORE.copy()
    after.loc["Cedar"] = [50, 79, 171, 100]
    verdict, caution = topic(caw.compare({1: BEFORE, 2: after}), "Changes")
    assert verdict.startswith("No change is shown to be more than sampling")
    assert caution.startswith("Cedar would pass a test alone, but among 4 tests")


@pytest.mark.filterwarnings("error")
def test_untested_changes_get_no_verdict():
    lines = topic(caw.compare({1: BEFORE / 400, 2: AFTER / 400}), "Changes")
    assert lines[0].startswith("The changes are not tested.")
    assert lines[1] == "The longest moves, any of which may be sampling:"
    assert lines[2].startswith("Birch moved toward Green")


def test_the_reading_parts_the_variables_that_fit_from_those_that_do_not():
    sites = caw.datasets.dune_sites()[["Management", "Use"]]
    assert topic(caw.ca(caw.datasets.dune_species(), row_variables=sites), "Variables") == [
        "Shown to fit the map better than chance (p below 0.05): Management (r² = 0.42).",
        "Not shown to fit the map better than chance: Use (r² = 0.17).",
    ]
