"""Statistical revision: move points of one set, and solve the other again by least squares.

The method is ViSta's (Young; Lee). A revision is an analysis and a sequence of gestures.
"""

from ca_widgets.analysis.revision.algebra import leftover
from ca_widgets.analysis.revision.gestures import Gesture, Move, side_of
from ca_widgets.analysis.revision.result import Revision, revise

__all__ = ["Gesture", "Move", "Revision", "leftover", "revise", "side_of"]
