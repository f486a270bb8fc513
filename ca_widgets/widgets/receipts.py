"""Answering a batch of the browser's requests. js/src/wire/outbox.ts sends them.

While the kernel is busy, a host keeps only the latest value of a trait. So each batch repeats
every request that has no receipt yet, and each is carried out once, in order.
"""

from collections.abc import Callable, Mapping
from typing import Any

from ca_widgets.errors import InputError
from ca_widgets.widgets.messages import Receipt

_MOST_CLIENTS = 20


def answer(
    batch: Mapping[str, Any], receipts: dict[str, Receipt], carry_out: Callable[[Any], None]
) -> dict[str, Receipt]:
    """Carry out a batch's new requests, and return the receipts with theirs added."""
    client = batch["client"]
    last = receipts.get(client, Receipt(number=0, errors={}))
    unanswered = {str(request["number"]) for request in batch["requests"]}
    errors = {number: error for number, error in last["errors"].items() if number in unanswered}
    done = last["number"]
    for request in batch["requests"]:
        if request["number"] > done:
            done = request["number"]
            try:
                carry_out(request)
            except InputError as error:
                errors[str(done)] = str(error)
            except Exception as error:
                # A user's observer may raise anything, and no cell shows it.
                errors[str(done)] = f"Python raised {type(error).__name__}: {error}"
    others = [item for item in receipts.items() if item[0] != client][-_MOST_CLIENTS:]
    return {**dict(others), client: {"number": done, "errors": errors}}
