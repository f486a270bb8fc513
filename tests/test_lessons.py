"""Each lesson runs once, from top to bottom. Its prose is then held against what it computed.

The figures in the solutions are computed as they are shown, so the tests are of the words round
them, and of what the student is told will happen after a drag or an edit.
"""

import os
import pickle
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

import ca_widgets as caw
from tests.widgets.page import change

FOLDER = Path(__file__).parents[1] / "notebooks"
PATHS = dict(enumerate(sorted(FOLDER.glob("*.ipynb")), 1))
WIDGET = "application/vnd.jupyter.widget-view+json"

#: The warnings that a lesson announces, in the order in which they come.
WARNINGS = {5: ["Missing answers make"], 7: ["total row", "total column"]}

#: A first cell. The lessons share a kernel, since its imports take longer than most of them do.
START_AFRESH = """
import os
os.chdir({folder!r})
%reset -f
"""

#: A last cell, which hands over the lesson's data. Of an explorer it takes the revision.
HAND_OVER = """
import numbers, pickle, numpy, pandas, ca_widgets
from ca_widgets.analysis.implied import ImpliedCounts
_kinds = (numbers.Number, list, dict, numpy.ndarray, pandas.DataFrame, pandas.Series,
          pandas.Index, ca_widgets.Analysis, ca_widgets.Revision, ImpliedCounts)
_values = {{name: getattr(value, "revision", value) for name, value in list(globals().items())
           if name[0] != "_" and name not in ("In", "Out")}}
with open({path!r}, "wb") as _file:
    pickle.dump({{name: v for name, v in _values.items() if isinstance(v, _kinds)}}, _file)
"""


@dataclass(frozen=True)
class Run:
    cells: list
    values: SimpleNamespace
    folder: Path

    @property
    def outputs(self):
        return [output for cell in self.cells for output in cell.get("outputs", [])]

    def says(self, *phrases):
        """The lesson's variables, provided that it still makes these claims."""
        texts = [cell.source for cell in self.cells if cell.cell_type == "markdown"]
        texts += [output.get("data", {}).get("text/markdown", "") for output in self.outputs]
        prose = " ".join(re.sub("[*`]", "", " ".join(texts)).split())
        assert [phrase for phrase in phrases if phrase not in prose] == []
        return self.values


