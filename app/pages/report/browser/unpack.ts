import { fromBase64 } from "../../common/browser/dom.js";

/** Reads one of the document's packed parts. */
export async function unpack<Data>(id: string): Promise<Data> {
  const bytes = fromBase64(document.getElementById(id)?.textContent ?? "");
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}
