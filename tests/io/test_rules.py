"""What stands beside a table's counts or marks them, as each field writes it."""

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from tests.io.samples import BODY, HEADER, PLAIN, heard, parts, records, table

ROWS, COLUMNS, VALUES = PLAIN


def with_column(name, cells, at):
    frame = pd.DataFrame(VALUES, ROWS, COLUMNS)
    frame.insert(at, name, cells)
    return frame.to_csv()


@pytest.mark.parametrize(
    "name",
    [
        *("NET", "NET: any", "Agree (net)", "Top 2 Box", "Base", "Unweighted base", "Base_n", "n"),
        *("Sample size", "Column n", "No. of respondents", "Effectif", "numOtus", "Std. Dev."),
        *("Percentage change", "2023 against 2022 % change"),
    ],
)
@pytest.mark.parametrize("at", [0, 3])
def test_a_margin_that_is_no_sum_is_left_out_on_either_side(name, at):
    text = with_column(name, [100, 120, 110], at)
    frame, (warning,) = heard(table, text)
    assert (parts(frame), f"column {name!r}" in warning) == (PLAIN, True)
    assert table(text, totals="keep")[name].tolist() == [100, 120, 110]
    assert parts(heard(table, table(text, totals="keep").T.to_csv())[0].T) == PLAIN


@pytest.mark.parametrize("name", ["Base", "Net", "N", "Network", "No", "End", "Long", "Date"])
@pytest.mark.parametrize("at", [0, 3])
def test_a_category_that_sounds_like_a_margin_or_a_side_column_is_counted(name, at):
    assert table(with_column(name, [5, 6, 7], at))[name].tolist() == [5, 6, 7]


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("Year", [1990, 1975, 1990]),
        ("start.date", [-300, 100, 450]),
        ("TPQ", [440, 510, 470]),
        ("From", [900, 1100, 1150]),
        ("Site ID", [17, 4, 90]),
        ("Order", [1, 2, 3]),
        ("quarter", [3, 4, 1]),
        ("Easting", [712000, 713500, 711100]),
        ("lat", [51.2, 51.9, 52.3]),
    ],
)
def test_numbers_that_describe_the_rows_are_left_out_until_asked_for(name, cells):
    text = with_column(name, cells, 0)
    frame, (warning,) = heard(table, text)
    assert (parts(frame), "give label_columns=1" in warning) == (PLAIN, True)
    assert table(text, label_columns=1)[name].tolist() == cells


def test_years_under_another_heading_are_doubted():
    text = "Play,Written,war,tax,sea\nA,1599,4,5,1\nB,1604,9,0,3\nC,1597,1,7,2\nD,1611,3,2,9\n"
    with pytest.warns(caw.InputWarning, match="'Written' .* looks like years"):
        table(text)
    assert table(text, label_columns=2).shape == (4, 3)


@pytest.mark.parametrize("between", ["", "\n"])
@pytest.mark.parametrize("items", [["Fig", "Sloe", "Plum"], ["381", "502", "117"]])
def test_blocks_are_summed_by_their_labels(items, between):
    block = "Judge {},A,B\n" + "{},1,0\n{},2,1\n{},0,5\n".format(*items)
    with pytest.warns(caw.InputWarning, match="Summed 2 blocks"):
        frame = table(between.join(map(block.format, "uv")))
    assert parts(frame) == (items, ["A", "B"], [[2, 0], [4, 2], [0, 10]])


def test_years_tell_apart_names_that_repeat():
    text = "Who,Year,war,tax\nAdams,1797,4,5\nAdams,1798,9,1\nMadison,1809,3,7\n"
    assert heard(table, text)[0].loc["Adams", "war"].to_dict() == {"1797": 4, "1798": 9}


@pytest.mark.parametrize("cells", [["burnt", "", "see the report"], ROWS, ["a; b", "a; b", "c"]])
@pytest.mark.parametrize("at", [2, 3])
def test_a_column_of_text_is_left_out(cells, at):
    with pytest.warns(caw.InputWarning, match="Left out the column 'Notes'"):
        assert parts(table(with_column("Notes", cells, at))) == PLAIN


