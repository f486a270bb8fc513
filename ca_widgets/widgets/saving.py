"""The file that `Explorer.save` writes and `load` reads. docs/explorer.md describes it."""

import json
import os
import secrets
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ca_widgets.analysis.core import ONE
from ca_widgets.analysis.internal import core_of, moved
from ca_widgets.analysis.methods import METHODS
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError
from ca_widgets.widgets.codec import decode, encode

FORMAT = "ca-widgets"
VERSION = 1
_SIDES = {one: side for side, one in ONE.items()}


class NewerFileError(InputError):
    """The file is sound, but this release cannot read it."""


def document(revision: Revision, options: Mapping[str, Any]) -> str:
    core = core_of(revision)
    if reason := core.recipe.why_not:
        raise InputError(f"This analysis cannot be saved. {reason} save_html keeps its map.")
    recipe, standard = core.recipe.value, core.point_set("columns").standard
    content = {
        "format": FORMAT,
        "version": VERSION,
        "method": core.method.name,
        "weighted": revision.weighted,
        "moves": [
            {"side": move.side, "label": encode(move.label), "to": move.to}
            for move in revision.moves
        ],
        "view": {name: encode(value) for name, value in options.items()},
        # Where two points tie for the sign rule, another machine may reverse an axis.
        "axes": [
            [int(at), bool(standard[at, k] > 0)] for k, at in enumerate(np.abs(standard).argmax(0))
        ],
        "arguments": {name: encode(value) for name, value in recipe.arguments.items()},
    }
    lines = [
        f"{json.dumps(key)}: {json.dumps(value, allow_nan=False)}" for key, value in content.items()
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def read_document(text: bytes) -> tuple[Revision, dict[str, Any]]:
    """The revision and the options. Damage may raise any exception, which `load` explains."""
    content = json.loads(text)
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise ValueError("it is JSON of another kind")
    version = content["version"]
    if type(version) is not int or version < 1:
        raise ValueError("it has no version")
    if version > VERSION:
        raise NewerFileError(
            f"is of format {version}, and this release of ca-widgets reads up to {VERSION}. "
            "Upgrade ca-widgets to open it."
        )
    arguments = {name: decode(value) for name, value in content["arguments"].items()}
    analysis = METHODS[content["method"]].function(**arguments)
    standard = core_of(analysis).point_set("columns").standard
    mirrored = {k + 1 for k, (at, up) in enumerate(content["axes"]) if (standard[at, k] > 0) != up}

    revision = Revision(analysis, bool(content["weighted"]))
    for move in content["moves"]:
        if move["side"] not in _SIDES:
            raise ValueError("a move is of neither a row nor a column")
        to = {int(dim): -at if int(dim) in mirrored else at for dim, at in move["to"].items()}
        revision = moved(revision, _SIDES[move["side"]], decode(move["label"]), to)
    options = {name: decode(value) for name, value in content["view"].items()}
    if mirrored:
        options["flip"] = tuple(sorted(mirrored ^ set(options["flip"])))
    return revision, options


def write_atomically(path: str | os.PathLike[str], text: str) -> None:
    """Write a file so that a failure leaves the old one whole."""
    target = Path(path).expanduser().resolve()
    draft = target.parent / f".{secrets.token_hex(8)}.part"
    try:
        try:
            with draft.open("x", encoding="utf-8", newline="\n") as file:
                file.write(text)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"Cannot write {os.fspath(path)!r}: {error.strerror}. Choose another place."
        ) from error
