"""Row profiles inside the triangle of three columns, with an axis to turn by hand."""

import os
from collections.abc import Mapping, Sequence
from math import isfinite
from numbers import Real
from typing import Any, TypedDict

from ca_widgets.analysis.core import SIDES, Side
from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.errors import InputError
from ca_widgets.present.words import printable, set_name, texts
from ca_widgets.widgets.base import Checked
from ca_widgets.widgets.teaching.base import TeachingWidget, simple_table, with_every_dimension
from ca_widgets.widgets.teaching.geometry import geometry_of
from ca_widgets.widgets.teaching.picture import triangle_picture

_MOST_ROWS = 60


class TriangleSubject(TypedDict):
    title: str
    #: By set, what the table calls it.
    names: dict[Side, str]
    labels: dict[Side, list[str]]
    #: By row, its shares of the three columns, and its mass.
    profiles: list[list[float]]
    mass: list[float]


def triangle(
    table: Any,
    stretch: float = 0.0,
    angle: float = 0.0,
    *,
    question: str | Sequence[str] | None = None,
    remember: str | os.PathLike[str] | None = None,
) -> "Triangle":
    """The row profiles of a three-column table, inside the triangle of its columns.

    `stretch` goes from Euclidean distance (0) to chi-square distance (1). `angle` is that of an
    axis through the average profile, in degrees anticlockwise from the triangle's base. The
    read-only `captured` is the spread along that axis. At a stretch of 1 it is inertia, and its
    maximum is the first eigenvalue. `table` is a table, a file or a result of `ca`. `question`
    is shown at the top, with a box for the answer. `remember` is a file that keeps the stretch, the
    angle and the answers for another day.

    >>> import ca_widgets as caw
    >>> w = caw.triangle([[8, 2, 5], [2, 8, 5]], stretch=1)
    >>> round(w.captured, 3)
    0.24
    """
    counts, title = simple_table(table, "triangle")
    rows, columns = counts.shape
    if columns != 3:
        if rows == 3:
            remedy = "Transpose it, as with table.T"
        elif columns > 3:
            remedy = "Choose three, or add some together"
        else:
            remedy = "Use steps(table)"
        raise InputError(
            f"triangle needs three columns, one for each corner; this table has {columns:,} that "
            f"are not empty. {remedy}."
        )
    if rows > _MOST_ROWS:
        raise InputError(
            f"triangle draws up to {_MOST_ROWS} rows; this table has {rows:,}. Take a part of it, "
            "or use explore(table)."
        )
    settings = {"stretch": stretch, "angle": angle, "question": question}
    return Triangle(with_every_dimension(counts, title), settings, remember)


class Triangle(TeachingWidget):
    """Profiles in a triangle that stretches. Make one with `triangle`."""

    stretch = Checked(help="From 0, for Euclidean distance, to 1, for chi-square distance.")
    angle = Checked(help="Of the axis, in degrees anticlockwise from the base: 0 to 180.")
    captured = Checked(
        read_only=True, help="The spread along the axis; at a stretch of 1, inertia."
    )

    def __init__(
        self, analysis: Analysis, settings: Mapping[str, Any], remember: Any = None
    ) -> None:
        core = core_of(analysis)
        rows = core.point_set("rows")
        self._profiles, self._mass = rows.profiles.value.block(), rows.mass
        subject: TriangleSubject = {
            "title": printable(core.title or core.method.title),
            "names": {side: set_name(core, side) for side in SIDES},
            "labels": {side: texts(core.point_set(side).labels) for side in SIDES},
            "profiles": self._profiles.tolist(),
            "mass": self._mass.tolist(),
        }
        super().__init__("triangle", core.table.value, subject, settings, remember)

    def __repr__(self) -> str:
        return (
            f"{self._subject['title']}: at a stretch of {self.stretch:.3g}, the axis at "
            f"{self.angle:.4g}° captures {self.captured:.4g}"
        )

    def _checked(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        stretch, angle = settings["stretch"], settings["angle"]
        if not _is_number(stretch) or not 0 <= stretch <= 1:
            raise InputError(
                f"stretch must be a number from 0 (Euclidean) to 1 (chi-square); got {stretch!r}."
            )
        if not _is_number(angle):
            raise InputError(f"angle must be a number of degrees; got {angle!r}.")
        stretch, angle = float(stretch), float(angle)
        # Half a turn gives the same axis. 180 is kept, so that a slider can rest at its end.
        angle = angle if angle == 180 else angle % 180
        captured = geometry_of(self._profiles, self._mass, stretch).captured(angle)
        return {"stretch": stretch, "angle": angle, "captured": captured}

    def _fallback(self) -> dict[str, Any]:
        geometry = geometry_of(self._profiles, self._mass, self.stretch)
        labels = self._subject["labels"]
        return triangle_picture(geometry, self.angle, labels, repr(self))


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and isfinite(value)