@pytest.fixture(scope="module")
def lesson(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    client = NotebookClient(nbformat.v4.new_notebook(), timeout=120)

    @cache
    def run(number):
        folder, data = tmp_path_factory.mktemp("student"), home / "data"
        client.nb = nbformat.read(PATHS[number], 4)
        first = nbformat.v4.new_code_cell(START_AFRESH.format(folder=str(folder)))
        last = nbformat.v4.new_code_cell(HAND_OVER.format(path=str(data)))
        client.nb.cells = [first, *client.nb.cells, last]
        for index, cell in enumerate(client.nb.cells):
            client.execute_cell(cell, index)
        values = SimpleNamespace(**pickle.loads(data.read_bytes()))
        return Run(client.nb.cells[1:-1], values, folder)

    # On tables this small, BLAS threads only compete with the other tests.
    env = {**os.environ, "IPYTHONDIR": str(home), "OPENBLAS_NUM_THREADS": "1"}
    with client.setup_kernel(cwd=str(home), env=env):
        yield run


def tagged(cell, tag):
    return tag in cell.metadata.get("tags", [])


def plane(frame):
    return frame[[1, 2]]


def nearest(points, place):
    return np.hypot(*(plane(points) - place[[1, 2]]).to_numpy().T).argmin()


def test_the_course_has_eight_lessons_and_nothing_else():
    names = sorted(path.name for path in FOLDER.iterdir() if path.name[0] != ".")
    assert [name[:3] for name in names] == [f"{number:02}-" for number in range(1, 9)]


@pytest.mark.parametrize("number", PATHS)
class TestEveryLesson:
    def test_is_stored_without_outputs(self, number):
        notebook = nbformat.read(PATHS[number], 4)
        nbformat.validate(notebook)
        assert "widgets" not in notebook.metadata
        assert not any(
            cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells
        )

    def test_has_aims_a_task_and_the_length_that_the_teacher_is_told(self, lesson, number):
        lesson(number).says("By the end you can", "Try it")
        minutes = re.search(r"about\s+(\d+)\s+minutes", lesson(number).cells[0].source)[1]
        assert 20 <= int(minutes) <= 40
        guide = (FOLDER.parent / "docs" / "teaching.md").read_text(encoding="utf-8")
        assert re.search(rf"{PATHS[number].name}\) \| {minutes} \|", guide)

    def test_links_to_the_next(self, lesson, number):
        links = re.findall(r"\]\((.+?\.ipynb)\)", lesson(number).cells[-1].source)
        assert links == ([PATHS[number + 1].name] if number + 1 in PATHS else [])

    def test_gives_only_the_warnings_that_it_announces(self, lesson, number):
        found = []
        for cell in lesson(number).cells:
            outputs = cell.get("outputs", [])
            text = "".join(each.text for each in outputs if each.get("name") == "stderr")
            assert bool(text) == tagged(cell, "warns"), text
            found += re.findall(r"\w+Warning: .*", text)
        for warning, words in zip(found, WARNINGS.get(number, []), strict=True):
            assert warning.startswith("InputWarning")
            assert words in warning

    def test_leaves_the_folder_empty(self, lesson, number):
        assert list(lesson(number).folder.iterdir()) == []

    def test_shows_a_widget_and_fetches_nothing(self, lesson, number):
        shown = [output.get("data", {}) for output in lesson(number).outputs]
        assert any(WIDGET in data for data in shown)
        assert not any("<script" in data.get("text/html", "") for data in shown)

    def test_folds_a_solution_under_each_exercise(self, lesson, number):
        order = []
        for cell in lesson(number).cells:
            order += re.findall(r"^### (Exercise \d+)", cell.source, re.MULTILINE)
            if tagged(cell, "solution"):
                order.append(re.match(r"# (Set-up|Solution \d+)", cell.source)[1])
                assert cell.metadata.jupyter.source_hidden
                if order[-1] != "Set-up":
                    assert cell.outputs[-1].data["text/markdown"].startswith("<details><summary>")
            elif cell.cell_type == "code":
                assert not re.search(r"\bsolution\(|Markdown", cell.source)
        count = max(len(order) // 2, 3)
        kinds = ("Exercise", "Solution")
        assert order == ["Set-up", *(f"{kind} {k + 1}" for k in range(count) for kind in kinds)]


class TestDragToRevise:
    def test_the_first_code_is_two_lines_and_shows_the_explorer(self, lesson):
        first = next(cell for cell in lesson(1).cells if cell.cell_type == "code")
        assert len([line for line in first.source.splitlines() if line]) == 2
        assert first.outputs[0].data["text/plain"] == "Explorer: Science doctorates"

    def test_a_moved_discipline_moves_only_the_years(self, lesson):
        v = lesson(1).says("the years move and the other disciplines stay", "watch 1965", "95.3%")
        moved = v.start.move_row("Anthropology", {1: 0, 2: 0})
        rows, years = (
            np.hypot(*plane(new - old).to_numpy().T)
            for new, old in zip(moved.coordinates(), v.start.coordinates(), strict=True)
        )
        assert list(v.table.index[rows > 0]) == ["Anthropology"]
        assert years.min() > 0
        assert v.table.columns[years.argmax()] == "1965"
        assert round(100 * v.start.explained(), 1) == 95.3

    def test_the_implied_counts_keep_anthropology_where_it_was_dropped(self, lesson):
        v = lesson(1).says("more than its share of the late years", "stays close to where")
        ratios = v.result.rows.profiles.loc["Anthropology"] / v.result.columns.mass
        assert list(ratios.index[ratios > 1]) == ["1973", "1974", "1975"]
        edited = v.table.copy()
        edited.loc["Anthropology"] = v.implied.counts.round().astype(int)
        dropped = v.result.rows.principal.loc["Psychology"]
        assert np.hypot(*plane(caw.ca(edited).rows.principal.loc["Anthropology"] - dropped)) < 0.01

    def test_the_solutions(self, lesson):
        v = lesson(1).says("Biology, which is heavier", "less than one point", "Only the second")
        lesson(1).says("nearest year to Physics is 1970", "It cannot be done")
        best, (rows, columns) = v.start.explained(), v.result.coordinates()
        assert v.result.rows.mass["Biology"] > v.result.rows.mass["Chemistry"]
        assert best - v.centred["Chemistry"] > 100 * (best - v.centred["Biology"]) > 0
        assert max(v.cost.values()) < 0.01
        assert v.test["Economics"].p_value < 0.05 < v.test["Earth Sciences"].p_value
        assert columns.index[nearest(columns, rows.loc["Physics"])] == "1970"
        assert v.ratios.idxmax() == "1965"
        assert max(v.tries) < best


class TestFromATableToAMap:
    def test_the_typed_figures_are_the_tables(self, lesson):
        v = lesson(2).says("7 × 13 / 25 = 3.64", "(0.52, 0.28, 0.04, 0.16)", "6,371 people")
        assert v.expected.loc["Statistics", "College"] == pytest.approx(3.64)
        assert list(v.result.columns.mass) == pytest.approx([0.52, 0.28, 0.04, 0.16])
        assert (v.n, v.three.to_numpy().sum()) == (25, 6371)
        assert v.chi_square / v.n == pytest.approx(v.result.total_inertia)

    def test_two_pairs_of_majors_share_a_point(self, lesson):
        v = lesson(2).says("other pair is Bioinformatics and Computer Science", "twice the inertia")
        apart = v.result.rows.distances().stack()
        pairs = {(a, b) for a, b in apart[apart < 1e-6].index if a < b}
        assert pairs == {("Finance", "Mathematics"), ("Bioinformatics", "Computer Science")}
        assert v.result.rows.inertia["Finance"] == pytest.approx(
            2 * v.result.rows.inertia["Mathematics"]
        )

    def test_the_best_axis_of_the_triangle_captures_the_first_eigenvalue(self, lesson):
        v = lesson(2).says("the rarest answer, Bad", "captures is the first eigenvalue")
        assert v.three.sum().idxmin() == "Bad"
        triangle, captured = caw.triangle(v.three, stretch=1), []
        for triangle.angle in range(180):
            captured.append(triangle.captured)
        assert max(captured) == pytest.approx(v.merged.eigenvalues[1], abs=1e-4)

    def test_statistics_stands_apart(self, lesson):
        v = lesson(2).says("Statistics and Laval University", "about 2%", "all the other majors")
        residuals = (v.students - v.expected) / np.sqrt(v.expected)
        assert residuals.stack().abs().idxmax() == ("Statistics", "Laval University")
        assert round(v.result.inertia["cumulative"][2]) == 98
        assert list(v.students.index[v.result.rows.principal[1] > 0]) == ["Statistics"]

    def test_the_map_by_hand_is_the_librarys(self, lesson):
        v = lesson(2).says("Train has just the average profile")
        rows, columns = caw.ca(v.arrivals).coordinates()
        assert list(v.place) == pytest.approx(list(rows[1]))
        assert list(v.column_place) == pytest.approx(list(columns[1]))
        assert v.place["Train"] == 0

    def test_the_other_solutions(self, lesson):
        v = lesson(2).says("nothing changes", "Chance alone often gives such a table")
        assert v.alike.total_inertia == pytest.approx(v.result.total_inertia)
        assert v.tenfold.total_inertia == pytest.approx(v.result.total_inertia)
        assert v.ages.total_inertia < v.unlike.total_inertia < v.result.total_inertia
        assert v.result.chi_square.p_value > 0.5


class TestReadingAMap:
    def test_nearness_of_a_row_to_a_column_misleads(self, lesson):
        v = lesson(3).says("55-64 lies right beside Regular", "nearest to 75+ is Bad")
        rows, columns = v.ages.coordinates()
        assert rows.index[nearest(rows, columns.loc["Regular"])] == "55-64"
        assert set(v.ratios["Regular"].nlargest(2).index) == {"65-74", "75+"}
        assert set(v.ratios.loc["55-64"].nlargest(2).index) == {"Bad", "Very bad"}
        assert columns.index[nearest(columns, rows.loc["75+"])] == "Bad"
        assert list(v.health.loc["75+"].nlargest(2).index) == ["Regular", "Good"]

    def test_the_axes_are_named_by_their_contributions(self, lesson):
        v = lesson(3).says("Chemistry against Psychology and Others", "mostly the year 1960")
        rows = v.result.rows
        leaders = rows.contribution[1].nlargest(4).index
        assert list(leaders) == ["Chemistry", "Psychology", "Others", "Anthropology"]
        assert list(np.sign(rows.principal.loc[leaders, 1])) == [1, -1, -1, -1]
        assert rows.principal[1].abs().idxmax() == "Anthropology"
        assert v.result.columns.contribution.loc["1960", 2] > 0.5
        assert v.result.columns.profiles["Engineering"].idxmin() == "1960"

    def test_economics_is_better_shown_in_another_plane(self, lesson):
        v = lesson(3).says("less than half", "dimensions 2 and 4 shows it better")
        usual, other = v.result.rows.quality((1, 2)), v.result.rows.quality((2, 4))
        assert set(usual[usual < 0.5].index) == {"Biology", "Economics"}
        assert other["Economics"] > usual["Economics"]
        assert (other < usual / 2).sum() > (len(usual) - 1) / 2

    def test_one_ellipse_covers_the_centre_and_two_nearly_do(self, lesson):
        v = lesson(3).says("one covers the centre", "only just miss it", "finds no evidence")
        with pytest.warns(caw.InputWarning, match="for 'Senior managers', 'Junior managers':"):
            ellipses = v.staff.rows.ellipses()
        turned = (ellipses.x + 1j * ellipses.y) * np.exp(-1j * np.radians(ellipses.angle))
        radii = np.hypot(np.real(turned) / ellipses.major, np.imag(turned) / ellipses.minor)
        assert (radii < 1).sum() == 1
        assert radii.max() < 1.1
        assert v.staff.chi_square.p_value > 0.1

    def test_the_second_dimension_rests_on_1960_and_not_on_1972(self, lesson):
        v = lesson(3).says("loses four fifths", "try 1972: the map barely notices")
        kept = v.without_1960.eigenvalues / v.result.eigenvalues
        assert (kept[1], kept[2]) == pytest.approx((1, 0.2), abs=0.05)
        without_1972 = caw.ca(v.table, supplementary_columns=["1972"])
        shift = plane(without_1972.rows.principal - v.result.rows.principal)
        assert shift.abs().to_numpy().max() < 0.025

    def test_the_misprint_is_found_but_not_by_its_residual(self, lesson):
        v = lesson(3).says("It is Physics in 1974", "from opposite sides", "at the far left")
        assert v.misprinted.rows.principal[1].idxmin() == "Physics"
        assert v.misprinted.columns.principal[1].idxmax() == "1974"
        assert v.rank > 10
        departures = v.misprinted.rows.profiles.sub(v.misprinted.columns.mass)
        departures = departures.mul(v.misprinted.rows.mass, axis=0)
        assert departures.stack().idxmin() == ("Physics", "1974")

    def test_a_pooled_row_lies_between_its_parts(self, lesson):
        v = lesson(3).says("nearer to Chemistry")
        assert list(v.place) == pytest.approx(list(v.between))
        assert v.weights["Chemistry"] > 0.5


class TestTheAlgebra:
    def test_the_lessons_numpy_agrees_with_the_library(self, lesson):
        v = lesson(4).says("They are the same", "With all $K$, it is exact")
        assert v.direct == pytest.approx(v.dual)
        assert np.abs(v.F) == pytest.approx(v.result.rows.principal.abs().to_numpy())
        assert np.outer(v.r, v.c) * (1 + v.F @ v.Gamma.T) == pytest.approx(v.P)

    def test_the_edit_makes_green_pull_hardest(self, lesson):
        blond = lesson(4).says("from 16 to 160. Green now pulls hardest").table.loc["Blond"]
        assert blond["Green"] == 16 < blond.max() < 160

    def test_the_solutions(self, lesson):
        v = lesson(4).says("agree with the library", "which is the first eigenvalue")
        assert max(v.gap, v.difference) < 1e-10
        assert v.shrinkage == pytest.approx(v.result.eigenvalues[1])
        assert np.abs(v.settled / v.shrinkage) == pytest.approx(np.abs(v.Gamma[:, 0]))


class TestSurveys:
    def test_the_first_task_leads_to_the_analysis_of_the_next_cell(self, lesson):
        v = lesson(5).says("Make all below supplementary", "mixes habits with age and occupation")
        w = caw.explore(v.tea)
        ratios = plane(w.analysis.correlation_ratios).sum(axis=1)
        assert set(ratios.nlargest(3).index) == {"age_Q", "SPC", "where"}
        assert change(w, "role", "age", role="supplementary", onward=True) is None
        assert list(w.analysis.eigenvalues) == pytest.approx(list(v.result.eigenvalues))

    def test_the_axes_are_the_outing_and_the_connoisseur(self, lesson):
        v = lesson(5).says("leads on both axes", "against never with friends", "the connoisseur")
        assert list(plane(v.result.correlation_ratios).idxmax()) == ["where", "where"]
        poles = {
            1: {"tearoom:tearoom": 1, "resto:resto": 1, "friends:Not.friends": -1},
            2: {"where:tea shop": 1, "price:p_upscale": 1, "how:unpackaged": 1}
            | {"where:chain store": -1, "how:tea bag": -1},
        }
        for dim, signs in poles.items():
            chief = v.result.columns.contribution[dim].nlargest(5).index
            assert (
                signs.items() <= np.sign(v.result.columns.principal[dim][chief]).to_dict().items()
            )

    def test_the_young_keep_out_of_tea_shops(self, lesson):
        v = lesson(5).says("lean to the outing", "about 1% of those under 25", "more than 10%")
        assert v.tests.loc[["sex:F", "frequency:+2/day"], 1].min() > 3
        assert v.tests.loc["age_Q:15-24", 2] < -3
        shares = v.shop_shares["tea shop"]
        assert round(100 * shares["15-24"]) == 1
        assert shares.drop("15-24").min() > 0.1

    def test_greenacres_percentage_lies_between_the_others(self, lesson):
        v = lesson(5).says("too gloomy", "always sums to 100", "the cautious choice")
        assert list(caw.ca(v.indicator).eigenvalues) == pytest.approx(list(v.plain.eigenvalues))
        first = v.percents.loc[1]
        assert first["raw"] < first["Burt"] < first["Greenacre"] < first["Benzécri"]
        assert v.percents["Benzécri"].sum() == pytest.approx(100, abs=0.1)
        assert v.shares["raw"] < v.shares["Greenacre"] < v.shares["joint"]

    def test_three_absentees_make_an_axis_of_the_votes(self, lesson):
        v = lesson(5).says("Three members of 435 make over half", "Everyone answered every")
        three = v.members.nlargest(3, "contribution 2")
        assert (len(v.members), v.tea.isna().sum().sum()) == (435, 0)
        assert three["contribution 2"].sum() > 0.5
        assert three["votes missed"].min() >= 14

    def test_the_solutions(self, lesson):
        v = lesson(5).says("18 variables and 45 categories", "just as before", "1 survives")
        assert (v.Q, v.J, v.by_hand) == pytest.approx((18, 45, v.adjusted.eigenvalues[1]))
        assert v.noise.total_inertia == pytest.approx(v.plain.total_inertia)
        assert v.noise.inertia["Benzécri percent"].loc[:2].sum() > 40
        assert v.noise_adjusted < v.real_adjusted / 2
        assert abs(v.agreement) > 0.99
        assert v.parties.abs().min() > 10
        assert v.again.rows.contribution[2].nlargest(3).sum() < 0.05


class TestWhenOneSideExplainsTheOther:
    def test_the_guessing_game_gives_tau(self, lesson):
        v = lesson(6).says("only about 3%")
        assert (v.blind - v.told) / v.blind == pytest.approx(v.predicted.tau)
        assert round(100 * v.predicted.tau) == 3

    def test_the_rare_habit_counts_for_less(self, lesson):
        v = lesson(6).says("about half as much", "two commonest habits count for more")
        people, simple, non_symmetric = (v.influence[name] for name in v.influence)
        change = non_symmetric / simple
        assert change[people.idxmin()] == change["Heavy"] == pytest.approx(0.5, abs=0.06)
        assert set(change[change > 1].index) == set(people.nlargest(2).index)

    def test_the_dunes_axes_are_conservation_and_soil(self, lesson):
        v = lesson(6).says("conservation meadows against all the farmed", "Comapalu", "hardly ever")
        fit = v.constrained
        assert list(fit.rows.principal[1] > 0) == list(v.sites["Management"] == "NM")
        assert fit.correlations[2].abs().idxmax() == "A1"
        along = plane(fit.columns.principal) @ plane(fit.correlations).loc["A1"]
        assert along.idxmax() == "Comapalu"
        assert fit.permutation_test(permutations=999, seed=0).p_value < 0.01

    def test_the_solutions(self, lesson):
        v = lesson(6).says("Use explains more inertia than A1", "twice as well", "is not fooled")
        assert 0.1 > v.taus["columns"] > v.taus["rows"]
        share = {
            name: fit.constrained_inertia / fit.total_inertia for name, fit in v.single.items()
        }
        assert share["Use"] > share["A1"] == pytest.approx(2 / 19, abs=0.005)
        assert v.tests["A1"].p_value < 0.05 < v.tests["Use"].p_value
        assert v.ten.constrained_inertia > v.constrained.constrained_inertia
        assert v.ten.permutation_test(permutations=999, seed=0).p_value > 0.2

    def test_nineteen_constraints_explain_everything(self, lesson):
        v = lesson(6).says("With 19, one fewer than the meadows, they explain everything")
        noise = v.sites[[]].copy()
        noise[list("abcdefghijklmnopqrs")] = np.random.default_rng(0).normal(size=(20, 19))
        with pytest.warns(caw.InputWarning, match="constrain nothing"):
            fit = caw.cca(v.species, noise)
        assert fit.constrained_inertia == pytest.approx(v.free.total_inertia)


class TestYourOwnData:
    def test_the_reader_finds_the_title_and_drops_the_totals(self, lesson):
        journeys = lesson(7).says("found the title", "left out the totals").journeys
        assert journeys.attrs["title"] == "Journeys to work"
        assert (journeys.shape, journeys.to_numpy().sum()) == ((4, 4), 3000)

    def test_the_empty_cell_is_refused_by_name(self, lesson):
        printed = "".join(output.get("text", "") for output in lesson(7).outputs)
        assert "Row 'Hills', column 'Cycle' is empty" in printed

    def test_two_eigenvalues_stand_clear_and_separate_the_topics(self, lesson):
        large = lesson(7).says("two eigenvalues stand well clear", "percentages are tiny").large
        assert large.eigenvalues[2] > 5 * large.eigenvalues[3]
        assert large.inertia["cumulative"][2] < 5
        places = plane(large.rows.principal)
        topics = places.groupby(np.arange(len(places)) % 3)
        assert topics.var().to_numpy().max() < places.var().min() / 10

    def test_the_solutions(self, lesson):
        v = lesson(7).says("Here that changes little", "is now the second")
        assert v.rounded.eigenvalues[1] == pytest.approx(v.true.eigenvalues[1], rel=0.1)
        assert v.rounded.chi_square.statistic < v.true.chi_square.statistic / 5
        assert (v.lines.to_numpy().sum(), v.persons.to_numpy().sum()) == (len(v.records), 2201)
        assert v.captured.rows.contribution.loc["Island", 1] > 0.99
        assert v.captured.eigenvalues[2] == pytest.approx(v.true.eigenvalues[1], rel=0.01)


class TestFindingTypes:
    def test_the_top_of_the_map_and_the_three_clusters_are_as_told(self, lesson):
        v = lesson(8).says("upscale tea, unpackaged, in a tea shop", "which makes three clusters")
        shop = {"where:tea shop", "price:p_upscale", "how:unpackaged"}
        assert set(v.top.index[:3]) == set(v.portraits.loc[3].index) == shop
        assert list(v.portraits.loc[1].index[:2]) == ["where:chain store", "how:tea bag"]
        assert v.portraits.loc[2].index[0] == "where:chain store+tea shop"
        gains = caw.cluster(v.result).gains
        assert gains[2] > 2 * gains[3]

    def test_noise_has_portraits_but_fails_both_checks(self, lesson):
        v = lesson(8).says("test value beyond 5", "beats every shuffle", "three times as many")
        real, noise = (caw.cluster(each, 3) for each in (v.result, v.noise))
        assert (noise.describe()["test value"].groupby(level=0).max() > 5).all()
        assert real.between > v.by_chance.max()
        values = [each.describe()["test value"] for each in (real, noise)]
        unseen = [
            each[[feature.split(":")[0] in v.others for _, feature in each.index]]
            for each in values
        ]
        passed = [(each.abs() > 2).mean() for each in unseen]
        assert passed == pytest.approx([0.14, 0.05], abs=0.01)
        assert unseen[0].idxmax() == (2, "frequency:+2/day")

    def test_the_solutions(self, lesson):
        v = lesson(8).says("about half of its inertia", "The same three types", "NM, nature")
        flat = caw.cluster(v.flat, 3).between
        assert caw.cluster(v.result, 3).between < flat == pytest.approx(0.5, abs=0.05)
        assert v.crossed.idxmax(axis=1).is_unique
