"""The kernel and the browser agree on every message. tsc compares the types of the two."""

import json
import os
import pkgutil
import re
import subprocess
import sys
from collections.abc import Hashable, Mapping
from dataclasses import is_dataclass
from importlib import import_module
from pathlib import Path
from types import NoneType, UnionType
from typing import (
    Annotated,
    Literal,
    NotRequired,
    Union,
    get_args,
    get_origin,
    get_type_hints,
    is_typeddict,
)

import pytest

import ca_widgets as caw
from ca_widgets import widgets
from ca_widgets.widgets.groups import ColorSource, KeptGroup
from ca_widgets.widgets.messages import Plan, Request
from ca_widgets.widgets.options import ExplorerView, Pane
from ca_widgets.widgets.requests import HANDLERS

JS = Path(__file__).parents[2] / "js"
#: Every other message is a part of one of these.
WHOLE_MESSAGES = {"SceneMessage", "CellsMessage", "LinesMessage", "StateMessage", "RequestBatch"}
WHOLE_MESSAGES |= {"GroupsMessage"}
# A label travels as its position.
PLAIN = {str: "string", bool: "boolean", int: "number", float: "number", Hashable: "number"}
PLAIN |= {NoneType: "null", bytes: "DataView | string"}

# Two types that accept each other may still differ by an optional field or an `any`.
PREAMBLE = """
type Exact<T> = 0 extends 1 & T ? "any"
  : T extends DataView ? T
  : T extends readonly unknown[] ? { [K in keyof T]: Exact<T[K]> }
  : T extends object ? { [K in keyof T]-?: [Exact<T[K]>, {} extends Pick<T, K> ? "?" : "!"] }
  : T;
type Same<A extends B, B extends C, C> = [A, B, C];
"""


def typescript(hint):
    """A Python type as TypeScript. A `dict` has every key that it may have; a `Mapping`, some."""
    origin, parts = get_origin(hint), get_args(hint)
    if origin is Annotated:
        return parts[1].replace("View", "PythonView")
    if origin is Literal:
        return " | ".join(map(json.dumps, parts))
    if origin in (Union, UnionType):
        return " | ".join(map(typescript, parts))
    if origin is list or (origin is tuple and parts[-1] is ...):
        return f"({typescript(parts[0])})[]"
    if origin is tuple:
        return f"[{', '.join(map(typescript, parts))}]"
    if origin in (dict, Mapping):
        record = f"Record<{', '.join(map(typescript, parts))}>"
        partial = origin is Mapping and get_origin(parts[0]) is Literal
        return f"Partial<{record}>" if partial else record
    if is_typeddict(hint) or is_dataclass(hint):
        return members(get_type_hints(hint, include_extras=True))
    return PLAIN[hint]


def members(hints):
    lines = (
        f"{name}?: {typescript(get_args(hint)[0])}"
        if get_origin(hint) is NotRequired
        else f"{name}: {typescript(hint)}"
        for name, hint in hints.items()
    )
    return f"{{ {'; '.join(lines)} }}"


def python_types():
    modules = pkgutil.walk_packages(widgets.__path__, f"{widgets.__name__}.")
    things = (thing for each in modules for thing in vars(import_module(each.name)).values())
    return {thing.__name__: typescript(thing) for thing in things if is_typeddict(thing)}


def browser_types():
    """By name, how another file refers to each type that the explorer exports."""
    return {
        name: f"import({json.dumps(path.with_suffix('').as_posix())}).{name}"
        for path in JS.glob("src/**/*.ts")
        if "teaching" not in path.parts
        for name in re.findall(r"^export (?:type|interface) (\w+)", path.read_text("utf-8"), re.M)
    }


def same(one, other):
    return f"Same<Exact<{one}>, Exact<{other}>, Exact<{one}>>"


def complaints(folder, checks):
    """What tsc says of each of some named types that it refuses."""
    # The browser's model cannot see the panes' registry, so `Pane` is compared by itself.
    view = {**get_type_hints(ExplorerView), "revision": Plan, "panes": list[str]}
    view |= {"color_by": str | ColorSource | None, "groups": list[KeptGroup]}
    lines = [f"export type Check{n} = {check};" for n, check in enumerate(checks.values())]
    lines += [PREAMBLE, f"type PythonView = {members(view)};"]
    (folder / "contract.ts").write_text("\n".join(lines), encoding="utf-8")
    settings = {
        "extends": str(JS / "tsconfig.json"),
        "compilerOptions": {"types": [], "noUnusedLocals": False},
        "include": ["contract.ts", (JS / "src/css.d.ts").as_posix()],
    }
    (folder / "tsconfig.json").write_text(json.dumps(settings))
    done = subprocess.run(
        [JS / "node_modules/.bin/tsc", "--pretty", "false"],
        cwd=folder,
        # Node comes from pip.
        env={
            **os.environ,
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        },
        capture_output=True,
        text=True,
    )
    found = re.findall(r"^contract\.ts\((\d+),\d+\): (.*(?:\n .*)*)", done.stdout, re.M)
    assert bool(found) == bool(done.returncode), done.stdout + done.stderr
    return {list(checks)[int(line) - 1]: text for line, text in found}


def test_every_message_and_the_list_of_panes_are_the_same_in_both_languages(tmp_path):
    ours = python_types() | {"View": "PythonView", "Pane": typescript(Pane)}
    theirs = browser_types()
    shared = ours.keys() & theirs.keys()
    assert shared >= {*WHOLE_MESSAGES, "View", "Pane"}
    checks = {name: same(ours[name], theirs[name]) for name in sorted(shared)}
    w = caw.explore(caw.datasets.smoking(), label_offsets={"rows": {"Secretaries": (1, 2)}})
    sent = json.dumps(w._state)
    checks["a real state"] = f"Same<{sent}, {theirs['StateMessage']}, unknown>"
    if found := complaints(tmp_path, checks):
        pytest.fail("\n".join(f"{name}: {text}" for name, text in found.items()))


def test_the_comparison_sees_a_field_gained_lost_or_retyped_at_any_depth(tmp_path):
    def nested(fields):
        return f"{{ parts: Record<string, ({{ {fields} }} | null)[]> }}"

    changes = {
        "gained": "a: number; b: [number, number]; c: string",
        "gained, if optional": "a: number; b: [number, number]; c?: string",
        "lost": "a: number",
        "optional": "a?: number; b: [number, number]",
        "retyped": "a: string; b: [number, number]",
        "nullable": "a: number | null; b: [number, number]",
        "untyped": "a: any; b: [number, number]",
        "of any length": "a: number; b: number[]",
    }
    original = nested("a: number; b: [number, number]")
    checks = {name: same(original, nested(fields)) for name, fields in changes.items()}
    checks["reordered"] = same(original, nested("b: [number, number]; a: number"))
    assert complaints(tmp_path, checks).keys() == changes.keys()


def test_every_kind_of_request_has_a_handler():
    kinds = [get_args(get_type_hints(each)["kind"]) for each in get_args(Request)]
    assert sorted(HANDLERS) == sorted(kind for each in kinds for kind in each)
