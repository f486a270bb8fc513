"""How many cells a workbook's sheets span, found without building them.

Calamine fills in the whole rectangle between a sheet's farthest cells. The size that a sheet
declares will not do, since it counts cells that are only formatted. An xls sheet cannot be vast.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

_FILLED = re.compile(rb'\br="([A-Z]+)(\d+)"[^<>]*+(?<!/)>\s*<(?!/)')
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^>]*|/)?>")
_REPEATED = re.compile(rb'-repeated="(\d+)"')
_PIECE_SIZE = 1 << 22


def xlsx_extent(data: bytes, sheets: list[str]) -> int:
    book, links = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
    if (archive := _archive_with(data, book, links)) is None:
        return 0
    targets = {
        link.get("Id"): link.get("Target", "").removeprefix("/").removeprefix("xl/")
        for link in ElementTree.fromstring(archive.read(links))
    }
    parts = {
        f"xl/{targets.get(value)}"
        for sheet in ElementTree.fromstring(archive.read(book)).iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id") and sheet.get("name") in sheets
    }
    return sum(_sheet_extent(archive, part) for part in parts.intersection(archive.namelist()))


def _sheet_extent(archive: zipfile.ZipFile, part: str) -> int:
    rows: list[int] = []
    width = 0
    for piece in _pieces(archive, part, b"row>"):
        if found := _FILLED.findall(piece):
            letters, digits = map(set, zip(*found, strict=True))
            rows += min(map(int, digits)), max(map(int, digits))
            last = max(letters, key=lambda name: (len(name), name))
            width = max(width, sum((c - 64) * 26**k for k, c in enumerate(last[::-1])))
    return (max(rows) - min(rows) + 1) * width if rows else 0


def ods_extent(data: bytes) -> int:
    if (archive := _archive_with(data, "content.xml")) is None:
        return 0
    total = row = column = top = height = width = step = 0
    for piece in _pieces(archive, "content.xml", b">"):
        for tag, attributes in _ODS_TAG.findall(piece):
            times = int(found[1]) if (found := _REPEATED.search(attributes)) else 1
            if tag == b"table":
                total += height * width
                row = top = height = width = 0
            elif tag == b"table-row":
                row, column, step = row + times, 0, times
            else:
                column += times
                if b"value" in attributes:
                    top = top if height else row - step
                    height, width = row - top, max(width, column)
    return total + height * width


def _archive_with(data: bytes, *names: str) -> zipfile.ZipFile | None:
    if not data.startswith(b"PK"):
        return None
    archive = zipfile.ZipFile(io.BytesIO(data))
    return archive if set(names) <= set(archive.namelist()) else None


def _pieces(archive: zipfile.ZipFile, name: str, end: bytes) -> Iterator[bytes]:
    """A member in pieces, each of which stops at `end`."""
    rest = b""
    with archive.open(name) as file:
        while more := file.read(_PIECE_SIZE):
            piece, found, rest = (rest + more).rpartition(end)
            yield piece + found
    yield rest
