import { describe, expect, it } from "vitest";
import { phasewatch, scratchFolder } from "../support/cli.js";
import { noRedis } from "../support/needs.js";
import { freePort, startRedis } from "../support/redis.js";

describe.skipIf(noRedis)("a Redis that answers but refuses", () => {
  it.each([
    ["a replica", /READONLY/, async () => ["--replicaof", "127.0.0.1", String(await freePort())]],
    [
      "a cluster node",
      /CLUSTERDOWN|CROSSSLOT/,
      async () => ["--cluster-enabled", "yes", "--cluster-port", String(await freePort())],
    ],
    ["a full memory", /OOM/, () => ["--maxmemory", "1"]],
    [
      "no right to run scripts",
      /NOPERM/,
      () => ["--user", "default", "on", "nopass", "~*", "&*", "+@all", "-@scripting"],
    ],
    ["no right to subscribe", /NOPERM/, () => ["--user", "default", "on", "nopass", "~*", "&*", "+@all", "-subscribe"]],
  ])("is an error with its reason: %s", async (_, reason, settings) => {
    const port = await freePort();
    await startRedis(port, "--dir", scratchFolder(), ...(await settings()));
    const input = Array.from({ length: 3000 }, (_, n) => Math.sin(n * n)).join("\n");
    const { status, stderr } = await phasewatch(
      ["analyze", "-", "--rate", "256", "--redis", `redis://127.0.0.1:${port}`],
      { input },
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(reason)]);
  });
});
