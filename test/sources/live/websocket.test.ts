import { once } from "node:events";
import { describe, expect, it, onTestFinished } from "vitest";
import { WebSocketServer } from "ws";
import { analyze } from "../../../operators/analyze.js";
import { acceptWebSocket, connectWebSocket } from "../../../sources/index.js";
import { inlineExecutor } from "../../../src/executors/inline.js";
import { analysed, client, labels, noise, part, quickProfile, RATE, sender, until } from "../../support/live.js";
import { collect } from "../../support/signals.js";

const data = noise(2, 4 * RATE);
const eventsOf = async (chunks) =>
  JSON.parse(JSON.stringify(await collect(chunks.pipe(analyze(quickProfile(), { executor: inlineExecutor() })))));

describe("acceptWebSocket", () => {
  it("feeds a pipeline the samples of a sender that is cut off and resumes", async () => {
    const urls = [];
    const events = eventsOf(
      acceptWebSocket({ port: 0, once: true, onListening: (url) => urls.push(new URL(url).origin) }),
    );
    const first = await sender(await until(() => urls[0]), 2);
    first.samples(0, part(data, 0, 300));
    await first.untilAcknowledged(300);
    first.socket.terminate();
    const second = await sender(urls[0], 2);
    second.samples(second.next, part(data, second.next));
    await second.end();
    expect(await events).toEqual(await analysed(data));
  });

  it("keeps streams apart, refuses those that onStream throws on, and stops when unsubscribed", async () => {
    const [urls, chunks] = [[], []];
    function onStream({ source }) {
      if (source === "other") throw new Error("Not this one.");
    }
    const subscription = acceptWebSocket({
      port: 0,
      onStream,
      onListening: (url) => urls.push(new URL(url).origin),
    }).subscribe((chunk) => chunks.push(chunk));
    const url = await until(() => urls[0]);
    expect(await (await client(url)).hello(1, { stream: "other" })).toEqual({
      type: "error",
      message: "Not this one.",
    });
    const [a, b] = [await sender(url, 1, { stream: "a" }), await sender(url, 1, { stream: "b" })];
    a.samples(2, [[7]]);
    await a.end();
    const seen = chunks.map(({ stream, index, data, last }) => [stream.source, index[0], [...data[0]], last]);
    expect(seen).toEqual([
      ["a", 0, [], undefined],
      ["a", 2, [7], undefined],
      ["a", 3, [], true],
    ]);
    subscription.unsubscribe();
    await b.closed;
    expect(b.messages.at(-1)).toMatchObject({ type: "error", retry: true });
  });

  it("fails on an address that needs a token", async () => {
    await expect(collect(acceptWebSocket({ host: "0.0.0.0", port: 0 }))).rejects.toThrow(/needs a token/);
  });
});

describe("connectWebSocket", () => {
  async function device(onConnection, options = {}) {
    const server = new WebSocketServer({ host: "127.0.0.1", port: 0, ...options });
    onTestFinished(() => server.close());
    await once(server.on("connection", onConnection), "listening");
    return `ws://127.0.0.1:${server.address().port}`;
  }

  it("dials again, ever more slowly, resumes, and completes at the stream's end", async () => {
    const dialledMs = [];
    const verifyClient = (_, answer) => answer(dialledMs.push(performance.now()) > 3, 503);
    const url = await device(
      (socket) => {
        const send = (message) => socket.send(JSON.stringify(message));
        send({ type: "hello", version: 1, stream: "bed", samplingRate: RATE, channels: labels(2) });
        socket.on("message", (bytes) => {
          const { type, next } = JSON.parse(bytes);
          if (type === "ready")
            send({ type: "samples", index: next, data: part(data, next, next + 600).map((samples) => [...samples]) });
          else if (next === 600) socket.terminate();
          else if (next === data[0].length) send({ type: "end" });
        });
      },
      { verifyClient },
    );
    expect(await eventsOf(connectWebSocket(url))).toEqual(await analysed(data));
    expect(dialledMs.length).toBeGreaterThanOrEqual(5);
    expect(dialledMs[3] - dialledMs[2]).toBeGreaterThan(190);
  });

  it("fails if the device breaks the protocol or refuses the token", async () => {
    const garbled = await device((socket) => socket.send("1,2,3"));
    await expect(collect(connectWebSocket(garbled))).rejects.toThrow(/broke the ingest protocol: A text frame/);
    const locked = await device(() => {}, { verifyClient: () => false });
    await expect(collect(connectWebSocket(locked))).rejects.toThrow(/token is missing or wrong/);
  });

  it("hangs up when unsubscribed", async () => {
    const sockets = [];
    const subscription = connectWebSocket(await device((socket) => sockets.push(socket))).subscribe();
    const closed = once(await until(() => sockets[0]), "close");
    subscription.unsubscribe();
    await closed;
    expect(sockets).toHaveLength(1);
  });
});
