"""The explorer's state, without a widget."""

import subprocess
import sys

import pytest

import ca_widgets as caw
from ca_widgets.document.opening import opened
from ca_widgets.document.options import OPTIONS
from ca_widgets.document.table_changes import with_counts, with_point_set_aside
from ca_widgets.widgets import snapshot
from ca_widgets.widgets.state import ExplorerState

TABLE = caw.datasets.smoking()
VIEW = {"scaling": "row", "panes": ("table",), "join": ("rows",), "zoom": (0, 1, 0, 1)}


@pytest.fixture
def state():
    return ExplorerState(opened(TABLE), VIEW)


def view(state):
    return {name: state.traits()[name] for name in VIEW}


def test_a_refit_keeps_the_view_and_its_warnings(state):
    state.commit(with_point_set_aside(state.document, "rows", "Secretaries", "supplementary"))
    state.commit(with_counts(state.document, {(row, "Heavy"): 0 for row in TABLE.index}))
    assert list(state.document.analysis.supplementary_rows.principal.index) == ["Secretaries"]
    assert view(state) == VIEW
    assert ["Heavy" in warning for warning in state.document.warnings] == [True]


@pytest.mark.parametrize("part", ["scene_of", "by_position", "groups_message", "LinePicker"])
def test_a_change_that_fails_at_any_stage_alters_nothing(state, monkeypatch, part):
    def everything():
        return state.history, state.snapshot, state.traits(), state.message(), state.recall(1)

    def fail(*_):
        raise MemoryError

    before = everything()
    refitted = with_counts(state.document, {("Secretaries", "Heavy"): 9})
    monkeypatch.setattr(snapshot, part, fail)
    with pytest.raises(MemoryError):
        state.commit(refitted)
    assert everything() == before
    with pytest.raises(caw.InputError, match="too many refits ago"):
        state.recall(2)


def test_opening_keeps_the_scaling_and_the_panes_and_so_does_undoing_it(state):
    state.open(opened(caw.datasets.health()))
    assert view(state) == {**VIEW, "join": (), "zoom": None}
    state.set_traits({"scaling": "biplot", "panes": "fit"})
    state.step(-1)
    assert view(state) == {**VIEW, "scaling": "biplot", "panes": ("fit",)}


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
