"""What was decided for the user when the data were opened, and how to decide otherwise."""

from collections.abc import Callable
from dataclasses import dataclass

from ca_widgets.document.document import Document


@dataclass(frozen=True)
class Alternative:
    #: The words on its button.
    label: str
    change: Callable[[Document], Document]


@dataclass(frozen=True)
class Decision:
    """It follows from a document's source and recipe, so it is saved and undone with them."""

    #: What was done and why, as a sentence.
    text: str
    alternatives: tuple[Alternative, ...] = ()
    #: A few words for the one line that shows until the list is opened; none if it is routine.
    brief: str = ""
    #: Whether the first alternative is so often wanted that its button is on that line too.
    offered: bool = False
