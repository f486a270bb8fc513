"""What a survey's document holds that must not leave with a saved file or a page."""

import itertools
from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ca_widgets.document.changes import with_refit
from ca_widgets.document.document import Document
from ca_widgets.document.fit import fit_of
from ca_widgets.document.survey_changes import survey_of
from ca_widgets.errors import label_text
from ca_widgets.present.groups.color_by import ByVariable
from ca_widgets.survey.administrative import personal_among
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.levels import levels_by_column
from ca_widgets.survey.non_answers import non_answers_among
from ca_widgets.survey.recoding import option_name
from ca_widgets.survey.ticks import OTHER, options_in
from ca_widgets.survey.variables import encode
from ca_widgets.survey.weights import weights_of

#: By column and own words, what is shown in their place.
Masks: TypeAlias = Mapping[Hashable, Mapping[Any, str]]

#: A text of so many words that occurs twice is one person's, who sent the form twice.
_WORDS_OF_A_REMARK = 6


def personal_columns(document: Document) -> set[Hashable]:
    """The columns of personal data to which the user has given no role. Files leave them out."""
    fit = document.fit
    if fit.survey is None:
        return set()
    if "personal" not in fit.cache:
        fit.cache["personal"] = personal_among(fit.source.main, survey_of(fit).roles.unused)
    in_use = {fit.source.identifier}
    for each in (document, *document.other_maps):
        in_use.update(each.recipe.pair or ())
        if isinstance(color_by := each.choices.get("color_by"), ByVariable):
            in_use.add(color_by.name)
    return set(fit.cache["personal"]) - in_use


def without_own_words(document: Document) -> Document:
    """The same map of a survey, with a number in place of each text that one person alone gave."""
    survey = survey_of(document.fit)
    if not (masks := _masks(survey, document.source.main)):
        return document
    records = document.source.main.copy(deep=False)
    for name, mask in masks.items():
        separator = survey.recoding.ticks[name][0] if name in survey.recoding.ticks else None
        records[name] = _masked_column(records[name], mask, separator)
    source = replace(document.source, data={**document.source.data, "records": records})
    recipe = replace(document.recipe, arguments=_masked_keywords(document, survey, masks))
    if isinstance(recipe.pair, tuple):
        rows: Mapping[Any, Any] = masks.get(recipe.pair[0], {})
        columns: Mapping[Any, Any] = masks.get(recipe.pair[1], {})
        edits = {(rows.get(r, r), columns.get(c, c)): n for (r, c), n in recipe.edits.items()}
        roles = {
            keyword: _masked(labels, rows if keyword.endswith("rows") else columns)
            for keyword, labels in recipe.crosstab_arguments.items()
        }
        recipe = replace(recipe, edits=edits, crosstab_arguments=roles)
    return with_refit(document, fit_of(source, recipe))


def _masks(survey: Survey, records: pd.DataFrame) -> Masks:
    is_counted = survey.given is not None and survey.sample is not None and survey.sample.exact
    people = weights_of(records, survey.given[1]) if survey.given and is_counted else None
    givers = {
        name: _givers(records[name], people, survey.recoding.ticks.get(name))
        for name in levels_by_column(survey)
    }
    # An answer that many gave to another question is the form's own wording.
    offered = {text for counts in givers.values() for text, count in counts.items() if count > 2}
    masks, numbers = {}, itertools.count(1)
    for name, counts in givers.items():
        texts = list(counts)
        own = [
            text
            for text, is_non_answer in zip(texts, non_answers_among(texts), strict=True)
            if counts[text] <= (2 if len(text.split()) >= _WORDS_OF_A_REMARK else 1)
            and not (is_non_answer or text in offered or text == OTHER)
        ]
        if own:
            # The numbers run on through the columns, so that each mask names one category.
            # A mask has no space, since that may be what parts a column's ticks.
            masks[name] = {text: f"(hidden-{next(numbers)})" for text in own}
    return masks


def _givers(column: pd.Series, people: Any, ticks: tuple[str, list[str]] | None) -> Counter[str]:
    """How many people gave each text in a column, or ticked each of its options."""
    variable, codes = encode(column)
    givers: Counter[str] = Counter()
    for level, count in zip(variable.levels.tolist(), np.bincount(codes, people), strict=False):
        if isinstance(level, str):
            givers.update(dict.fromkeys(options_in(level, *ticks) if ticks else [level], count))
    return givers


def _masked(labels: Any, mask: Mapping[str, str]) -> Any:
    return [mask.get(each, each) for each in labels] if isinstance(labels, list) else labels


def _masked_column(column: pd.Series, mask: Mapping[str, str], separator: str | None) -> pd.Series:
    def masked(cell: Any) -> Any:
        if separator is None or not isinstance(cell, str):
            return mask.get(cell, cell)
        return separator.join(_masked(options_in(cell, separator), mask))

    return column.map(masked, na_action="ignore")


def _masked_keywords(document: Document, survey: Survey, masks: Masks) -> dict[str, Any]:
    """The keywords of `mca`, with the levels under their new names."""
    keywords = dict(document.recipe.arguments)
    entries: dict[str, str] = {}
    for name, mask in masks.items():
        for title in {label_text(name), survey.roles.names.get(name, label_text(name))}:
            for old, new in mask.items():
                entries[f"{title}:{old}"] = f"{title}:{new}"
                for answer in ("yes", "no"):
                    entries[f"{option_name(title, old)}:{answer}"] = (
                        f"{option_name(title, new)}:{answer}"
                    )
    passive = _masked(keywords["passive"], entries)
    # A bare level may be masked in several columns, and is then gone from them all.
    hidden = [(old, new) for mask in masks.values() for old, new in mask.items() if old in passive]
    gone = {old for old, _ in hidden}
    keywords["passive"] = [each for each in passive if each not in gone] + [
        new for _, new in hidden
    ]
    keywords["order"] = {
        name: _masked(levels, masks.get(name, {})) for name, levels in keywords["order"].items()
    }
    keywords["merge"] = {
        name: {new: _masked(members, masks.get(name, {})) for new, members in groups.items()}
        for name, groups in keywords["merge"].items()
    }
    keywords["multiple"] = {
        name: (rule[0], _masked(rule[1], masks.get(name, {}))) if isinstance(rule, tuple) else rule
        for name, rule in keywords["multiple"].items()
    }
    return keywords
