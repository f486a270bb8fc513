"""R's data frames, matrices and tables, from the tree that rdata parses. Code is passed over."""

import codecs
import datetime
import warnings
import zoneinfo
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from rdata.parser import DEFAULT_ALTREP_MAP, RObjectType, parse_data

from . import Json, ProblemError, check_size
from .variables import variable

_ATOMIC = (RObjectType.LGL, RObjectType.INT, RObjectType.REAL, RObjectType.STR)
# The flags with which R marks a string whose encoding is not that of the session.
_LATIN_1, _UTF_8 = 1 << 2, 1 << 3
_NA_INTEGER64 = -(2**63)


def load(data: bytes, request: Json) -> Json:
    def sequence(name: bytes, state: Any) -> Any:
        """R stores 1:n as three numbers, however long it is."""
        check_size(state.value[0], request)
        return DEFAULT_ALTREP_MAP[name](state)

    expanders = dict(DEFAULT_ALTREP_MAP)
    for name in (b"compact_intseq", b"compact_realseq"):
        expanders[name] = partial(sequence, name)
    expanders[b"deferred_string"] = _numbers_as_text
    with warnings.catch_warnings(action="ignore"):
        try:
            parsed = parse_data(data, altrep_constructor_dict=expanders)
        except (NotImplementedError, ValueError, KeyError) as error:
            raise ProblemError("object") from error
    if request["encoding"] and not _codec(request["encoding"]):
        raise ProblemError("encoding name")
    root, tree = parsed.object, _Tree(_codec(request["encoding"] or parsed.extra.encoding))
    objects = tree.pairs(root) if root.info.type is RObjectType.LIST else {"": root}
    found = {path: node for name, top in objects.items() for path, node in tree.search(name, top)}
    wanted = {name: node for name, node in found.items() if request["sheet"] in (None, name)}
    check_size(sum(map(_cells, wanted.values())), request)
    return {"names": list(found), "sets": {name: tree.read(node) for name, node in wanted.items()}}


def _numbers_as_text(state: Any) -> Any:
    """R keeps as.character(numbers) as the numbers. rdata would write out their NA."""
    info, texts = DEFAULT_ALTREP_MAP[b"deferred_string"](state)
    for text, number in zip(texts, state.value[0].value.tolist(), strict=True):
        if number is None or number != number:
            text.value = None
    return info, texts


def _codec(encoding: str | None) -> str | None:
    """Python's name for an encoding. A session with no locale declares ASCII, whatever it holds."""
    with suppress(LookupError):
        if encoding and (name := codecs.lookup(encoding).name) != "ascii":
            return name
    return None


def _cells(node: Any) -> int:
    parts = node.value if node.info.type is RObjectType.VEC else [node]
    return sum(len(part.value) for part in parts if part.info.type in _ATOMIC)


