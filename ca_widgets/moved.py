"""Where earlier releases kept things, so that their imports and their pickles still work.

A pickle names each class and function by its module. When one of them moves or is renamed, add a
line here: tests/test_released_pickles.py fails until you do.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_PACKAGE = "ca_widgets."

#: By old path, the module that took its place. Both are within the package.
_MODULES = {
    "analysis.centred": "analysis.solver.centred",
    "analysis.sampling": "analysis.inference.ellipses",
    "tables.burt": "survey.burt",
    "tables.crosstab": "survey.crosstab",
    "tables.reading": "io",
    "tables.reading.records": "io.records",
    "tables.reading.table": "io.table",
    "tables.recoding": "survey.recoding",
    "tables.records": "survey.records",
    "tables.roles": "survey.roles",
    "tables.survey": "survey.coded",
    "tables.variables": "survey.variables",
}

#: By old module and name, the module and name of today.
_NAMES = {
    "analysis.inference._monte_carlo": "analysis.inference.simulation.monte_carlo",
    "analysis.inference._why_no_counts": "analysis.inference.counts._why_no_counts",
    "analysis.inference.chi_square": "analysis.inference.independence.chi_square",
    "analysis.inference.dimension_tests": "analysis.inference.dimensions.dimension_tests",
    "analysis.inference.generator_of": "analysis.inference.simulation.generator_of",
    "analysis.inference.unless_counts": "analysis.inference.counts.unless_counts",
    "analysis.inference.table_association": "analysis.inference.independence.table_association",
    "analysis.cca._association": "analysis.cca.permutations.association_of",
    "analysis.cca._permutation_test": "analysis.cca.permutations.permutation_test",
    "analysis.cca._site_distances": "analysis.cca.sites.site_distances",
    "analysis.cca._split": "analysis.cca.fit.inertia_split",
    "analysis.cca._test_frame": "analysis.cca.permutations.frame_of_test",
    "analysis.cca._weighted_averages": "analysis.cca.sites.weighted_averages",
}


def moved_name(module: str, name: str) -> Any:
    """What an earlier release had under this name.

    A module that still exists, and has lost a name, sets
    `__getattr__ = partial(moved_name, __name__)`.
    """
    old = module.removeprefix(_PACKAGE)
    if f"{old}.{name}" in _NAMES:
        new_module, _, new_name = _NAMES[f"{old}.{name}"].rpartition(".")
        return getattr(import_module(_PACKAGE + new_module), new_name)
    if old in _MODULES and not name.startswith("__"):
        return getattr(import_module(_PACKAGE + _MODULES[old]), name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


class _OldModules:
    """Imports an old path as an empty module, which looks each name up in its new place."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith(_PACKAGE) or name.removeprefix(_PACKAGE) not in _MODULES:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(moved_name, module.__name__)


def keep_old_paths() -> None:
    sys.meta_path.append(_OldModules())
