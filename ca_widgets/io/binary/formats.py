"""What a file is, told by how it starts. To read or to name another format, add a line."""

import re
from typing import NamedTuple

from ca_widgets.errors import InputError

_FILES = "'ca-widgets[files]'"


class Format(NamedTuple):
    """`adapter` is a module of `adapters`, which imports `library`, which `package` brings."""

    name: str
    start: bytes
    adapter: str
    library: str
    variant: str = ""
    package: str = _FILES


WORKBOOK = Format(
    "an xlsx, xls or ods workbook",
    rb"PK\x03\x04|\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
    "workbook",
    "python_calamine",
    package="python-calamine",
)
_READ = [
    WORKBOOK,
    Format("an SPSS file", rb"\$FL[23]", "readstat", "pyreadstat", "sav"),
    Format("a Stata file", rb"<stata_dta>|[\x68-\x73][\1\2]\x01", "readstat", "pyreadstat", "dta"),
    Format("a SAS file", rb"\0{12}\xc2\xea\x81\x60", "readstat", "pyreadstat", "sas7bdat"),
    Format("a SAS transport file", rb"HEADER RECORD\*{7}LIB", "readstat", "pyreadstat", "xport"),
    Format(
        "an R data file",
        rb"RD[XAB][23]\r?\n|X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n",
        "r",
        "rdata",
    ),
    Format("a Parquet file", rb"PAR1[\0-\x08\x15]", "arrow", "pyarrow", "parquet"),
    Format("a Feather file", rb"ARROW1\0|FEA1\0", "arrow", "pyarrow", "feather"),
]

_SAVE = "Save the table as CSV, xlsx, xls or ods."
_UNPACK = "Unpack it, and give the file that holds the table."
_BIOM = "Convert it to TSV: biom convert -i table.biom -o table.tsv --to-tsv"
#: What is not read: its name, how it starts, and the remedy.
_UNREAD = [
    ("BIOM", r'\s*\{.*("Biological Observation Matrix|"matrix_element_type")', _BIOM),
    ("HDF5, as BIOM 2 is", r"\x89HDF\r?\n", f"Save the table as CSV. Is it BIOM? {_BIOM}"),
    (
        "an explorer's saved work",
        r'.{0,9}\{.{0,180}"format"\s*:\s*"ca-widgets"',
        "Open it with caw.load(path).",
    ),
    ("HTML or XML", r"(?i:\s*<(\?xml|!doctype|html|table)\b)", _SAVE),
    ("JSON", r'\s*(\[\s*)?\{\s*"|\s*\[\s*\[', _SAVE),
    ("PDF", r"%PDF-", _SAVE),
    ("RTF", r"\{\\rtf", _SAVE),
    ("an SPSS portable file", r".{40}ASCII SPSS PORT FILE", "Save it as .sav."),
    (
        "a SAS catalogue, which holds value labels and no data",
        r"\0{12}\xc2\xea\x81\x63",
        "Give the .sas7bdat file that goes with it.",
    ),
    ("an SQLite database", r"SQLite format 3\0", "Export the table as CSV."),
    ("an Access database", r".{4}Standard (Jet|ACE) DB", "Export the table as CSV."),
    ("ARFF", r"(?i:\s*(%[^\n]*\n\s*)*+@relation\s)", "Save it as CSV."),
    ("a dBase table", r"[\x03\x30\x83].[\1-\x0c][\1-\x1f]..\0\0", "Save it as CSV."),
    ("a MATLAB file", r"MATLAB \d\.\d MAT-file", _SAVE),
    ("a NumPy array", r"\x93NUMPY", "Load it with numpy.load, and pass the array."),
    ("a Python pickle, which could run code", r"\x80[\2-\5]", _SAVE),
    ("a picture", r"\x89PNG|\xff\xd8\xff|GIF8[79]a", "Give the table itself, as CSV or xlsx."),
    ("a tar archive", r".{257}ustar[\0 ]", _UNPACK),
    ("a 7z, RAR or Zstandard archive", r"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd", _UNPACK),
]
_START = 65_536


def format_of(data: bytes) -> Format | None:
    """The binary format, or None for what may be text."""
    return next((known for known in _READ if re.match(known.start, data)), None)


def refuse_unread(data: str | bytes) -> None:
    start = data[:_START].decode("latin-1") if isinstance(data, bytes) else data[:_START]
    for name, pattern, remedy in _UNREAD:
        if re.match(pattern, start, re.DOTALL):
            raise InputError(f"The file is {name}. {remedy}")
