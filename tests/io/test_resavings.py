import csv

import pytest

import ca_widgets as caw
from tests.io.samples import heard, parts, table


def lines(change):
    return lambda frame: "".join(f"{change(line)}\n" for line in frame.to_csv().splitlines())


def encoded(encoding, sep=","):
    return lambda frame: frame.to_csv(sep=sep, lineterminator="\r\n").encode(encoding)


def framed(above, below, sep=","):
    def save(frame):
        pad = sep * frame.shape[1]
        return above.format(pad) + frame.to_csv(sep=sep) + below.format(pad)

    return save


def grouped(mark, sep):
    return lambda frame: frame.map(lambda n: f"{n:,}".replace(",", mark)).to_csv(sep=sep)


SAVINGS = {
    **{name: encoded(name) for name in ("utf-8", "utf-8-sig", "utf-32", "cp1252", "latin-1")},
    **{name: encoded(name, "\t") for name in ("utf-16", "utf-16-le", "utf-16-be")},
    **{
        f"line end {end!r}": lambda frame, end=end: frame.to_csv(lineterminator=end)
        for end in ("\n", "\r", "\r\n", "\r\r\n", "\n\n")
    },
    **{f"separator {sep!r}": framed("", "", sep) for sep in ";\t| "},
    "no last line end": lambda frame: frame.to_csv().rstrip(),
    "ends in Ctrl-Z": framed("", "\x1a"),
    "sep hint": framed("sep=;\n", "", ";"),
    "all quoted": lambda frame: frame.to_csv(quoting=csv.QUOTE_ALL),
    "empty corner": lambda frame: frame.rename_axis(None).to_csv(),
    "no corner": lambda frame: frame.to_csv(sep="\t", index_label=False),
    "R write.table": lambda frame: frame.to_csv(
        sep=" ", index_label=False, quoting=csv.QUOTE_NONNUMERIC
    ),
    "printed by pandas": lambda frame: frame.rename_axis(index=None, columns=None).to_string(),
    "decimal commas": lambda frame: frame.astype(float).to_csv(sep=";", decimal=","),
    "thousands commas": grouped(",", ","),
    "thousands spaces": grouped("\u202f", ";"),
    "thousands apostrophes": grouped("'", ";"),
    "title": framed("Table 3. Counts, by group\n", ""),
    "padded title": framed("Counts{0}\nAll years{0}\n{0}\n", "", ";"),
    "footnote": framed("", "\nSource: a survey, second wave\n"),
    "padded footnote": framed("", "{0}\nNote: rounded{0}\n"),
    "comments": framed("# saved on Monday\n# by hand\n", "# end\n"),
    "empty rows": framed("\n{0}\n", "{0}\n{0}\n\n"),
    "trailing separators": lines(lambda line: line + ",,"),
    "empty first columns": lines(lambda line: ",," + line),
    "stray spaces": lines(lambda line: line.replace(",", "\xa0 , ")),
    "bars": lines(lambda line: f"| {line.replace(',', ' | ')} |"),
}


@pytest.fixture(params=[caw.datasets.smoking, caw.datasets.doctorates])
def clean(request):
    """The table with an accent in it, so that the encodings differ."""
    frame = request.param().rename(columns=str)
    return frame.rename(index={frame.index[1]: "Employés âgés"})


@pytest.mark.parametrize("saving", SAVINGS)
def test_a_resaving_gives_the_same_table_without_a_word(clean, saving):
    assert parts(table(SAVINGS[saving](clean))) == parts(clean)


@pytest.mark.parametrize("encoding", ["mac_roman", "cp850"])
def test_an_old_code_page_is_never_assumed_in_silence(clean, encoding):
    data = encoded(encoding)(clean)
    frame, warnings = heard(table, data)
    assert frame.to_numpy().tolist() == clean.to_numpy().tolist()
    assert "does not say its encoding" in warnings[0]
    assert parts(table(data, encoding=encoding)) == parts(clean)


def test_thousands_points_need_the_decimal_mark():
    clean = caw.datasets.doctorates().rename(columns=str)
    text = grouped(".", ";")(clean)
    with pytest.raises(caw.InputError, match=r"'2.073'.*2.073 with decimal='.'.*2073 with"):
        table(text)
    assert parts(table(text, decimal=",")) == parts(table(text, thousands=".")) == parts(clean)
