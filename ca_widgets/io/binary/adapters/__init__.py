"""One module for each library that opens a binary format, with a `load(data, request)`.

A damaged file can make such a library abort, so they run in a process of their own, by way of
`__main__`. They import nothing else of this package, so that the process starts at once, and
what they return is plain JSON.
"""

from importlib import import_module
from types import ModuleType
from typing import Any, TypeAlias

Json: TypeAlias = dict[str, Any]


class ProblemError(Exception):
    """Its arguments are the name of a problem, which the caller puts into words, and a detail."""


def adapter(name: str) -> ModuleType:
    return import_module(f".{name}", __name__)


def answer(module: ModuleType, data: bytes, request: Json) -> Json:
    try:
        return dict(module.load(data, request))
    except ProblemError as problem:
        return dict(zip(("problem", "detail"), problem.args, strict=False))
    except MemoryError:
        return {"problem": "memory"}
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # A panic in Rust is no Exception.
        return {"problem": "damage", "detail": str(error)}


def check_size(cells: float, request: Json) -> None:
    if cells > request["cells"]:
        raise ProblemError("size")
