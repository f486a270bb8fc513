"""The files that a notebook names. A teacher's other files may hold answers, and stay behind."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from ca_widgets.cli.handout.notebook import Notebook
from ca_widgets.cli.lessons import files_in
from ca_widgets.errors import quote, warn

_QUOTED = re.compile(r""""([^"\n]+)"|'([^'\n]+)'""")
_LINKED = re.compile(r"\]\(<?([^)>\n\"]+)")
_IMPORTED = re.compile(r"^\s*(?:from|import)\s+(\w+)", re.MULTILINE)
#: A file that the notebook writes is the teacher's own work, and not data.
_WRITTEN = re.compile(
    r"""(?:\bremember\s*=|\.(?:save\w*|to_(?:csv|excel|parquet))\()\s*f?["']([^"'\n]+)["']"""
)


def files_used(notebook: Notebook, path: Path, root: Path) -> list[Path]:
    """Of the files under `root`, those that the notebook at `path` reads, imports or links to."""
    text = "\n".join(cell["source"] for cell in notebook["cells"])
    written = {file for name in _WRITTEN.findall(text) for file in _matches(path.parent, name)}
    used = set()
    for name in dict.fromkeys(_names(notebook)):
        for found in _matches(path.parent, name):
            if root in found.parents:
                used.update(files_in(found) if found.is_dir() else [found])
            elif found.is_file():
                warn(
                    f"{quote(path.name)} names {quote(name)}, which is outside its folder, and is "
                    "not copied. Move the file beside the notebook."
                )
    # Another notebook is handed out only when it is asked for, and then without its solutions.
    return sorted(file for file in used - written if file.suffix != ".ipynb")


def _names(notebook: Notebook) -> Iterator[str]:
    for cell in notebook["cells"]:
        source = cell["source"]
        if cell["cell_type"] == "code":
            yield from (double or single for double, single in _QUOTED.findall(source))
            for module in _IMPORTED.findall(source):
                yield from (f"{module}.py", f"{module}/**/*.py")
        else:
            pictures = re.findall(r"""\bsrc=["']([^"'\n]+)""", source)
            yield from (unquote(name.strip()) for name in [*_LINKED.findall(source), *pictures])


def _matches(folder: Path, name: str) -> list[Path]:
    """What a name stands for. It may be a pattern, or an f-string such as "wave {n}.csv"."""
    pattern = re.sub(r"\{.*?\}", "*", name)
    # A pattern that names no more than a kind of file, such as "*.csv", is one; "{total}" is not.
    is_pattern = "*" in pattern and re.search(r"\.\w+$", pattern)
    with suppress(OSError, ValueError, NotImplementedError):  # Most texts are no file's name.
        found = [folder / name] if (folder / name).exists() else []
        if is_pattern and not found:
            found = list(folder.glob(pattern))
        return [Path(os.path.normpath(each)) for each in found]
    return []
