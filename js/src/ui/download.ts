/** Hands the browser a file to save, named after a title. */
export function download(content: Blob, title: string, extension: string): void {
  const link = document.createElement("a");
  const name = title.match(/[\p{L}\p{N}]+/gu)?.join("-") ?? "map";
  link.download = `${name.toLowerCase().slice(0, 60)}.${extension}`;
  link.href = URL.createObjectURL(content);
  // VS Code saves the file when the click reaches the body.
  document.body.append(link);
  link.click();
  link.remove();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}
