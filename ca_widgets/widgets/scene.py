"""What the browser needs to draw and revise an analysis. It never gets a large table."""

from typing import Literal, TypedDict

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import SIDES, Core, Side
from ca_widgets.analysis.revision import leftover
from ca_widgets.analysis.scalings import SCALINGS
from ca_widgets.present.colouring import GREYS, PALETTES, Colouring, LegendEntry, colouring_of
from ca_widgets.present.groups import variable_groups
from ca_widgets.present.map import description
from ca_widgets.present.map.description import MapRules, MapSet
from ca_widgets.present.map.sizes import FIGURES, FigureRules
from ca_widgets.present.map.titles import dimension_titles
from ca_widgets.present.naming import arrow_labels, cut_labels, map_labels
from ca_widgets.present.source import largest, samplings_of, why_no_ellipses
from ca_widgets.present.words import printable, set_name, texts, tie_notes
from ca_widgets.widgets.decisions import DecisionMessage, decision_messages
from ca_widgets.widgets.features import FeaturesMessage, features_message
from ca_widgets.widgets.groups import GroupingMessage, grouping_message
from ca_widgets.widgets.links import LinksMessage, links_message
from ca_widgets.widgets.messages import Packed, pack, pack_codes
from ca_widgets.widgets.sheet import SheetMessage, sheet_message
from ca_widgets.widgets.shown import ShownAnalysis
from ca_widgets.widgets.survey import SurveyMessage, survey_message

#: A survey's categories get their test values however many they are, since labels go by them.
_MOST_TESTED = 10_000
_MOST_ELLIPSES = 2000
_MOST_COVARIANCES = 200_000


class ColouringMessage(TypedDict):
    legend: list[LegendEntry]
    brief: list[LegendEntry] | None
    entries: Packed


class CovariancesMessage(TypedDict):
    points: Packed
    values: Packed


class VariablesMessage(TypedDict):
    owners: Packed
    steps: Packed
    names: list[str]


class SetMessage(TypedDict):
    name: str
    legend: str
    labels: list[str]
    #: By point, the labels that the map writes in a shorter form.
    short_labels: dict[str, str]
    #: By point, what it writes for a long label that has no room.
    cut_labels: dict[str, str]
    anonymous: bool
    of_records: bool
    #: So many points after the active ones are drawn only if selected.
    withheld: int
    #: By dimension and point; `None` if there are none, or too many to send.
    test_values: Packed | None
    variables: VariablesMessage | None
    #: Why some points have no ellipse.
    unsupported: str | None
    active: int
    #: How many points are active or passive. A group is compared with those.
    whole: int
    mass: Packed
    #: `None` if it is the mass.
    weight: Packed | None
    standard: Packed
    scale: list[float]
    squared_distance: Packed | None
    #: Empty unless the other set has passive points. See `leftover` in the analysis's revision.
    leftover: Packed
    #: Or the reason why there are none.
    covariances: CovariancesMessage | str
    palette: list[str]
    greys: list[str]
    #: The set's colours when it is not coloured by groups.
    colouring: ColouringMessage
    #: For a survey's categories in grey, or in one colour of the user's.
    colouring_by_role: ColouringMessage | None
    #: By each variable of a survey, or each constraint that has categories.
    groupings: list[GroupingMessage]
    #: What describes its points, unless that is too large to send.
    features: FeaturesMessage | None


class ArrowsMessage(TypedDict):
    labels: list[str]
    values: list[list[float]]
    #: By scaling, the length of a correlation of 1.
    factors: dict[str, float]


class SceneMessage(TypedDict):
    id: int
    title: str
    singular: list[float]
    total_inertia: float
    #: Whether each dimension has a share of its own. Those of a joint analysis are not nested.
    has_shares: bool
    #: The figures that only this method has, as sentences.
    findings: list[str]
    #: By dimension, a caution if its inertia equals another's.
    ties: list[list[str]]
    immovable: str | None
    sets: dict[Side, SetMessage]
    arrows: ArrowsMessage | None
    links: LinksMessage
    sheet: SheetMessage | str
    can_supplement: bool
    survey: SurveyMessage | None
    #: The choices that were made for the user on opening the data.
    decisions: list[DecisionMessage]
    #: How the data was read, if it can be read again. "either" is a table that could be records.
    opened_as: Literal["table", "records"] | None
    #: For each scaling and set, the powers of the singular values and of the points' weights.
    scalings: dict[str, dict[Side, tuple[float, float]]]
    #: How to read each scaling, with blanks for the names of the sets.
    cautions: dict[str, str]
    notes: list[str]
    captions: dict[str, str]
    option_captions: dict[str, str]
    dimension_titles: list[str]
    reading_order: list[Side]
    rules: MapRules
    figures: FigureRules


