"""The file that `Explorer.save` writes and `load` reads. docs/explorer.md describes it."""

import json
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from ca_widgets.analysis.core import ONE
from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.methods import METHODS
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError, held_warnings
from ca_widgets.present.groups import ColorBy
from ca_widgets.widgets.codec import can_be_saved, decode, encode
from ca_widgets.widgets.options import carried
from ca_widgets.widgets.origin import Origin
from ca_widgets.widgets.shown import ShownAnalysis
from ca_widgets.widgets.state import ExplorerState

FORMAT = "ca-widgets"
VERSION = 2
DAMAGE = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RuntimeError)


class NewerFileError(InputError):
    """The file is sound, but this release cannot read it."""


def document(revision: Revision, options: Mapping[str, Any], origin: Origin) -> str:
    """The file's text, which is read back first, so that it cannot replace a file that opens."""
    core = core_of(revision)
    if reason := core.recipe.why_not:
        raise InputError(f"This analysis cannot be saved. {reason} save_html keeps its map.")
    try:
        text = _text_of(revision, options, origin)
        _require_same(revision, read_document(text).revision)
    except DAMAGE as error:
        raise InputError(
            f"This analysis cannot be saved in a file that would open, so nothing was written. "
            f"{str(error).rstrip('.')}. save_html keeps its map."
        ) from error
    return text


def _text_of(revision: Revision, options: Mapping[str, Any], origin: Origin) -> str:
    core = core_of(revision)
    arguments, standard = core.recipe.value.arguments, core.point_set("columns").standard
    fields = origin.fields()
    fields["survey"] = fields["survey"] and _with_unused_saved(fields["survey"])
    options = {**options, "color_by": options["color_by"].to_plain()}
    content = {
        "format": FORMAT,
        "version": VERSION,
        "method": core.method.name,
        "weighted": revision.weighted,
        "moves": [
            {"side": m.side, "label": encode(m.label), "to": m.to, "together": m.together}
            for m in revision.moves
        ],
        "view": {name: encode(value) for name, value in options.items()},
        # Where two points tie for the sign rule, another machine may reverse an axis.
        "axes": [
            [int(at), bool(standard[at, k] > 0)] for k, at in enumerate(np.abs(standard).argmax(0))
        ],
        "arguments": {name: encode(value) for name, value in _with_unused_saved(arguments).items()},
        "origin": {name: encode(value) for name, value in fields.items()},
    }
    lines = [
        f'"{key}": {json.dumps(value, allow_nan=False, separators=(",", ":"))}'
        for key, value in content.items()
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _with_unused_saved(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """An unused column may hold anything. What the format lacks is kept as its text."""
    if not (unused := arguments.get("unused")):
        return dict(arguments)
    records = arguments["records"].copy(deep=False)
    for name in unused:
        if not can_be_saved((column := records[name]).rename(None).reset_index(drop=True)):
            pairs = zip(column.tolist(), column.isna(), strict=True)
            records[name] = [None if missing else str(value) for value, missing in pairs]
    renamed = {name: str(name) for name in unused if not can_be_saved(name)}
    return {
        **arguments,
        "records": records.rename(columns=renamed) if renamed else records,
        "unused": [renamed.get(name, name) for name in unused],
    }


def _require_same(saved: Revision, read: Revision) -> None:
    ours, theirs = (each.coordinates()[1].abs() for each in (saved, read))
    if ours.shape != theirs.shape or not np.allclose(ours, theirs, atol=1e-6):
        raise ValueError(
            "Read back, it gives another map. Turn unusual labels and answers into text"
        )


def read_document(text: str | bytes) -> ExplorerState:
    """What was saved. Damage may raise any of `DAMAGE`, which `load` explains."""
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
    with held_warnings():  # The result keeps them, and the explorer shows them.
        analysis = METHODS[content["method"]].function(**arguments)
    standard = core_of(analysis).point_set("columns").standard
    axes = content["axes"][: standard.shape[1]]
    mirrored = {k + 1 for k, (at, up) in enumerate(axes) if (standard[at, k] > 0) != up}

    revision = _replayed(Revision(analysis, bool(content["weighted"])), content["moves"], mirrored)
    options = {name: decode(value) for name, value in content["view"].items()}
    options["color_by"] = ColorBy.from_plain(options.get("color_by"))
    if mirrored:
        options["flip"] = tuple(sorted(mirrored ^ set(options.get("flip", ()))))
    if len(axes) < len(content["axes"]):  # Release 0.1 took decimal constraints for categories.
        options = carried(ShownAnalysis(analysis, 0), options)[0]
    fields = {name: decode(value) for name, value in content.get("origin", {}).items()}
    return ExplorerState(revision, options, Origin.of(fields) if fields else None)


def _replayed(revision: Revision, moves: list[Any], mirrored: set[int]) -> Revision:
    gestures: list[tuple[str, dict[Hashable, dict[int, float]]]] = []
    for move in moves:
        if move["side"] not in ONE.values():
            raise ValueError("a move is of neither a row nor a column")
        if not move.get("together"):
            gestures.append((move["side"], {}))
        to = {int(dim): -at if int(dim) in mirrored else at for dim, at in move["to"].items()}
        gestures[-1][1][decode(move["label"])] = to
    for side, places in gestures:
        revision = revision.move_rows(places) if side == "row" else revision.move_columns(places)
    return revision
