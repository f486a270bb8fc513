"""The earlier place of `inference.ellipses`, until its last importer has followed it."""

from ca_widgets.analysis.inference.ellipses import Sampling, ellipse_axes

__all__ = ["Sampling", "ellipse_axes"]
