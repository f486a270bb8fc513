"""Every scaling is a view of the standard coordinates."""

from ca_widgets.analysis.core import Cloud, Side
from ca_widgets.errors import InputError, quote_all
from ca_widgets.tables.table import Matrix

#: For each set, the powers of the singular values and of the points' weights.
SCALINGS: dict[str, dict[Side, tuple[float, float]]] = {
    "symmetric": {"row": (1, 0), "column": (1, 0)},
    "row": {"row": (1, 0), "column": (0, 0)},
    "column": {"row": (0, 0), "column": (1, 0)},
    "biplot": {"row": (0.5, 0), "column": (0.5, 0)},
    "row-contribution": {"row": (1, 0), "column": (0, 0.5)},
    "column-contribution": {"row": (0, 0.5), "column": (1, 0)},
}


def check_scaling(scaling: str) -> str:
    if not isinstance(scaling, str) or scaling not in SCALINGS:
        raise InputError(f"There is no scaling {scaling!r}. Choose from {quote_all(SCALINGS, 6)}.")
    return scaling


def scaled(standard: Matrix, side: Side, scaling: str, cloud: Cloud, weight: Matrix) -> Matrix:
    """Standard coordinates of points on one side, active or not, as a scaling draws them."""
    scale_power, weight_power = SCALINGS[check_scaling(scaling)][side]
    coordinates = standard * cloud.scale**scale_power
    return coordinates * weight[:, None] ** weight_power if weight_power else coordinates
