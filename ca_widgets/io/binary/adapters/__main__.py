"""Opens one file: bytes on standard input; "ready", then JSON, on standard output."""

import gc
import importlib.util
import json
import os
import sys
from contextlib import redirect_stdout, suppress
from pathlib import Path
from typing import Any


def main(request: dict[str, Any]) -> None:
    gc.disable()  # It would walk every cell many times over, in a process that is about to end.
    sys.path += request["path"]
    # Under its full name, the package would bring pandas and the readers with it.
    spec = importlib.util.spec_from_file_location(
        "adapters", Path(__file__).with_name("__init__.py")
    )
    assert spec is not None
    assert spec.loader is not None
    adapters = sys.modules["adapters"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(adapters)
    module = adapters.adapter(request["adapter"])
    sys.stdout.write("ready")
    sys.stdout.flush()
    _limit_memory(request["memory"])
    with redirect_stdout(sys.stderr):
        answer = adapters.answer(module, sys.stdin.buffer.read(), request)
    sys.stdout.write(json.dumps(answer))
    sys.stdout.flush()
    os._exit(0)  # The caller is waiting, and nothing here needs tidying up.


def _limit_memory(most: int) -> None:
    if sys.platform != "win32":
        import resource

        for kind, limit in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, most)):
            # The system may have a lower limit already, or not allow one.
            with suppress(ValueError, OSError):
                resource.setrlimit(kind, (limit, limit))


if __name__ == "__main__":
    main(json.loads(sys.argv[1]))
