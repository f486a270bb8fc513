"""A widget inside a document that no kernel will stand behind, such as Quarto renders.

ipywidgets would fetch its own scripts from the web there. A saved page in a frame needs none.
"""

import base64
import json
import os
from html import escape
from typing import Any

#: The page travels as base64, since Pandoc changes white space, which would spoil the digest of its
#: script. The frame takes the height of the page, and the colour scheme of the document.
_FRAME = """\
<iframe class="caw-frame" title="{title}" allowfullscreen allow="clipboard-write" \
style="display: block; width: 100%; height: 560px; border: 0" data-page="{page}" onload="
const bytes = () => Uint8Array.from(atob(this.dataset.page), (each) => each.charCodeAt(0));
if (!this.srcdoc) return void (this.srcdoc = new TextDecoder().decode(bytes()));
const page = this.contentDocument.documentElement;
const fit = () => (this.style.height = Math.ceil(page.getBoundingClientRect().height) + 'px');
new this.contentWindow.ResizeObserver(() => requestAnimationFrame(fit)).observe(page);
const isDark = () => this.closest('.quarto-dark, [data-theme=dark], [data-jp-theme-light=false]');
const follow = () => (this.style.colorScheme = isDark() ? 'dark' : 'light');
for (const each of [document.documentElement, document.body])
  new MutationObserver(follow).observe(each, {{attributes: true}});
follow();
"></iframe>"""


def is_for_a_document() -> bool:
    """Quarto sets the first of these for the kernel that it renders with."""
    return "QUARTO_FIG_FORMAT" in os.environ or os.environ.get("CA_WIDGETS_STATIC") == "1"


def framed(page: str, title: str) -> str:
    return _FRAME.format(title=escape(" ".join(title.split())), page=as_base64(page.encode()))


def as_json(content: Any) -> str:
    """For a script element. With no "<" left in it, no label can end the element."""
    return json.dumps(content, default=as_base64, separators=(",", ":")).replace("<", "\\u003c")


def as_base64(data: bytes) -> str:
    return base64.b64encode(data).decode()
