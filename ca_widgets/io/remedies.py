"""The remedies in the readers' messages, for the explorer to offer.

A remedy that can be followed as it stands is worded "give name=value". One that needs the user's
knowledge has an example, worded "as in name=value".
"""

import ast
import re
from typing import Any

RECORDS_REMEDY = (
    "If each line is one record, or one pair of categories with its count, read the file with "
    "read_records, then use crosstab (with weights= for a count) or mca."
)
#: The explorer reads the file itself, so its remedies are keywords and not calls.
_FOR_EXPLORER = {
    RECORDS_REMEDY: (
        "If each line is one record, or one pair of categories with its count, give records=True."
    ),
    "use read_records": "give records=True",
    "use table.fillna(0)": "give empty_as_zero=True",
    ", or use table.dropna(how='all')": " from the file",
    ", or use table.dropna(axis=1, how='all')": " from the file",
}
_VALUE = r"'(?:[^'\\]|\\.)*'|\"(?:[^\"\\]|\\.)*\"|\d+|True|False"
# A label in quotes is matched first, so that nothing in the user's own text passes for a remedy.
_REMEDY = re.compile(rf"(?<!\w)(?:{_VALUE})|(?:\bgive|\bwith|; if not,) (\w+)=({_VALUE})")


def for_explorer(message: str) -> str:
    for call, keyword in _FOR_EXPLORER.items():
        message = message.replace(call, keyword)
    return message


def remedies_in(message: str) -> list[tuple[str, Any]]:
    """Each keyword that the message offers, with its value.

    >>> remedies_in("Left out the total row 'All'. To keep totals, give totals='keep'.")
    [('totals', 'keep')]
    """
    return [(name, ast.literal_eval(value)) for name, value in _REMEDY.findall(message) if name]
