"""The plane that a view shows. js/src/state/plane.ts is the browser's twin."""

import numpy as np

from ca_widgets.analysis.core import Core
from ca_widgets.analysis.planes import dims_in
from ca_widgets.present.view import View
from ca_widgets.tables.table import Matrix, Vector


def basis_of(view: View, kept: int) -> Matrix:
    """A column for each of the map's axes, which says how much of each dimension it shows.

    A flip mirrors the map along the axis that its dimension had before any turn.
    """
    dims = view.dims[:2]
    basis = np.eye(kept)[:, np.array(dims) - 1] if view.plane is None else np.array(view.plane)
    return np.asarray(basis * [-1.0 if dim in view.flip else 1.0 for dim in dims])


def is_tilted(view: View) -> bool:
    return view.plane is not None and len(dims_in(np.array(view.plane))) > 2


def shares_of(core: Core, view: View) -> Vector:
    """The share of the inertia along each of the map's axes."""
    basis = basis_of(view, len(core.singular))
    return np.asarray(core.singular**2 @ basis**2 / core.total_inertia)


def turned_title(core: Core, view: View, axis: int) -> str | None:
    """The title of the map's first axis (0) or its second, unless that is still its dimension."""
    if view.plane is None or view.plane[view.dims[axis] - 1][axis] > 1 - 1e-12:
        return None
    title = f"Turned {'xy'[axis]} axis"
    return f"{title} ({shares_of(core, view)[axis]:.1%})" if core.method.has_shares else title
