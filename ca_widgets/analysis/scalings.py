"""Every scaling is a view of the standard coordinates."""

from ca_widgets.analysis.core import PointSet, Side
from ca_widgets.errors import InputError, quote_all
from ca_widgets.tables.table import Matrix

#: For each set, the powers of the singular values and of the points' weights.
SCALINGS: dict[str, dict[Side, tuple[float, float]]] = {
    "symmetric": {"rows": (1, 0), "columns": (1, 0)},
    "row": {"rows": (1, 0), "columns": (0, 0)},
    "column": {"rows": (0, 0), "columns": (1, 0)},
    "biplot": {"rows": (0.5, 0), "columns": (0.5, 0)},
    "row-contribution": {"rows": (1, 0), "columns": (0, 0.5)},
    "column-contribution": {"rows": (0, 0.5), "columns": (1, 0)},
}


def check_scaling(scaling: str) -> str:
    if not isinstance(scaling, str) or scaling not in SCALINGS:
        raise InputError(f"There is no scaling {scaling!r}. Choose from {quote_all(SCALINGS, 6)}.")
    return scaling


def scaled(
    standard: Matrix, side: Side, scaling: str, point_set: PointSet, weight: Matrix
) -> Matrix:
    """Standard coordinates of points on one side, active or not, as a scaling draws them."""
    scale_power, weight_power = SCALINGS[check_scaling(scaling)][side]
    coordinates = standard * point_set.scale**scale_power
    return coordinates * weight[:, None] ** weight_power if weight_power else coordinates
