"""Altair charts that a notebook shows with no network.

Altair's default renderer writes HTML that fetches Vega from the web. These charts give their
specification instead, which JupyterLab and VS Code draw themselves, and a PNG for other readers.

A combination that starts with another's chart is of Altair's own class, so the default renderer is
wrapped too. It leaves alone every chart that holds none of ours.
"""

import json
import struct
import sys
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import altair as alt

from ca_widgets.present.converter import require_converter
from ca_widgets.present.drawing.fonts import warn_of_fonts
from ca_widgets.present.drawing.text import FONT

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

#: The latest version that JupyterLab draws. Our charts use nothing newer.
_MIME_TYPE = "application/vnd.vegalite.v5+json"
_SCHEMA = "https://vega.github.io/schema/vega-lite/v5.json"
_DENSITY = 2


class _Offline:
    """Altair's methods copy a chart with its class, but its `|` and `&` make a new one."""

    def __or__(self, other: Any) -> Any:
        return _adopted(super().__or__(other))  # type: ignore[misc]

    def __and__(self, other: Any) -> Any:
        return _adopted(super().__and__(other))  # type: ignore[misc]

    def to_dict(self, *arguments: Any, **keywords: Any) -> dict[str, Any]:
        """The background is added last, since Altair would not combine charts that have one."""
        spec: dict[str, Any] = super().to_dict(*arguments, **keywords)  # type: ignore[misc]
        return _with_background(spec) if "$schema" in spec else spec

    def save(self: Any, fp: Any, format: Any = None, *arguments: Any, **keywords: Any) -> None:
        """As Altair saves, with a warning if a picture lacks a font for its text."""
        kind = format or str(getattr(fp, "name", fp)).rpartition(".")[2]
        if kind in ("svg", "png", "pdf") or (kind == "html" and keywords.get("inline")):
            require_converter(kind)
        super().save(fp, format, *arguments, **keywords)  # type: ignore[misc]
        if kind in ("png", "pdf"):
            warn_of_fonts(self.to_dict(validate=False), kind.upper())

    def _repr_mimebundle_(self: Any, *arguments: Any, **keywords: Any) -> Any:
        usual: Any = super()._repr_mimebundle_  # type: ignore[misc]
        # A renderer that the user chose stands. Colab has no Vega of its own, and is on the web.
        if alt.renderers.active != "default" or "google.colab" in sys.modules:
            return usual(*arguments, **keywords)
        try:
            spec = self.to_dict(context={"pre_transform": False})
        except Exception:  # Altair shows what is wrong.
            return usual(*arguments, **keywords)
        return _shown(spec, lambda: usual(*arguments, **keywords))


def _with_background(spec: dict[str, Any]) -> dict[str, Any]:
    """A dark editor gives a chart its own background, on which dark letters cannot be read."""
    return {"background": spec.get("config", {}).get("background", "white"), **spec}


def _shown(spec: dict[str, Any], usual: Callable[[], Any]) -> Any:
    shown = {_MIME_TYPE: {**spec, "$schema": _SCHEMA}, "text/plain": "An Altair chart"}
    try:
        png = _png(spec)
    except (ImportError, ValueError):  # vl-convert cannot run, or reach a layer's data.
        return {**usual(), **shown}
    # marimo fails unless it is given both.
    width, height = (pixels // _DENSITY for pixels in struct.unpack(">II", png[16:24]))
    return {**shown, "image/png": png}, {"image/png": {"width": width, "height": height}}


def _wrap_default_renderer() -> None:
    if alt.renderers.active != "default" or "google.colab" in sys.modules:
        return
    options = alt.renderers.options
    usual: Any = alt.renderers.get()

    def render(spec: dict[str, Any], **given: Any) -> Any:
        # Each of our charts names our font.
        if FONT not in json.dumps({**spec, "datasets": None}, default=str):
            return usual(spec, **given)
        return _shown(_with_background(spec), lambda: usual(spec, **given))

    alt.renderers.register("default", render)
    alt.renderers.enable("default", **options)


_wrap_default_renderer()


class LayerChart(_Offline, alt.LayerChart):
    pass


class HConcatChart(_Offline, alt.HConcatChart):
    pass


class VConcatChart(_Offline, alt.VConcatChart):
    pass


_OURS = {alt.LayerChart: LayerChart, alt.HConcatChart: HConcatChart, alt.VConcatChart: VConcatChart}


def shown_offline(draw: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Make a function's charts of the classes above."""

    @wraps(draw)
    def drawn(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        return _adopted(draw(*arguments, **keywords))

    return drawn


def _adopted(chart: Result) -> Result:
    # An Altair chart takes any other assignment for a property of its specification.
    object.__setattr__(chart, "__class__", _OURS.get(type(chart), type(chart)))
    return chart


def _png(spec: dict[str, Any]) -> bytes:
    import vl_convert

    require_converter("png")
    return vl_convert.vegalite_to_png(spec, scale=_DENSITY)
