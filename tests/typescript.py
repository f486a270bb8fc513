"""Runs the browser's arithmetic in Node, so that a test can set it beside Python's."""

import base64
import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[1]


def in_typescript(twin, cases):
    """What js/test/twins/<twin>.ts answers for each case. Bytes travel as a saved page's do."""
    # Node comes from pip, and only into the main environment.
    environment = {**os.environ, "PATH": f"{ROOT / '.venv/bin'}{os.pathsep}{os.environ['PATH']}"}

    def run(command, text=None):
        done = subprocess.run(
            command, input=text, env=environment, capture_output=True, encoding="utf-8"
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    esbuild = ROOT / "js/node_modules/.bin/esbuild"
    code = run(
        [
            esbuild,
            ROOT / f"js/test/twins/{twin}.ts",
            "--bundle",
            "--format=iife",
            "--global-name=twin",
        ]
    )
    given = json.dumps(cases, default=lambda data: base64.b64encode(data).decode())
    program = f"{code}\nconsole.log(JSON.stringify({given}.map(twin.answer)));"
    return json.loads(run(["node", "-"], program))
