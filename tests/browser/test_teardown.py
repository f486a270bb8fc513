"""A closed widget leaves nothing behind, even if it is closed in the middle of something."""

import base64
import json

import ca_widgets as caw
from ca_widgets.widgets.base import bundle

# The least that anywidget asks of a host, and a count of what is still running.
HOST = """async ([script, traits]) => {
  window.running = new Set();
  const [request, cancel] = [requestAnimationFrame, cancelAnimationFrame];
  const frame = () => new Promise(request);
  window.requestAnimationFrame = (call) => {
    const id = request((now) => { running.delete(id); call(now); });
    running.add(id);
    return id;
  };
  window.cancelAnimationFrame = (id) => { running.delete(id); cancel(id); };
  for (const { prototype } of [ResizeObserver, MutationObserver]) {
    const { observe, disconnect } = prototype;
    prototype.observe = function (...given) { running.add(this); observe.apply(this, given); };
    prototype.disconnect = function () { running.delete(this); disconnect.call(this); };
  }
  Element.prototype.setPointerCapture = () => {};
  const address = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  const factory = (await import(address)).default;

  const pointer = (element, ...kinds) => {
    const { x, y } = element.getBoundingClientRect();
    for (const [n, kind] of kinds.entries()) {
      const at = { clientX: x + 9 + 20 * n, clientY: y + 9, bubbles: true, shiftKey: true };
      element.dispatchEvent(new PointerEvent(`pointer${kind}`, at));
    }
  };
  window.cycle = async (count) => {
    let busiest = 0;
    for (let n = 0; n < count; n++) {
      const values = JSON.parse(traits);
      const model = { get: (name) => values[name], set() {}, save_changes() {}, on() {} };
      const [widget, el] = [factory(), document.body.appendChild(document.createElement("div"))];
      widget.initialize({ model });
      const close = widget.render({ model, el });
      while (!el.querySelector(".caw-spin .caw-surface")) await frame();
      pointer(el.querySelector(".caw-spin .caw-surface"), "down", "move", "up");
      pointer(el.querySelector(".caw-point"), "down", "move");
      el.querySelector('[aria-label="Dimension 1"]').click();
      el.querySelector("[aria-expanded]").click();
      await frame();
      busiest = Math.max(busiest, [...running].filter(Number.isInteger).length);
      close();
      el.remove();
    }
    await new Promise((done) => setTimeout(done, 150));
    await frame();
    return busiest;
  };
}"""


def test_a_hundred_widgets_leave_no_listeners_frames_or_heap(new_page):
    explorer = caw.explore(caw.datasets.smoking(), panes=("fit", "profile", "residuals", "spin"))
    names = ("_scene", "_cells", "_lines", "_groups", "_supposed", "_state", "_keeping")
    traits = {name: getattr(explorer, name) or {"$none": True} for name in names}
    traits = json.dumps(traits, default=lambda data: base64.b64encode(data).decode())
    page = new_page(reduced_motion="no-preference")
    page.evaluate(HOST, [bundle("explorer"), traits])
    tools = page.context.new_cdp_session(page)

    def after(count):
        assert page.evaluate(f"cycle({count})") >= 2, "It should be spinning and gliding."
        assert page.evaluate("running.size") == 0
        for _ in range(2):
            tools.send("HeapProfiler.collectGarbage")
        heap = tools.send("Runtime.getHeapUsage")["usedSize"]
        return tools.send("Memory.getDOMCounters"), heap

    # The first widgets leave compiled code, which is no leak.
    (counts, heap), (later_counts, later_heap) = after(30), after(100)
    assert later_counts == counts
    assert (later_heap - heap) / 100 < 4_000
