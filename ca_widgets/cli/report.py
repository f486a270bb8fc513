"""Print the report."""

from argparse import ArgumentParser, Namespace

from ca_widgets.cli.analysis import add_input_flags, analysis_of, given
from ca_widgets.cli.clusters import add_cluster_flags, clustering_of
from ca_widgets.present.report.document import LEVELS, report

USAGE = "%(prog)s FILE [options]"


def add_flags(parser: ArgumentParser) -> None:
    flag = parser.add_argument_group("the report").add_argument
    flag("--level", choices=LEVELS, help="how much to print (default: normal)")
    flag("--sections", nargs="+", metavar="NAME", help="print these sections instead")
    flag("--dimensions", type=int, metavar="N", help="how many to report on (default: 3)")
    flag("--precision", type=int, metavar="N", help="decimals (default: 4)")
    add_cluster_flags(parser)
    add_input_flags(parser)


def run(flags: Namespace) -> None:
    options = given(flags, "level", "dimensions", "precision", "sections")
    result = analysis_of(flags, flags.dimensions or 0)
    print(report(result, **options, clusters=clustering_of(flags, result)))
