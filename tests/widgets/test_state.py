"""The explorer's state, without a widget."""

import subprocess
import sys

import pytest

import ca_widgets as caw
from ca_widgets.widgets.opening import dataset
from ca_widgets.widgets.options import OPTIONS
from ca_widgets.widgets.state import ExplorerState

TABLE = caw.datasets.smoking()
VIEW = {"scaling": "row", "panes": ("table",), "join": ("rows",), "zoom": (0, 1, 0, 1)}


@pytest.fixture
def state():
    return ExplorerState(caw.revise(caw.ca(TABLE)), VIEW)


def view(state):
    return {name: state.values[name] for name in VIEW}


def test_a_refit_keeps_the_view_and_its_warnings(state):
    state.refit(table=TABLE.assign(Empty=0), supplementary_rows=["Secretaries"])
    assert list(state.revision.analysis.supplementary_rows.principal.index) == ["Secretaries"]
    assert view(state) == VIEW
    assert ["Empty" in warning for warning in state.warnings] == [True]


def test_a_refit_that_fails_changes_nothing(state):
    before = dict(vars(state))
    with pytest.raises(caw.InputError, match="no row 'Boss'"):
        state.refit(supplementary_rows=["Boss"])
    assert vars(state) == before


def test_opening_keeps_the_scaling_and_the_panes_and_undo_keeps_only_the_panes(state):
    first = state.revision
    state.open(lambda: dataset("health"))
    assert view(state) == {**VIEW, "join": (), "zoom": None}
    state.change({"scaling": "biplot", "panes": "fit"})
    state.restore(first)
    assert view(state) == {**VIEW, "panes": ("fit",)}


def test_each_default_is_in_its_normal_form_and_each_trait_has_help():
    w = caw.explore(TABLE)
    for name, option in OPTIONS.items():
        setattr(w, name, option.default)
        assert getattr(w, name) == (None if name == "color_by" else option.default)
        assert w.traits()[name].help.endswith(".")


def test_showing_widgets_imports_nothing_slow():
    code = (
        "import sys, ca_widgets as caw; table = caw.datasets.smoking().iloc[:, :3];"
        "widgets = caw.explore(table), caw.steps(table, 6), caw.triangle(table);"
        "pictures = [w._repr_mimebundle_()[0]['image/png'] for w in widgets];"
        "print({'altair', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
