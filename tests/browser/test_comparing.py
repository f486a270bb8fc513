"""Waves, the difference of two points, and the sites and factors of a canonical analysis."""

import numpy as np
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import button, caption, centre, place, region, violations

SPECIES, SITES = caw.datasets.dune_species(), caw.datasets.dune_sites()


def test_waves_have_arrows_and_two_selected_points_their_test(show):
    result = caw.compare(caw.grid(caw.datasets.coffee_tracker(), by="Year"))
    page = show(caw.explore(result))
    expect(page.locator('[data-layer="Change within sampling"] path')).to_have_count(5)
    ends = [place(page, f"Row Daybreak / {year}") for year in (2023, 2024)]
    firm = page.locator('[data-layer="Change"] path')
    np.testing.assert_allclose(centre(firm), np.mean(ends, axis=0), atol=3)
    expect(caption(page)).to_contain_text("Arrows run from 2023 to 2024")

    page.mouse.click(*ends[0])
    page.keyboard.down("Shift")
    page.mouse.click(*ends[1])
    profile = region(page, "Profile")
    expect(profile).to_contain_text("More than sampling: χ² 55.3 on 7 df, p < 0.001")
    expect(profile.locator("tbody tr").first).to_have_text("Ethical6.5%12.5%")
    assert violations(page) == []


def test_sites_are_drawn_twice_and_the_averages_can_take_the_place_of_the_fitted(show):
    page = show(caw.explore(caw.cca(SPECIES, SITES[["A1", "Management"]]), panes=[]))
    expect(page.locator(".caw-ways path")).to_have_count(20)
    expect(page.locator(".caw-centroid")).to_have_count(4)
    expect(page.locator(".caw-arrow")).to_have_count(1)

    def shape(places):
        """Where the second lies, in steps from the first to the third."""
        first, second, third = (complex(*each) for each in places)
        return (second - first) / (third - first)

    rings = [centre(page.locator(".caw-averages circle").nth(site - 1)) for site in (1, 14, 17)]
    button(page, "Options").click()
    page.get_by_label("Sites as").select_option("weighted_averages")
    expect(caption(page)).to_contain_text("Sites are weighted averages")
    expect(page.locator(".caw-ways path")).to_have_count(0)
    assert abs(shape(place(page, f"Row {site}") for site in (1, 14, 17)) - shape(rings)) < 0.01


def test_a_tracker_goes_from_its_records_to_its_changes_by_pointer_alone(lab):
    output = lab.run("w = caw.explore(caw.datasets.coffee_tracker())\nw")
    button(output, "Map the grid").click()
    output.get_by_label("Split by").select_option(label="Year")
    expect(output.locator('[data-layer="Change"] path')).to_have_count(1)
    button(output, "Column Cheap").click()
    button(output, "Column Cosy").click(modifiers=["Shift"])
    expect(region(output, "Profile")).to_contain_text("There is no test. One record can tick")
