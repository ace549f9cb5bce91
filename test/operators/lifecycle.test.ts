import { concat, NEVER, Observable, of, Subject, throwError } from "rxjs";
import { beforeAll, describe, expect, it } from "vitest";
import * as operators from "../../operators/index.js";
import { CASES, soundInputs } from "../support/operator-cases.js";
import { collect } from "../support/signals.js";

const inputs = {};
beforeAll(async () => void Object.assign(inputs, await soundInputs()));

it("has a case for every operator", () => {
  expect(Object.keys(CASES).sort()).toEqual(Object.keys(operators).sort());
});

describe.each(Object.entries(CASES))("%s", (name, [takes, ...args]) => {
  const apply = (source) => source.pipe(Reflect.get(operators, name)(...args));

  it("completes on an empty source without emitting", async () => {
    expect(await collect(apply(of()))).toEqual([]);
  });

  it("gives a second subscriber, later or at once, the same as the first", async () => {
    const output = apply(of(...inputs[takes]));
    const first = await collect(output);
    expect(first.length).toBeGreaterThan(0);
    for (const other of await Promise.all([collect(output), collect(output)])) {
      expect(JSON.stringify(other)).toBe(JSON.stringify(first));
    }
  });

  it("passes an error on", async () => {
    const failing = concat(
      of(...inputs[takes]),
      throwError(() => new Error("broken source")),
    );
    await expect(collect(apply(failing))).rejects.toThrow("broken source");
  });

  it("lets go of its source when unsubscribed early", () => {
    const source = new Subject();
    const subscription = apply(source).subscribe();
    for (const item of inputs[takes].slice(0, 2)) source.next(item);
    expect(source.observed).toBe(true);
    subscription.unsubscribe();
    expect(source.observed).toBe(false);
  });

  it("emits before its source ends", async () => {
    const endless = concat(of(...inputs[takes]), NEVER);
    const first = await new Promise((resolve) => apply(endless).subscribe(resolve));
    expect(first).toBeDefined();
  });

  it("does nothing until subscribed", () => {
    let subscriptions = 0;
    apply(new Observable(() => void subscriptions++));
    expect(subscriptions).toBe(0);
  });
});
