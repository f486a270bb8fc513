"""What the Variables pane asks for. Each request becomes other keywords for `mca`."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from ca_widgets.analysis.mca import mca
from ca_widgets.errors import InputError, held_warnings, label_text, quote, warn
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.kinds import content_of
from ca_widgets.survey.suggestion import DEFAULT_CLASSES, order_for
from ca_widgets.survey.variables import MISSING
from ca_widgets.survey.weights import is_column_name
from ca_widgets.widgets import messages
from ca_widgets.widgets.first_roles import crosstab_of
from ca_widgets.widgets.origin import Opened
from ca_widgets.widgets.shown import ShownAnalysis
from ca_widgets.widgets.state import ExplorerState
from ca_widgets.widgets.variables import MOST_LEVELS, Level, levels_by_column, survey_behind


class _Call:
    """The keywords of a survey's analysis, to be changed. No list or mapping of it is altered."""

    def __init__(self, shown: ShownAnalysis) -> None:
        core = survey_behind(shown)
        if core is None or core.survey is None:
            raise InputError("This analysis has no records in memory, so it has no variables.")
        self.survey: Survey = core.survey
        self.keywords = dict(core.recipe.value.arguments)
        self.frame = self.keywords["records"]
        self.levels = levels_by_column(core.survey)
        self.every_level = [level for levels in self.levels.values() for level in levels]

    def mark(self, keyword: str, name: Hashable, wanted: bool) -> None:
        """Put a column in one of the lists, or take it out."""
        names = {*(self.keywords[keyword] or ())} - {name} | ({name} if wanted else set())
        self.keywords[keyword] = [each for each in self.frame.columns if each in names]

    def put(self, keyword: str, name: Hashable, rule: Any) -> None:
        """Give a column a rule in one of the mappings, or with `None` take its rule away."""
        others = {key: each for key, each in self.keywords[keyword].items() if key != name}
        self.keywords[keyword] = others if rule is None else others | {name: rule}

    def spell_out(self, levels: Iterable[Level]) -> None:
        """Replace the entries of `passive` that take in these levels by the categories they name.

        They then stay right when a variable is renamed or set aside, and each can be taken out.
        """
        spellings = {text for each in levels for text in (each.label, _bare(each))}
        entries: list[str] = []
        for entry in map(label_text, self.keywords["passive"]):
            entries += (
                [each.own_label for each in self.every_level if entry in (each.label, _bare(each))]
                if entry in spellings
                else [entry]
            )
        self.keywords["passive"] = list(dict.fromkeys(entries))

    def forget(self, levels: list[Level]) -> None:
        """Take out of `passive` some levels that are to go. Missing answers may come back."""
        self.spell_out(_answers(levels))
        gone = {text for each in levels for text in (each.own_label, each.label)}
        self.keywords["passive"] = [e for e in self.keywords["passive"] if e not in gone]


def _answers(levels: list[Level]) -> list[Level]:
    return [each for each in levels if each.text != MISSING]


def _bare(level: Level) -> str:
    """The level as `passive` may name it. That of a tick is "yes" or "no"."""
    return level.text if level.own_label.endswith(f":{level.text}") else level.text.split(": ")[-1]


def _role(call: _Call, name: Hashable, _: list[Level], request: messages.RoleRequest) -> None:
    names, idle = call.frame.columns.tolist(), {*call.keywords["unused"]}
    if is_column_name(weights := call.keywords["weights"]):
        idle.add(weights)
    later = names[names.index(name) + 1 :] if request.get("onward") else []
    for each in [name, *(each for each in later if each not in idle)]:
        _give_role(call, each, request["role"])


def _give_role(call: _Call, name: Hashable, role: str) -> None:
    keywords = call.keywords
    call.spell_out(_answers(call.levels.get(name, [])))
    if role != "unused" and name not in keywords["cut"] and name not in keywords["multiple"]:
        _bring_in(call, name, role == "active")
    for each in ("supplementary", "unused"):
        call.mark(each, name, role == each)


def _bring_in(call: _Call, name: Hashable, active: bool) -> None:
    """Settle how a column is to be read, now that it has a part to play."""
    content = content_of(call.frame[name])
    if name in call.levels or name in (call.keywords["categorical"] or ()):
        # Codes that were active would otherwise turn into a number.
        if content.numeric or (active and content.kind != "few levels"):
            call.mark("categorical", name, True)
    elif content.kind == "one value":
        raise InputError(f"Every record has the same {quote(name)}, so it has no place on a map.")
    elif content.numeric and content.kind != "few levels":
        call.put("cut", name, DEFAULT_CLASSES if active else None)
    elif content.kind == "several ticks":
        call.keywords["multiple"] = call.keywords["multiple"] | {name: None}
    else:
        _require_few(name, len(content.levels))
        if content.numeric or content.kind != "few levels":
            call.mark("categorical", name, True)
        if name not in call.keywords["order"]:
            call.put("order", name, order_for(content))


def _require_few(name: Hashable, count: int) -> None:
    if count > MOST_LEVELS:
        raise InputError(
            f"{quote(name)} has {count:,} different values, and a map can take {MOST_LEVELS:,} "
            "from one variable. Group them in the records first; numbers can be cut into classes."
        )


