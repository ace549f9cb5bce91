import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";
import { simulateEeg } from "../../sources/simulated/simulate-eeg.js";
import { collect } from "./signals.js";

/** Simulated EEG with a seizure of 40 s at 100 s and then every 200 s, one array a channel. */
export async function simulatedSeizures(channels, seconds, seed = 1) {
  const options = { channels, seconds, seed, onsetSeconds: 100, episodeSeconds: 40, periodSeconds: 200 };
  const data = Array.from({ length: channels }, () => new Float64Array(256 * seconds));
  for (const chunk of await collect(simulateEeg(options)))
    for (const [c, samples] of chunk.data.entries()) data[c].set(Float32Array.from(samples), chunk.index[c]);
  return data;
}

/** A webhook's receiver on loopback. `status` is what it answers; null makes it hang. */
export async function receiver(port = 0) {
  const hook = { taken: [], attempts: 0, status: 200, url: "" };
  const server = createServer(async (request, response) => {
    let body = "";
    for await (const piece of request) body += piece;
    hook.attempts++;
    if (hook.status === 200) hook.taken.push(JSON.parse(body));
    if (hook.status) response.writeHead(hook.status).end();
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  hook.url = `http://127.0.0.1:${server.address().port}/hook`;
  return hook;
}
