"""Correspondence analysis that you can touch.

Start with `explore(datasets.doctorates())` in a notebook, or `ca(table)` anywhere.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ca_widgets import datasets
from ca_widgets.analysis.ca import ca
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision, revise
from ca_widgets.errors import InputError, InputWarning
from ca_widgets.moved import keep_old_paths

if TYPE_CHECKING:
    from ca_widgets.analysis.cca import cca
    from ca_widgets.analysis.compare import compare
    from ca_widgets.analysis.difference import difference
    from ca_widgets.analysis.groups.clustering import cluster
    from ca_widgets.analysis.groups.description import describe
    from ca_widgets.analysis.mca import mca
    from ca_widgets.analysis.mca.suggested import suggest_roles
    from ca_widgets.analysis.nsca import nsca
    from ca_widgets.io import read_records, read_table
    from ca_widgets.present import plot
    from ca_widgets.present.report import report
    from ca_widgets.survey.crosstab import crosstab
    from ca_widgets.survey.grid import grid
    from ca_widgets.widgets.explore import explore, load
    from ca_widgets.widgets.teaching.steps import steps
    from ca_widgets.widgets.teaching.triangle import triangle

    __version__: str

__all__ = [
    "Analysis",
    "InputError",
    "InputWarning",
    "Revision",
    "ca",
    "cca",
    "cluster",
    "compare",
    "crosstab",
    "datasets",
    "describe",
    "difference",
    "explore",
    "grid",
    "load",
    "mca",
    "nsca",
    "plot",
    "read_records",
    "read_table",
    "report",
    "revise",
    "steps",
    "suggest_roles",
    "triangle",
]

# Altair, anywidget and the file readers take longer to import than most analyses take to run.
_ON_FIRST_USE = {
    "cca": "analysis.cca",
    "cluster": "analysis.groups.clustering",
    "compare": "analysis.compare",
    "crosstab": "survey.crosstab",
    "describe": "analysis.groups.description",
    "difference": "analysis.difference",
    "explore": "widgets.explore",
    "grid": "survey.grid",
    "load": "widgets.explore",
    "mca": "analysis.mca",
    "nsca": "analysis.nsca",
    "plot": "present.plot",
    "read_records": "io",
    "read_table": "io",
    "report": "present.report",
    "steps": "widgets.teaching.steps",
    "suggest_roles": "analysis.mca.suggested",
    "triangle": "widgets.teaching.triangle",
}

keep_old_paths()

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version("ca-widgets")
        if name not in _ON_FIRST_USE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = import_module(f"{__name__}.{_ON_FIRST_USE[name]}")
        return module if name == "plot" else getattr(module, name)

    def __dir__() -> list[str]:
        return __all__