def _passive(
    call: _Call, _: Hashable, levels: list[Level], request: messages.PassiveRequest
) -> None:
    keywords, labels = call.keywords, [level.own_label for level in levels]
    if request["passive"]:
        keywords["passive"] = list(dict.fromkeys([*keywords["passive"], *labels]))
        return
    least = (keywords["rare"] or 0) * call.survey.total * (1 - 1e-12)
    if any(level.weight < least for level in levels):
        every = [level for level in call.every_level if level.passive]
        said = {label_text(each) for each in keywords["passive"]}
        rare = [e.own_label for e in every if said.isdisjoint((e.label, e.own_label, _bare(e)))]
        keywords |= {"passive": [*keywords["passive"], *rare], "rare": None}
    call.spell_out(levels)
    keywords["passive"] = [entry for entry in keywords["passive"] if entry not in labels]


def _merge(
    call: _Call, name: Hashable, levels: list[Level], request: messages.MergeRequest
) -> None:
    """Join levels under a name; or, given no name, part those that were joined."""
    groups = {label_text(new): old for new, old in call.keywords["merge"].get(name, {}).items()}
    members = [old for level in levels for old in groups.pop(level.text, [level.text])]
    if new := request["name"].strip():
        if new in {each.text for each in call.levels[name]} - {each.text for each in levels}:
            raise InputError(
                f"{quote(name)} already has a level {quote(new)}. Choose another name."
            )
        groups[new] = members
    call.forget(levels)
    call.put("merge", name, groups or None)


def _cut(call: _Call, name: Hashable, _: list[Level], request: messages.CutRequest) -> None:
    classes = request["classes"]
    if classes == "categories":
        _require_few(name, call.frame[name].nunique())
    call.forget(call.levels.get(name, []))
    call.put("merge", name, None)
    call.put("order", name, None)
    call.put("cut", name, None if isinstance(classes, str) else classes)
    call.mark("categorical", name, classes == "categories")
    if classes == "number":
        call.mark("supplementary", name, True)


def _rename(call: _Call, name: Hashable, _: list[Level], request: messages.RenameRequest) -> None:
    call.spell_out(_answers(call.levels.get(name, [])))
    new = request["name"].strip()
    if old := call.keywords["names"].get(name):
        own = label_text(name)
        call.keywords["passive"] = [
            own + entry.removeprefix(old) if entry.startswith((f"{old}:", f"{old} / ")) else entry
            for entry in call.keywords["passive"]
        ]
    call.put("names", name, None if new in ("", label_text(name)) else new)


def _of_variable(
    change: Callable[[_Call, Hashable, list[Level], Any], None],
) -> Callable[[ExplorerState, Any], None]:
    def handle(state: ExplorerState, request: Mapping[str, Any]) -> None:
        seen, call = _Call(state.recall(request["scene_id"])), _Call(state.require_shown())
        name = seen.frame.columns[request["variable"] : request["variable"] + 1].tolist()[0]
        wanted = {seen.levels[name][at].own_label for at in request.get("levels", ())}
        levels = [each for each in call.levels.get(name, []) if each.own_label in wanted]
        if name not in call.frame.columns or len(levels) < len(wanted):
            raise InputError("That variable has changed meanwhile. Try again.")
        change(call, name, levels, request)
        _refit(state, call.keywords)

    return handle


def _refit(state: ExplorerState, keywords: dict[str, Any]) -> None:
    origin = state.origin
    if (pair := origin.pair) is None:
        state.refit(**keywords)
        return
    with held_warnings():
        survey = mca(**keywords)
    state.follow(lambda: crosstab_of(survey, pair, origin))


def _weights(state: ExplorerState, request: messages.WeightsRequest) -> None:
    call, at = _Call(state.require_shown()), request["variable"]
    old = call.keywords["weights"]
    if at != "same":
        name = None if at is None else call.frame.columns.tolist()[at]
        if is_column_name(old):
            call.mark("unused", old, True)
        for keyword in ("supplementary", "unused", "categorical") if at is not None else ():
            call.mark(keyword, name, False)
        for keyword in ("cut", "merge", "order"):
            call.put(keyword, name, None)
        call.forget(call.levels.get(name, []))
        call.keywords["weights"] = name
    _refit(state, call.keywords | {"weight_kind": request["weight_kind"]})


def _method(state: ExplorerState, request: messages.MethodRequest) -> None:
    """This is also the way back from a crosstab."""
    call, origin, method = _Call(state.require_shown()), state.origin, request["method"]
    whole = replace(origin, survey=None, pair=None, unedited=None)

    def analyse() -> Opened:
        if origin.survey is not None and call.keywords["method"] == method:
            return Opened(origin.survey, whole)
        keywords: dict[str, Any] = call.keywords | {"method": method}
        if method in ("adjusted", "joint") and call.survey.passive.any():
            keywords |= {"passive": [], "rare": None}
            warn(
                f"The {method} analysis is not defined with passive categories, so they are all "
                "active now. Undo makes them passive again."
            )
        return Opened(mca(**keywords), whole)

    (state.follow if origin.survey is None else state.open)(analyse)


def _pair(state: ExplorerState, request: messages.PairRequest) -> None:
    shown = state.require_shown()
    names = _Call(shown).frame.columns.tolist()
    row, column = (names[at] for at in request["pair"])
    survey: Any = shown.origin.survey or shown.analysis
    state.open(lambda: crosstab_of(survey, (row, column), shown.origin))


HANDLERS: dict[str, Callable[[ExplorerState, Any], None]] = {
    "role": _of_variable(_role),
    "passive": _of_variable(_passive),
    "merge": _of_variable(_merge),
    "cut": _of_variable(_cut),
    "rename": _of_variable(_rename),
    "weights": _weights,
    "method": _method,
    "pair": _pair,
}
