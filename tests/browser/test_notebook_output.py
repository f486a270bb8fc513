"""What a cell's output needs of the network and of the kernel's socket."""

from playwright.sync_api import expect

import ca_widgets as caw
from ca_widgets.widgets.base import bundle
from tests.browser.actions import button


def test_a_chart_is_drawn_with_no_network(lab, server):
    asked = []

    def note(request):
        asked.append(request.url)

    lab.page.on("request", note)
    output = lab.run("r = caw.ca(caw.datasets.smoking())\ncaw.plot.map(r) | caw.plot.fit(r)")
    expect(output.locator(".vega-embed canvas, .vega-embed svg.marks")).to_be_visible(
        timeout=60_000
    )
    lab.page.remove_listener("request", note)
    assert [url for url in asked if not url.startswith((server.url, "data:", "blob:"))] == []


def test_large_uploads_to_a_busy_kernel_all_arrive(lab, tmp_path):
    output = lab.run("w = caw.explore()\nw")
    field = output.get_by_label("File", exact=True)
    field.wait_for()
    lab.do("seen = []; w.observe(lambda _: seen.append(repr(w)), 'analysis')")
    flag = tmp_path / "go"
    lab.start(f"import os, time\nwhile not os.path.exists({str(flag)!r}): time.sleep(0.05)")
    table = caw.datasets.smoking().to_csv() + (" " * 999 + "\n") * 4500
    for name in ("first", "second", "third"):
        file = {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": table.encode()}
        field.set_input_files(file)
    lab.page.wait_for_timeout(500)
    flag.touch()
    lab.until("seen", ["Explorer: first", "Explorer: second", "Explorer: third"])
    expect(button(output, "Row Secretaries")).to_be_visible()
    assert lab.value("w._requests") is None


def test_later_copies_of_a_bundle_use_the_first_and_no_other_bundle_does(new_page):
    first_alike = """async (scripts) => {
      const widgets = [];
      for (const script of scripts) {
        const address = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
        widgets.push((await import(address)).default);
      }
      return widgets.map((widget) => widgets.indexOf(widget));
    }"""
    scripts = [bundle(name) for name in ("explorer", "steps", "triangle") * 2]
    assert new_page().evaluate(first_alike, scripts) == [0, 1, 2, 0, 1, 2]
