import os
from functools import cache

import nbformat
import pytest
from nbclient import NotebookClient

from tests.lessons.running import PATHS, run_lesson


@pytest.fixture(scope="session")
def lesson(tmp_path_factory):
    """Runs the lesson of a number, once. They share a kernel, whose imports take the longest."""
    home = tmp_path_factory.mktemp("home")
    client = NotebookClient(nbformat.v4.new_notebook(), timeout=120)
    # On tables this small, BLAS threads only compete with the other tests.
    env = {**os.environ, "IPYTHONDIR": str(home), "OPENBLAS_NUM_THREADS": "1"}
    with client.setup_kernel(cwd=str(home), env=env):
        yield cache(
            lambda number: run_lesson(client, PATHS[number], tmp_path_factory.mktemp("student"))
        )
