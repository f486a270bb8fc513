"""SPSS, Stata and SAS files, through pyreadstat, which blanks the declared missing values."""

import codecs
import datetime
import io
import re
from contextlib import suppress
from typing import Any

import numpy as np
import pyreadstat

from . import Json, ProblemError, check_size
from .variables import variable

# Older releases of pyreadstat know this format in only some of its widths.
_SPSS_TIME = re.compile(r"D?TIME\d")
_XPORT_HEADER = b"HEADER RECORD*******"


def load(data: bytes, request: Json) -> Json:
    variant = request["variant"]

    def read(**options: Any) -> Any:
        return _read(data, variant, request["encoding"], **options)

    old_stata = variant == "dta" and not data.startswith(b"<stata_dta>")
    if variant == "dta" and _stata_is_cut_short(data, old_stata):
        raise EOFError("it ends too soon")
    _, about = read(metadataonly=True)
    if variant == "xport":
        _check_transport(data, sum(about.variable_storage_width.values()))
    check_size((about.number_rows or 0) * about.number_columns, request)
    # Some files do not say how long they are.
    limit = 0 if about.number_rows else request["cells"] // max(about.number_columns, 1) + 1
    far_date = False
    try:
        columns, about = read(row_limit=limit)
    except OverflowError:
        columns, about = read(row_limit=limit, disable_datetime_conversion=True)
        far_date = True
    check_size(sum(map(len, columns.values())), request)
    firsts = {name: _first_value(cells) for name, cells in columns.items()}
    numbers = [name for name in columns if isinstance(firsts[name], float | int)]
    columns |= {name: np.array(columns[name], np.float64) for name in numbers}
    times = [
        name
        for name, shown_as in about.original_variable_types.items()
        if isinstance(firsts[name], datetime.time) or _SPSS_TIME.match(shown_as or "")
    ]
    # In SPSS and SAS a time may be a duration, which pyreadstat would wrap at 24 hours.
    if variant != "dta" and times:
        seconds, _ = read(row_limit=limit, usecols=times, disable_datetime_conversion=True)
        columns |= {name: list(map(_duration, cells)) for name, cells in seconds.items()}
    labels, values = about.column_names_to_labels, about.variable_value_labels
    found = {
        "variables": [
            variable(name, cells, labels.get(name), values.get(name))
            for name, cells in columns.items()
        ],
        "title": about.file_label,
        "far_date": far_date,
    }
    if old_stata:  # It has no mark at its end, so only this shows a cut between value labels.
        found["unlabelled"] = [name for name in about.variable_to_label if name not in values]
    if variant == "sav" and (position := _weight_among_numbers(data)) is not None:
        numeric = [name for name in columns if about.readstat_variable_types[name] != "string"]
        found["weights"] = numeric[position]
    return {"sets": {"": found}}


def _read(data: bytes, variant: str, encoding: str | None, **options: Any) -> Any:
    reader = getattr(pyreadstat, f"read_{variant}")
    for name in _spellings(encoding) if encoding else [None]:
        try:
            return reader(io.BytesIO(data), output_format="dict", encoding=name, **options)
        except (pyreadstat.ReadstatError, UnicodeError) as error:
            if "encoding" in str(error) or isinstance(error, UnicodeError):
                raise ProblemError("encoding") from error
            if "character set" not in str(error):
                raise
    raise ProblemError("encoding name" if encoding else "encoding")


def _spellings(encoding: str) -> list[str]:
    """pyreadstat takes iconv's names for encodings, and some of Python's differ, as latin-1."""
    names = [encoding]
    with suppress(LookupError):
        usual = codecs.lookup(encoding).name.replace("_", "-").removesuffix("-sig")
        names.append("macintosh" if usual == "mac-roman" else usual)
    return names


def _first_value(cells: list[Any]) -> Any:
    return next((cell for cell in cells if cell is not None and cell == cell), None)


def _duration(seconds: float | None) -> str | None:
    """Seconds as hours, minutes and seconds, such as 30:15:00."""
    if seconds is None or seconds != seconds:
        return None
    hours, rest = divmod(abs(seconds), 3600)
    clock = str((datetime.datetime.min + datetime.timedelta(seconds=rest)).time())
    return f"{'-' if seconds < 0 else ''}{int(hours):02}{clock[2:]}"


def _weight_among_numbers(data: bytes) -> int | None:
    """Which numeric variable, from 0, an SPSS file's header names in WEIGHT BY.

    pyreadstat does not report it. The header gives the number of the variable's record, and a
    variable of text takes a record for each eight bytes.
    """
    order: Any = "little" if data[64] else "big"

    def number(at: int) -> int:
        return int.from_bytes(data[at : at + 4], order, signed=True)

    at, widths = 176, list[int]()
    while len(widths) < number(76) and number(at) == 2:
        width, has_label, missing_values = number(at + 4), number(at + 8), abs(number(at + 12))
        widths.append(width)
        label = 4 + (number(at + 32) + 3) // 4 * 4 if has_label else 0
        at += 32 + label + 8 * missing_values
    if not widths or len(widths) != number(76) or widths[-1] != 0:
        return None
    return widths.count(0) - 1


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
