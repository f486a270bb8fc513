"""Frames of other libraries."""

from typing import Any


def from_engine(data: Any, only: Any) -> Any:
    return None
