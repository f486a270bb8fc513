"""The file that `Explorer.save` writes and `load` reads. docs/explorer.md describes it."""

import json
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ca_widgets.analysis.ca import ca
from ca_widgets.analysis.cca import cca
from ca_widgets.analysis.core import SIDES
from ca_widgets.analysis.mca import mca
from ca_widgets.analysis.nsca import nsca
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError
from ca_widgets.widgets.codec import decode, encode

FORMAT = "ca-widgets"
VERSION = 1
_METHODS: dict[str, Callable[..., Analysis]] = {"ca": ca, "mca": mca, "nsca": nsca, "cca": cca}


class NewerFileError(InputError):
    """The file is sound, but this release cannot read it."""


def document(revision: Revision, options: Mapping[str, Any]) -> str:
    core = revision.analysis._core
    if reason := core.recipe.why_not:
        raise InputError(f"This analysis cannot be saved. {reason} save_html keeps its map.")
    recipe, standard = core.recipe.value, core.cloud("column").standard
    content = {
        "format": FORMAT,
        "version": VERSION,
        "method": recipe.function.__name__,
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
    analysis = _METHODS[content["method"]](**arguments)
    standard = analysis._core.cloud("column").standard
    mirrored = {k + 1 for k, (at, up) in enumerate(content["axes"]) if (standard[at, k] > 0) != up}

    revision = Revision(analysis, bool(content["weighted"]))
    for move in content["moves"]:
        if move["side"] not in SIDES:
            raise ValueError("a move is of neither a row nor a column")
        to = {int(dim): -at if int(dim) in mirrored else at for dim, at in move["to"].items()}
        revision = revision._move(move["side"], decode(move["label"]), to)
    options = {name: decode(value) for name, value in content["view"].items()}
    if mirrored:
        options["flip"] = tuple(sorted(mirrored ^ set(options["flip"])))
    return revision, options
