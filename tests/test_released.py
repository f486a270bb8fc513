"""What has been released stays. `python -m tests.test_released` prints the present surface."""

import contextlib
import inspect
import io
import re
from pathlib import Path

import pytest

import ca_widgets as caw
from ca_widgets.cli import main

RELEASES = sorted(Path(__file__).with_name("released").glob("*.txt"))
D = caw.datasets


def parameters(name, function):
    """A fact for each parameter: its position if it has one, and its default."""
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        default = " required" if each.default is each.empty else f"={each.default!r}"
        if each.kind is each.VAR_KEYWORD:
            yield f"{name}(**)"
        elif each.kind is not each.VAR_POSITIONAL:
            yield f"{name}({each.name}{default})"
            if each.kind is not each.KEYWORD_ONLY:
                yield f"{name}({each.name} at {position})"


def members(name, thing, names):
    for member in names:
        if not member.startswith("_"):
            yield f"{name}.{member}"
            found = inspect.getattr_static(thing, member, None)
            if inspect.isfunction(found) or (found is None and inspect.ismodule(thing)):
                yield from parameters(f"{name}.{member}", getattr(thing, member))


def instances():
    simple = caw.ca(D.smoking(), supplementary_rows=["Secretaries"])
    canonical = caw.cca(D.dune_species(), D.dune_sites())
    revision = caw.revise(simple).move_column("Heavy", {1: 0.1})
    return {
        "ca()": simple,
        "ca().rows": simple.rows,
        "ca().supplementary_rows": simple.supplementary_rows,
        "ca().chi_square": simple.chi_square,
        "ca().rows.implied()": simple.rows.implied("Senior managers", {1: 0}),
        "cluster()": caw.cluster(simple),
        "mca()": caw.mca(D.votes()),
        "nsca()": caw.nsca(D.smoking()),
        "cca()": canonical,
        "cca().permutation_test()": canonical.permutation_test(9),
        "revise()": revision,
        "revise().moves[0]": revision.moves[0],
        "report()": caw.report(simple),
    }


def flags(command):
    text = io.StringIO()
    with contextlib.redirect_stdout(text), contextlib.suppress(SystemExit):
        main([*command.split(), "--help"])
    for line in re.findall(r"^  (-\S.*?)(?:  |$)", text.getvalue(), re.MULTILINE):
        for flag in re.findall(r"(?<![\w-])--?[\w-]+", line):
            yield f"$ {command} {flag}"
            for choices in re.findall(r"\{(.*?)\}", line)[:1]:
                yield from (f"$ {command} {flag} {choice}" for choice in choices.split(","))


def surface():
    import anywidget

    for name in caw.__all__:
        yield f"caw.{name}"
        if inspect.isfunction(found := getattr(caw, name)):
            yield from parameters(f"caw.{name}", found)
    yield from members("datasets", D, D.__all__)
    yield from members("plot", caw.plot, caw.plot.__all__)
    for name, thing in instances().items():
        yield from members(name, thing, dir(thing))
    bare = anywidget.AnyWidget()
    for make in (caw.explore, caw.steps, caw.triangle):
        widget, name = make(D.health().iloc[:, :3]), f"{make.__name__}()"
        yield from members(name, widget, set(dir(widget)) - set(dir(bare)))
        own = set(widget.trait_names()) - set(bare.trait_names())
        yield from (f"{name} trait {trait}" for trait in own if not trait.startswith("_"))
    for command in ("", "report", "export", "lab", "handout"):
        yield from flags(command)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_a_program_written_for_a_release_still_finds_all_that_it_used(release):
    then, now = set(release.read_text(encoding="utf-8").splitlines()), set(surface())
    assert len(then) > 300
    assert sorted(then - now) == []
    newly_required = [fact for fact in now - then if fact.endswith(" required)")]
    assert [fact for fact in newly_required if fact.rpartition("(")[0] in then] == []


if __name__ == "__main__":
    print(*sorted(set(surface())), sep="\n")
