"""The one singular value decomposition behind every method.

A method describes its matrix as a `Centred` and calls `decompose`. `paths` chooses by the matrix's
shape between a direct SVD, `gram` and `lanczos`. `ties` fixes the axes of equal singular values.
"""

from ca_widgets.analysis.solver.centred import LEAST_SINGULAR, Centred, standardised_residuals
from ca_widgets.analysis.solver.paths import Solution, oriented
from ca_widgets.analysis.solver.ties import decompose, tied_runs

__all__ = [
    "LEAST_SINGULAR",
    "Centred",
    "Solution",
    "decompose",
    "oriented",
    "standardised_residuals",
    "tied_runs",
]