class _Tree:
    """Reads the nodes of rdata's tree, with their text in the right encoding."""

    def __init__(self, encoding: str | None) -> None:
        self.encoding = encoding or "utf-8"
        #: A text that did not fit that encoding, as it was then read.
        self.guessed: str | None = None

    def search(self, name: str, node: Any) -> Iterator[tuple[str, Any]]:
        """The data in an object, which may be a list of data frames, as in `doubs$fish`."""
        if node.info.type in _ATOMIC and len(self.attribute(node, "dim")) > 1:
            yield name, node
        elif node.info.type is RObjectType.VEC:
            if "data.frame" in (classes := self.attribute(node, "class")):
                yield name, node
            elif not classes:  # A fitted model is a list too.
                for key, part in zip(self.attribute(node, "names"), node.value, strict=False):
                    yield from self.search(f"{name}${key}" if name else key, part)

    def read(self, node: Any) -> Json:
        self.guessed = None
        found = self.frame(node) if node.info.type is RObjectType.VEC else self.array(node)
        return found | {"guessed": self.guessed}

    def frame(self, node: Any) -> Json:
        names = self.attribute(node, "row.names")
        if len(names) == 2 and names[0] is None:  # R's short form of 1 to n
            names = list(range(1, abs(names[1]) + 1))
        variables, unread = [], []
        for name, column in zip(self.attribute(node, "names"), node.value, strict=True):
            if column.info.type in _ATOMIC and len(column.value) == len(names):
                variables.append(self.column(name, column))
            else:
                unread.append(name)
        return {"index": variable("", names), "variables": variables, "unread": unread}

    def column(self, name: str, node: Any) -> Json:
        cells, classes = self.values(node), self.attribute(node, "class")
        labels = dict(enumerate(self.attribute(node, "levels"), 1))
        if None in labels.values():  # A factor may have NA as a level.
            cells = [cell if labels.get(cell) is not None else None for cell in cells]
        # The rest are the attributes in which the haven package keeps what SPSS and Stata declare.
        if (named := self.pairs(node.attributes).get("labels")) and named.info.type in _ATOMIC:
            labels = labels or dict(
                zip(self.values(named), self.attribute(named, "names"), strict=False)
            )
        if missing := self.attribute(node, "na_values"):
            cells = [None if cell in missing else cell for cell in cells]
        if span := self.attribute(node, "na_range"):
            cells = [None if c is None or span[0] <= c <= span[1] else c for c in cells]
        if "Date" in classes:
            cells = [_moment(cell, 86_400, datetime.UTC) for cell in cells]
        elif "POSIXct" in classes:
            zone = _zone(next(iter(self.attribute(node, "tzone")), None))
            cells = [_moment(cell, 1, zone) for cell in cells]
        label = next(iter(self.attribute(node, "label")), None)
        return variable(name, cells, label, labels, "ordered" in classes)

    def array(self, node: Any) -> Json:
        """A matrix as it is, and a table of more ways in long form, as as.data.frame gives it."""
        shape, cells = self.attribute(node, "dim"), self.values(node)
        axes: list[list[Any]] = [list(range(1, size + 1)) for size in shape]
        names, attributes = [], self.pairs(node.attributes)
        if "ftable" in self.attribute(node, "class"):  # On each side, the last way varies fastest.
            sides = attributes["row.vars"], attributes["col.vars"]
            axes = [self.values(part) for side in sides for part in side.value[::-1]]
            names = [name for side in sides for name in self.attribute(side, "names")[::-1]]
            shape = list(map(len, axes))
        elif given := attributes.get("dimnames"):
            axes = [self.values(part) or axis for part, axis in zip(given.value, axes, strict=True)]
            names = self.attribute(given, "names")
        names = names if len(names) == len(shape) else [""] * len(shape)
        if len(shape) == 2:
            axes = [["(missing)" if label is None else label for label in axis] for axis in axes]
            columns = np.array(cells, dtype=object).reshape(shape[::-1]).tolist()
            variables = [variable(str(n), c) for n, c in zip(axes[1], columns, strict=True)]
            return {"index": variable(names[0], axes[0]), "variables": variables}
        codes = list(zip(*product(*map(range, shape[::-1])), strict=True))[::-1]
        ways = []
        for k, axis in enumerate(axes):
            levels = {code: str(label) for code, label in enumerate(axis) if label is not None}
            answers = [code if code in levels else None for code in codes[k]]
            ways.append(variable(names[k] or f"Var{k + 1}", answers, None, levels))
        return {"variables": [*ways, variable("Freq", cells)]}

    def pairs(self, node: Any) -> dict[str, Any]:
        """The members of one of R's linked lists, such as an object's attributes, by name."""
        found = {}
        while node is not None and node.info.type is RObjectType.LIST:
            if node.tag is not None:
                symbol = node.tag.referenced_object or node.tag
                found[str(self.text(symbol.value))] = node.value[0]
            node = node.value[1]
        return found

    def attribute(self, node: Any, name: str) -> list[Any]:
        return self.values(self.pairs(node.attributes).get(name))

    def values(self, node: Any) -> list[Any]:
        if node is None or node.info.type not in _ATOMIC:
            return []
        if node.info.type is RObjectType.STR:
            return list(map(self.text, node.value))
        if node.info.type is RObjectType.REAL and "integer64" in self.attribute(node, "class"):
            # The bit64 package keeps each integer in the bits of a double.
            integers = np.asarray(node.value, np.float64).view(np.int64).tolist()
            return [None if value == _NA_INTEGER64 else value for value in integers]
        return [value if value == value else None for value in node.value.tolist()]

    def text(self, node: Any) -> str | None:
        if node.value is None:
            return None
        encoding = "utf-8" if node.info.gp & _UTF_8 else self.encoding
        try:
            # Like R, read Latin-1 as Windows extends it.
            return str(node.value.decode("cp1252" if node.info.gp & _LATIN_1 else encoding))
        except UnicodeError:  # Files from before R 3.6 do not say their encoding.
            text = str(node.value.decode("cp1252", "replace"))
            self.guessed = self.guessed or text
            return text


def _zone(name: str | None) -> datetime.tzinfo | None:
    """As in R, times that name no zone are shown in this computer's, and an unknown one is UTC."""
    try:
        return zoneinfo.ZoneInfo(name) if name else None
    except (KeyError, ValueError, OSError):
        return datetime.UTC


def _moment(value: float | None, unit: int, zone: datetime.tzinfo | None) -> str | None:
    if value is None or not np.isfinite(value):
        return None
    try:
        since = datetime.timedelta(seconds=value * unit)
        moment = (datetime.datetime(1970, 1, 1, tzinfo=datetime.UTC) + since).astimezone(zone)
    except (OverflowError, OSError, ValueError):  # Python's dates end with the year 9999.
        return str(np.datetime64(int(value * unit), "s")).removesuffix("T00:00:00")
    return str(moment.replace(tzinfo=None)).removesuffix(" 00:00:00")
