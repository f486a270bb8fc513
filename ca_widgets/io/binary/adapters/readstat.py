"""SPSS, Stata and SAS files, through pyreadstat, which blanks the declared missing values."""

import io
from typing import Any

import pyreadstat

from . import Json, ProblemError, check_size
from .variables import variable

_XPORT_HEADER = b"HEADER RECORD*******"


def load(data: bytes, request: Json) -> Json:
    variant = request["variant"]

    def read(**options: Any) -> Any:
        reader = getattr(pyreadstat, f"read_{variant}")
        try:
            return reader(io.BytesIO(data), output_format="dict", **options)
        except (pyreadstat.ReadstatError, UnicodeError) as error:
            if "encoding" in str(error) or isinstance(error, UnicodeError):
                raise ProblemError("encoding") from error
            raise

    old_stata = variant == "dta" and not data.startswith(b"<stata_dta>")
    if variant == "dta" and _stata_is_cut_short(data, old_stata):
        raise EOFError("it ends too soon")
    given = {"encoding": request["encoding"]} if request["encoding"] else {}
    _, about = read(metadataonly=True, **given)
    if variant == "xport":
        _check_transport(data, sum(about.variable_storage_width.values()))
    check_size((about.number_rows or 0) * about.number_columns, request)
    # Some files do not say how long they are.
    most = request["cells"] // max(about.number_columns, 1) + 1
    columns, about = read(**given, row_limit=0 if about.number_rows else most)
    check_size(sum(map(len, columns.values())), request)
    labels, values = about.column_names_to_labels, about.variable_value_labels
    variables = [
        variable(name, cells, labels.get(name), values.get(name)) for name, cells in columns.items()
    ]
    # An old Stata file has no mark at its end, so only this shows a cut between value labels.
    lost = [name for name in about.variable_to_label if name not in values] if old_stata else []
    return {"sets": {"": {"variables": variables, "title": about.file_label, "unlabelled": lost}}}


def _check_transport(data: bytes, width: int) -> None:
    """pyreadstat takes all that follows the last header for records, each of `width` bytes."""
    if data.count(_XPORT_HEADER + b"MEMB") > 1:
        raise ProblemError("members")
    header = data.index(_XPORT_HEADER + b"OBS")
    # Version 8 may state the number of records. Blanks pad the last one to a line of 80 bytes.
    stated = data[header + 48 : header + 63].strip()
    count, rest = divmod(len(data) - header - 80, width or 1)
    padding = data[len(data) - rest :]
    if len(data) % 80 or padding.strip(b" \0") or (stated.isdigit() and count < int(stated)):
        raise EOFError("it ends too soon")


def _stata_is_cut_short(data: bytes, old: bool) -> bool:
    """Whether a file ends too soon. pyreadstat would lose its last value labels in silence."""
    if not old:
        return b"</stata_dta>" not in data[-1000:]
    if data[0] < 113:
        return False

    def number(at: int, size: int = 4) -> int:
        return int.from_bytes(data[at : at + size], "big" if data[1] == 1 else "little")

    # Stata 8 to 12: a header, the variables, notes, the records, and tables of value labels.
    count = number(4, 2)
    at = 111 + count * (162 if data[0] == 113 else 199)
    while number(at, 1):
        at += 5 + number(at + 1)
    widths = {251: 1, 252: 2, 253: 4, 254: 4, 255: 8}
    at += 5 + number(6) * sum(widths.get(kind, kind) for kind in data[109 : 109 + count])
    while at < len(data):
        at += 40 + number(at)
    return at > len(data)
