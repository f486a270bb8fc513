"""Write the TypeScript types of the messages between kernel and browser, from Python's.

    python -m scripts.message_types

Every public `TypedDict` that is defined under `ca_widgets.widgets` becomes an interface, and so
does each `TypedDict` or dataclass that one of them holds. Docstrings and `#:` comments go with
them. The file holds types alone and is read with `import type`, so only tsc and editors need it.

| Python                            | TypeScript                                        |
|-----------------------------------|---------------------------------------------------|
| `dict[Side, X]`                   | a record that has every key                       |
| `Mapping[Side, X]`                | a record that may lack some                       |
| `NotRequired[X]`                  | an optional field                                 |
| `Hashable`, which is a label      | the point's position                              |
| `Annotated[dict[str, Any], "X"]`  | the TypeScript `X`                                |
| an alias of a `Literal` or a union | a type of the same name                          |
"""

import inspect
import json
import pkgutil
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType, NoneType, UnionType
from typing import (
    Annotated,
    Any,
    Literal,
    NamedTuple,
    NotRequired,
    Union,
    get_args,
    get_origin,
    get_type_hints,
    is_typeddict,
)

from ca_widgets import widgets
from ca_widgets.document.options import ExplorerView
from ca_widgets.widgets.numbering import ViewByPosition

TARGET = Path(__file__).parents[1] / "js" / "src" / "wire" / "generated.ts"
HEADER = "// Generated from Python's types by `python -m scripts.message_types`. Do not edit."
SCALARS = {
    str: "string",
    bool: "boolean",
    int: "number",
    float: "number",
    Hashable: "number",
    NoneType: "null",
    Any: "unknown",
    # A saved page holds its buffers as base64.
    bytes: "DataView | string",
}
UNIONS = (Union, UnionType)


class Field(NamedTuple):
    hint: Any
    comment: str


class Declarations:
    """TypeScript declarations, which grow by every named type that a translation meets."""

    def __init__(self, aliases: Mapping[str, Any]) -> None:
        self._aliases = aliases
        self._classes: dict[str, type] = {}
        self._texts: dict[str, str] = {}

    def text(self) -> str:
        return "\n\n".join([HEADER, *(self._texts[name] for name in sorted(self._texts))]) + "\n"

    def add_interface(self, name: str, comment: str, members: Mapping[str, Field]) -> None:
        lines = [*_commented(comment, ""), f"export interface {name} {{"]
        for key, (hint, about) in members.items():
            optional = get_origin(hint) is NotRequired
            try:
                written = self.translate(get_args(hint)[0] if optional else hint)
            except TypeError as error:
                raise TypeError(f"{name}.{key}: {error}") from None
            lines += [*_commented(about, "  "), f"  {key}{'?' if optional else ''}: {written};"]
        self._texts[name] = "\n".join([*lines, "}"])

    def translate(self, hint: Any) -> str:
        """A Python type as TypeScript: by its name if it has one, and otherwise spelled out."""
        if is_typeddict(hint) or is_dataclass(hint):
            return self._class_name(hint)
        for name, aliased in self._aliases.items():
            if hint == aliased:
                self._texts[name] = f"export type {name} = {self._spelled_out(hint)};"
                return name
        return self._spelled_out(hint)

    def _class_name(self, cls: type) -> str:
        name = cls.__name__
        if name not in self._classes:
            self._classes[name] = cls
            self.add_interface(name, _docstring(cls), fields_of(cls))
        if (first := self._classes[name]) is not cls:
            raise TypeError(f"{first.__module__} and {cls.__module__} both have a type {name}.")
        return name

    def _spelled_out(self, hint: Any) -> str:
        origin, parts = get_origin(hint), get_args(hint)
        if origin is Annotated:
            return parts[1]
        if origin is Literal:
            return " | ".join(json.dumps(each) for each in parts)
        if origin in UNIONS:
            return " | ".join(self.translate(each) for each in parts)
        if origin in (list, Sequence) or (origin is tuple and parts[-1] is ...):
            item = self.translate(parts[0])
            return f"({item})[]" if "|" in item else f"{item}[]"
        if origin is tuple:
            return f"[{', '.join(self.translate(each) for each in parts)}]"
        if origin in (dict, Mapping):
            record = f"Record<{self.translate(parts[0])}, {self.translate(parts[1])}>"
            may_lack_keys = origin is Mapping and get_origin(parts[0]) is Literal
            return f"Partial<{record}>" if may_lack_keys else record
        if hint not in SCALARS:
            raise TypeError(f"{hint!r} cannot travel as JSON.")
        return SCALARS[hint]


def fields_of(cls: type) -> dict[str, Field]:
    comments = _field_comments(cls)
    hints = get_type_hints(cls, include_extras=True)
    return {name: Field(hint, comments.get(name, "")) for name, hint in hints.items()}


def _field_comments(cls: type) -> dict[str, str]:
    """By field, the `#:` lines above it, here or in a base class."""
    comments: dict[str, str] = {}
    source = inspect.getsource(cls)
    # Before Python 3.12, a TypedDict does not remember its bases.
    for name in re.findall(r"\w+", source.partition(":")[0])[2:]:
        if is_typeddict(base := getattr(inspect.getmodule(cls), name, None)):
            comments |= _field_comments(base)
    for lines, name in re.findall(r"((?: *#:.*\n)+) *(\w+):", source):
        comments[name] = re.sub(r" *#: ?", "", lines).strip()
    return comments


def _docstring(cls: type) -> str:
    text = cls.__doc__ or ""
    # A dataclass without a docstring is given its signature as one.
    return "" if text.startswith(f"{cls.__name__}(") else inspect.cleandoc(text)


def _commented(text: str, indent: str) -> list[str]:
    lines = text.replace("*/", "* /").splitlines()
    if len(lines) > 1:
        return [f"{indent}/**", *(f"{indent} * {line}".rstrip() for line in lines), f"{indent} */"]
    return [f"{indent}/** {line} */" for line in lines]


def declarations_in(modules: Iterable[ModuleType]) -> Declarations:
    """The declarations of the public `TypedDict`s that these modules define."""
    public = [
        (module, name, value)
        for module in modules
        for name, value in vars(module).items()
        if not name.startswith("_")
    ]
    aliases = {name: value for _, name, value in public if get_origin(value) in (Literal, *UNIONS)}
    declarations = Declarations(aliases)
    for module, _, value in public:
        if is_typeddict(value) and value.__module__ == module.__name__:
            declarations.translate(value)
    return declarations


def view_fields() -> dict[str, Field]:
    """The explorer's options, each with its help, in the form in which the browser holds them."""
    hints = get_type_hints(ExplorerView)
    options = {
        each.name: Field(hints[each.name], each.metadata["option"].help)
        for each in fields(ExplorerView)
    }
    return options | fields_of(ViewByPosition)


def main() -> None:
    found = pkgutil.walk_packages(widgets.__path__, f"{widgets.__name__}.")
    names = [ExplorerView.__module__, *(each.name for each in found)]
    declarations = declarations_in(map(import_module, names))
    declarations.add_interface(
        "View", "The explorer's traits, with points by position instead of by label.", view_fields()
    )
    TARGET.write_text(declarations.text(), encoding="utf-8")


if __name__ == "__main__":
    main()
