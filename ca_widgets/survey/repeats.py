"""Questions whose answers follow from those to another, so that they would count twice."""

import numpy as np
from numpy.typing import NDArray

from ca_widgets.survey.variables import Codes

#: If fewer records than this differ from the commonest answer, a question may follow by chance.
_LEAST_DIFFERING = 10
#: So many records rule out nearly every pair of questions, before all the records are read.
_SAMPLE = 64


def follow_from_earlier(codes: Codes) -> NDArray[np.bool_]:
    """Which questions are a function of an earlier one. `codes` is questions × records."""
    count = codes.shape[1]
    varied = np.array([np.bincount(each).max() + _LEAST_DIFFERING <= count for each in codes])
    sample = np.linspace(0, count - 1, _SAMPLE).astype(np.intp)
    by_record = np.ascontiguousarray(codes.T)
    follows = np.zeros(len(codes), dtype=bool)
    for at, own in enumerate(codes):
        if follows[at]:
            continue
        # Each record is compared with one example of those who gave its answer to this question.
        example_of_level = np.zeros(int(own.max()) + 1, dtype=np.intp)
        example_of_level[own] = np.arange(count)
        examples = example_of_level[own]
        likely = varied & (by_record[sample] == by_record[examples[sample]]).all(axis=0)
        later = at + 1 + np.flatnonzero(likely[at + 1 :])
        follows[later] |= (codes[later] == codes[later][:, examples]).all(axis=1)
    return follows
