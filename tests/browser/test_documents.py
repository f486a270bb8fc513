"""In a document with no kernel and no network, a widget behaves as a saved page does."""

import json
import os
import subprocess
import sys

import pytest
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import button, drag, errors_of

QUARTO = """---
title: Doctorates
format:
  html:
    theme: {light: flatly, dark: darkly}
jupyter: python3
---

```{python}
import ca_widgets as caw
caw.explore(caw.datasets.doctorates())
```

```{python}
caw.steps(caw.datasets.smoking())
```

```{python}
caw.plot.map(caw.ca(caw.datasets.smoking()))
```
"""


def works_in_frames(page):
    explorer, steps = (page.locator(".caw-frame").nth(k) for k in range(2))
    inside = explorer.content_frame
    drag(button(inside, "Row Anthropology"), 40, -40)
    expect(inside.get_by_role("status")).to_contain_text("Anthropology moved")
    button(inside, "Row Others").click()
    expect(button(inside, "Make Others supplementary")).to_have_count(0)
    expect(button(inside, "Code")).to_have_count(0)
    button(inside, "Table").click()
    button(steps.content_frame, "6 Map").click()
    expect(button(steps.content_frame, "Row Secretaries")).to_be_visible()
    # Nothing is cut off, however the page has grown.
    page.wait_for_function(
        """() => [...document.querySelectorAll(".caw-frame")].every((frame) => {
            const page = frame.contentDocument.documentElement;
            return page.scrollWidth <= frame.clientWidth && page.scrollHeight <= frame.clientHeight;
        })"""
    )


def test_widgets_that_are_made_for_a_document_are_pages_in_frames(new_page, tmp_path, monkeypatch):
    monkeypatch.setenv("CA_WIDGETS_STATIC", "1")
    widgets = caw.explore(caw.datasets.doctorates()), caw.steps(caw.datasets.smoking())
    shown = [each._repr_mimebundle_()[0] for each in widgets]
    assert set(shown[0]) == {"text/plain", "text/html", "image/png"}
    frames = "".join(each["text/html"] for each in shown)
    (path := tmp_path / "document.html").write_text(f"<meta charset=utf-8>{frames}", "utf-8")
    page = new_page(width=700, offline=True)
    page.goto(path.as_uri())
    works_in_frames(page)


def test_an_exported_widgets_state_offers_nothing_that_waits_for_a_kernel(new_page):
    w = caw.explore(caw.datasets.doctorates())
    page = new_page()
    page.set_content('<script type="application/vnd.jupyter.widget-state+json">{}</script><main>')
    page.evaluate(
        """async (text) => {
            const state = JSON.parse(text, (key, value) =>
                key === "$buffer" ? new DataView(Uint8Array.from(value).buffer) : value);
            const blob = new Blob([state._esm], {type: "text/javascript"});
            const widget = (await import(URL.createObjectURL(blob))).default();
            widget.initialize({model: {get: (name) => state[name], widget_manager: {}}});
            widget.render({el: document.querySelector("main")});
        }""",
        json.dumps(w.get_state(), default=list),
    )
    drag(button(page, "Row Anthropology"), 40, -40)
    expect(page.get_by_role("status")).to_contain_text("Anthropology moved")
    for name in ("Make Anthropology supplementary", "Code", "Save"):
        expect(button(page, name)).to_have_count(0)


@pytest.mark.quarto
def test_quarto(browser, tmp_path):
    (tmp_path / "paper.qmd").write_text(QUARTO)
    env = {**os.environ, "QUARTO_PYTHON": sys.executable}
    command = ["quarto", "render", "paper.qmd", "--no-execute-daemon"]
    subprocess.run(command, cwd=tmp_path, env=env, check=True)
    # Playwright would otherwise give every frame the light scheme.
    with browser.new_context(offline=True, reduced_motion="reduce", color_scheme="null") as context:
        page = context.new_page()
        page.goto((tmp_path / "paper.html").as_uri())
        # That Quarto cannot fetch its own scripts is its own affair.
        errors = errors_of(page)
        works_in_frames(page)
        expect(page.locator(".cell-output img")).to_be_visible()
        assert errors == []
        page.evaluate("quartoToggleColorScheme()")
        explorer = page.locator(".caw-frame").first.content_frame.locator(".caw")
        expect(explorer).to_have_css("background-color", "rgb(17, 17, 17)")
