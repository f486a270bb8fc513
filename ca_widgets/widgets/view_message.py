"""The browser's `View` has a field for each of the explorer's options, and these."""

from typing import TypedDict

from ca_widgets.widgets.groups import ColorSource, KeptGroup
from ca_widgets.widgets.messages import Plan


class ViewByPosition(TypedDict):
    """The fields of `View` whose form differs from that of the explorer's traits."""

    revision: Plan
    color_by: str | ColorSource | None
    groups: list[KeptGroup]
