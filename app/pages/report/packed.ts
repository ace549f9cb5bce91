import { gzipSync } from "node:zlib";
import { html, type Markup } from "../common/html.js";

/** A part of the document that the page unpacks when it needs it. */
export function packed(id: string, data: unknown): Markup {
  const markup = gzipSync(JSON.stringify(data), { level: 4 }).toString("base64");
  return html`<script type="application/gzip" id="${id}">${{ markup }}</script>\n`;
}
