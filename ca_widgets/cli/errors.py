"""The library's errors and warnings as the command words them."""

import re
import sys

from ca_widgets.cli.analysis import COUNTING, ROLES, flag_for
from ca_widgets.errors import InputError
from ca_widgets.io.data import READER_OPTIONS, TABLE_OPTIONS
from ca_widgets.io.remedies import RECORDS_REMEDY
from ca_widgets.present.words import printable

_FOR_RECORDS = (
    "If each line is one record, or one pair of categories with its count, give --crosstab ROWS "
    "COLUMNS, --suggest-roles or --analysis mca, with --weights for a count."
)


def say(kind: str, message: object) -> None:
    """The library's remedies name its keywords, for which this command has flags."""
    keywords = "|".join(
        [*READER_OPTIONS, *TABLE_OPTIONS, *ROLES, *COUNTING, "method", "dimensions"]
    )
    text = str(message).replace(RECORDS_REMEDY, _FOR_RECORDS)
    text = text.replace("table.fillna(0)", "--empty-as-zero")
    text = re.sub(r", or use table\.dropna\(.*?\)", " from the file", text)
    text = text.replace("pass categorical=records.columns", "name them after --categorical")
    text = text.replace("drop_unanswered=True", "--drop-unanswered")
    text = text.replace("records=False; records=True", "--no-page-records; --page-records")
    text = re.sub(r"\b(multiple|categorical|supplementary)=\[(.*?)\]", r"--\1 \2", text)
    text = re.sub(r"\bsupplementary_(rows|columns)=\[(.*?)\]", _listing_flag, text)
    text = re.sub(r"\bmultiple=\{(.*?): (';')\}", r"--multiple \1=\2", text)
    text = re.sub(r"\bcut=\{(.*?): 4\}", r"--cut \1=4", text)
    text = re.sub(rf"(?<![\w'-])({keywords})=", lambda found: f"{flag_for(found[1])}=", text)
    print(f"ca-widgets: {kind}: {printable(text)}", file=sys.stderr)


def _listing_flag(found: re.Match[str]) -> str:
    """The shell separates labels by spaces."""
    return f"--supplementary-{found[1]} " + re.sub(r"(?<=['\"\d]), (?=['\"\d])", " ", found[2])


def cause_of(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    return f"{type(error).__name__}: {error}"
