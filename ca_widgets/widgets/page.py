"""The explorer as one HTML file, which holds its own script and its own data only."""

import base64
import hashlib
import json
from html import escape
from typing import Any

from ca_widgets.widgets.base import bundle

_PAGE = """\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{title}</title>
<link rel="icon" href="data:,">
</head>
<body>
<main style="max-width: 1200px; margin: 16px auto">
<noscript>This map needs JavaScript.</noscript>
</main>
{records}<script type="application/json" id="snapshot">{data}</script>
<script type="module">{script}</script>
</body>
</html>
"""


_RECORDS = """\
<p id="records" style="max-width: 1180px; margin: 0 auto; font: 12px system-ui, sans-serif">
This page holds each record’s answers.
<button type="button" style="font: inherit">Save a page without them</button>
</p>
<script type="application/json" id="without-records">{data}</script>
"""


def page(snapshot: dict[str, Any], without_records: dict[str, Any] | None = None) -> str:
    """A page that holds a survey's records says so, and offers the other snapshot as a page."""
    script = bundle("standalone")
    digest = _base64(hashlib.sha256(script.encode()).digest())
    # The browser itself then refuses any network request, and any script but ours.
    policy = (
        f"default-src 'none'; script-src 'sha256-{digest}'; style-src 'unsafe-inline'; "
        "img-src data: blob:"
    )
    records = _RECORDS.format(data=_json(without_records)) if without_records else ""
    title = escape(snapshot["scene"]["title"])
    return _PAGE.format(
        policy=policy, title=title, data=_json(snapshot), records=records, script=script
    )


def _json(snapshot: dict[str, Any]) -> str:
    """With no "<" left in it, no label can end its element."""
    return json.dumps(snapshot, default=_base64, separators=(",", ":")).replace("<", "\\u003c")


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()
