"""Whether vl-convert, which writes PNG and PDF, has a font for a chart's text."""

import json
import unicodedata
from typing import Any
from xml.etree import ElementTree

from ca_widgets.errors import warn
from ca_widgets.present.drawing.text import FONT

#: Unicode will never assign this, so it is drawn as the box that stands for any missing letter.
_NO_LETTER = "\ufdd0"


def lacking(text: str) -> list[str]:
    """The characters of a text that no installed font has."""
    unusual = [
        letter
        for letter in dict.fromkeys(text)
        if letter > "\xff" and unicodedata.category(letter)[0] in "LNPS"
    ]
    box = _drawn(_NO_LETTER) if unusual else None
    return [letter for letter in unusual if _drawn(letter) == box]


def _drawn(letter: str) -> bytes:
    import vl_convert

    return vl_convert.svg_to_png(
        '<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24">'
        f'<text x="2" y="18" font-size="16" font-family="{FONT}">{letter}</text></svg>'
    )


def warn_of_fonts(spec: dict[str, Any], kind: str) -> None:
    import vl_convert

    # Some of those may be in tooltips only.
    if lacking(json.dumps(spec, ensure_ascii=False, default=str)):
        warn_of_lacking(vl_convert.vegalite_to_svg(spec), kind)


def warn_of_lacking(svg: str, kind: str) -> None:
    if absent := lacking("".join(ElementTree.fromstring(svg).itertext())):
        more = f" and {len(absent) - 5:,} more" if len(absent) > 5 else ""
        warn(
            f"No installed font has the characters {' '.join(absent[:5])}{more}, so the {kind} "
            "shows boxes in their place. Install one that has, such as Noto Sans (for Chinese, "
            "Japanese and Korean, Noto Sans CJK), and start Python again; or save as SVG, which "
            "uses its reader's fonts."
        )
