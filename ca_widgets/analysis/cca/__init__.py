"""Canonical correspondence analysis."""

from functools import partial

from ca_widgets.analysis.cca.fit import cca
from ca_widgets.analysis.cca.permutations import PermutationTest
from ca_widgets.analysis.cca.result import CanonicalAnalysis
from ca_widgets.moved import moved_name

__all__ = ["CanonicalAnalysis", "PermutationTest", "cca"]
__getattr__ = partial(moved_name, __name__)
