import { setImmediate } from "node:timers/promises";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { answerInTurn } from "../../src/executors/answer.js";
import { pool } from "../../src/executors/pool.js";

beforeEach(() => void vi.useFakeTimers({ toFake: ["performance"] }));
afterEach(() => void vi.useRealTimers());

/** A pool of one worker, whose first job has taken `firstMs`, and which has then been given the jobs a and b. */
async function busyPool(firstMs) {
  const workers = [];
  const executor = pool(1, ({ onAnswer, onDeath }) => {
    const jobs = [];
    const worker = { jobs, onDeath, ended: false, answer: () => onAnswer({ outcome: jobs.shift() }) };
    workers.push(worker);
    return { send: (job) => jobs.push(job), end: () => Object.assign(worker, { ended: true }) };
  });
  const first = executor.run("first", new AbortController().signal);
  vi.advanceTimersByTime(firstMs);
  workers[0].answer();
  await first;
  const stops = [new AbortController(), new AbortController()];
  const results = ["a", "b"].map((job, n) => executor.run(job, stops[n].signal).catch(() => "failed"));
  return { executor, workers, stops, results };
}

it("keeps a job back from a worker whose jobs are long", async () => {
  expect((await busyPool(1000)).workers[0].jobs).toEqual(["a"]);
});

describe("a job that was sent ahead", () => {
  it("gets its own answer", async () => {
    const { workers, results } = await busyPool(1);
    expect(workers[0].jobs).toEqual(["a", "b"]);
    workers[0].answer();
    workers[0].answer();
    expect(await Promise.all(results)).toEqual(["a", "b"]);
  });

  it("loses none of its two tries when the job before it kills the worker", async () => {
    const { workers, results } = await busyPool(1);
    for (const n of [0, 1]) {
      workers[n].onDeath("crash");
      await setImmediate();
    }
    for (const _ of results) workers[2].answer();
    expect(await Promise.all(results)).toEqual(["a", "b"]);
  });

  it("is withdrawn without harm to the job before it", async () => {
    const { workers, stops, results } = await busyPool(1);
    stops[1].abort();
    await setImmediate();
    expect(workers[0].ended).toBe(false);
    workers[0].answer();
    expect(await Promise.all(results)).toEqual(["a", "failed"]);
    expect(workers[0].ended).toBe(true);
  });

  it("fails when the pool is closed, and starts no new worker", async () => {
    const { executor, workers, results } = await busyPool(1);
    await executor.close();
    expect(await Promise.all(results)).toEqual(["failed", "failed"]);
    expect(workers).toHaveLength(1);
  });

  it("is answered after a job that has to wait", async () => {
    const answers = [];
    const take = answerInTurn(
      async (job) => (job === "slow" ? setImmediate(job) : job),
      ({ outcome }) => answers.push(outcome),
    );
    take("slow");
    take("quick");
    await vi.waitUntil(() => answers.length === 2);
    expect(answers).toEqual(["slow", "quick"]);
  });
});
