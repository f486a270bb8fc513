"""The browser's message types are generated from Python's."""

import sys
from collections.abc import Mapping
from typing import Literal, NotRequired, TypedDict, get_args, get_type_hints

import pytest

from ca_widgets.widgets.requests import _ACTIONS, _CHANGES, Request
from scripts.message_types import Declarations, declarations_in

#: The keeper answers these itself, and test_keeping.py tries each.
KEEPING = ("save", "resume", "decline")

Colour = Literal["red", "blue"]


class _Base(TypedDict):
    #: Inherited.
    number: int


class Sample(_Base):
    """A message."""

    #: On two
    #: lines.
    every: dict[Colour, list[str | None]]
    some: NotRequired[Mapping[Colour, tuple[float, bool]]]


def test_a_typed_dict_becomes_an_interface_with_its_comments():
    _header, alias, interface = declarations_in([sys.modules[__name__]]).text().split("\n\n")
    assert alias == 'export type Colour = "red" | "blue";'
    assert interface.splitlines() == [
        "/** A message. */",
        "export interface Sample {",
        "  /** Inherited. */",
        "  number: number;",
        "  /**",
        "   * On two",
        "   * lines.",
        "   */",
        "  every: Record<Colour, (string | null)[]>;",
        "  some?: Partial<Record<Colour, [number, boolean]>>;",
        "}",
    ]


def test_a_type_that_json_cannot_hold_is_refused_by_its_field():
    class Unsendable(TypedDict):
        labels: set[str]

    with pytest.raises(TypeError, match=r"Unsendable\.labels: set\[str\] cannot travel"):
        Declarations({}).translate(Unsendable)


def test_every_kind_of_request_has_a_handler():
    kinds = [get_args(get_type_hints(each)["kind"]) for each in get_args(Request)]
    assert sorted([*_ACTIONS, *_CHANGES, *KEEPING]) == sorted(
        kind for each in kinds for kind in each
    )
