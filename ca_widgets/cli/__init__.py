"""The `ca-widgets` command."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import metadata
from io import TextIOWrapper
from typing import Any, NoReturn

from ca_widgets.cli import export, handout, lab, report
from ca_widgets.cli.errors import cause_of, say
from ca_widgets.errors import InputWarning

#: Each has a USAGE, `add_flags(parser)` and `run(flags)`, and its docstring is its help.
_COMMANDS = {"report": report, "export": export, "lab": lab, "handout": handout}


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status. Every error and warning is one line."""
    words = list(sys.argv[1:] if argv is None else argv)
    # What follows "--" in the lab command is for JupyterLab.
    split = words.index("--") if words[:1] == ["lab"] and "--" in words else len(words)
    flags = _parser().parse_args(words[:split], argparse.Namespace(rest=words[split + 1 :]))
    if isinstance(sys.stdout, TextIOWrapper):
        # On Windows, a pipe has a code page that may lack a label's letters.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: say("warning", message)
            flags.run(flags)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has all it wants. Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        say("error", cause_of(error))
        return 1
    return 0


class _Store(argparse.Action):
    """A flag that is given twice adds to its list. If it takes no list, the last counts."""

    def __call__(self, parser: Any, flags: Any, values: Any, flag: str | None = None) -> None:
        earlier = vars(flags).setdefault("typed", {})
        if self.dest in earlier and self.nargs in ("+", "*"):
            values = [*earlier[self.dest], *values]
        elif earlier.get(self.dest, values) != values:
            say("warning", f"{flag} is given twice, and only the last counts.")
        earlier[self.dest] = values
        setattr(flags, self.dest, values)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.register("action", None, _Store)

    def error(self, message: str) -> NoReturn:
        say("error", f"{message}. See {self.prog} --help.")
        self.exit(2)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="ca-widgets", description="Correspondence analysis of a file.")
    parser.add_argument("--version", action="version", version=metadata.version("ca-widgets"))
    commands = parser.add_subparsers(required=True, metavar=f"{{{','.join(_COMMANDS)}}}")
    for name, command in _COMMANDS.items():
        purpose = command.__doc__
        each = commands.add_parser(name, help=purpose, description=purpose, usage=command.USAGE)
        each.set_defaults(run=command.run)
        command.add_flags(each)
    return parser
