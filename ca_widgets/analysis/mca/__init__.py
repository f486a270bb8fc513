"""Multiple correspondence analysis."""

from ca_widgets.analysis.mca.fit import mca
from ca_widgets.analysis.mca.result import MultipleAnalysis

__all__ = ["MultipleAnalysis", "mca"]