def test_the_ranks_of_a_lineage_are_left_out_though_the_last_is_empty():
    ranks = ",Kingdom,Phylum,Class,Order,Genus\n"
    text = HEADER.replace("\n", ranks) + BODY.replace("\n", ",Fungi,Asco,Euro,Ony,NA\n")
    assert parts(heard(table, text)[0]) == PLAIN


def test_text_on_the_right_labels_rows_that_have_no_other():
    text = "B,A,C,Kind,Name\n30,12,7,x,North\n95,41,3,x,South\n17,88,19,y,East\n"
    assert parts(heard(table, text)[0][COLUMNS]) == PLAIN
    assert heard(table, text.replace("East", "NA"))[0].index[-1] == "NA"


@pytest.mark.parametrize("cell", ["30 e", "30 bp", "30 (p)", "30 [r]", "30 (61.2%)"])
def test_a_flag_is_dropped(cell):
    with pytest.warns(caw.InputWarning, match="Dropped the flags"):
        assert parts(table(HEADER + BODY.replace("30", cell))) == PLAIN


@pytest.mark.parametrize("cell", [": c", "[x]"])
def test_a_flag_with_no_figure_is_missing(cell):
    frame, _ = heard(table, HEADER + BODY.replace("30", cell))
    assert np.argwhere(frame.isna()).tolist() == [[0, 1]]


def test_labels_that_look_flagged_stay_whole():
    text = "Plot,Depth,A,B\nx,5 m,1 e,2\nx,10 m,7,4\n"
    assert heard(table, text.replace("x,10", "y,10"))[0].index[1] == ("y", "10 m")


def test_eurostats_flags_may_have_columns_of_their_own_or_be_among_records():
    text = "TIME,2019,,2020,\nGEO (Labels),,,,\nBelgium,11,,12,p\nCzechia,10,b,9,\nMalta,2,,5,\n"
    assert parts(heard(table, text)[0])[2] == [[11, 12], [10, 9], [2, 5]]
    text = "unit,geo\\time\t2019 \t2018 \nPC,AT\t13.2 e\t12 \nPC,BE\t3 \t11 bp\n"
    assert heard(records, text)[0].iloc[:, 1:].to_numpy().tolist() == [[13.2, 12], [3, 11]]


@pytest.mark.parametrize(
    "body",
    [
        "x,12%,30%\ny,41%,9.5%\n",
        'x,12 %,30 %\ny,41 %,"9,5 %"\nBase,200,310\n',
        "Base,(450),30*\nx,12%,30%\ny,41%,9.5%\n",
        ",n=450,n=30\nx,12%,30%\ny,41%,9.5%\n",
        "x,12%,30% A\ny,41% ↑,9.5%\n",
    ],
)
def test_percentages_become_fractions(body):
    assert parts(heard(table, f",A,B\n{body}")[0])[2] == [[0.12, 0.3], [0.41, 0.095]]


def test_percentages_that_accompany_counts_are_left_out():
    assert parts(heard(table, HEADER + BODY.replace("\n", "\n,10%,20%,70%\n"))[0]) == PLAIN


@pytest.mark.parametrize("line", [",%,%,%", ",-,-,-"])
def test_a_line_of_signs_under_the_header_is_passed_over(line):
    assert parts(table(f"{HEADER}{line}\n{BODY}")) == PLAIN


LISTINGS = {
    "SPSS": """Correspondence Table
 Staff Group        Smoking
                    A      B      C      Active Margin
 Far North          12     30     7      49
 Deep South         41     95     3      139
 Near East          88     17     19     124
 Active Margin      141    142    29     312
""",
    "Stata": """\
                   |          Car origin
                   |         A         B       C
-------------------+----------------------------
Repair record 1978 |
  Far North        |        12        30       7
  Deep South       |        41        95       3
  Near East        |        88        17      19
""",
    "a long corner": """\
Region of the catch     A    B    C
Far North              12   30    7
Deep South             41   95    3
Near East              88   17   19
""",
    "a script": """\
#             A  B  C
# Far North  12 30  7
# Deep South 41 95  3
# Near East  88 17 19
""",
    "CrossTable, knitted": """\
    ##    Cell Contents
    ## |-------------------------|
    ## |                       N |
    ## |           N / Row Total |
    ## |-------------------------|
    ##
    ##            | kind
    ##     region |     A |     B |     C | Row Total |
    ## -----------|-------|-------|-------|-----------|
    ##  Far North |    12 |    30 |     7 |        49 |
    ##            | 0.245 | 0.612 | 0.143 |     0.157 |
    ## Deep South |    41 |    95 |     3 |       139 |
    ##            | 0.295 | 0.683 | 0.022 |     0.446 |
    ##  Near East |    88 |    17 |    19 |       124 |
    ##            | 0.710 | 0.137 | 0.153 |     0.397 |
""",
    "tibble": """# A tibble: 3 × 4
  region         A     B     C
  <chr>      <int> <int> <int>
1 Far North     12    30     7
2 Deep South    41    95     3
3 Near East     88    17    19
""",
    "R, in panels": """\
            A  B
Far North  12 30
Deep South 41 95
Near East  88 17
            C
Far North   7
Deep South  3
Near East  19
""",
}


