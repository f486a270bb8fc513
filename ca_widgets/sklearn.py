"""`ca` and `mca` as scikit-learn transformers, for pipelines."""

from typing import Any, Literal, Self

import numpy as np
import pandas as pd

try:
    from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, TransformerMixin
    from sklearn.utils.validation import check_is_fitted, check_non_negative, validate_data
except ImportError as error:
    raise ImportError(
        "ca_widgets.sklearn needs scikit-learn 1.6 or later. Run pip install -U scikit-learn."
    ) from error

from ca_widgets.analysis.ca import ca
from ca_widgets.analysis.mca import mca
from ca_widgets.analysis.result import Analysis
from ca_widgets.errors import InputError, label_text, quote_all, warn
from ca_widgets.survey.variables import MISSING, encode, positions_among
from ca_widgets.tables.matching import one_or_many
from ca_widgets.tables.table import Matrix

__all__ = ["CA", "MCA"]


class _Transformer(ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator):  # type: ignore[misc]
    result_: Analysis

    @property
    def _n_features_out(self) -> int:
        return len(self.result_.eigenvalues)


class CA(_Transformer):
    """The rows' principal coordinates in a simple correspondence analysis.

    `n_components` is the most dimensions to keep. `result_` is the whole analysis. A row with no
    counts has no profile, and goes to the origin.

    >>> import ca_widgets as caw
    >>> CA(2).fit(caw.datasets.smoking()).get_feature_names_out().tolist()
    ['ca0', 'ca1']
    """

    def __init__(self, n_components: int | None = 2) -> None:
        self.n_components = n_components

    def fit(self, X: Any, y: Any = None) -> Self:
        counts = self._counts(X, reset=True, ensure_min_samples=2, ensure_min_features=2)
        labelled = isinstance(X, pd.DataFrame) and X.index.is_unique
        self.result_ = ca(X if labelled else counts, self.n_components)
        self._placed = np.asarray(counts.sum(axis=0)).ravel() > 0
        return self

    def transform(self, X: Any) -> Matrix:
        check_is_fitted(self)
        counts = self._counts(X, reset=False)
        # A row needs a count in some column that had counts in fitting.
        filled = np.flatnonzero(counts @ self._placed)
        coordinates = np.zeros((counts.shape[0], self._n_features_out))
        if len(filled):
            coordinates[filled] = self.result_.project_rows(counts[filled])
        return coordinates

    def _counts(self, X: Any, **checks: Any) -> Any:
        counts = validate_data(self, X, accept_sparse="csr", dtype=np.float64, **checks)
        check_non_negative(counts, "CA")
        return counts

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.positive_only = tags.input_tags.sparse = True
        return tags


class MCA(_Transformer):
    """The records' principal coordinates in a multiple correspondence analysis.

    Every column is taken as categorical. `method`, `passive` and `rare` are those of `mca`, and
    `result_` is the whole analysis. With `handle_unknown="ignore"`, a record with a level that was
    not seen in fitting is placed by its other answers, or at the origin if it has none. One
    with an unseen level that `passive` names always is.
    """

    def __init__(
        self,
        n_components: int | None = 2,
        *,
        method: Literal["indicator", "burt", "adjusted", "joint"] = "indicator",
        passive: Any = None,
        rare: float | None = None,
        handle_unknown: Literal["error", "ignore"] = "error",
    ) -> None:
        self.n_components = n_components
        self.method = method
        self.passive = passive
        self.rare = rare
        self.handle_unknown = handle_unknown

    def fit(self, X: Any, y: Any = None) -> Self:
        if self.handle_unknown not in ("error", "ignore"):
            raise InputError(
                f"handle_unknown must be 'error' or 'ignore'; got {self.handle_unknown!r}."
            )
        records = self._records(X, reset=True, ensure_min_samples=2, ensure_min_features=2)
        self._variables = [encode(column)[0] for _, column in records.items()]
        # `mca` refuses a passive level that no record gave, but one fold's records may lack it.
        passive = self._passive_texts()
        seen = {text for each in self._variables for text in (*each.texts, *each.labels)}
        if absent := sorted(passive - seen - {MISSING}):
            warn(f"None of these records has the passive level {quote_all(absent)}.")
        self.result_ = mca(
            records,
            self.n_components,
            self.method,
            passive=sorted(passive & seen),
            rare=self.rare,
            categorical=list(records.columns),
        )
        return self

    def _passive_texts(self) -> set[str]:
        return {label_text(each) for each in one_or_many(self.passive, ())}

    def transform(self, X: Any) -> Matrix:
        check_is_fitted(self)
        records = self._records(X, reset=False).set_axis([v.name for v in self._variables], axis=1)
        placed, passive = np.zeros(len(records), dtype=bool), self._passive_texts()
        for variable in (each for each in self._variables if each.size > 1):
            found, codes = encode(records[variable.name])
            known = positions_among(variable, found) >= 0
            for text, label, is_known in zip(found.texts, found.labels, known, strict=True):
                expected = is_known or text in passive or label in passive
                if self.handle_unknown == "error" and not expected:
                    raise InputError(
                        f"Column {variable.name!r} has the level {text!r}, which was not seen in "
                        "fitting. To pass over it, give handle_unknown='ignore'."
                    )
            placed |= known[codes]
        coordinates = np.zeros((len(records), self._n_features_out))
        result: Any = self.result_
        coordinates[placed] = result.project_rows(records[placed], unseen="ignore")
        return coordinates

    def _records(self, X: Any, **checks: Any) -> pd.DataFrame:
        if isinstance(X, pd.DataFrame):  # As an array, its columns would lose their types.
            validate_data(self, X, skip_check_array=True, reset=checks["reset"])
            return X
        values = validate_data(self, X, dtype=None, ensure_all_finite="allow-nan", **checks)
        return pd.DataFrame(values, columns=getattr(self, "feature_names_in_", None))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.categorical = tags.input_tags.string = tags.input_tags.allow_nan = True
        return tags
