import { BRAND, documentOf, html, policyOf } from "../common/html.js";
import { bundle } from "../generated/dashboard.js";

/** The dashboard's document, and the content security policy to send with it. It may open its socket, and no more. */
export function dashboardPage(): { document: string; policy: string } {
  const policy = `${policyOf(bundle)}; connect-src 'self'`;
  const body = html`<header>${BRAND}<span class="note">Research tool, not a medical device</span></header><main></main>`;
  return {
    document: documentOf({ title: "Phasewatch", bundle, policy, body }),
    policy: `${policy}; frame-ancestors 'none'`,
  };
}
