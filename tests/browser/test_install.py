"""Each way of installing gives a working explorer, outside the checkout and without Node."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect
from uv import find_uv_bin

from tests.browser.actions import button, drag

ROOT = Path(__file__).parents[2]
USE = """
import sys
from pathlib import Path
import ca_widgets as caw

home = Path(caw.__file__).parent
assert home.is_relative_to(sys.prefix), home
assert (home / "py.typed").exists()
assert len(list(home.glob("lessons/*.ipynb"))) == 9
caw.explore(caw.datasets.doctorates()).save_html("map.html")
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("install")


@pytest.fixture(scope="module")
def run(folder):
    """Runs a command with no programs on PATH but git and what it needs."""
    tools = folder / "tools"
    tools.mkdir()
    for name in ("git", "git-upload-pack", "sh", "sed", "basename", "uname"):
        (tools / name).symlink_to(shutil.which(name))
    env = {**os.environ, "PATH": str(tools)}
    env.pop("PYTHONPATH", None)

    def run(*command, cwd=folder):
        done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="module")
def sources(folder, run):
    """A repository of the working tree, and the sdist and wheel that are built from it."""
    clone = folder / "clone"
    listed = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in listed.split("\0"):
        if (ROOT / name).is_file():
            (clone / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, clone / name)
    author = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for command in (("init",), ("add", "."), (*author, "commit", "--no-gpg-sign", "-m", "Copy")):
        run("git", *command, cwd=clone)
    run(find_uv_bin(), "build", "--python", sys.executable, "--out-dir", folder / "dist", clone)
    run(find_uv_bin(), "venv", "--python", sys.executable, folder / "env")
    return {
        "wheel": next(folder.glob("dist/*.whl")),
        "sdist": next(folder.glob("dist/*.tar.gz")),
        "git": f"git+{clone.as_uri()}",
    }


@pytest.mark.parametrize("kind", ["wheel", "sdist", "git"])
def test_an_install_draws_a_map_that_can_be_dragged(kind, sources, folder, run, new_page):
    python = folder / "env" / "bin" / "python"
    (folder / "map.html").unlink(missing_ok=True)
    run(find_uv_bin(), "pip", "uninstall", "--python", python, "ca-widgets")
    run(find_uv_bin(), "pip", "install", "--python", python, sources[kind])
    run(python, "-c", USE)
    page = new_page()
    page.goto((folder / "map.html").as_uri())
    drag(button(page, "Row Anthropology"), 40, -40)
    expect(page.get_by_role("status")).to_contain_text("Anthropology moved")
    run(python.with_name("ca-widgets"), "handout", kind)
    assert len(list(folder.glob(f"{kind}/*.ipynb"))) == 9
