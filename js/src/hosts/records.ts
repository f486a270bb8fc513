// The note on a saved page that holds a survey's records, which ca_widgets/widgets/page.py writes.

import { download } from "../ui/download";

/** Call it before anything is drawn, while the document is still as it was written. */
export function offerPageWithoutRecords(): void {
  const copy = document.documentElement.cloneNode(true) as HTMLElement;
  const snapshot = copy.querySelector("#snapshot");
  const withoutRecords = copy.querySelector("#without-records");
  if (!snapshot || !withoutRecords) return;
  snapshot.textContent = withoutRecords.textContent;
  withoutRecords.remove();
  copy.querySelector("#records")?.remove();
  const page = new Blob([`<!doctype html>\n${copy.outerHTML}`], { type: "text/html" });
  document
    .querySelector("#records button")
    ?.addEventListener("click", () => download(page, `${document.title} without records`, "html"));
}
