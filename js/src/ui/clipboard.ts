// Tables for the clipboard, which word processors and spreadsheets paste as tables.

/** A spreadsheet would run text that starts like this as a formula. */
export const LIKE_A_FORMULA = /^\s*[=+\-@＝＋－＠]/;

export interface CopiedTable {
  caption: string;
  /** The first line holds the headings. */
  lines: string[][];
  /** So many leading columns hold words. The others hold figures. */
  wordColumns: number;
}

/** Resolves to whether the browser allowed it. */
export async function copyTable(table: CopiedTable): Promise<boolean> {
  const forms = Object.entries({ "text/html": asHtml(table), "text/plain": asText(table) });
  try {
    const blobs = forms.map(([type, text]) => [type, new Blob([text], { type })]);
    await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
    return true;
  } catch {
    // The clipboard's own interface is refused in a frame, and on a server without HTTPS.
    const fill = (event: ClipboardEvent) => {
      for (const [type, text] of forms) event.clipboardData?.setData(type, text);
      event.preventDefault();
      event.stopPropagation();
    };
    window.addEventListener("copy", fill, true);
    const copied = document.execCommand("copy");
    window.removeEventListener("copy", fill, true);
    return copied;
  }
}

/** With the three horizontal rules of a journal's table. */
function asHtml({ caption, lines, wordColumns }: CopiedTable): string {
  const table = document.createElement("table");
  table.setAttribute("style", "border-collapse:collapse");
  table.createCaption().textContent = caption;
  for (const [i, line] of lines.entries()) {
    const row = table.insertRow();
    for (const [j, text] of line.entries()) {
      const cell = row.appendChild(document.createElement(i === 0 ? "th" : "td"));
      const isWords = j < wordColumns;
      const styles = ["padding:2pt 6pt", `text-align:${isWords ? "left" : "right"}`];
      if (i === 0) styles.push("border-top:1pt solid");
      if (i === 0 || i === lines.length - 1) styles.push("border-bottom:1pt solid");
      if (isWords) styles.push("mso-number-format:'\\@'");
      cell.setAttribute("style", styles.join(";"));
      cell.textContent = isWords ? guarded(text) : asNumber(text);
    }
  }
  return `<meta charset="utf-8">${table.outerHTML}`;
}

function asText({ lines, wordColumns }: CopiedTable): string {
  const cell = (text: string, j: number) => (j < wordColumns ? guarded(text) : asNumber(text));
  return lines.map((line) => line.map(cell).join("\t")).join("\n");
}

/** A word joiner, which has no width, stops a formula and leaves a printed label as it was. */
const guarded = (text: string) => (LIKE_A_FORMULA.test(text) ? `\u2060${text}` : text);

/** A spreadsheet reads a figure with a true minus sign as text. */
const asNumber = (text: string) => text.replace("−", "-");
