"""What every widget of this package has in common: its bundle, and how its traits change."""

from collections.abc import Callable, Mapping
from difflib import get_close_matches
from functools import cache, partial
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from ca_widgets.errors import UndefinedError
from ca_widgets.widgets.buffers import to_browser
from ca_widgets.widgets.embedding import framed, is_for_a_document
from ca_widgets.widgets.messages import Receipt
from ca_widgets.widgets.receipts import answer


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
    """A widget drawn by one of the bundles, whose public traits Python and the browser both set."""

    _esm = traitlets.Unicode().tag(sync=True)
    # Each synced trait travels one way, so neither side can overwrite the other's newer state.
    _state = to_browser()
    #: It is apart from `_state`, since the thread that writes a file may set it.
    _keeping = to_browser()
    _requests = traitlets.Any().tag(sync=True, echo_update=False)

    def __init__(self, entry: str, **constant: Any) -> None:
        self._receipts: dict[str, Receipt] = {}
        super().__init__(_esm=bundle(entry), **constant, **self._synced())

    def __setattr__(self, name: str, value: Any) -> None:
        """Refuse a name that is nearly a trait's. Hosts and users may attach any other."""
        if not (name.startswith("_") or hasattr(type(self), name) or name in vars(self)):
            ours = [key for key, trait in self.traits().items() if isinstance(trait, Checked)]
            for meant in get_close_matches(name.lower(), ours, n=1, cutoff=0.57):
                raise UndefinedError(f"There is no trait {name!r}. Did you mean {meant!r}?")
        super().__setattr__(name, value)

    def _values(self) -> Mapping[str, Any]:
        """The public traits' values. A change replaces this mapping, and never alters it."""
        raise NotImplementedError

    def _change(self, changes: Mapping[str, Any]) -> None:
        """Make all of the changes, or none."""
        raise NotImplementedError

    def _carry_out(self, request: Any) -> None:
        raise NotImplementedError

    def _synced(self) -> dict[str, Any]:
        """The values of the traits that go to the browser."""
        raise NotImplementedError

    def _fallback(self) -> dict[str, Any]:
        """By MIME type, what a reader without a kernel sees."""
        raise NotImplementedError

    def _page(self) -> str | None:
        """The widget as an HTML page that needs no kernel, if it has anything to show."""
        raise NotImplementedError

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        if is_for_a_document() and (page := self._page()):
            bundle: Any = {"text/plain": repr(self), "text/html": framed(page, repr(self))}, {}
        else:
            bundle = super()._repr_mimebundle_(**kwargs)
        if bundle:
            try:
                bundle[0].update(self._fallback() | bundle[0])
            except Exception as error:  # Whatever befalls the picture, the widget is shown.
                bundle[0]["text/plain"] += f"\nNo picture: {type(error).__name__}: {error}"
        return bundle

    @traitlets.observe("_requests")
    def _answer(self, change: Any) -> None:
        if change["new"]:
            with self.hold_sync():
                carry_out = partial(self._announce, self._carry_out)
                self._receipts = answer(change["new"], self._receipts, carry_out)
                self._publish()
            # It may hold a file. Telling the browser could overwrite its next batch.
            self._trait_values["_requests"] = None

    def _announce(self, step: Callable[[Any], None], given: Any) -> None:
        """Take one step, and tell the browser and the observers once all of it is in place."""
        before = self._values()
        step(given)
        self._publish()
        for name, value in self._values().items():
            if value != before[name]:
                self._notify_trait(name, before[name], getattr(self, name))

    def _publish(self) -> None:
        with self.hold_sync():
            for name, value in self._synced().items():
                setattr(self, name, value)


# In Colab's traitlets, TraitType takes no type arguments.
class Checked(traitlets.TraitType):  # type: ignore[type-arg]
    """A public trait of a `Widget`, which checks and stores each new value.

    Reading gives a copy, so that changing a dictionary in place cannot get round the check.
    """

    def get(self, obj: Any, cls: Any = None) -> Any:
        return _copied(obj._values()[self.name])  # noqa: SLF001

    def set(self, obj: Any, value: Any) -> None:
        obj._announce(obj._change, {self.name: value})  # noqa: SLF001


def _copied(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _copied(each) for key, each in value.items()}
    return list(value) if isinstance(value, list) else value
