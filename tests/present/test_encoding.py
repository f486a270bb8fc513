import pytest

import ca_widgets as caw

data = caw.datasets
RESULTS = {
    "ca": lambda: caw.ca(data.smoking(), supplementary_rows="Secretaries"),
    "revision": lambda: caw.revise(caw.ca(data.smoking())).move_row("Secretaries", {1: 0.1}),
    "nsca": lambda: caw.nsca(data.smoking()),
    "cca": lambda: caw.cca(data.dune_species(), data.dune_sites()),
    "mca": lambda: caw.mca(data.titanic(), weights="Count", supplementary="Sex"),
    "adjusted": lambda: caw.mca(data.titanic(), weights="Count", method="adjusted"),
}


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_and_its_report_can_be_printed_to_a_pipe_on_windows(name):
    """There, a pipe has the code page 1252, which has no Greek."""
    result = RESULTS[name]()
    text = f"{result}{caw.report(result, level='detailed')}"
    assert text.encode("cp1252", "replace").decode("cp1252") == text


def test_the_frame_of_tau_keeps_the_label_that_programs_look_it_up_by():
    report = caw.report(RESULTS["nsca"]())
    assert any("Goodman and Kruskal's τ" in report[name].index for name in report)
