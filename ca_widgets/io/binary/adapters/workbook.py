"""The sheets of an xlsx, xls or ods workbook, through calamine."""

import io
import math
from contextlib import suppress
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from . import Json, ProblemError, check_size
from .extent import ods_extent, xlsx_extent


def load(data: bytes, request: Json) -> Json:
    if _is_encrypted(data):
        raise ProblemError("password")
    check_size(ods_extent(data), request)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError as error:
        raise ProblemError("password") from error
    found = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if request["sheet"] is None:
        wanted = [sheet.name for sheet in found if sheet.visible == SheetVisibleEnum.Visible]
    else:
        wanted = [sheet.name for sheet in found if sheet.name == request["sheet"]]
    check_size(xlsx_extent(data, wanted), request)
    sheets, cells = {}, 0
    for name in wanted:
        sheet = book.get_sheet_by_name(name)
        top, left = sheet.start or (0, 0)
        cells += sheet.height * (left + sheet.width)
        check_size(cells, request)
        sheets[name] = [
            (line, [*[""] * left, *map(_cell, row)])
            for line, row in enumerate(_rows(sheet), top + 1)
            if row.count("") < len(row)
        ]
    return {"names": [sheet.name for sheet in found], "sheets": sheets}


def _is_encrypted(data: bytes) -> bool:
    """An xlsx with a password is wrapped in the container of an xls, under this name."""
    return not data.startswith(b"PK") and "EncryptedPackage".encode("utf-16-le") in data


def _rows(sheet: Any) -> Any:
    """The sheet has been parsed, so what can still fail is turning a cell into a date."""
    try:
        return sheet.to_python()
    except (KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # It may be a panic in Rust, which is no Exception.
        line = 1
        with suppress(Exception, type(error)):
            for _ in sheet.iter_rows():
                line += 1
        raise ProblemError("far date", f"Row {line} of sheet {sheet.name!r}") from error


def _cell(value: object) -> str | float:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and math.isfinite(value):
        return str(int(value)) if value.is_integer() and abs(value) < 1e21 else value
    return str(value)
