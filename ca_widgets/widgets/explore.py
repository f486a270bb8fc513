"""The two ways to get an explorer."""

import os
from pathlib import Path
from typing import Any

from ca_widgets.analysis.dimensions import Dims
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.document.changes import with_options
from ca_widgets.document.keeping.call import Call
from ca_widgets.document.keeping.work_file import finish_writing
from ca_widgets.document.opening import READING_KEYWORDS, opened
from ca_widgets.document.saved.content import (
    DAMAGE,
    CannotOpenError,
    complaint_about,
    content_in,
    is_saved_work,
)
from ca_widgets.document.table_changes import with_row_variables
from ca_widgets.errors import InputError, warn
from ca_widgets.present.files import File
from ca_widgets.widgets.explorer import Explorer
from ca_widgets.widgets.keeping.keeper import LOCK, Keeper
from ca_widgets.widgets.keeping.page_work import document_with_page
from ca_widgets.widgets.state import ExplorerState


def explore(
    data: Any = None,
    scaling: str = "symmetric",
    dims: Dims = None,
    *,
    records: bool | None = None,
    remember: str | os.PathLike[str] | None = None,
    row_variables: Any = None,
    **options: Any,
) -> Explorer:
    """A map whose points can be dragged, with the panes that follow it.

    `data` is a table, a survey's records, a file of either, an analysis or a revision. Without it,
    the explorer offers a file upload, a box to paste cells in and the shipped data sets. `records`
    says whether each line is one record; by default the contents decide. `dims` is by default the
    first three dimensions. Any other trait, such as `ellipses` or `panes`, can be a keyword. So can
    the options of `read_table`, such as `sheet` or `encoding`.

    Tables by name are compared, as by `compare`. `row_variables` is as in `ca`.

    `remember` is a file to which each step is written, and from which the work is resumed when the
    cell runs again. `data` may also be a file of saved work.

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
    reading = {name: options.pop(name) for name in READING_KEYWORDS if name in options}
    if reading and (data is None or is_file_of_work(data)):
        raise InputError(f"{min(reading)} says how to read a data file. Pass one, or leave it out.")
    if row_variables is not None and (data is None or is_file_of_work(data)):
        raise InputError("row_variables describes the rows of a table. Pass one, or leave it out.")
    if is_file_of_work(data):
        if scaling == "symmetric":
            del options["scaling"]  # It may not have been given, so the file's stays.
        if remember is None or not _are_same_file(data, remember):
            return _loaded(data, options, remember)
        data = None
    elif _are_same_file(data, remember):
        raise InputError("remember would write over the data. Give it a file of its own.")
    document = None
    if data is not None:
        # Row variables say that the data are a table, if nothing else has.
        is_raw = not isinstance(data, Analysis | Revision)
        records = False if records is None and row_variables is not None and is_raw else records
        document = opened(data, records, **reading)
        if row_variables is not None:
            said, document = document.fit.warnings, with_row_variables(document, row_variables)
            for message in document.fit.warnings:
                if message not in said:
                    warn(message)
        document = with_options(document, options)
    with LOCK:
        return Explorer(Keeper(Call(document, options), remember))


def load(path: File) -> Explorer:
    """The explorer whose work is in this file, with its data, options, moves and view.

    The file is one that `w.save`, the Save button or `remember` wrote. It may be an open file.
    """
    return _loaded(path, {}, None)


def _loaded(file: File, options: dict[str, Any], remember: Any) -> Explorer:
    name, text = _content(file)
    try:
        document = document_with_page(content_in(text))
        ExplorerState(document, {})  # Some damage shows only when the messages are made.
    except CannotOpenError as error:
        raise InputError(complaint_about(name, error)) from None
    except DAMAGE as error:
        raise InputError(
            f"{complaint_about(name, error)} Use another copy. To open a table, use explore(path)."
        ) from error
    with LOCK:
        keeper = Keeper(Call(with_options(document, options), options), remember)
        if isinstance(file, str | os.PathLike) and isinstance(text, bytes):
            keeper.save_button.adopt(Path(file), text)
        return Explorer(keeper)


def is_file_of_work(data: Any) -> bool:
    if not isinstance(data, str | os.PathLike):
        return False
    try:
        if not Path(data).expanduser().is_file():  # A pipe can be read only once.
            return False
        with Path(data).expanduser().open("rb") as file:
            return is_saved_work(file.read(200))
    except (OSError, ValueError):  # The readers say what is wrong with it.
        return False


def _are_same_file(first: Any, second: Any) -> bool:
    if not all(isinstance(each, str | os.PathLike) for each in (first, second)):
        return False
    return Path(first).expanduser().resolve() == Path(second).expanduser().resolve()


def _content(file: File) -> tuple[str, str | bytes]:
    """A file's name, for messages, and what it holds."""
    if isinstance(file, str | os.PathLike):
        name = repr(os.fspath(file))
        finish_writing(file)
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
