"""The natural order of levels."""

import pytest

from ca_widgets.survey.ordering import natural_order


@pytest.mark.parametrize(
    "levels",
    [
        "Under 25|From 25 to 44|From 45 to 64|65 and over",
        "[15,25]|(25,35]|(85,100]",
        "<18|18-24|25-34|35|35+|Prefer not to say",
        "None|1 or 2|3 to 9|10 or more",
        "Less than $9,000|$9,000 - $24,999|$25,000 - $99,999|$100,000+",
        "-10 to -5|-4 to 0|1 to 5",
        "Never|Less than once a month|About once a month|Twice a week|Every day",
        "1 to 2/week|3 to 6/week|1/day|+2/day",
        "30 minutes|2 hours|1 day",
        "Never|Rarely|Sometimes|Often|Always|Don't know",
        "Strongly disagree|Disagree|Neither agree nor disagree|Agree|Strongly agree",
        "Very dissatisfied|Somewhat dissatisfied|Somewhat satisfied|Very satisfied",
        "Poor|Fair|Good|Very good|Excellent",
        "low|mid|high",
        "Monday|Wednesday|Friday",
    ],
)
def test_levels_come_from_low_to_high(levels):
    expected = levels.split("|")
    assert natural_order(sorted(expected)) == natural_order(expected[::-1]) == expected


@pytest.mark.parametrize("levels", ["By bus|By car|On foot", "Route 66|Lane", "low|green", "5|5.0"])
def test_other_levels_have_no_order(levels):
    assert natural_order(levels.split("|")) is None
