"""The summary of the choices made on opening, and the request that reverses one."""

from typing import Literal, TypedDict

from ca_widgets.document.decisions import Decision
from ca_widgets.document.document import Document
from ca_widgets.document.fit import Fit
from ca_widgets.document.offers import offers
from ca_widgets.document.reading_decisions import reading_decisions
from ca_widgets.document.survey_decisions import survey_decisions
from ca_widgets.errors import InputError
from ca_widgets.present.words import printable
from ca_widgets.widgets.messages import Numbered


class DecisionMessage(TypedDict):
    """The fields of a `Decision`, with the label of each alternative."""

    text: str
    alternatives: list[str]
    brief: str
    offered: bool


class DecideRequest(Numbered):
    kind: Literal["decide"]
    decision: int
    alternative: int


def decisions_of(fit: Fit) -> list[Decision]:
    if "decisions" not in fit.cache:
        fit.cache["decisions"] = [*reading_decisions(fit), *offers(fit), *survey_decisions(fit)]
    return list(fit.cache["decisions"])


def decision_messages(fit: Fit) -> list[DecisionMessage]:
    return [
        {
            "text": printable(each.text),
            "alternatives": [printable(alternative.label) for alternative in each.alternatives],
            "brief": printable(each.brief),
            "offered": each.offered,
        }
        for each in decisions_of(fit)
    ]


def decided(document: Document, seen: Fit, request: DecideRequest) -> Document:
    """The document with the alternative that the user chose while looking at `seen`."""
    # Another button may have been pressed since, so the decision is found again by its text.
    text = decisions_of(seen)[request["decision"]].text
    decision = next((each for each in decisions_of(document.fit) if each.text == text), None)
    if decision is None:
        raise InputError("That choice has changed meanwhile. Look at the list again.")
    return decision.alternatives[request["alternative"]].change(document)
