"""The flags that ask for clusters."""

from argparse import ArgumentParser, Namespace

from ca_widgets.analysis.core import SIDES
from ca_widgets.analysis.groups.clustering import Clustering, cluster
from ca_widgets.analysis.result import Analysis
from ca_widgets.cli.analysis import flag_for, given
from ca_widgets.errors import InputError, whole_number


def add_cluster_flags(parser: ArgumentParser) -> None:
    flag = parser.add_argument_group("clusters").add_argument
    about = "make N clusters, or as many as the gains suggest"
    flag("--clusters", type=int, nargs="?", const=True, metavar="N", help=about)
    flag("--cluster-side", choices=SIDES, help="the set to cluster (default: rows)")
    flag("--consolidate", action="store_true", default=None, help="refine them by k-means")


def clustering_of(flags: Namespace, result: Analysis) -> Clustering | None:
    if flags.clusters is None:
        for name in given(flags, "cluster_side", "consolidate"):
            raise InputError(f"{flag_for(name)} needs --clusters.")
        return None
    count = None if flags.clusters is True else whole_number("--clusters", flags.clusters, 2)
    return cluster(result, count, flags.cluster_side or "rows", consolidate=bool(flags.consolidate))
