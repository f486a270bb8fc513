"""Altair charts that a notebook shows with no network.

Altair's default renderer writes HTML that fetches Vega from the web. These charts give their
specification instead, which JupyterLab and VS Code draw themselves, and a PNG for other readers.
"""

import struct
import sys
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import altair as alt

from ca_widgets.present.charts.fonts import warn_of_fonts
from ca_widgets.present.converter import require_converter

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
        shown = {_MIME_TYPE: {**spec, "$schema": _SCHEMA}, "text/plain": "An Altair chart"}
        try:
            png = _png(spec)
        except (ImportError, ValueError):  # vl-convert cannot run, or reach a layer's data.
            return {**usual(*arguments, **keywords), **shown}
        # marimo fails unless it is given both.
        width, height = (pixels // _DENSITY for pixels in struct.unpack(">II", png[16:24]))
        return {**shown, "image/png": png}, {"image/png": {"width": width, "height": height}}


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
