"""An explorer driven as its browser would drive it."""

from itertools import count

_NUMBERS = count(1)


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
