"""What the library raises and warns, and how its messages quote the user's labels."""

import inspect
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice
from numbers import Integral
from pathlib import Path
from typing import Any, Literal, TypeAlias

#: Marks an error that a caller can act on. "records" means that the data, which failed as a table,
#: may hold a record on each line; "no association", that the table is sound but has no map.
ErrorKind: TypeAlias = Literal["records", "no association"] | None

_PACKAGE = str(Path(__file__).parent)
#: The lists that `warn` adds its messages to: one for each open `collecting_warnings` block.
_COLLECTORS: ContextVar[tuple[list[str], ...]] = ContextVar("collectors", default=())


class InputError(ValueError):
    """The input cannot be used. The message names the place, the cause and the remedy."""

    def __init__(self, *args: object, kind: ErrorKind = None) -> None:
        super().__init__(*args)
        self.kind = kind


class UndefinedError(InputError, AttributeError):
    """This analysis does not define the statistic, so `hasattr` is false. The message says why."""


class InputWarning(UserWarning):
    """Something in the input was left out or assumed."""


def warn(message: str) -> None:
    """Raise an `InputWarning` that points at the user's line, however deep the call."""
    for collector in _COLLECTORS.get():
        collector.append(message)
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


@contextmanager
def collecting_warnings() -> Iterator[list[str]]:
    """Lists the messages of `warn` within the block, even those that the user's filters hide."""
    messages: list[str] = []
    token = _COLLECTORS.set((*_COLLECTORS.get(), messages))
    try:
        yield messages
    finally:
        _COLLECTORS.reset(token)


@contextmanager
def held_warnings() -> Iterator[list[str]]:
    """Lists the messages of `warn` within the block, and does not show them."""
    with warnings.catch_warnings(), collecting_warnings() as messages:
        warnings.simplefilter("ignore", InputWarning)
        yield messages


def whole_number(name: str, value: object, low: int, high: int | None = None) -> int:
    """An argument that counts something, or an error that names it."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if low <= number and (high is None or number <= high):
            return number
    span = f"from {low}" if high is None else f"from {low} to {high:,}"
    raise InputError(f"{name} must be a whole number {span}; got {value!r}.")


def no_attribute(owner: object, name: str, guesses: Mapping[str, str]) -> Any:
    """The body of a `__getattr__`. `guesses` maps names that people try to what they should use."""
    if name in guesses and not hasattr(type(owner), name):
        raise AttributeError(f"{type(owner).__name__} has no {name}. Use {guesses[name]}.")
    # Python also calls `__getattr__` when a property raises UndefinedError. Reading the property
    # again raises that error, with its reason, in place of a bare AttributeError.
    return object.__getattribute__(owner, name)


def label_text(label: object) -> str:
    """A label as people read it: in maps, reports and messages alike."""
    if isinstance(label, tuple):
        return " / ".join(label_text(part) for part in label)
    if hasattr(label, "isoformat"):
        return str(label).removesuffix(" 00:00:00")
    return str(label)


def quote(label: object) -> str:
    """A label for a message: on one line, of bounded length, and in quotes if it is text."""
    text = label_text(label)
    text = text if len(text) <= 60 else text[:59] + "…"
    return repr(text) if isinstance(label, str | tuple) else text


def quote_all(labels: Iterable[object], most: int = 5) -> str:
    """The first few labels for a message, and a count of the rest."""
    remaining = iter(labels)
    shown = ", ".join(quote(label) for label in islice(remaining, most))
    rest = sum(1 for _ in remaining)
    return f"{shown} and {rest:,} more" if rest else shown
