"""The data of a document as they were given, and where they came from."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from ca_widgets.io.data import Data


@dataclass(frozen=True)
class Reading:
    """How the data were read, and so how to read them again."""

    #: "memory" is a frame or an open file.
    kind: Literal["path", "upload", "paste", "memory"]
    #: The path, or the name of the uploaded file.
    name: str = ""
    #: Keywords of `read_table` or `read_records`.
    options: Mapping[str, Any] = field(default_factory=dict)
    empty_as_zero: bool = False
    #: What `read_data` took. It is not saved, so a loaded document cannot be read in another way.
    given: Any = field(default=None, compare=False, repr=False)
    #: What `read_data` found out, without the frame. It is not saved either.
    found: Data | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, eq=False)
class Source:
    #: By the method's parameter: first the table or the records, then any other frame or series,
    #: such as constraints. It is empty if the records stayed in a lazy frame.
    data: Mapping[str, Any]
    #: `None` if the user gave an analysis.
    reading: Reading | None = None
    #: The column that was chosen to label the records.
    identifier: Hashable | None = None
    #: By column, what it holds, if that is why it did not start active.
    reasons: Mapping[Hashable, str] = field(default_factory=dict)

    @property
    def main(self) -> Any:
        """The table or the records."""
        return next(iter(self.data.values()), None)

    @property
    def is_records(self) -> bool:
        return "records" in self.data
