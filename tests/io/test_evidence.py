"""Margins, side columns, blocks and the choice of table or records follow from the figures."""

import io

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from ca_widgets.io.data import InMemory, read_data
from tests.io.samples import BODY, HEADER, INPUTS, PLAIN, heard, parts, records, table

RANDOM = np.random.default_rng(23)
COUNTS = pd.DataFrame(RANDOM.poisson(RANDOM.gamma(1, 12, (24, 6)))).add_prefix("ware ")
COUNTS = COUNTS.rename("site {}".format)
WORDS = "word,A,B,C\nthe,900,700,850\nsum,40,2,11\nof,300,410,280\ntotal,3,25,1\nowl,8,9,30\n"
QUESTIONS = """\
,Total,Age,,Sex,
,,young,old,men,women
Pet,,,,,
cat,50,30,20,15,35
dog,50,10,40,35,15
Home,,,,,
flat,45,25,20,20,25
house,55,15,40,30,25
"""


def test_words_that_name_totals_stay_in_a_list_of_words():
    assert table(WORDS).index.tolist() == ["the", "sum", "of", "total", "owl"]


@pytest.mark.parametrize(
    "text",
    [
        HEADER + BODY + "Total,100,110,25\n",  # of answers that overlap
        "Region,Total,A,B,C\nNorth,12,12,30,7\nSouth,41,41,60,13\nEast,47,47,10,80\n",  # an average
        HEADER + "North,12,30,7\nSouth,41,95,3\nTotal,53,125,10\nEast,88,17,19\n",  # of those above
    ],
)
def test_a_total_need_not_be_the_sum_of_all_the_rest(text):
    frame, _ = heard(table, text)
    assert parts(frame)[:2] == PLAIN[:2]


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("\tA\tB\tTotal\nx\t900\t600\t1,500\ny\t20\t5\t25\n", [900, 600]),
        ("\tA\tB\tBoth\nx\t1.900\t600\t2.500\ny\t20\t5\t25\n", [1900, 600]),
        ("\tA\tB\nBase\t1,002\t987\nx\t40\t7\ny\t60\t93\n", [40, 7]),
        ("\tA\tB\tTotal\nx\t1,125\t2\t3,125\ny\t20\t5\t25\n", [1.125, 2]),
    ],
)
def test_a_margin_shows_what_a_mark_means(text, first):
    assert heard(table, text)[0].iloc[0].tolist() == first


@pytest.mark.parametrize(
    "beside",
    [
        {"Rechts": RANDOM.integers(350_000, 360_000, 24), "Hoch": RANDOM.integers(5e6, 6e6, 24)},
        {"x": RANDOM.integers(0, 90, 24), "y": RANDOM.integers(0, 90, 24)},
        {"moisture": RANDOM.uniform(0, 9, 24).round(2)},
    ],
)
@pytest.mark.parametrize("first", [True, False])
def test_columns_unlike_the_counts_are_left_out_and_kept_beside_the_table(beside, first):
    sides = pd.DataFrame(beside, COUNTS.index)
    text = pd.concat([sides, COUNTS] if first else [COUNTS, sides], axis=1).to_csv()
    data, _ = heard(read_data, InMemory(text))
    assert (parts(data.frame), parts(data.side_columns)) == (parts(COUNTS), parts(sides))


def test_letters_and_a_common_ware_are_counted():
    assert table(COUNTS.set_axis(list("uvwzxy"), axis=1).to_csv()).shape == (24, 6)
    assert table((COUNTS * [500, 400, 1, 1, 1, 1]).to_csv()).shape == (24, 6)


def test_a_banner_is_read_whole_or_by_block():
    whole, said = heard(table, QUESTIONS)
    assert (whole.shape, whole.loc[("Home", "flat"), ("Sex", "women")]) == ((4, 4), 25)
    assert sum("count the same cases again" in each for each in said) == 2
    block = table(QUESTIONS, row_block="Home", column_block="Age")
    assert parts(block) == (["flat", "house"], ["young", "old"], [[25, 20], [15, 40]])
    with pytest.raises(caw.InputError, match="Give one of 'Pet', 'Home'"):
        table(QUESTIONS, row_block="Car")


def test_a_question_that_a_group_was_not_asked_is_never_called_zero():
    text = QUESTIONS.replace("30,20,15", ",,15").replace("10,40,35", ",,35")
    with pytest.raises(caw.InputError, match="'Pet' have no figures under 'Age'"):
        caw.ca(heard(table, text)[0])
    explorer, _ = heard(caw.explore, io.StringIO(text))
    assert list(explorer.analysis.columns.mass.index) == ["men", "women"]
    with pytest.raises(caw.InputError, match=r"'Pet' has no figures.*dropna\(how='all'\)"):
        caw.ca(pd.read_csv(io.StringIO(QUESTIONS), skiprows=1, index_col=0))


