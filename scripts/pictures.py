"""python -m scripts.pictures [NAME...] draws the manual's pictures again, in docs/pictures."""

import io
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import altair as alt
from PIL import Image

import ca_widgets as caw
from ca_widgets.widgets.explorer import Explorer
from tests.browser.chromium import chromium
from tests.browser.lab import Notebook
from tests.browser.servers import jupyter
from tests.present.samples import brands

_FOLDER = Path(__file__).parents[1] / "docs" / "pictures"


def _image(chart: alt.LayerChart) -> Image.Image:
    png = io.BytesIO()
    chart.save(png, "png", scale_factor=1.5)
    return Image.open(png)


def _screenshot(code: str, width: int) -> Image.Image:
    """The widget that `code` shows in JupyterLab, in a window of this width."""
    with (
        tempfile.TemporaryDirectory() as folder,
        chromium() as browser,
        jupyter(Path(folder)) as server,
    ):
        notebook = Notebook(browser, server, "picture.ipynb", [""])
        notebook.page.set_viewport_size({"width": width, "height": 1200})
        widget = notebook.run(f"import ca_widgets as caw\n{code}").locator(".caw")
        widget.wait_for()
        notebook.page.wait_for_timeout(2000)
        image = Image.open(io.BytesIO(widget.screenshot()))
        notebook.close()
    return image


def _figure(explorer: Explorer, size: str, width: int) -> Image.Image:
    with tempfile.TemporaryDirectory() as folder:
        explorer.save_figure(path := Path(folder) / "figure.png", size)
        image = Image.open(io.BytesIO(path.read_bytes()))
    return image.resize((width, image.height * width // image.width), Image.Resampling.LANCZOS)


def _brands() -> Explorer:
    return caw.explore(
        brands(),
        title="What people say of eight bakeries",
        axis_names={1: ("well regarded", "wide choice"), 2: ("settled", "inventive")},
        set_names=("Bakeries", "Statements"),
    )


def _export_panel() -> Image.Image:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        _brands().save_html(path := Path(folder) / "map.html")
        page = browser.new_page(viewport={"width": 1000, "height": 700})
        page.goto(path.as_uri())
        page.get_by_role("button", name="Export").click()
        page.get_by_label("Size", exact=True).select_option("slide")
        page.wait_for_timeout(2000)
        return Image.open(io.BytesIO(page.locator(".caw-popover").screenshot()))


def _in_grey(data: object, **options: Any) -> Image.Image:
    return _figure(caw.explore(data, title="", palette="grey", **options), "column", 720)


def _dunes() -> alt.LayerChart:
    meadows = caw.ca(caw.datasets.dune_species(), title="Dune meadows, by management")
    management = caw.datasets.dune_sites()["Management"]
    return caw.plot.map(
        meadows, color_by=management, outlines="hulls", hide="columns", width=480, height=360
    )


def _tea() -> caw.Analysis:
    """The habits make the map, and who the drinkers are is placed on it."""
    tea = caw.datasets.tea()
    people = ["sex", "SPC", "age"]
    return caw.mca(
        tea[[*tea.columns[:18], *people]], supplementary=people, title="How people drink tea"
    )


#: By the name of its file, what draws each picture.
PICTURES: dict[str, Callable[[], Image.Image]] = {
    "health-map": lambda: _image(caw.plot.map(caw.ca(caw.datasets.health()), join="rows")),
    "dune-groups": lambda: _image(_dunes()),
    "tea-explorer": lambda: _screenshot("caw.explore(caw.datasets.tea())", 1440),
    "steps": lambda: _screenshot("caw.steps(caw.datasets.hair_eye(), step=2)", 1200),
    "triangle": lambda: _screenshot(
        'caw.triangle(caw.datasets.hair_eye()[["Brown", "Blue", "Hazel"]], 1, 20)', 1200
    ),
    "brand-slide": lambda: _figure(_brands(), "slide", 1440),
    "export-panel": _export_panel,
    "dune-column": lambda: _in_grey(
        caw.datasets.dune_species(), axis_names={1: ("dry", "wet")}, set_names=("Sites", "Species")
    ),
    "tea-column": lambda: _in_grey(caw.mca(caw.datasets.tea().iloc[:, :18]), hide="rows"),
    "tea-map": lambda: _image(caw.plot.map(_tea())),
    "tea-variables": lambda: _image(caw.plot.variables(_tea(), width=400)),
}


def main(names: list[str]) -> None:
    _FOLDER.mkdir(exist_ok=True)
    for name in names or PICTURES:
        # With a palette, a file is a third of the size.
        picture = PICTURES[name]().convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE)
        picture.save(_FOLDER / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main(sys.argv[1:])
