"""python -m calibration measures every case, and fails if a rate is out of range.

Each result is kept as soon as it is measured, so that a long run can be resumed.
"""

import argparse
import json
import sys
import time
from pathlib import Path

from calibration.case import Case, Rate, all_cases, holds, measure

_ROOT = Path(__file__).parent.parent
_HEADING = "| Test | Data | False alarms | Power |\n|---|---|---|---|\n"


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m calibration", description=__doc__)
    parser.add_argument("words", nargs="*", help="run the cases whose name has one of these")
    parser.add_argument("--draws", type=int, default=1000)
    parser.add_argument("--resume", action="store_true", help="skip the cases already measured")
    parser.add_argument("--write", action="store_true", help="put the table in docs/methods.md")
    parser.add_argument("--results", type=Path, default=_ROOT / ".calibration")
    arguments = parser.parse_args()
    if arguments.write and arguments.words:
        parser.error("--write needs every case. Measure some first, then use --resume --write.")
    return arguments


def _rates(case: Case, draws: int, folder: Path, resume: bool) -> list[Rate]:
    """Under the null, and then under the alternative if there is one, on a fifth of the draws."""
    name = "".join(letter if letter.isalnum() else "-" for letter in case.name)
    kept = folder / f"{name}-{draws}.json"
    if resume and kept.exists():
        return [Rate(*each) for each in json.loads(kept.read_text())]
    rates = [measure(case, 0.0, draws)]
    if case.effect is not None:
        rates.append(measure(case, case.effect, max(draws // 5, 1)))
    folder.mkdir(exist_ok=True)
    kept.write_text(json.dumps(rates))
    return rates


def _text(rate: Rate, decimals: int) -> str:
    if not rate.answered:
        return "no verdict"
    declined = 1 - rate.answered / rate.asked
    note = f" (no verdict in {declined:.0%})" if declined >= 0.005 else ""
    return f"{rate.share:.{decimals}%}{note}"


def _write(lines: list[str]) -> None:
    page = _ROOT / "docs" / "methods.md"
    before, rest = page.read_text(encoding="utf-8").split(_HEADING)
    after = rest[rest.index("\n\n") :]
    page.write_text(before + _HEADING + "\n".join(lines) + after, encoding="utf-8")


def main() -> None:
    arguments = _arguments()
    words = arguments.words or [""]
    chosen = [case for case in all_cases() if any(word in case.name for word in words)]
    if not chosen:
        sys.exit(f"No case's name has {' or '.join(map(repr, words))}.")
    lines, failed, last_test = [], [], None
    print(_HEADING, end="")
    for case in chosen:
        start = time.process_time()
        null, *alternative = _rates(case, arguments.draws, arguments.results, arguments.resume)
        power = _text(alternative[0], 0) if alternative else ""
        test = "" if case.test == last_test else case.test
        lines.append(f"| {test} | {case.data} | {_text(null, 1)} | {power} |")
        print(f"{lines[-1]} {time.process_time() - start:.0f} s", flush=True)
        last_test = case.test
        if not holds(case, null):
            failed.append(case.name)
    if arguments.write:
        _write(lines)
    if failed:
        sys.exit("Out of range:\n" + "\n".join(failed))


if __name__ == "__main__":
    main()
