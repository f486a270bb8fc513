"""Runs a format's adapter in a process of its own, where it cannot end a notebook's kernel."""

import json
import os
import re
import sys
from importlib.util import find_spec
from pathlib import Path

from ca_widgets.errors import InputError
from ca_widgets.io import limits
from ca_widgets.io.binary import adapters
from ca_widgets.io.binary.adapters import Json
from ca_widgets.io.binary.formats import WORKBOOK, Format
from ca_widgets.io.options import Options

_READY = b"ready"
# Thread pools and Arrow's own allocator reserve more addresses than the cap on memory allows.
_ENVIRONMENT = {
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "ARROW_DEFAULT_MEMORY_POOL": "system",
    "MALLOC_ARENA_MAX": "1",
}


def load(kind: Format, data: bytes, unpacked: int, options: Options) -> Json:
    """What the adapter makes of the file. Any problem is an `InputError`."""
    if find_spec(kind.library) is None:
        raise _missing(kind, "is not installed")
    book = kind is WORKBOOK
    request = {
        "adapter": kind.adapter,
        "variant": kind.variant,
        "sheet": None if options.sheet is None else str(options.sheet),
        "encoding": options.encoding,
        "cells": limits.WORKBOOK_CELLS if book else limits.DATA_SET_CELLS,
        "bytes": limits.UNPACKED_BYTES,
        "memory": limits.workbook_memory(unpacked) if book else limits.DATA_SET_MEMORY,
        "path": [entry for entry in sys.path if entry and isinstance(entry, str)],
    }
    seconds = limits.workbook_seconds(unpacked) if book else limits.DATA_SET_SECONDS
    answer = _in_another_process(data, request, seconds) or _in_this_process(kind, data, request)
    if "problem" in answer:
        raise _refusal(kind, answer["problem"], answer.get("detail", ""))
    return answer


def _refusal(kind: Format, problem: str, detail: str) -> InputError:
    if kind is WORKBOOK and (problem == "memory" or "cell limit" in detail.lower()):
        problem = "size"
    size = (
        f"The workbook's sheets span more than the limit of {limits.WORKBOOK_CELLS:,} cells, or "
        "it is damaged. Delete any stray cells far from the table, or save the table as CSV."
        if kind is WORKBOOK
        else f"The file holds more than the limit of {limits.DATA_SET_CELLS:,} cells or "
        f"{limits.UNPACKED_BYTES:,} bytes, or it is damaged. {limits.REMEDY}"
    )
    cause = f" ({detail.splitlines()[0][:100]})" if detail else ""
    words = {
        "size": size,
        "memory": f"The file does not fit in memory, or it is damaged. {limits.REMEDY}",
        "password": "The workbook has a password. Save a copy without one.",
        "far date": f"{detail} holds a date or a duration that is out of range. Correct it, or "
        "format the cell as a number.",
        "encoding name": "The encoding that was given is not known. Give another, as in "
        "encoding='cp1252'.",
        "encoding": "The file's text is not in the encoding expected, or the file is damaged. "
        "Give the encoding, as in encoding='cp1252'.",
        "time": "The file took too long to open and may be damaged. Save the table as CSV.",
        "object": "The file is damaged, or holds an R object of a kind that cannot be read. "
        "Save the data frame alone, with saveRDS.",
        "members": "The file holds several data sets. Export the one that you need alone.",
        "damage": f"The file is damaged, or is not {kind.name}{cause}. Fetch or save it again.",
    }
    return InputError(words[problem])


def _in_another_process(data: bytes, request: Json, seconds: float) -> Json | None:
    """The answer of another process.

    `None` if none starts, as in a browser or where Python is built into another program.
    """
    if not Path(sys.executable or "").name.lower().startswith(("python", "pypy")):
        return None
    try:
        import subprocess
    except ImportError:
        return None
    script = Path(adapters.__file__).with_name("__main__.py")
    try:
        done = subprocess.run(
            [sys.executable, "-I", "-S", script, json.dumps(request)],
            input=data,
            capture_output=True,
            timeout=seconds,
            env=os.environ | _ENVIRONMENT,
        )
    except subprocess.TimeoutExpired:
        return {"problem": "time"}
    except (OSError, RuntimeError):
        return None
    if not done.stdout.startswith(_READY):
        return None
    try:
        return dict(json.loads(done.stdout.removeprefix(_READY)))
    except ValueError:
        starved = re.search(rb"(?i)memory|bad_alloc|cell limit", done.stderr)
        return {"problem": "memory" if starved else "damage"}


def _in_this_process(kind: Format, data: bytes, request: Json) -> Json:
    try:
        module = adapters.adapter(kind.adapter)
    except ImportError as error:
        raise _missing(kind, f"does not load ({error})") from error
    return adapters.answer(module, data, request)


def _missing(kind: Format, state: str) -> InputError:
    return InputError(
        f"The file is {kind.name}, which needs {kind.library}, and that {state}. "
        f"Save the table as CSV, or run: pip install {kind.package}"
    )
