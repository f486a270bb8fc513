"""What the browser needs to draw and revise an analysis. It never gets a large table."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from ca_widgets.analysis.core import SIDES, PointSet, Side, SupplementarySet
from ca_widgets.analysis.scalings import SCALINGS
from ca_widgets.present.charts.caption import scaling_note
from ca_widgets.present.source import contribution_to, largest
from ca_widgets.present.words import printable, set_name, tie_notes
from ca_widgets.widgets.messages import pack
from ca_widgets.widgets.shown import ShownAnalysis

MOST_SHEET_CELLS = 2500
_MOST_ELLIPSES = 2000
_MOST_COVARIANCES = 200_000


def scene_of(shown: ShownAnalysis) -> dict[str, Any]:
    core = shown.core
    arrows = core.arrows
    return {
        "id": shown.scene_id,
        "title": printable(core.title or core.method.title),
        "singular": core.singular.tolist(),
        "total_inertia": core.total_inertia,
        "has_shares": core.method.has_shares,
        "findings": core.findings,
        "ties": [tie_notes(core, [k + 1]) for k in range(len(core.singular))],
        "immovable": shown.immovable,
        "sets": {side: _set(shown, side) for side in SIDES},
        "arrows": None
        if arrows is None or arrows.empty
        else {"labels": texts(arrows.index), "values": arrows.fillna(0).to_numpy().tolist()},
        "sheet": _sheet(shown),
        "can_supplement": core.method.has_roles,
        "scalings": {
            name: {side: list(powers[side]) for side in SIDES} for name, powers in SCALINGS.items()
        },
        "cautions": {name: scaling_note(core, name) for name in SCALINGS},
        "notes": [shown.without_rows] if shown.without_rows else [],
    }


def texts(labels: pd.Index) -> list[str]:
    return [printable(label) for label in labels.tolist()]


def _set(shown: ShownAnalysis, side: Side) -> dict[str, Any]:
    core = shown.core
    if side == "rows" and shown.without_rows:
        return _empty_set(core.names[side], len(core.singular))
    point_set, extra = core.point_set(side), core.supplements.get(side)
    both: list[PointSet | SupplementarySet] = [point_set, extra] if extra else [point_set]
    standard, weight = point_set.standard, point_set.weight
    if extra:
        standard = np.vstack([standard, extra.principal / point_set.scale])
        weight = np.append(weight, extra.mass)
    return {
        "name": core.names[side],
        "legend": set_name(core, side),
        "labels": texts(shown.labels[side]),
        "active": len(point_set.labels),
        "mass": pack(np.concatenate([points.mass for points in both])),
        "weight": pack(weight),
        "standard": pack(standard.T),
        "scale": point_set.scale.tolist(),
        "squared_distance": pack(np.concatenate([part.squared_distance.value for part in both]))
        if all(points.squared_distance.defined for points in both)
        else None,
        "profiles": _profiles(extra) if extra and not shown.immovable else None,
        "covariances": point_set.covariances.why_not or _covariances(point_set),
        "groups": [_group(name, both) for name in point_set.groups],
    }


def _empty_set(name: str, kept: int) -> dict[str, Any]:
    return {
        "name": name,
        "legend": name.capitalize(),
        "labels": [],
        "active": 0,
        "mass": pack([]),
        "weight": pack([]),
        "standard": pack(np.empty((kept, 0))),
        "scale": [1.0] * kept,
        "squared_distance": None,
        "profiles": None,
        "covariances": f"The {name} are not drawn.",
        "groups": [],
    }


def _profiles(points: SupplementarySet) -> dict[str, Any]:
    shares = csr_array(points.profiles.value.values)
    return {
        "starts": pack(shares.indptr, "int32"),
        "points": pack(shares.indices, "int32"),
        "shares": pack(shares.data),
    }


def _covariances(point_set: PointSet) -> dict[str, Any]:
    """Of the points that contribute most, since each takes K² numbers."""
    kept = len(point_set.scale)
    most = min(_MOST_ELLIPSES, _MOST_COVARIANCES // kept**2)
    points = largest(contribution_to(point_set, range(1, kept + 1)), most)
    values = point_set.covariances.value(points).reshape(len(points), -1)
    return {"points": pack(points, "int32"), "values": pack(values)}


def _group(name: str, both: list[PointSet | SupplementarySet]) -> dict[str, Any]:
    levels: list[str] = []
    codes = []
    for points in both:
        group = points.groups[name]
        codes.append(len(levels) + group.codes.astype(np.int32))
        levels += texts(group.categories)
    packed = pack(np.concatenate(codes), "int8" if len(levels) < 128 else "int32")
    return {"name": name, "levels": levels, "codes": packed}


def _sheet(shown: ShownAnalysis) -> dict[str, Any] | str:
    """The table for the datasheet, or the reason why there is none."""
    table = shown.table
    if table is None:
        return "This analysis is of records, so it has no table of counts to edit."
    if (cells := table.shape[0] * table.shape[1]) > MOST_SHEET_CELLS:
        return f"The datasheet holds up to {MOST_SHEET_CELLS:,} cells; this table has {cells:,}."
    lines = dict(zip(SIDES, (table.rows, table.columns), strict=True))
    return {
        "labels": {side: texts(lines[side]) for side in SIDES},
        "points": {
            side: [-1 if at is None else at for at in shown.positions(side, lines[side].tolist())]
            for side in SIDES
        },
        "values": pack(table.block()),
    }
