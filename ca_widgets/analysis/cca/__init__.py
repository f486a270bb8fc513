"""Canonical correspondence analysis."""

from functools import partial

from ca_widgets.analysis.cca.fit import CanonicalAnalysis, PermutationTest, cca
from ca_widgets.moved import moved_name

__all__ = ["CanonicalAnalysis", "PermutationTest", "cca"]
__getattr__ = partial(moved_name, __name__)
