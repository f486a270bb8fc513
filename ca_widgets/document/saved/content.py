"""A saved file as JSON of a known format and version."""

import json
import re
from typing import Any

from ca_widgets.errors import InputError

FORMAT = "ca-widgets"
VERSION = 3
#: What reading a damaged file may raise.
DAMAGE = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RuntimeError)


class CannotOpenError(InputError):
    """The file is sound, but cannot be opened so.

    The message goes on from the file's name, and may hold "{name}" where that is wanted again.
    """


def content_in(text: str | bytes) -> dict[str, Any]:
    """With `steps_follow`, lines of newer work follow the JSON. The last whole one counts."""
    if isinstance(text, bytes):
        text = text.decode(json.detect_encoding(text))
    text = text.lstrip()
    content, end = json.JSONDecoder().raw_decode(text)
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
    if content.get("steps_follow"):
        *whole_lines, _unfinished = text[end:].split("\n")
        if whole_lines and whole_lines[-1].strip():
            content |= json.loads(whole_lines[-1])
    elif text[end:].strip():
        raise ValueError("other text follows its JSON")
    return content


def complaint_about(name: str, error: Exception) -> str:
    """A sentence on why the file of this name did not open."""
    if isinstance(error, CannotOpenError):
        return f"{name} {str(error).replace('{name}', name)}"
    cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error).rstrip(".")
    return f"{name} is damaged, or was not written by w.save ({cause})."


def is_saved_work(start: bytes) -> bool:
    """Whether a file that starts so is one of ours, whole or not."""
    return re.search(rb'"format"\s*:\s*"ca-widgets"', start) is not None and b"{" in start[:10]
