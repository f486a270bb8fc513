"""What Vega really draws for a chart, so that tests read pixels and not our own bookkeeping."""

from itertools import combinations

import numpy as np
import vl_convert


class Drawing:
    def __init__(self, chart):
        root = vl_convert.vegalite_to_scenegraph(chart.to_dict())["scenegraph"]
        self.size = np.array([chart.width, chart.height])
        self._marks = list(_walk(root))

    def items(self, kind, role="mark"):
        return [item for mark in self.marks(kind, role) for item in mark]

    def marks(self, kind, role="mark"):
        return [m["items"] for m in self._marks if (m["marktype"], m["role"]) == (kind, role)]

    def texts(self, role):
        return [_joined(item["text"]) for item in self.items("text", role)]

    def described(self, kind, description):
        return [item for item in self.items(kind) if item.get("description") == description]

    @property
    def points(self):
        """The marks of a map, by names such as 'Row Physics'."""
        named = {item.get("description", ""): item for item in self.items("symbol")}
        starts = ("Row ", "Column ", "Supplementary ", "Passive ")
        return {name: item for name, item in named.items() if name.startswith(starts)}

    @property
    def labels(self):
        return [
            item for item in self.items("text") if item["fontSize"] == 12 and "stroke" not in item
        ]

    @property
    def note(self):
        below = [item for item in self.items("text") if item["y"] > self.size[1]]
        return " ".join(_joined(item["text"]) for item in below)

    def paths(self, description):
        found = [m for m in self.marks("line") if m and m[0].get("description") == description]
        return [np.array([pixel(item) for item in mark]) for mark in found]

    def value(self, pixels):
        """Data coordinates, read off the ticks of the axes as a person would."""
        readings = []
        for ticks in self.marks("text", "axis-label"):
            axis = int(ticks[0]["y"] != ticks[-1]["y"])
            values = [float(tick["text"].replace("−", "-").replace(",", "")) for tick in ticks]
            line = np.polyfit([pixel(tick)[axis] for tick in ticks], values, 1)
            readings.append(np.polyval(line, np.asarray(pixels)[..., axis]))
        return np.stack(readings, axis=-1)

    def place(self, name):
        return self.value(pixel(self.points[name]))

    def label_boxes(self):
        """Left, top, right and bottom of each label, as Vega measures its text."""
        fields = ("x", "y", "text", "font", "fontSize", "fontWeight", "align", "baseline")
        sides = {"x": "x1", "y": "y1", "x2": "x2", "y2": "y2"}
        text = {name: {"field": name} for name in (*fields, "lineBreak", "lineHeight")}
        box = {name: {"field": f"bounds.{side}"} for name, side in sides.items()}
        spec = {
            "data": [{"name": "labels", "values": self.labels}],
            "marks": [
                {
                    "type": "text",
                    "name": "t",
                    "from": {"data": "labels"},
                    "encode": {"enter": text},
                },
                {"type": "rect", "from": {"data": "t"}, "encode": {"enter": box}},
            ],
        }
        marks = _walk(vl_convert.vega_to_scenegraph(spec)["scenegraph"])
        boxes = next(mark["items"] for mark in marks if mark["marktype"] == "rect")
        return np.array([[each[name] for name in sides] for each in boxes])

    def overlapping_labels(self):
        pairs = combinations(zip(self.labels, self.label_boxes(), strict=True), 2)
        return [
            (one["text"], other["text"])
            for (one, a), (other, b) in pairs
            if (a[:2] < b[2:]).all() and (b[:2] < a[2:]).all()
        ]


def pixel(item):
    return np.array([item["x"], item["y"]])


def _joined(text):
    return " ".join(text if isinstance(text, list) else str(text).split("\n"))


def _walk(mark):
    yield mark
    for item in mark["items"] if mark["marktype"] == "group" else ():
        for child in item.get("items", ()):
            yield from _walk(child)
