"""A trait's arrays travel in one buffer, at one path. js/src/hosts/buffers.ts takes it apart.

nbclient remembers every path at which a widget has ever had a buffer. If a later value has no place
there, no widget of the exported page is drawn.
"""

from typing import Any

import traitlets

_PLAIN = {str, int, float, bool, type(None)}


def to_browser() -> Any:
    """A trait that the kernel sends: `None` or a dictionary, with bytes anywhere in it."""
    return traitlets.Any().tag(sync=True, to_json=_gathered)


def _gathered(message: dict[str, Any] | None, _widget: object) -> dict[str, Any]:
    buffer = bytearray()

    def without_bytes(value: Any) -> Any:
        if isinstance(value, bytes | bytearray | memoryview):
            start = len(buffer)
            buffer.extend(value)
            return {"$bytes": [start, len(buffer) - start]}
        if isinstance(value, dict):
            return {key: without_bytes(each) for key, each in value.items()}
        if isinstance(value, list | tuple) and not _PLAIN.issuperset(map(type, value)):
            return [without_bytes(each) for each in value]
        return value

    rest = {"$none": True} if message is None else without_bytes(message)
    return {**rest, "$buffer": buffer}
