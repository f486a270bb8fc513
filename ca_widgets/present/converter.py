"""Whether vl-convert, which turns an Altair chart into a picture, can run here."""

from functools import cache
from importlib.util import find_spec

from ca_widgets.errors import InputError
from ca_widgets.tables.memory import address_space_left

#: Its JavaScript engine reserves this much as it starts, though it uses little of it.
_ADDRESS_SPACE = 66 * 2**30


def why_no_converter() -> str | None:
    """The cause and the remedy, if it cannot run."""
    if find_spec("vl_convert") is None:
        return "vl-convert is not installed. Run pip install vl-convert-python."
    if not _has_room():
        return (
            f"vl-convert reserves {_ADDRESS_SPACE / 2**30:.0f} GB of addresses, more than this "
            "process's limit (ulimit -v) allows. Raise the limit, or use Export in the explorer."
        )
    return None


def require_converter(kind: str) -> None:
    """Refuse what would abort the process, and the user's work with it."""
    if not _has_room():
        raise InputError(f"The chart cannot be saved as {kind.upper()}: {why_no_converter()}")


@cache
def _has_room() -> bool:
    """Asked once, since the engine keeps much of the space once it has started."""
    return address_space_left() >= _ADDRESS_SPACE
