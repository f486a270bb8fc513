"""A script that opens one workbook: bytes on standard input, JSON on standard output.

It runs without site-packages and imports nothing of this package, so that it starts at once.
"""

import io
import json
import math
import sys
from contextlib import suppress
from typing import Any


def main(request: dict[str, Any]) -> dict[str, Any]:
    sys.path.append(request["library"])
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    _limit_memory(request["memory"])
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    except PasswordError:
        return {"problem": "password"}
    found = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if request["sheet"] is None:
        wanted = [sheet.name for sheet in found if sheet.visible == SheetVisibleEnum.Visible]
    else:
        wanted = [sheet.name for sheet in found if sheet.name == request["sheet"]]
    sheets, cells = {}, 0
    for name in wanted:
        sheet = book.get_sheet_by_name(name)
        top, left = sheet.start or (0, 0)
        cells += sheet.height * (left + sheet.width)
        if cells > request["cells"]:
            return {"problem": "size"}
        sheets[name] = [
            (line, [*[""] * left, *map(_cell, row)])
            for line, row in enumerate(sheet.to_python(), top + 1)
            if row.count("") < len(row)
        ]
    return {"names": [sheet.name for sheet in found], "sheets": sheets}


def _limit_memory(most: int) -> None:
    if sys.platform != "win32":
        import resource

        for kind, limit in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, most)):
            # The system may have a lower limit already, or not allow one.
            with suppress(ValueError, OSError):
                resource.setrlimit(kind, (limit, limit))


def _cell(value: object) -> str | float:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and math.isfinite(value):
        return str(int(value)) if value.is_integer() and abs(value) < 1e21 else value
    return str(value)


if __name__ == "__main__":
    sys.stdout.write(json.dumps(main(json.loads(sys.argv[1]))))