@pytest.mark.parametrize("program", LISTINGS)
def test_a_listing_is_cut_by_place(program):
    rows = ["Far North", "Deep South", "Near East"]
    assert parts(heard(table, LISTINGS[program])[0]) == (rows, COLUMNS, VALUES)


def test_in_statas_listing_a_comma_marks_thousands():
    text = LISTINGS["Stata"].replace("     12", "  1,200")
    assert table(text).iloc[0].tolist() == [1200, 30, 7]


def test_printed_records_may_have_spaces_in_their_answers():
    text = "     Sex   Survived Freq\n1   Male Not at all    0\n2 Female        Yes   35\n"
    expected = {"Sex": ["Male", "Female"], "Survived": ["Not at all", "Yes"], "Freq": [0, 35]}
    assert records(text).to_dict("list") == expected


def test_oranges_lines_are_passed_over_and_its_records_may_stop_early():
    frame = records("a\tb\tc\nd\tcontinuous\tx y\n\t\tclass\nu\t1\tx\nv\t?\ty\nu\t3\n")
    assert frame.isna().sum().to_dict() == {"a": 0, "b": 1, "c": 1}
    assert frame["a"].tolist() == ["u", "v", "u"]


def test_the_questions_under_qualtrics_names_become_their_wording():
    frame, _ = heard(records, "StartDate,Q1\nStart Date,Do you sail?\n2024-01-02,Yes\n")
    assert (frame["Q1"].tolist(), frame.attrs["variable_labels"]["Q1"]) == (["Yes"], "Do you sail?")


def test_asking_for_two_header_lines_keeps_the_first_respondent():
    text = "Id,Rate each,,,,Pets?\n,Dawn,Noon,Dusk,Night,Response\n1,a,b,a,a,Dog\n2,b,b,a,b,Cat\n"
    assert records(text, header_rows=2)["Id"].tolist() == [1, 2]


def test_the_header_of_the_tea_survey_draws_no_warning():
    assert records(caw.datasets.tea().to_csv(index=False)).shape == (300, 36)


def test_ca_still_refuses_repeated_labels_in_a_frame():
    with pytest.raises(caw.InputError, match="'x'"):
        caw.ca(pd.DataFrame(VALUES, ["x", "x", "y"]))


def random_tables(count):
    """Sparse and dense, small and long, with counts from ones to the size of years."""
    random = np.random.default_rng(15)
    for _ in range(count):
        rows, columns = random.choice([2, 3, 4, 6, 12, 40, 300]), random.choice([2, 3, 4, 8, 30])
        mean = random.choice([0.3, 1, 3, 20, 2000])
        values = random.poisson(mean * random.gamma(2, 0.5, (rows, 1)), (rows, columns))
        yield pd.DataFrame(values).add_prefix("kind ").rename(index="place {}".format)


def test_a_plain_table_is_never_altered_and_rarely_draws_a_warning():
    warned = 0
    for frame in random_tables(500):
        found, warnings = heard(table, frame.to_csv())
        assert parts(found) == parts(frame)
        warned += bool(warnings)
    assert warned <= 5


@pytest.mark.parametrize("name", ["Base", "n"])
@pytest.mark.parametrize("least", [15, 8])
def test_a_base_may_be_smaller_than_the_percentages_beside_it(name, least):
    text = f"{HEADER}{BODY}{name},48,52,{least}\n"
    with pytest.warns(caw.InputWarning, match=f"base row {name!r}"):
        assert parts(table(text)) == PLAIN


