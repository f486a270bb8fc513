"""The tests of a report: their sections, and what the reading concludes from them."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Core
from ca_widgets.analysis.inference.results import SIGNIFICANCE_LEVEL
from ca_widgets.analysis.internal import core_of
from ca_widgets.errors import UndefinedError
from ca_widgets.present.report.sheet import Scope, Sheet
from ca_widgets.present.words import dimensions_named


def chi_square(scope: Scope) -> Sheet:
    test = core_of(scope.revision).chi_square.value
    frame = pd.DataFrame(
        {"chi-square": test.statistic, "degrees of freedom": test.dof, "p-value": test.p_value},
        index=["Pearson"],
    )
    return Sheet("Test of independence", frame, [test.caution] if test.caution else [], coarse=True)


def association(scope: Scope) -> Sheet:
    """The test behind the verdict, unless another section has the same figures."""
    core = core_of(scope.revision)
    test = core.association.value
    is_pearsons = core.chi_square.defined and core.chi_square.value.caution is None
    if is_pearsons or "permutation test" in core.sections:
        raise UndefinedError("This analysis gives its test of association in another section.")
    figures = {"statistic": test.statistic, "degrees of freedom": test.dof, "p-value": test.p_value}
    frame = pd.DataFrame(figures, index=[test.between])
    # An eigenvalue has no degrees of freedom, and needs all its decimals.
    is_chi_square = not np.isnan(test.dof)
    return Sheet(
        "Test of association", frame.dropna(axis=1), [f"{test.test}."], coarse=is_chi_square
    )


def dimension_tests(scope: Scope) -> Sheet:
    tests = core_of(scope.revision).dimension_tests.value
    if len(tests) > 1 and tests["p-value"].iloc[1:].isna().all() and not scope.whole:
        raise UndefinedError(
            f"Only the first dimension has a test: see association. {_why_not(tests)}"
        )
    frame, cut = scope.head(tests)
    notes = [
        "Each line tests a dimension together with those after it, and takes every count as an "
        "independent observation. The first is the test of association."
    ]
    if "test" in tests.attrs and len(tests) > 1:
        notes.append(f"The others: {tests.attrs['test']}.")
    if tests["p-value"].isna().any():
        notes.append(f"A blank is no verdict. {_why_not(tests)}")
    return Sheet("Test of each dimension", frame, notes + cut, coarse=True)


def _why_not(tests: pd.DataFrame) -> str:
    return str(tests.attrs.get("why untested", ""))


def verdicts(core: Core) -> Iterator[str]:
    """Whether there is a pattern, and in how many dimensions."""
    if reason := core.association.why_not:
        yield f"Nothing here tests whether the pattern below is chance. {reason}"
        return
    test = core.association.value
    chance = _p_value(test.p_value) + (", approximate" if test.approximate else "")
    if test.p_value < SIGNIFICANCE_LEVEL:
        level = f"at the {SIGNIFICANCE_LEVEL:.0%} level"
        yield f"The {test.between} are associated, {level} ({chance}). Test: {test.test}."
        yield from _tested_dimensions(core)
    else:
        yield (
            f"The test does not show that the {test.between} are associated ({chance}), so the "
            f"pattern below may be chance. Test: {test.test}."
        )


def _p_value(value: float) -> str:
    """With enough digits to show on which side of the level it lies."""
    if value < 1e-4:
        return "p < 0.0001"
    digits = 2
    while digits < 6 and value != SIGNIFICANCE_LEVEL == float(f"{value:.{digits}g}"):
        digits += 1
    return f"p = {value:.{digits}g}"


def _tested_dimensions(core: Core) -> Iterator[str]:
    kept = len(core.singular)
    if kept == 1:
        return
    if not core.dimension_tests.defined:
        yield "That test does not say how many of the dimensions are more than chance."
        return
    tests = core.dimension_tests.value
    passed = int(np.cumprod(tests["p-value"] < SIGNIFICANCE_LEVEL).sum())
    verb = "is" if passed == 1 else "are"
    found = f"Tested in turn, {dimensions_named(range(1, passed + 1))} {verb} more than chance"
    if passed == kept:
        yield f"{found}."
    elif np.isnan(following := tests["p-value"].iloc[passed]):
        yield f"{found}; the next has no verdict. {_why_not(tests)}"
    else:
        yield f"{found}; the rest may be chance ({_p_value(following)})."
