"""Answering the browser's letters. js/src/model/outbox.ts writes them.

While the kernel is busy, a host keeps only the latest value of a trait. So each letter repeats
every request that has no receipt yet, and each is carried out once, in order.
"""

from collections.abc import Callable

from ca_widgets.errors import InputError
from ca_widgets.widgets.wire import Wire

_MOST_CLIENTS = 20


def answer(letter: Wire, receipts: Wire, carry_out: Callable[[Wire], None]) -> Wire:
    """Carry out a letter's new requests, and return the receipts with theirs added."""
    client = letter["client"]
    last = receipts.get(client, {"number": 0, "errors": {}})
    unanswered = {str(request["number"]) for request in letter["requests"]}
    errors = {number: text for number, text in last["errors"].items() if number in unanswered}
    done = last["number"]
    for request in letter["requests"]:
        if request["number"] > done:
            done = request["number"]
            try:
                carry_out(request)
            except InputError as error:
                errors[str(done)] = {"message": str(error), "kind": error.kind}
            except Exception as error:
                # A user's observer may raise anything, and no cell shows it.
                message = f"Python raised {type(error).__name__}: {error}"
                errors[str(done)] = {"message": message, "kind": None}
    others = [item for item in receipts.items() if item[0] != client][-_MOST_CLIENTS:]
    return {**dict(others), client: {"number": done, "errors": errors}}
