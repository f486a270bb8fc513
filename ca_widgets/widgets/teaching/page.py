"""A teaching widget as one HTML file, whose script stands in for anywidget and the kernel."""

from html import escape
from typing import Any

from ca_widgets.widgets.embedding import as_json

_PAGE = """\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{title}</title>
<link rel="icon" href="data:,">
</head>
<body>
<main style="max-width: 1200px; margin: auto"><noscript>This needs JavaScript.</noscript></main>
<script type="module">
const {{ script, traits }} = {content};
const scheme = matchMedia("(prefers-color-scheme: dark)");
scheme.onchange = () => document.body.classList.toggle("dark", scheme.matches);
scheme.onchange();
const source = URL.createObjectURL(new Blob([script], {{ type: "text/javascript" }}));
const widget = (await import(source)).default();
const get = (name) => traits[name] ?? {{ $none: true }};
widget.initialize({{ model: {{ get, set() {{}}, on() {{}}, save_changes() {{}} }} }});
widget.render({{ el: document.querySelector("main") }});
</script>
</body>
</html>
"""


def teaching_page(title: str, script: str, traits: dict[str, Any]) -> str:
    return _PAGE.format(title=escape(title), content=as_json({"script": script, "traits": traits}))
