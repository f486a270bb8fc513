"""The remedies in the readers' messages, for the explorer to offer.

A remedy that can be followed as it stands is a sentence "To …, give name=value." or "If …, give
name=value." One that needs the user's knowledge has an example, worded "as in name=value".
"""

import ast
import re
from typing import Any, NamedTuple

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
_QUOTED = r"'(?:[^'\\]|\\.)*'|\"(?:[^\"\\]|\\.)*\""
_OFFER = re.compile(
    rf"(?<=\.) (?:To|If) (?P<case>(?:{_QUOTED}|[^.'\"])+?), give "
    rf"(?P<keyword>\w+)=(?P<value>{_QUOTED}|\d+|True|False)(?:; if not, [^ ]+)?\.(?= |$)"
)


class Offer(NamedTuple):
    #: When it helps or what it does, such as "Keep totals".
    case: str
    keyword: str
    value: Any


def for_explorer(message: str) -> str:
    for call, keyword in _FOR_EXPLORER.items():
        message = message.replace(call, keyword)
    return message


def offers_in(message: str) -> tuple[str, list[Offer]]:
    """The message without the remedies that can be followed as they stand, and those remedies.

    >>> offers_in("Left out the total row 'All'. To keep totals, give totals='keep'.")
    ("Left out the total row 'All'.", [Offer(case='Keep totals', keyword='totals', value='keep')])
    """
    offers = [
        Offer(case[0].upper() + case[1:], keyword, ast.literal_eval(value))
        for case, keyword, value in _OFFER.findall(message)
    ]
    return _OFFER.sub("", message), offers
