"""A saved file as JSON of a known format and version."""

import json
from typing import Any

from ca_widgets.errors import InputError

FORMAT = "ca-widgets"
VERSION = 3
#: What reading a damaged file may raise.
DAMAGE = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RuntimeError)


class CannotOpenError(InputError):
    """The file is sound, but cannot be opened so. The message goes on from the file's name."""


def content_in(text: str | bytes) -> dict[str, Any]:
    content = json.loads(text)
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise ValueError("it is JSON of another kind")
    version = content["version"]
    if type(version) is not int or version < 1:
        raise ValueError("it has no version")
    if version > VERSION:
        raise CannotOpenError(
            f"is of format {version}, and this release of ca-widgets reads up to {VERSION}. "
            "Upgrade ca-widgets to open it."
        )
    return content


def cause_of(damage: Exception) -> str:
    return f"it lacks {damage}" if isinstance(damage, KeyError) else str(damage).rstrip(".")
