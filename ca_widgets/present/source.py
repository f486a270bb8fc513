"""An analysis's sets of points, and the figures by which reports and charts choose among them."""

from collections.abc import Sequence

import numpy as np

from ca_widgets.analysis.core import SIDES, Core, PointSet, Side, SupplementarySet, cos2
from ca_widgets.analysis.inference.ellipses import Sampling
from ca_widgets.tables.table import Matrix, Positions, Vector


def sides_of(core: Core) -> list[Side]:
    """The sides that have points. An analysis of a lazy frame keeps no individuals."""
    return [side for side in SIDES if core.point_sets[side].defined]


def parts_of(core: Core, side: Side) -> list[PointSet | SupplementarySet]:
    """A side's active points, and then the others if it has any."""
    extra = core.supplements.get(side)
    return [core.point_set(side), extra] if extra else [core.point_set(side)]


def samplings_of(core: Core, side: Side) -> list[tuple[int, Sampling]]:
    """The parts of a set that have ellipses, each with the position of its first point."""
    parts = parts_of(core, side)
    found = list(zip((0, len(parts[0].labels)), parts, strict=False))
    if core.changes and side == "rows":
        found = found[1:]  # The ellipse of a row's sum would lie between those of its waves.
    return [(start, part.ellipses.value) for start, part in found if part.ellipses.defined]


def why_no_ellipses(core: Core, side: Side) -> str | None:
    if not core.point_sets[side].defined:
        return core.point_sets[side].why_not
    parts = parts_of(core, side)[1 if core.changes and side == "rows" else 0 :]
    return None if any(part.ellipses.defined for part in parts) else parts[0].ellipses.why_not


def weighted_averages(core: Core) -> Matrix | None:
    """The sites of a canonical analysis at the means of their species, as standard coordinates."""
    section = core.sections.get("weighted averages")
    return None if section is None else section.frame.value.to_numpy()


def anonymous(core: Core, side: Side) -> bool:
    """Whether a set is of individuals known only by number, whose labels tell a reader little."""
    return side == core.method.individuals and core.point_set(side).labels.dtype.kind in "iu"


def sides_as_read(core: Core) -> list[Side]:
    """The sides that have points, in reading order."""
    return [side for side in core.method.reading_order if core.point_sets[side].defined]


def contribution_to(point_set: PointSet, dims: Sequence[int]) -> Vector:
    """Each point's share of the inertia of some dimensions together."""
    chosen = np.array(dims) - 1
    inertia = point_set.scale[chosen] ** 2
    # A share for each leading dimension, 0 if not chosen, lets a view stand in for a copy.
    shares = np.bincount(chosen, inertia / inertia.sum())
    standard = point_set.standard[:, : len(shares)]
    return np.asarray(point_set.weight * np.einsum("ik,ik,k->i", standard, standard, shares))


def quality_on(points: PointSet | SupplementarySet, dims: Sequence[int]) -> Vector:
    """Each point's cos², summed over some dimensions."""
    shares = cos2(points.principal[:, np.array(dims) - 1], points.squared_distance.value)
    return np.asarray(shares.sum(axis=1))


def largest(values: Vector, most: int) -> Positions:
    """Positions of the largest values, largest first; among equals, the earliest."""
    candidates = np.arange(len(values))
    if len(values) > most:
        candidates = np.flatnonzero(values >= np.partition(values, -most)[-most])
    return candidates[np.argsort(-values[candidates], kind="stable")[:most]]
