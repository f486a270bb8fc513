"""What is saved reaches any kind of file."""

import codecs
import io
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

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