def scene_of(shown: ShownAnalysis) -> SceneMessage:
    core = shown.core
    dims = range(1, len(core.singular) + 1)
    labels = {side: texts(shown.labels[side]) for side in SIDES}
    written = map_labels(core, labels)
    return {
        "id": shown.scene_id,
        "title": printable(core.title or core.method.title),
        "singular": core.singular.tolist(),
        "total_inertia": core.total_inertia,
        "has_shares": core.method.has_shares,
        "findings": list(core.findings),
        "ties": [tie_notes(core, [dim]) for dim in dims],
        "immovable": shown.immovable,
        "sets": {side: _set(shown, side, labels[side], written[side]) for side in SIDES},
        "arrows": _arrows(shown),
        "links": links_message(core),
        "sheet": sheet_message(shown),
        "can_supplement": core.method.has_roles,
        "survey": survey_message(shown),
        "decisions": decision_messages(shown.fit),
        "opened_as": _opened_as(shown),
        "scalings": SCALINGS,
        "cautions": {name: description.scaling_note(core, name) for name in SCALINGS},
        "notes": [shown.without_rows] if shown.without_rows else [],
        "captions": description.CAPTIONS,
        "option_captions": description.OPTION_CAPTIONS,
        "dimension_titles": dimension_titles(shown.fit.analysis),
        "reading_order": list(core.method.reading_order),
        "rules": description.RULES,
        "figures": FIGURES,
    }


def _test_values(shown: ShownAnalysis, side: Side) -> Packed | None:
    wanted = shown.core.survey or len(shown.labels[side]) <= _MOST_TESTED
    values = shown.core.test_values(side) if wanted else None
    return None if values is None else pack(values.T)


def _opened_as(shown: ShownAnalysis) -> Literal["table", "records"] | None:
    reading = shown.fit.source.reading
    if reading is None or reading.given is None:
        return None
    return "table" if shown.fit.survey is None else "records"


def _set(shown: ShownAnalysis, side: Side, labels: list[str], written: list[str]) -> SetMessage:
    core = shown.core
    #: Or the reason why there are none.
    covariances: CovariancesMessage | str
    if len(shown.labels[side]):
        points = description.map_set(core, side)
        colouring = colouring_of(core, side)
        covariances = why_no_ellipses(core, side) or _covariances(core, points)
    else:
        points, covariances = _no_points(core, side), f"The {core.names[side]} are not drawn."
        colouring = Colouring(None, [], None, np.empty(0, dtype=np.intp))
    variables = variable_groups(core) if side == "rows" and labels else {}
    shortened = () if written == labels else enumerate(zip(labels, written, strict=True))
    distance = points.squared_distance
    rest = None if shown.immovable else leftover(core, side)
    return {
        "name": core.names[side],
        "legend": set_name(core, side),
        "labels": labels,
        "short_labels": {str(at): short for at, (whole, short) in shortened if short != whole},
        "cut_labels": {str(at): cut for at, cut in cut_labels(written).items()},
        "anonymous": points.anonymous,
        "of_records": points.of_records,
        "withheld": points.withheld,
        "test_values": _test_values(shown, side) if labels else None,
        "variables": _variables(core, side),
        "unsupported": description.ellipse_note(core, side) if labels else None,
        "active": points.active,
        "whole": points.active + points.passive,
        "mass": pack(points.mass),
        "weight": None if np.array_equal(points.weight, points.mass) else pack(points.weight),
        "standard": pack(points.standard.T),
        "scale": points.scale.tolist(),
        "squared_distance": None if distance is None else pack(distance),
        "leftover": pack([] if rest is None else rest),
        "covariances": covariances,
        "palette": PALETTES[side],
        "greys": GREYS[side],
        "colouring": _colouring(colouring),
        "colouring_by_role": _colouring(colouring_of(core, side, by_role=True))
        if points.of_records and side == "columns"
        else None,
        "groupings": [grouping_message(groups, name) for name, groups in variables.items()],
        "features": features_message(shown, side),
    }


def _no_points(core: Core, side: Side) -> MapSet:
    none, standard = np.empty(0), np.empty((0, len(core.singular)))
    return MapSet(side, pd.Index([]), 0, False, none, none, standard, core.singular, None, standard)


def _variables(core: Core, side: Side) -> VariablesMessage | None:
    found = description.variables_of(core, side)
    if found is None or core.survey is None:
        return None
    names = [printable(variable.title) for variable in core.survey.variables]
    return {"owners": pack(found[0], "int32"), "steps": pack(found[1], "int32"), "names": names}


def _colouring(each: Colouring) -> ColouringMessage:
    entries = pack_codes(each.entries, len(each.legend))
    return {"legend": each.legend, "brief": each.brief, "entries": entries}


def _arrows(shown: ShownAnalysis) -> ArrowsMessage | None:
    core, arrows = shown.core, shown.core.arrows
    if arrows is None or arrows.empty:
        return None
    return {
        "labels": arrow_labels(core),
        "values": arrows.fillna(0).to_numpy().tolist(),
        "factors": {name: description.arrow_factor(core, name) for name in SCALINGS},
    }


def _covariances(core: Core, points: MapSet) -> CovariancesMessage:
    """Of the active and of the other points that hold most inertia, since each takes K² numbers."""
    kept = len(points.scale)
    most = min(_MOST_ELLIPSES, _MOST_COVARIANCES // kept**2)
    inertias = points.weight * (points.standard**2 @ points.scale**2)
    sent, values = [], []
    for start, sampling in samplings_of(core, points.side):
        own = np.flatnonzero(sampling.supported)
        own = np.sort(own[largest(inertias[start + own], most)])
        sent.append(start + own)
        values.append(sampling.covariances(own).reshape(len(own), kept**2))
    return {"points": pack(np.hstack(sent), "int32"), "values": pack(np.vstack(values), "float32")}
