"""python -m benchmarks [case ...] prints the tables of docs/performance.md."""

import argparse
import os
import platform
from importlib.metadata import version

import psutil

from benchmarks import cases, clusters, vegan, wide_surveys
from benchmarks.markdown import print_table

SECTIONS = [*cases.SECTIONS, *clusters.SECTIONS, *wide_surveys.SECTIONS, *vegan.SECTIONS]

_PACKAGES = [
    "numpy",
    "scipy",
    "pandas",
    "prince",
    "saiph",
    "scikit-bio",
    "polars",
    "duckdb",
    "dask",
]


def main() -> None:
    names = [name for section in SECTIONS for name in section.cases]
    parser = argparse.ArgumentParser("python -m benchmarks", description="Print Markdown tables.")
    parser.add_argument("cases", nargs="*", help=f"any of {', '.join(names)}; by default, all")
    chosen = parser.parse_args().cases or names
    if unknown := [name for name in chosen if name not in names]:
        parser.error(f"there is no case {unknown[0]!r}; choose from {', '.join(names)}")

    print(
        f"{platform.system()} on {platform.machine()}, {os.cpu_count()} cores, "
        f"{psutil.virtual_memory().total / 1e9:.0f} GB. Python {platform.python_version()}, "
        f"{', '.join(f'{name} {version(name)}' for name in _PACKAGES)}."
    )
    for section in SECTIONS:
        if wanted := [case for name, case in section.cases.items() if name in chosen]:
            print(f"\n### {section.heading}\n")
            print_table(section.columns, (row for case in wanted for row in case()))


if __name__ == "__main__":
    main()
