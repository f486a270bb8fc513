"""A document as the browser takes it: the messages that draw it."""

from dataclasses import dataclass, replace

from ca_widgets.analysis.core import Side
from ca_widgets.analysis.revision import Revision
from ca_widgets.document.document import Document
from ca_widgets.document.what_if import as_drawn
from ca_widgets.errors import InputError
from ca_widgets.widgets.groups import GroupsMessage, groups_message
from ca_widgets.widgets.lines import LinePicker, LinesMessage, is_small
from ca_widgets.widgets.messages import InfluenceMessage, ViewMessage
from ca_widgets.widgets.numbering import by_position, plan_of
from ca_widgets.widgets.residuals import CellPicker, CellsMessage
from ca_widgets.widgets.scene import SceneMessage, scene_of
from ca_widgets.widgets.shown import ShownAnalysis
from ca_widgets.widgets.what_if import SupposedMapMessage, supposed_by_position, supposed_map

#: The options on which the message about groups depends.
_FOR_GROUPS = {"color_by", "panes", "selection"}


@dataclass(frozen=True, eq=False)
class Snapshot:
    document: Document
    #: Of the observed counts, as are the scene and the other messages, apart from `supposed`.
    revision: Revision
    shown: ShownAnalysis
    scene: SceneMessage
    view: ViewMessage
    cells: CellsMessage | None
    lines: LinesMessage
    groups: GroupsMessage
    cell_picker: CellPicker
    line_picker: LinePicker
    #: The document with any supposed counts in its table.
    drawn: Document
    supposed: SupposedMapMessage | None
    #: Only once the browser has asked for it.
    influence: InfluenceMessage | None = None

    @classmethod
    def of(
        cls, document: Document, shown: ShownAnalysis, before: "Snapshot | None" = None
    ) -> "Snapshot":
        """The messages that have not changed are taken from the snapshot `before`."""
        if document.moves.gestures and shown.without_rows:
            raise InputError(f"{shown.without_rows} Use plot.map to see this revision.")
        if before and before.shown is not shown:
            before = None
        options, revision = document.options, document.revision
        changed = [
            name
            for name, value in options.items()
            if before is None or value is not before.document.options[name]
        ]
        view = dict(before.view) if before else {}
        view |= {name: by_position(shown, name, options[name]) for name in changed}
        if before is None or document.moves is not before.document.moves:
            view["revision"] = plan_of(shown, document.moves)
        if before and document.supposed is before.document.supposed:
            supposed = before.supposed
        else:
            view["supposed"] = supposed_by_position(shown, document.supposed)
            is_needed = document.supposed.points and not is_small(shown)
            supposed = supposed_map(shown, document.supposed) if is_needed else None

        if before and _FOR_GROUPS.isdisjoint(changed):
            groups = before.groups
        else:
            groups = groups_message(shown, options, view["selection"])
        scene = before.scene if before else scene_of(shown)
        cell_picker = before.cell_picker if before else CellPicker(shown)
        line_picker = before.line_picker if before else LinePicker(shown)
        on_show = "residuals" in options["panes"]
        cells = cell_picker.cells(revision, options["dims"], view["selection"], on_show)
        lines = line_picker.lines(view)
        return cls(
            document,
            revision,
            shown,
            scene,
            view,
            cells,
            lines,
            groups,
            cell_picker,
            line_picker,
            as_drawn(document),
            supposed,
        )

    def with_line(self, side: Side, point: int) -> "Snapshot":
        """With one more point's counts."""
        return replace(self, lines=self.line_picker.lines(self.view, asked=(side, point)))
