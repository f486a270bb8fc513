"""Data whose maps are crowded, and what a reader needs of their labels."""

import re
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd

import ca_widgets as caw

SURVEYS = Path(__file__).parent / "inputs" / "surveys"


def likert():
    topics = ["pay", "workload", "training", "canteen", "equipment", "managers", "office"]
    topics += ["colleagues", "holidays", "pension", "commute", "meetings"]
    scale = np.array(["Very unhappy", "Rather unhappy", "Neutral", "Rather happy", "Very happy"])
    rng = np.random.default_rng(0)
    moods = rng.normal(size=(400, 1)) + rng.normal(size=(400, len(topics)))
    questions = [f"All in all, how do you feel about your {topic} this year?" for topic in topics]
    return pd.DataFrame(scale[np.digitize(moods, [-1.5, -0.5, 0.5, 1.5])], columns=questions)


def species():
    """40 plots on two gradients, and 170 species, each near its best place."""
    rng = np.random.default_rng(0)
    apart = rng.uniform(size=(40, 1, 2)) - rng.uniform(size=(170, 2))
    counts = rng.poisson(20 * np.exp(-12 * (apart**2).sum(axis=2)))
    return pd.DataFrame(counts).add_prefix("Plot ", axis=0).add_prefix("Species ")


#: What to explore, and the least number of labels that a map of it should have.
CROWDS = {
    "tea": (caw.datasets.tea, 20),
    "votes": (caw.datasets.votes, 15),
    "library form": (lambda: SURVEYS / "library_form.csv", 20),
    "long questions": (lambda: SURVEYS / "long_questions.csv", 9),
    "unanswered": (lambda: SURVEYS / "unanswered.csv", 9),
    "likert": (likert, 12),
    "species": (species, 30),
}


def assert_readable(texts, boxes, leaders, points):
    """No two labels are alike or overlap, no leader crosses one, and each names the right point.

    `boxes` are left, top, right and bottom; `points` maps full names to pixels. A reader takes a
    label for the point at the far end of its leader, or else for the nearest one.
    """
    assert len(set(texts)) == len(texts)
    for (one, a), (other, b) in combinations(zip(texts, boxes, strict=True), 2):
        assert not ((a[:2] < b[2:]).all() and (b[:2] < a[2:]).all()), (one, other)
    names, places = list(points), np.array(list(points.values()))
    along = np.array([np.linspace(*leader, 40) for leader in leaders]).reshape(-1, 40, 2)
    for text, box in zip(texts, boxes, strict=True):
        ending = _apart(along[:, -1], box) < 4
        others, led = along[~ending], along[ending, 0]
        assert not ((box[:2] < others) & (others < box[2:])).all(axis=2).any(), text
        readings = [np.hypot(*(places - start).T) for start in led] + [_apart(places, box)]
        # A leader starts at the rim of its mark, where another mark may lie as near.
        limits = [7.5] * len(led) + [min(readings[-1].min() + 0.5, 14)]
        read = {
            names[i]
            for d, most in zip(readings, limits, strict=True)
            for i in np.flatnonzero(d <= most)
        }
        assert any(_words(text) <= _words(name) for name in read), (text, read)


def _apart(places, box):
    return np.hypot(*(places - places.clip(box[:2], box[2:])).T)


def _words(text):
    return set(re.findall(r"[^\W_]+", text.lower()))
