import sys

import pytest


@pytest.fixture
def in_process(monkeypatch):
    """As in a browser, where no helper starts. It is quicker, too."""
    monkeypatch.setattr(sys, "executable", "")
