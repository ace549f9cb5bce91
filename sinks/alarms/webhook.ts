import { once } from "node:events";
import { request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import { codeOf, messageOf, UsageError } from "../../src/model/errors.js";
import { Declined, type Recipient } from "./courier.js";

/** Takes each message in a POST, by answering with a status from 200 to 299. Redirections are not followed. */
export function webhook(address: string): Recipient {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new UsageError("A webhook must be a URL that begins with http:// or https://.");
  const request = url.protocol === "https:" ? httpsRequest : httpRequest;
  return {
    // The path and the query often hold a secret.
    name: url.origin,
    async give(json, signal) {
      const headers = { "content-type": "application/json", "content-length": Buffer.byteLength(json) };
      const sent = request(url, { method: "POST", headers, signal, agent: false }).on("error", () => {});
      const [response] = (await once(sent.end(json), "response").catch((error: unknown) => {
        throw new Error(messageOf(error) || codeOf(error));
      })) as [IncomingMessage];
      const { statusCode = 0 } = response;
      response.destroy();
      if (statusCode < 200 || statusCode > 299) throw new Declined(`it answered with status ${statusCode}`);
    },
  };
}
