"""python -m scripts.pictures [NAME...] draws the manual's pictures again, in docs/pictures."""

import io
import sys
from collections.abc import Callable
from pathlib import Path

import altair as alt
from PIL import Image

import ca_widgets as caw

_FOLDER = Path(__file__).parents[1] / "docs" / "pictures"


def _image(chart: alt.LayerChart) -> Image.Image:
    png = io.BytesIO()
    chart.save(png, "png", scale_factor=1.5)
    return Image.open(png)


def _tea() -> caw.Analysis:
    """The habits make the map, and who the drinkers are is placed on it."""
    tea = caw.datasets.tea()
    people = ["sex", "SPC", "age"]
    return caw.mca(
        tea[[*tea.columns[:18], *people]], supplementary=people, title="How people drink tea"
    )


#: By the name of its file, what draws each picture.
PICTURES: dict[str, Callable[[], Image.Image]] = {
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
