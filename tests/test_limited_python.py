"""Without vl-convert, calamine, processes or threads, as in Pyodide."""

import subprocess
import sys
from pathlib import Path

import pytest

LIMITS = """
import errno, os, subprocess, sys, threading
import ipywidgets  # With it comes the kernel, which a host has loaded already.

def refusal(error):
    def refuse(*arguments, **keywords):
        raise error
    return refuse

absent = ["vl_convert", "python_calamine", "pyreadstat", "resource", "_multiprocessing"]
sys.modules.update(dict.fromkeys(absent))
threading.Thread.start = refusal(RuntimeError("can't start new thread"))
subprocess.Popen.__init__ = os.fork = refusal(OSError(errno.ENOTSUP, "no processes"))

import pytest
sys.exit(pytest.main(["-q", "-p", "no:cacheprovider", "-p", "no:xdist", sys.argv[1]]))
"""


def test_what_needs_none_of_them_works_and_the_rest_says_what_is_missing():
    cases = Path(__file__).with_name("limited_python.py")
    done = subprocess.run([sys.executable, "-c", LIMITS, cases], capture_output=True, text=True)
    if done.returncode:
        pytest.fail(done.stdout + done.stderr, pytrace=False)