def test_the_base_of_a_pot_is_counted():
    assert table(f"{HEADER}{BODY.replace('North', 'Rim')}Base,48,52,15\n").shape == (4, 3)


def test_a_measurement_before_abundances_is_doubted():
    text = "Haul,Depth,cod,ling,dab\nh1,349,0,31,4\nh2,382,7,0,9\nh3,294,2,27,0\n"
    with pytest.warns(caw.InputWarning, match="'Depth' .* looks like measurements"):
        table(text)
    assert table(text.replace(",0", ",1")).shape == (3, 4)


CANADIAN = """"Boats, by region" 1 2
"Table: 1"

"Geography","A","B","C"
"","Number",,
"North","12A","30B","7E"
"South","41r","95","3A"
"East","88A","17A","19p"

Symbol legend:
A,data quality: excellent

Footnotes:
1,"Counts are rounded, and may not add up."
"""


def test_statistics_canadas_flags_units_and_notes_are_passed_over():
    frame, (flags, units) = heard(table, CANADIAN)
    assert (parts(frame), "'12A'" in flags, "'Number'" in units) == (PLAIN, True, True)
    frame, _ = heard(table, HEADER + BODY.replace("30", '"1,200A"').replace("95", "F"))
    assert frame["B"].fillna(-1).tolist() == [1200, -1, 17]
    with pytest.raises(caw.InputError, match="'30A'"):
        table(HEADER + BODY.replace("30", "30A"))


@pytest.mark.parametrize("line", [",%,%,%", ",kg,,", ",kg,kg,kg"])
def test_a_line_of_units_may_be_asked_for_as_a_header(line):
    text = f"{HEADER}{line}\n{BODY}"
    assert parts(heard(table, text)[0]) == PLAIN
    assert table(text, header_rows=2).to_numpy().tolist() == VALUES


@pytest.mark.parametrize("line", ["-,-,-,-", ",-,-,-", ",Persons,,"])
def test_a_line_of_units_is_no_record(line):
    assert heard(records, f"{HEADER}{line}\n{BODY}")[0]["A"].tolist() == [12, 41, 88]


def test_a_first_record_with_one_answer_stays():
    assert len(records("Id,Pet,Age\n,Dog,\n2,Cat,30\n3,Dog,41\n")) == 3


def test_a_slight_percentage_is_zero_and_a_star_is_missing():
    frame, (warning,) = heard(table, ",A,B\nx,12%,*\ny,<1%,9%\n")
    assert frame.fillna(-1).to_numpy().tolist() == [[0.12, -1], [0, 0.09]]
    assert "'*' as missing and '<1%' as 0" in warning


@pytest.mark.parametrize(("yes", "no"), [("1", "0"), ("x", ""), ("✓", "")])
def test_tasters_may_order_spell_and_tick_as_they_like(yes, no):
    text = "Ann,Sweet,Tart,Seedy\nFig,1,0,1\nPlum,0,1,0\n\n"
    text += "Bob,tart,sweet,Seedy\nFig,0,1,1\nPlum,1,1,0\n"
    frame, _ = heard(table, text.replace("1", yes).replace("0", no))
    assert parts(frame) == (["Fig", "Plum"], ["Sweet", "Tart", "Seedy"], [[2, 0, 2], [1, 2, 0]])
    assert heard(records, text)[0]["Sweet"].tolist() == [1, 0, 1, 1]


@pytest.mark.parametrize("body", ["p,x,,x\nq,x,x,\nr,4,0,2\n", "p,x,1,0\nq,0,x,1\nr,1,1,0\n"])
def test_a_cross_among_numbers_is_no_tick(body):
    with pytest.raises(caw.InputError):
        table(HEADER + body)


def test_the_panels_of_a_wide_r_table_are_joined():
    text = "       kind\nregion   A  B\n  North 12 30\n  South 41 95\n  East  88 17\n"
    text += "       kind\nregion   C  D\n  North  7  5\n  South  3  1\n  East  19  2\n"
    assert parts(table(text).drop(columns="D")) == PLAIN


def test_dashes_further_down_are_a_record():
    assert len(records("Pet,Car,Job\ndog,van,cook\n-,-,-\ncat,none,vet\n,-,-\ndog,van,vet\n")) == 5
