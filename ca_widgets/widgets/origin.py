"""Where an analysis on show came from, beyond what its recipe holds."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal, NamedTuple

from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.mca import MultipleAnalysis, mca
from ca_widgets.analysis.result import Analysis
from ca_widgets.errors import held_warnings
from ca_widgets.tables.table import Table
from ca_widgets.widgets.codec import can_be_saved


@dataclass(frozen=True)
class Source:
    """How to read the data again."""

    kind: Literal["path", "upload", "paste"]
    #: The path, the file's name or the pasted text.
    text: str
    #: Keywords of `read_table` or `read_records`.
    options: Mapping[str, Any] = field(default_factory=dict)
    empty_as_zero: bool = False


@dataclass(frozen=True, eq=False)
class Origin:
    source: Source | None = None
    #: The column that was chosen to label the records.
    identifier: Hashable | None = None
    #: By column, what it holds, if that is why it did not start active.
    reasons: Mapping[Hashable, str] = field(default_factory=dict)
    #: If the analysis is of a crosstab: the survey, and the two of its columns that were counted.
    survey: MultipleAnalysis | None = None
    pair: tuple[Hashable, Hashable] | None = None
    #: The table before its first edit.
    unedited: Table | None = None
    #: Opens the same data as records (`True`) or as a table. It is not saved.
    reopen: Callable[[bool], "Opened"] | None = None
    #: Whether what was opened as a table could as well be records.
    doubtful: bool = False

    def fields(self) -> dict[str, Any]:
        """What is saved, as values that the codec takes."""
        source = self.source if self.source and self.source.kind != "paste" else None
        return {
            "source": source and asdict(source),
            "identifier": self.identifier,
            "reasons": {name: why for name, why in self.reasons.items() if can_be_saved(name)},
            "survey": self.survey and dict(core_of(self.survey).recipe.value.arguments),
            "pair": self.pair,
            "unedited": self.unedited if source or self.survey else None,
        }

    @classmethod
    def of(cls, fields: Mapping[str, Any]) -> "Origin":
        source = fields["source"] and Source(**fields["source"])
        with held_warnings():
            survey = fields["survey"] and mca(**fields["survey"])
        return cls(**{**fields, "source": source, "survey": survey})


class Opened(NamedTuple):
    analysis: Analysis
    origin: Origin
