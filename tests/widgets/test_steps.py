import io
import re

import numpy as np
import pandas as pd
import pytest
import traitlets
from PIL import Image
from scipy.sparse import csr_array

import ca_widgets as caw
from tests.oracle import assert_near, axis_signs, labelled, reference

SMOKING = caw.datasets.smoking()


def margin(widget, kind, dim=0):
    margins = widget._subject["worksheet"]["margins"]
    (found,) = (each for each in margins if (each["kind"], each["dim"]) == (kind, dim))
    return found


def write(widget, *changes, first=1):
    """Delivers a batch of requests from the browser."""
    requests = [{"number": n, "changes": each} for n, each in enumerate(changes, first)]
    widget.set_state({"_requests": {"client": "page", "requests": requests}})


def static_rows(widget):
    html = widget._repr_mimebundle_()[0]["text/html"]
    return [re.findall("<t[hd]>(.*?)</t[hd]>", row) for row in html.split("<tr>")[1:]]


@pytest.mark.parametrize("name", ["students", "health", "doctorates"])
@pytest.mark.parametrize("side", ["rows", "columns"])
def test_the_margins_match_r(name, side):
    widget, figures = caw.steps(getattr(caw.datasets, name)()), reference("ca")[name]
    expected = figures[side]
    for kind in ("mass", "distance", "inertia"):
        assert_near(margin(widget, kind)[side], expected[kind], 1e-9)
    principal = labelled(expected["principal"]).to_numpy()[:, :2]
    standard = principal / np.sqrt(figures["eigenvalues"][:2])
    mass = np.array(expected["mass"])
    vector = standard * np.sqrt(mass)[:, None]
    for kind, theirs in {"principal": principal, "standard": standard, "vector": vector}.items():
        ours = np.column_stack([margin(widget, kind, dim)[side] for dim in (1, 2)])
        assert_near(ours * axis_signs(ours, theirs), theirs, 1e-8)
    lost = expected["inertia"] - mass * (principal**2).sum(axis=1)
    assert_near(margin(widget, "lost")[side], lost, 1e-9)
    assert margin(widget, "lost")["corner"][1] == pytest.approx(sum(figures["eigenvalues"][2:]))


def test_the_cells_match_a_table_worked_by_hand():
    lines = caw.steps([[30, 10], [20, 40]])._subject["worksheet"]["lines"]
    values = {line["name"]: line["values"] for line in lines}
    assert_near(values["proportion"], [[0.3, 0.1], [0.2, 0.4]], 1e-12)
    assert_near(values["row profile"], [[3 / 4, 1 / 4], [1 / 3, 2 / 3]], 1e-12)
    assert_near(values["column profile"], [[0.6, 0.2], [0.4, 0.8]], 1e-12)
    assert_near(values["residual"], [[0.2236, -0.2236], [-0.1826, 0.1826]], 1e-4)


def test_a_file_a_sparse_table_and_a_truncated_result_give_every_singular_value(tmp_path):
    SMOKING.to_csv(tmp_path / "staff.csv")
    expected = np.sqrt(reference("ca")["smoking"]["eigenvalues"])
    for data in (tmp_path / "staff.csv", csr_array(SMOKING.to_numpy()), caw.ca(SMOKING, 1)):
        assert_near(caw.steps(data)._subject["worksheet"]["singular"], expected, 1e-9)


def test_supplementary_points_are_left_out_with_a_warning():
    with pytest.warns(caw.InputWarning, match="supplementary rows: 'Secretaries'"):
        widget = caw.steps(caw.ca(SMOKING, supplementary_rows=["Secretaries"]))
    assert margin(widget, "total")["rows"] == [11, 18, 51, 88]


