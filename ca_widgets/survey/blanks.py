"""Who left which questions blank. The arrays here are records × questions, and true where blank."""

import numpy as np
from numpy.typing import NDArray

#: A question that a larger share left blank was probably not put to everybody.
MOST_BLANK = 0.1
#: The same, for blanks and non-answers together. Many people may simply not know.
_MOST_UNANSWERED = 0.25
#: Two questions whose blanks correlate more than this were skipped together.
_TOGETHER = 0.3
#: So many records are enough to tell which blanks go together.
_MOST_COMPARED = 5000


def complete_enough(blank: NDArray[np.bool_], share: float) -> NDArray[np.bool_]:
    """Which records answered at least this share of what the median record did."""
    answers = blank.shape[1] - np.count_nonzero(blank, axis=1)
    if not answers.any():
        return np.ones(len(blank), dtype=bool)
    # Lines with no answer at all may be most of an export, and must not lower the median.
    return np.asarray(answers >= share * np.median(answers[answers > 0]))


def skipped_questions(blank: NDArray[np.bool_], unanswered: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Which questions only a part of the records were asked. `unanswered` includes non-answers.

    Scattered blanks do a map no harm once they are passive. Blanks that go together make an axis
    of who was asked, passive or not.
    """
    shares = unanswered.mean(axis=0)
    gappy = (blank.mean(axis=0) > MOST_BLANK) | (shares > _MOST_UNANSWERED)
    sample = unanswered[:: 1 + len(unanswered) // _MOST_COMPARED, gappy].astype(np.float32)
    sample -= sample.mean(axis=0)
    sample /= np.maximum(np.linalg.norm(sample, axis=0), 1e-9)
    correlations = np.abs(sample.T @ sample)
    np.fill_diagonal(correlations, 0)
    # In a small survey, some blanks go together by chance.
    least = max(_TOGETHER, 3.5 / np.sqrt(len(sample)))
    together = np.zeros(len(shares), dtype=bool)
    together[gappy] = correlations.max(axis=0, initial=0) > least
    return np.asarray(together | (shares > 0.5))
