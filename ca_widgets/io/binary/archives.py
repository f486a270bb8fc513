"""The file inside a gz, bz2 or xz file, or a zip of one file."""

import io
import re
import zipfile
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import IO, TypeAlias

from ca_widgets.errors import InputError, quote_all
from ca_widgets.io import limits

Opener: TypeAlias = Callable[[], IO[bytes]]

_COMPRESSED = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)", "lzma": rb"\xfd7zXZ\0"}
_PARTS_OF_WORKBOOKS = {"[Content_Types].xml", "xl/workbook.xml", "content.xml"}
# Folders, and what macOS and Windows add to them.
_CLUTTER = re.compile(r"/$|^__MACOSX/|(^|/)(\.DS_Store|Thumbs\.db)$")
_PIECE_SIZE = 1 << 22


def unpacked(data: bytes) -> bytes:
    """The innermost file. Anything that is no archive comes back as it is."""
    for _ in range(limits.ARCHIVE_LAYERS + 1):
        try:
            if (opener := _opener(data)) is None:
                return data
            data = _contents(opener)
        except (InputError, MemoryError):
            raise
        except ImportError as error:
            raise InputError(f"This Python lacks {error.name}. Unpack the file first.") from error
        except Exception as error:  # Each method of compression has errors of its own.
            raise InputError(
                f"The file is damaged, or packed in a way that cannot be read ({error}). Fetch or "
                "save it again, or unpack it first."
            ) from error
    raise InputError("The file is archives within archives. Unpack it first.")


def _opener(data: bytes) -> Opener | None:
    """What opens the file inside an archive; `None` if the data is no archive."""
    for module, start in _COMPRESSED.items():
        if re.match(start, data):
            return lambda: import_module(module).open(io.BytesIO(data))
    if not data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return None
    archive = zipfile.ZipFile(io.BytesIO(data))
    if _PARTS_OF_WORKBOOKS.intersection(archive.namelist()):
        return None
    members = [member for member in archive.infolist() if not _CLUTTER.search(member.filename)]
    if not members:
        raise InputError("The archive is empty.")
    if len(members) > 1:
        raise InputError(
            f"The archive holds several files: {quote_all(m.filename for m in members)}. Unpack "
            "it, and give the file that holds the table."
        )
    if members[0].flag_bits & 1:
        raise InputError("The archive has a password. Unpack it first.")
    limits.check_size(members[0].file_size, "unpacked file")
    return partial(archive.open, members[0])


def _contents(opener: Opener) -> bytes:
    """An archive can lie about its size, so a large one is measured before any of it is kept."""
    with opener() as file:
        size, last = 0, b""
        while piece := file.read(_PIECE_SIZE):
            size, last = size + len(piece), piece
            limits.check_size(size, "unpacked file")
    if size == len(last):
        return last
    with opener() as file:
        return file.read(size)
