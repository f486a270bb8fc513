"""A statistic that is computed on first use, or the reason why an analysis has none."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Generic, TypeVar

from ca_widgets.errors import UndefinedError

T = TypeVar("T")


class Lazy(Generic[T]):
    """A named function and its arguments, which can be copied and pickled as a closure cannot.

    An argument that is itself lazy stands for its value, and passes on its reason if it has none.
    `unless` is a further reason for having no value, or a lazy check that may give one.
    """

    def __init__(
        self,
        function: Callable[..., T],
        *arguments: Any,
        unless: "Lazy[str | None] | str | None" = None,
    ) -> None:
        self._function, self._arguments, self._unless = function, arguments, unless

    @cached_property
    def value(self) -> T:
        if reason := self.why_not:
            raise UndefinedError(reason)
        return self._function(*map(_value_of, self._arguments))

    @property
    def why_not(self) -> str | None:
        """The reason why there is no value, if there is none. Asking does not compute the value."""
        reasons = (each.why_not for each in self._arguments if isinstance(each, Lazy))
        return _value_of(self._unless) or next(filter(None, reasons), None)

    @property
    def defined(self) -> bool:
        return self.why_not is None


def known(value: T) -> Lazy[T]:
    """A statistic that is already computed."""
    return Lazy(_value_of, value)


def undefined(reason: str) -> Lazy[Any]:
    """A statistic that this analysis does not have."""
    return Lazy(_value_of, unless=reason)


def _value_of(argument: Any) -> Any:
    return argument.value if isinstance(argument, Lazy) else argument