def test_groups_of_species_under_captions_are_one_table():
    text = "Species,A,B,C\nTrees,,,\noak,5,0,9\nash,1,7,2\nHerbs,,,\nmint,40,3,0\nsage,2,21,6\n"
    assert table(text).index.tolist()[1:3] == [("Trees", "ash"), ("Herbs", "mint")]


def test_questions_that_repeat_the_header_and_share_an_answer_are_not_summed():
    text = "Pet,A,B\ncat,5,1\ndog,2,7\nother,3,2\nHome,A,B\nflat,4,4\nhouse,5,3\nother,1,3\n"
    assert heard(table, text)[0].loc[("Home", "other")].tolist() == [1, 3]


SCALES = pd.DataFrame(RANDOM.integers(1, 6, (200, 6))).add_prefix("q")
TICKS = pd.DataFrame(RANDOM.integers(0, 2, (200, 6))).add_prefix("q")
SPECIES = pd.DataFrame(RANDOM.poisson(RANDOM.gamma(0.3, 2, (200, 12)))).add_prefix("species ")
SOIL = RANDOM.choice(["clay", "sand"], 200)


@pytest.mark.parametrize(
    ("frame", "are_records"),
    [
        (SCALES, True),
        (SCALES - 1, True),
        (SCALES.head(40).assign(id=range(40)), True),
        (TICKS, True),
        (SPECIES, False),
        (SPECIES.clip(upper=1), False),
        (SPECIES.rename("plot {}".format).assign(soil=SOIL, side=SOIL[::-1]), False),
        (COUNTS.assign(soil=SOIL[:24], side=SOIL[24:48]), False),
        (SPECIES.iloc[:, :3].assign(soil=SOIL, side=SOIL[::-1]), True),
    ],
)
def test_scales_are_records_and_small_counts_are_a_table(frame, are_records):
    text = frame.to_csv(index=not isinstance(frame.index, pd.RangeIndex))
    assert heard(read_data, InMemory(text))[0].records == are_records


def test_a_second_line_of_questions_is_their_wording():
    answers = "yes,no\nno,no\nyes,yes\n" * 10
    frame, _ = heard(records, f"Q1,Q2\nDo you sail?,Do you row?\n{answers}")
    assert (len(frame), frame.attrs["variable_labels"]["Q2"]) == (30, "Do you row?")
    assert len(records(f"Q1,Q2\nperhaps,no\n{answers}")) == 31


@pytest.mark.parametrize(
    ("labels", "encoding"),
    [
        (["甲", "丙", "丁"], "gbk"),
        (["北京", "上海", "广州"], "gbk"),
        (["서울", "부산", "대구"], "cp949"),
        (["사과", "배", "포도"], "cp949"),
    ],
)
def test_chinese_and_korean_are_told_apart(labels, encoding):
    text = pd.DataFrame(PLAIN[2], labels, PLAIN[1]).to_csv()
    assert heard(table, text.encode(encoding))[0].index.tolist() == labels


def test_an_r_file_with_several_tables_offers_each(in_process):
    explorer = caw.explore(INPUTS / "formats" / "several.rda")
    assert explorer._scene["decisions"][0]["alternatives"] == ["Read 'sailing'"]


def test_a_gap_in_a_table_with_text_beside_it_does_not_make_it_records():
    gapped = COUNTS.assign(soil=SOIL[:24], side=SOIL[24:48]).astype({"ware 2": "Int64"})
    gapped.loc["site 3", "ware 2"] = pd.NA
    with pytest.raises(caw.InputError, match="'site 3', column 'ware 2' is empty"):
        read_data(InMemory(gapped.to_csv()))


def test_a_full_line_of_totals_is_no_record():
    frame, _ = heard(records, "id,a,b\n1,2,5\n2,4,1\n3,1,1\nTotal,7,7\n")
    assert frame["id"].tolist() == [1, 2, 3]


def test_labels_on_the_right_under_an_empty_heading_do_not_shift_the_header():
    frame, _ = heard(table, "A,B,C,\n12,30,7,North\n41,95,3,South\n12,17,19,NA\n")
    assert parts(frame)[:2] == (["North", "South", "NA"], ["A", "B", "C"])


def test_percentages_that_label_the_rows_draw_a_warning():
    with pytest.warns(caw.InputWarning, match="Took the percentages '21%', '79%' as row labels"):
        table("A,B,C\n21%,40%,10%\n79%,60%,90%\n")
