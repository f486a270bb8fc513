"""What every widget of this package has in common."""

from functools import cache
from pathlib import Path
from typing import Any

import anywidget
import traitlets


@cache
def bundle(name: str) -> str:
    """The built text of js/src/entries/<name>."""
    path = Path(__file__).with_name("static") / f"{name}.js"
    if not path.exists():
        raise RuntimeError(
            "The front end of ca-widgets is not built. In a checkout, run `make build`; "
            "otherwise install the package again."
        )
    return path.read_text(encoding="utf-8")


class Widget(anywidget.AnyWidget):
    """A widget drawn by one of the bundles."""

    _esm = traitlets.Unicode().tag(sync=True)

    def __init__(self, entry: str, **synced: Any) -> None:
        super().__init__(_esm=bundle(entry), **synced)


class Checked(traitlets.TraitType[Any, Any]):
    """A trait whose owner checks and stores each new value, in its `_change` method.

    Reading gives a copy, so that changing a dictionary in place cannot get round the check.
    """

    def get(self, obj: Any, cls: Any = None) -> Any:
        return _copied(obj._values[self.name])

    def set(self, obj: Any, value: Any) -> None:
        obj._change({self.name: value})


def _copied(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _copied(each) for key, each in value.items()}
    return list(value) if isinstance(value, list) else value
