"""What each cluster is, in figures and in words."""

from collections.abc import Hashable, Iterator
from typing import Any

import pandas as pd

from ca_widgets.analysis.groups.clustering import Clustering, cluster, hierarchy_of, summary_of
from ca_widgets.analysis.groups.description import UNTESTED, described
from ca_widgets.analysis.groups.membership import grouping_of
from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError, UndefinedError, whole_number
from ca_widgets.present.report.sheet import Scope, Sheet
from ca_widgets.present.words import listed, printable

#: A feature is named if its test value is at least this far from zero.
_LEAST_TEST_VALUE = 2
#: How many features are named after "More of", and after each of the other openings.
_MOST_COMMONER, _MOST_OTHERS = 5, 3
_MOST_CLUSTERS = 20
_MOST_FEATURES = 10
_NOT_TESTS = (
    "The clusters were made to differ on the active features, so there the test values rank, and "
    "do not test. A clustering finds clusters even in noise."
)


def clustering_for(revision: Revision, clusters: Clustering | int | None) -> Clustering | None:
    """What a report's `clusters` argument stands for."""
    if clusters is None:
        return None
    if not isinstance(clusters, Clustering):
        return cluster(revision, whole_number("clusters", clusters, 2))
    if core_of(hierarchy_of(clusters).revision) is not core_of(revision):
        raise InputError(
            "These clusters are of another analysis. Use report(clusters), or cluster this one."
        )
    return clusters


def _clustering(scope: Scope) -> Clustering:
    if scope.clusters is None:
        raise UndefinedError("This report has no clusters. Pass clusters=cluster(result).")
    return scope.clusters


def _description(clustering: Clustering) -> pd.DataFrame:
    core = core_of(hierarchy_of(clustering).revision)
    return described(core, grouping_of(core, clustering))


def _shown(scope: Scope) -> tuple[pd.Index, list[str]]:
    numbers = _clustering(scope).sizes.index
    if scope.whole or len(numbers) <= _MOST_CLUSTERS:
        return numbers, []
    return numbers[:_MOST_CLUSTERS], [f"Cut to {_MOST_CLUSTERS} of {len(numbers):,} clusters."]


def sizes(scope: Scope) -> Sheet:
    clustering = _clustering(scope)
    numbers, cut = _shown(scope)
    centres = clustering.centres.iloc[:, : len(scope.dims)].add_prefix("centre ")
    frame = clustering.sizes.join(centres.rename_axis(columns=None)).loc[numbers]
    return Sheet("Clusters", frame, [*summary_of(clustering), *cut])


def features(scope: Scope) -> Sheet:
    frame = _description(_clustering(scope))
    numbers, cut = _shown(scope)
    if not scope.whole:
        frame = frame.loc[numbers].groupby(level=0).head(_MOST_FEATURES)
        cut = [*cut, f"Up to {_MOST_FEATURES} features of each, most telling first."]
    return Sheet("What sets each cluster apart", frame, cut)


def in_words(scope: Scope) -> Sheet:
    clustering = _clustering(scope)
    numbers, cut = _shown(scope)
    core, side = core_of(scope.revision), hierarchy_of(clustering).side
    frame, typical, counts = _description(clustering), clustering.typical, clustering.sizes
    everyone = f"{counts['points'].sum():,} {core.names[side]}"
    topics = {}
    for number, points, mass in counts.loc[numbers].itertuples():
        members = [printable(label, 60) for label in typical.loc[number].index]
        who = "Members" if points == len(members) else "Most typical"
        topic = f"Cluster {number}: {points:,} of {everyone}, with {mass:.1%} of the mass"
        own = frame[frame.index.get_level_values(0) == number].droplevel(0)
        topics[topic] = "\n".join([*_sentences(own), f"{who}: {listed(members)}."])
    rule = f"A feature is named if its test value is beyond ±{_LEAST_TEST_VALUE}. {_NOT_TESTS}"
    rule = UNTESTED if frame["test value"].isna().any() else rule
    notes = ["In brackets: the share or mean in the cluster, against that in all.", rule, *cut]
    found = pd.Series(topics, name="reading").rename_axis("topic").to_frame()
    return Sheet("The clusters in words", found, notes, prose=True)


def _sentences(features: pd.DataFrame) -> Iterator[str]:
    # Written this way round, a feature that has no test value is kept.
    telling = features[~(features["test value"].abs() < _LEAST_TEST_VALUE)]
    above = telling["in group"] > telling["in all"]
    below, share = telling["in group"] < telling["in all"], telling["kind"] == "share"
    more, less = telling[above & share][:_MOST_COMMONER], telling[below & share]
    # The other answer to a yes-or-no question would say the same thing again.
    said = {_distances_from_half(line) for _, line in more.iterrows()}
    less = less.loc[[_distances_from_half(line) not in said for _, line in less.iterrows()]]
    parts = {
        "More of": more,
        "Less of": less[:_MOST_OTHERS],
        "Higher in": telling[above & ~share][:_MOST_OTHERS],
        "Lower in": telling[below & ~share][:_MOST_OTHERS],
    }
    for opening, part in parts.items():
        if len(part):
            yield f"{opening} {listed([_named(*each) for each in part.iterrows()])}."
    if not any(map(len, parts.values())):
        yield "Nothing sets it clearly apart."


def _distances_from_half(line: "pd.Series[Any]") -> tuple[float, float]:
    """The same for two shares that sum to 1, both in the cluster and in all."""
    return round(abs(line["in group"] - 0.5), 9), round(abs(line["in all"] - 0.5), 9)


def _named(label: Hashable, line: "pd.Series[Any]") -> str:
    """With as many digits as tell the two figures apart."""
    share, figures = line["kind"] == "share", line[["in group", "in all"]].tolist()
    largest = max(map(abs, figures)) * (100 if share else 1)
    least = 0 if largest >= (10 if share else 100) else 1
    for decimals in range(least, 8):
        own, whole = (format(figure, f",.{decimals}{'%' if share else 'f'}") for figure in figures)
        if own != whole and largest >= 10.0 ** (1 - decimals):
            break
    return f"{printable(label, 60)} ({own} against {whole})"
