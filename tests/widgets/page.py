"""An explorer driven as its browser would drive it, and saved and opened again."""

import io
from itertools import count

import ca_widgets as caw

_NUMBERS = count(1)


def post(w, *requests, scene=1):
    """Sends a batch of requests, and returns the errors of the receipt."""
    numbered = [{**each, "number": n, "scene_id": scene} for n, each in enumerate(requests, 1)]
    w.set_state({"_requests": {"client": "page", "requests": numbered}})
    return w.get_state("_state")["_state"]["receipts"]["page"]["errors"]


def ask(w, kind, **fields):
    """Sends one request about the analysis on show. Returns its error, if any."""
    number = next(_NUMBERS)
    request = {"kind": kind, "number": number, "scene_id": w._state["scene_id"], **fields}
    w.set_state({"_requests": {"client": "page", "requests": [request]}})
    return w._state["receipts"]["page"]["errors"].get(str(number))


def variable(w, name):
    """A variable's position, and what the pane shows of it."""
    variables = w._scene["survey"]["variables"]
    return next((at, each) for at, each in enumerate(variables) if each["name"] == name)


def change(w, kind, of, *levels, **fields):
    """Asks for a change in the variable of this name, and in its levels of these texts."""
    at, shown = variable(w, of)
    if levels:
        fields["levels"] = [[each["text"] for each in shown["levels"]].index(t) for t in levels]
    return ask(w, kind, variable=at, **fields)


def reopened(w):
    w.save(file := io.BytesIO())
    return caw.load(io.BytesIO(file.getvalue()))
