"""The two ways to get an explorer."""

import os
from pathlib import Path
from typing import Any

from ca_widgets.analysis.dimensions import Dims
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.document.opening import opened
from ca_widgets.document.saved.content import DAMAGE, CannotOpenError, cause_of, content_in
from ca_widgets.document.saved.reading import document_in
from ca_widgets.errors import InputError
from ca_widgets.present.files import File
from ca_widgets.widgets.explorer import Explorer
from ca_widgets.widgets.state import ExplorerState


def explore(
    data: Any = None,
    scaling: str = "symmetric",
    dims: Dims = None,
    *,
    records: bool | None = None,
    **options: Any,
) -> Explorer:
    """A map whose points can be dragged, with the panes that follow it.

    `data` is a table, a survey's records, a file of either, an analysis or a revision. Without it,
    the explorer offers a file upload, a box to paste cells in and the shipped data sets. `records`
    says whether each line is one record; by default the contents decide. `dims` is by default the
    first three dimensions. Any other trait, such as `ellipses` or `panes`, can be a keyword.

    >>> import ca_widgets as caw
    >>> w = caw.explore(caw.datasets.doctorates(), join="columns")
    >>> w.revision = w.revision.move_row("Anthropology", {1: -0.15, 2: 0.1})
    >>> round(w.revision.explained(), 3)
    0.933
    """
    for name in ("analysis", "revision"):
        if name in options:
            raise InputError(f"{name} is not a keyword. Pass it first, as in explore({name}).")
    options |= {"scaling": scaling} if dims is None else {"scaling": scaling, "dims": dims}
    if records not in (None, True, False):
        raise InputError(f"records must be True, False or None; got {records!r}.")
    if records is not None and (data is None or isinstance(data, Analysis | Revision)):
        raise InputError("records says how to open a file or a frame. Pass one, or leave it out.")
    return Explorer(ExplorerState(None if data is None else opened(data, records), options))


def load(path: File) -> Explorer:
    """The explorer that `w.save(path)` wrote, with its table, options, moves and view.

    `path` may be an open file.
    """
    name, text = _content(path)
    try:
        return Explorer(ExplorerState(document_in(content_in(text)), {}))
    except CannotOpenError as error:
        raise InputError(f"{name} {error}") from None
    except DAMAGE as error:
        raise InputError(
            f"{name} is damaged, or was not written by w.save ({cause_of(error)}). "
            "Use another copy. To open a table, use explore(path)."
        ) from error


def _content(file: File) -> tuple[str, str | bytes]:
    """A file's name, for messages, and what it holds."""
    if isinstance(file, str | os.PathLike):
        name = repr(os.fspath(file))
        try:
            return name, Path(file).expanduser().read_bytes()
        except OSError as error:
            raise InputError(f"Cannot open {name}: {error.strerror}. Check the path.") from error
    if not hasattr(file, "read"):
        raise InputError(f"load takes a path or an open file, not a {type(file).__name__}.")
    try:
        text = file.read()
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read the open file ({error}). Open it with mode 'rb'.") from error
    if not text:
        raise InputError("The open file has nothing left to read. Rewind it with file.seek(0).")
    return repr(file.name) if hasattr(file, "name") else "The open file", text
