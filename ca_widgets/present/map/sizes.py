"""The sizes at which a map is exported. The explorer is sent them."""

from numbers import Real
from typing import Any, TypedDict

from ca_widgets.errors import InputError, quote_all


class FigureSize(TypedDict):
    #: In millimetres. Without a height, it suits the points.
    width: float
    height: float | None
    #: In points, of the labels. No type is smaller.
    font_size: float


class Trim(TypedDict):
    """In pixels, of which a label's type has 12: the white around a page, and its title's type."""

    edge: float
    title: float


class FigureRules(TypedDict):
    sizes: dict[str, FigureSize]
    #: The least and the greatest side in millimetres, and type in points.
    sides: tuple[float, float]
    font_sizes: tuple[float, float]
    #: The least and the greatest height of a frame that suits its points, as shares of its width.
    shares: tuple[float, float]
    #: A frame with a shorter side, in pixels at which the type has 12, cannot be read.
    least_frame: float
    #: A page of more pixels across, such as a slide, has the larger trim.
    large: float
    trims: tuple[Trim, Trim]


FIGURES = FigureRules(
    sizes={
        "slide": {"width": 338.7, "height": 190.5, "font_size": 12},
        "column": {"width": 85, "height": None, "font_size": 7},
        "two-columns": {"width": 175, "height": None, "font_size": 8},
    },
    sides=(40, 600),
    font_sizes=(5, 36),
    shares=(0.55, 1.3),
    least_frame=90,
    large=850,
    trims=({"edge": 6, "title": 15}, {"edge": 20, "title": 22}),
)


def checked_size(size: Any, font_size: Any) -> FigureSize:
    """From a name, or a width and a height in millimetres."""
    named = FIGURES["sizes"]
    if isinstance(size, str) and size in named:
        found = named[size].copy()
    elif isinstance(size, tuple | list) and len(size) == 2:
        width = _within("A figure's width", size[0], FIGURES["sides"], "mm")
        height = size[1] and _within("A figure's height", size[1], FIGURES["sides"], "mm")
        nearest = min(named.values(), key=lambda each: abs(each["width"] - width))
        found = {"width": width, "height": height or None, "font_size": nearest["font_size"]}
    else:
        raise InputError(
            f"size takes one of {quote_all(named)}, or (width, height) in mm; got {size!r}."
        )
    if font_size is not None:
        found["font_size"] = _within("font_size", font_size, FIGURES["font_sizes"], "points")
    return found


def _within(what: str, value: Any, limits: tuple[float, float], unit: str) -> float:
    if not isinstance(value, Real) or not limits[0] <= float(value) <= limits[1]:
        raise InputError(f"{what} must be from {limits[0]} to {limits[1]} {unit}; got {value!r}.")
    return float(value)
