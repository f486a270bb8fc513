"""SPSS, Stata and SAS files, through pyreadstat, which blanks the declared missing values."""

import io
from typing import Any

import pyreadstat

from . import Json, ProblemError, check_size
from .variables import variable


def load(data: bytes, request: Json) -> Json:
    def read(**options: Any) -> Any:
        reader = getattr(pyreadstat, f"read_{request['variant']}")
        try:
            return reader(io.BytesIO(data), output_format="dict", **options)
        except (pyreadstat.ReadstatError, UnicodeError) as error:
            if "encoding" in str(error) or isinstance(error, UnicodeError):
                raise ProblemError("encoding") from error
            raise

    if _is_cut_short(data, request["variant"]):
        raise EOFError("it ends too soon")
    given = {"encoding": request["encoding"]} if request["encoding"] else {}
    _, about = read(metadataonly=True, **given)
    check_size((about.number_rows or 0) * about.number_columns, request)
    # Some files do not say how long they are.
    most = request["cells"] // max(about.number_columns, 1) + 1
    columns, about = read(**given, row_limit=0 if about.number_rows else most)
    check_size(sum(map(len, columns.values())), request)
    labels, values = about.column_names_to_labels, about.variable_value_labels
    variables = [
        variable(name, cells, labels.get(name), values.get(name)) for name, cells in columns.items()
    ]
    return {"sets": {"": {"variables": variables, "title": about.file_label}}}


def _is_cut_short(data: bytes, variant: str) -> bool:
    """In these formats, the last value labels or records would be lost without an error."""
    if variant == "xport":
        return len(data) % 80 > 0
    if variant != "dta" or data[0] < 113:
        return data.startswith(b"<stata_dta>") and b"</stata_dta>" not in data[-1000:]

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
