// Whether a kernel stands behind a widget.

/** Of anywidget's model. Every manager that has a kernel names it. */
interface Managed {
  widget_manager?: object;
}

/** True in a notebook that was exported to HTML, which holds its widgets' state in a script. */
export function isExported(model: Managed): boolean {
  const state = 'script[type="application/vnd.jupyter.widget-state+json"]';
  return !("kernel" in (model.widget_manager ?? {})) && document.querySelector(state) !== null;
}
