"""A question that a widget puts to its reader, and the reader's answers."""

from typing import Any, TypeAlias

from ca_widgets.errors import InputError

#: One text, or the parts of a task, which are shown one at a time.
Question: TypeAlias = str | tuple[str, ...] | None

QUESTION_HELP = "A text, or a list of them, to show at the top with a box for each answer."
ANSWERS_HELP = "What the reader has typed, for each part of the question in turn."


def checked_question(value: Any) -> Question:
    parts = _texts("question", value)
    if not all(part.strip() for part in parts):
        raise InputError("question has a part with no words. To ask nothing, pass None.")
    return value if isinstance(value, str) else parts or None


def checked_answers(value: Any) -> tuple[str, ...]:
    return _texts("answers", value)


def _texts(name: str, value: Any) -> tuple[str, ...]:
    if value is None:
        return ()
    texts = value if isinstance(value, list | tuple) else [value]
    if not all(isinstance(text, str) for text in texts):
        raise InputError(f"{name} takes a text, or a list of texts; got {value!r}.")
    return tuple(texts)
