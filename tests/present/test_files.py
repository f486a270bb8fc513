"""What is saved reaches any kind of file."""

import codecs
import io
import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import ca_widgets as caw

RESULT = caw.ca(caw.datasets.smoking(), title="Fumées")


def test_a_page_is_written_to_a_file_from_codecs(tmp_path):
    w = caw.explore(RESULT)
    with codecs.open(tmp_path / "map.html", "w", "utf-8") as file:
        w.save_html(file)
    w.save_html(expected := io.BytesIO())
    assert (tmp_path / "map.html").read_bytes() == expected.getvalue()


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="Windows has no such pipes.")
def test_a_named_pipe_is_written_to_and_stays_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    os.set_blocking(reader, True)
    # While this end is open, the reader waits for more.
    with ThreadPoolExecutor() as pool, os.fdopen(reader, "rb") as file:
        with pipe.open("wb"):
            read = pool.submit(file.read)
            caw.explore(RESULT).save_html(pipe)
        assert read.result().endswith(b"</html>\n")
    assert pipe.is_fifo()


@pytest.mark.parametrize("kind", ["txt", "md"])
def test_a_report_is_written_to_a_buffer_as_it_is_to_a_file(kind, tmp_path):
    report = caw.report(RESULT, "brief")
    report.save(path := tmp_path / f"report.{kind}")
    report.save(text := io.StringIO(), format=None if kind == "txt" else kind)
    assert text.getvalue() == path.read_text(encoding="utf-8")
    with (tmp_path / f"opened.{kind}").open("wb") as file:
        report.save(file)
    assert (tmp_path / f"opened.{kind}").read_bytes() == path.read_bytes()


def test_a_workbook_needs_a_buffer_of_bytes():
    report = caw.report(RESULT, "brief")
    report.save(content := io.BytesIO(), format="xlsx")
    assert pd.ExcelFile(content, engine="calamine").sheet_names == list(report)
    with pytest.raises(caw.InputError, match="mode 'wb'"):
        report.save(io.StringIO(), format="xlsx")
    with pytest.raises(caw.InputError, match="no format 'pdf'"):
        report.save(content, format="pdf")


def test_a_workbook_cuts_the_cells_of_a_large_sparse_table_and_keeps_every_point():
    places = np.random.default_rng(0).integers(2400, size=(2, 40_000))
    result = caw.ca(sparse.coo_array((np.ones(40_000), places)), dimensions=2)
    report = caw.report(result, sections=["row_coordinates", "percent", "expected"])
    with pytest.warns(caw.InputWarning, match="'percent', 'expected' are cut"):
        report.save(content := io.BytesIO(), format="xlsx")
    sheets = pd.read_excel(content, sheet_name=None, engine="calamine")
    assert len(sheets["row_coordinates"]) > 2400
    assert len(sheets["percent"]) < 30
