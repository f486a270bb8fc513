"""Multiple correspondence analysis."""

from ca_widgets.analysis.mca.fit import mca

__all__ = ["mca"]
