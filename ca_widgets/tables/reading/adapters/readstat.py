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

    # Cut short, these would lose their value labels or their last records without an error.
    if data.startswith(b"<stata_dta>") and b"</stata_dta>" not in data[-1000:]:
        raise EOFError("it ends too soon")
    if request["variant"] == "xport" and len(data) % 80:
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
