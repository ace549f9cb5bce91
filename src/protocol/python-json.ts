/** A whole text, so that nothing inside it is touched, or a word that Python writes for a number that is not finite. */
const TEXT_OR_WORD = /"[^"\\]*(?:\\.[^"\\]*)*"|-?Infinity|NaN/g;

/** Parses JSON as Python's `json.dumps` writes it: `NaN`, `Infinity` and `-Infinity` become null. */
export function parsePythonJson(text: string): unknown {
  const hasWords = text.includes("NaN") || text.includes("Infinity");
  return JSON.parse(hasWords ? text.replace(TEXT_OR_WORD, (found) => (found[0] === '"' ? found : "null")) : text);
}