def test_a_doubt_about_the_table_is_raised_once():
    with pytest.warns(caw.InputWarning, match="is the sum of the others") as caught:
        caw.steps(SMOKING.assign(All=SMOKING.sum(axis=1)))
    assert [each.category for each in caught].count(caw.InputWarning) == 1


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (caw.datasets.authors, "up to 20 rows and 12 columns; this table has 12 and 26. Take"),
        (lambda: np.eye(3, 13) + 1, "Transpose it"),
        (lambda: np.eye(21, 3) + 1, "this table has 21 and 3"),
        (lambda: caw.nsca(SMOKING), "another method"),
        (lambda: caw.mca(caw.datasets.titanic(), weights="Count"), "another method"),
        (lambda: caw.revise(caw.ca(SMOKING)), "revision.analysis"),
    ],
)
def test_what_cannot_be_worked_by_hand_is_refused(make, words):
    with pytest.raises(caw.InputError, match=words):
        caw.steps(make())


@pytest.mark.parametrize(
    ("name", "value"),
    [("step", 0), ("step", 7), ("step", "map"), ("precision", 9), ("precision", 2.5)],
)
def test_a_bad_setting_is_refused_and_changes_nothing(name, value):
    widget = caw.steps(SMOKING, step=2, precision=4)
    with pytest.raises(caw.InputError, match=f"{name} must be a whole number"):
        setattr(widget, name, value)
    assert (widget.step, widget.precision) == (2, 4)


def test_two_widgets_can_be_linked():
    first, second = caw.steps(SMOKING), caw.steps(caw.datasets.health())
    traitlets.link((first, "step"), (second, "step"))
    write(second, {"step": 4})
    assert first.step == 4


def test_a_repeated_request_does_not_undo_what_python_set_since():
    widget, seen = caw.steps(SMOKING), []
    widget.observe(lambda change: seen.append(change["new"]), "step")
    write(widget, {"step": 2})
    widget.step = 5
    write(widget, {"step": 2}, {"precision": 6})
    assert (seen, widget.step, widget.precision) == ([2, 5], 5, 6)


def test_without_a_kernel_the_reader_sees_the_table_of_the_step():
    table = pd.DataFrame([[30, 10], [20, 40]], ["<b>a", "b"], ["x", "y"])
    assert static_rows(caw.steps(table, precision=2)) == [
        ["Rows", "", "x", "y", "Total", "Mass"],
        ["&lt;b&gt;a", "count", "30", "10", "40", "0.40"],
        ["", "expected", "20.00", "20.00", "", ""],
        ["", "proportion", "0.30", "0.10", "", ""],
        ["b", "count", "20", "40", "60", "0.60"],
        ["", "expected", "30.00", "30.00", "", ""],
        ["", "proportion", "0.20", "0.40", "", ""],
        ["Total", "", "50", "50", "100", ""],
        ["Mass", "", "0.50", "0.50", "", "1.00"],
    ]
    assert static_rows(caw.steps(table, step=3))[-1][-1] == "total inertia 0.167"
    assert static_rows(caw.steps(table / 8))[1][2:4] == ["3.750", "1.250"]


def test_without_a_kernel_the_last_step_is_a_picture_of_the_map():
    png = caw.steps(SMOKING, step=6)._repr_mimebundle_()[0]["image/png"]
    pixels = np.asarray(Image.open(io.BytesIO(png)).convert("RGB"))
    for colour in ((0x1F, 0x63, 0xB5), (0xC8, 0x37, 0x2D)):
        assert (pixels == colour).all(axis=2).any()


@pytest.mark.parametrize("opened", [pd.read_csv, lambda file, index_col: file])
def test_a_table_with_no_association_is_worked_through_to_its_zeros(opened):
    w = caw.steps(opened(io.StringIO(",x,y\na,10,20\nb,30,60\n"), index_col=0), step=4)
    rows = static_rows(w)
    assert rows[1] == ["a", "count", "10", "20", "30", "0.250", "0.000", "0.000"]
    assert rows[2][1:4] == ["expected", "10.000", "20.000"]
    assert rows[4][1:4] == ["residual", "0.000", "0.000"]
    assert rows[-1][-1] == "total inertia 0.000"
    w.step = 6
    assert static_rows(w)[-1][-1] == "total inertia 0.000"
