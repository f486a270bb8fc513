"""A trait's arrays travel in one buffer, at one path. js/src/wire/buffers.ts takes it apart.

nbclient remembers every path at which a widget has ever had a buffer. If a later value has no place
there, no widget of the exported page is drawn.
"""

import json
from typing import Any

import traitlets

_PLAIN = {str, int, float, bool, type(None)}
#: ipywidgets, the kernel and the server would each walk a longer list of labels item by item.
_MOST_TEXTS = 1000


def to_browser() -> Any:
    """A trait that the kernel sends: `None` or a dictionary, with bytes anywhere in it."""
    return traitlets.Any().tag(sync=True, to_json=_gathered)


def _gathered(message: dict[str, Any] | None, _widget: object) -> dict[str, Any]:
    buffer = bytearray()

    def span_of(data: bytes | bytearray | memoryview) -> list[int]:
        start = len(buffer)
        buffer.extend(data)
        return [start, len(buffer) - start]

    def without_bytes(value: Any) -> Any:
        if isinstance(value, bytes | bytearray | memoryview):
            return {"$bytes": span_of(value)}
        if isinstance(value, dict):
            return {key: without_bytes(each) for key, each in value.items()}
        if isinstance(value, list | tuple):
            kinds = set(map(type, value))
            if kinds == {str} and len(value) > _MOST_TEXTS:
                return {"$json": span_of(json.dumps(value, separators=(",", ":")).encode())}
            if not kinds <= _PLAIN:
                return [without_bytes(each) for each in value]
        return value

    rest = {"$none": True} if message is None else without_bytes(message)
    return {**rest, "$buffer": buffer}
