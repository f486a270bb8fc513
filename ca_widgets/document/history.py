"""The documents that Undo and Redo go through."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from ca_widgets.document.changes import viewed_like
from ca_widgets.document.document import Document
from ca_widgets.document.supposed import Supposed

_MOST_STEPS = 1000
#: The analyses of past steps may hold so many numbers in all, which is about 400 MB.
_MOST_NUMBERS = 50_000_000
#: So many analyses are kept however large they are.
_LEAST_FITS = 3


class Step(NamedTuple):
    #: No two steps of one history ever share it.
    number: int
    document: Document


@dataclass(frozen=True)
class History:
    """Its documents share their unchanged parts. Start one with `History.of`."""

    steps: tuple[Step, ...]
    #: The position of the present step.
    at: int

    @classmethod
    def of(cls, document: Document) -> "History":
        """Each gesture that the document already has can be undone, and so can its supposing."""
        moves = document.moves
        earlier = [
            replace(document, moves=replace(moves, gestures=moves.gestures[:count]))
            for count in range(len(moves.gestures))
        ]
        if document.supposed.points:
            earlier.append(replace(document, supposed=Supposed()))
        steps = tuple(Step(number, each) for number, each in enumerate([*earlier, document], 1))
        return cls(steps, len(steps) - 1)

    @property
    def present(self) -> Document:
        return self.steps[self.at].document

    @property
    def number(self) -> int:
        """Of the present step."""
        return self.steps[self.at].number

    def after(self, document: Document) -> "History":
        """The history that ends in this document. A change of view alone is no new step."""
        if document.has_same_work(self.present):
            return self._showing(document, self.at)
        step = Step(self.steps[-1].number + 1, document)
        steps = _within_limits((*self.steps[: self.at + 1], step))
        return History(steps, len(steps) - 1)

    def moved(self, by: int) -> "History":
        """Undo (−1) or redo (1), if there is such a step."""
        at = self.at + by
        if not 0 <= at < len(self.steps):
            return self
        return self._showing(viewed_like(self.steps[at].document, self.present), at)

    def _showing(self, document: Document, at: int) -> "History":
        step = Step(self.steps[at].number, document)
        return History((*self.steps[:at], step, *self.steps[at + 1 :]), at)


def _within_limits(steps: tuple[Step, ...]) -> tuple[Step, ...]:
    """Without the oldest steps, if there are too many or they take too much memory."""
    steps = steps[-_MOST_STEPS:]
    fits, numbers = set(), 0
    for position in reversed(range(len(steps))):
        fit = steps[position].document.fit
        if fit not in fits:
            fits.add(fit)
            numbers += fit.size
        if numbers > _MOST_NUMBERS and len(fits) > _LEAST_FITS:
            return steps[position + 1 :]
    return steps
