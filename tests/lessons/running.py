"""A lesson, run from top to bottom, so that its prose can be held against what it computed."""

import ast
import pickle
import re
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace

import nbformat
import numpy as np
from nbformat.v4 import new_code_cell

FOLDER = Path(__file__).parents[2] / "notebooks"
PATHS = dict(enumerate(sorted(FOLDER.glob("*.ipynb")), 1))

START_AFRESH = """
import os
os.chdir({folder!r})
%reset -f
_solved = {{}}
"""

#: The code of a solution runs beside the lesson's variables, so that no later cell can need it.
SOLVE = """
_names = dict(globals())
exec({code!r}, _names)
_solved.update({{k: v for k, v in _names.items() if v is not globals().get(k)}})
"""

#: A last cell, which hands over the lesson's data. Of an explorer it takes the revision.
HAND_OVER = """
import numbers, pickle, numpy, pandas, ca_widgets
from ca_widgets.analysis.implied import ImpliedCounts
_kinds = (numbers.Number, list, dict, numpy.ndarray, pandas.DataFrame, pandas.Series,
          pandas.Index, ca_widgets.Analysis, ca_widgets.Revision, ImpliedCounts)
_values = {{name: getattr(value, "revision", value) for name, value in (globals() | _solved).items()
           if name[0] != "_" and name not in ("In", "Out")}}
with open({path!r}, "wb") as _file:
    pickle.dump({{name: v for name, v in _values.items() if isinstance(v, _kinds)}}, _file)
"""

CODE_BLOCK = re.compile(r"```python\n(.*?)```", re.DOTALL)


@dataclass(frozen=True)
class Run:
    #: A solution's cell has the outputs of its code.
    cells: list
    values: SimpleNamespace
    folder: Path

    @property
    def outputs(self):
        return [output for cell in self.cells for output in cell.get("outputs", [])]

    def says(self, *phrases):
        """The lesson's variables, provided that it still makes these claims."""
        texts = [cell.source for cell in self.cells if cell.cell_type == "markdown"]
        texts += [part for cell in self.cells for part in question_of(cell)]
        prose = " ".join(re.sub("[*`]", "", " ".join(texts)).split())
        assert [phrase for phrase in phrases if phrase not in prose] == []
        return self.values


def run_lesson(client, path, folder):
    cells, data = nbformat.read(path, 4).cells, folder.with_suffix(".pickle")

    def run(source):
        client.nb.cells = [new_code_cell(source)]
        return client.execute_cell(client.nb.cells[0], 0).outputs

    run(START_AFRESH.format(folder=str(folder)))
    for cell in cells:
        if cell.cell_type == "code":
            cell.outputs = run(cell.source)
        elif tagged(cell, "solution"):
            cell.outputs = run(SOLVE.format(code="\n".join(CODE_BLOCK.findall(cell.source))))
    run(HAND_OVER.format(path=str(data)))
    return Run(cells, SimpleNamespace(**pickle.loads(data.read_bytes())), folder)


def tagged(cell, tag):
    return tag in cell.metadata.get("tags", [])


def question_of(cell):
    """The parts of the question that a cell's widget asks."""
    nodes = ast.walk(ast.parse(cell.source)) if cell.cell_type == "code" else []
    asked = [each for each in nodes if isinstance(each, ast.keyword) and each.arg == "question"]
    return [part for each in asked for part in np.atleast_1d(ast.literal_eval(each.value)).tolist()]


def plane(frame):
    return frame[[1, 2]]


def nearest(points, place):
    return np.hypot(*(plane(points) - place[[1, 2]]).to_numpy().T).argmin()
