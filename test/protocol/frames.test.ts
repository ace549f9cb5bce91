import fc from "fast-check";
import { pack } from "msgpackr";
import { describe, expect, it } from "vitest";
import { readHello, readSamples } from "../../sources/live/sender-messages.js";
import { InputError } from "../../src/model/errors.js";
import { decodeFrame, encodeFrame } from "../../src/protocol/frames.js";

const HELLO = {
  type: "hello",
  version: 1,
  stream: "bed",
  samplingRate: 256,
  channels: ["a", "b"],
  resolution: [1, null],
};
const LISTS = {
  type: "samples",
  index: 70_000,
  data: [
    [1.5, null, -3],
    [300, 1e300, 0],
  ],
};
const BYTES = { type: "samples", index: 5, data: Buffer.alloc(24, 1) };
const encoded = (message, encoding) => Buffer.from(encoding === "json" ? JSON.stringify(message) : pack(message));
const encodings = fc.constantFrom("json", "msgpack");
const RUNS = { numRuns: 2000 };

/** Either refuses with a short message for the sender, or gives something that the pipeline can trust. */
function expectSound(bytes, encoding) {
  let read = {};
  try {
    const message = decodeFrame(bytes, encoding);
    read = message.type === "samples" ? readSamples(message, 2) : readHello(message);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    expect(error.message.length).toBeLessThan(300);
    return;
  }
  if (read.type === "hello")
    expect(read.samplingRate > 0 && read.channels.every((label) => typeof label === "string")).toBe(true);
  else
    expect([Number.isSafeInteger(read.index), read.data.length, read.data[1].length]).toEqual([
      true,
      2,
      read.data[0].length,
    ]);
}

describe("the frame decoder", () => {
  it("withstands any bytes", () => {
    fc.assert(fc.property(fc.uint8Array({ maxLength: 64 }), encodings, expectSound), RUNS);
  });

  it("withstands good frames that are changed or cut, and reads a good one after each", () => {
    const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
    const property = fc.property(
      fc.constantFrom(HELLO, LISTS, BYTES),
      encodings,
      changes,
      fc.nat(300),
      (message, encoding, edits, length) => {
        const bytes = encoded(message, encoding);
        for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
        expectSound(bytes.subarray(0, length), encoding);
        expect(decodeFrame(encoded(LISTS, encoding), encoding)).toEqual(LISTS);
      },
    );
    fc.assert(property, RUNS);
  });

  it("withstands any value in any field", () => {
    const fields = fc.constantFrom(...Object.keys({ ...HELLO, ...LISTS }), "unit", "session", "__proto__");
    const property = fc.property(
      fc.constantFrom(HELLO, LISTS),
      fields,
      fc.anything({ withTypedArray: true, withDate: true }),
      encodings,
      (message, field, value, encoding) => expectSound(encoded({ ...message, [field]: value }, encoding), encoding),
    );
    fc.assert(property, RUNS);
  });

  it("reads back any plain message as it was written", () => {
    const values = fc.oneof(
      fc.integer(),
      fc.maxSafeInteger(),
      fc.double({ min: 1e-9, noNaN: true, noDefaultInfinity: true }),
      fc.string({ maxLength: 300, size: "max" }),
      fc.constantFrom(null, true),
    );
    const property = fc.property(fc.array(values, { maxLength: 40, size: "max" }), encodings, (data, encoding) => {
      const frame = Buffer.from(encodeFrame({ type: "any", data, left: undefined }, encoding));
      expect(decodeFrame(frame, encoding)).toStrictEqual({ type: "any", data });
    });
    fc.assert(property, { numRuns: 300 });
  });

  it.each([
    ["a list that claims four billion items", "ddffffffff"],
    ["a map that claims four billion entries", "dfffffffff"],
    ["bytes that claim 4 GB", "c6ffffffff"],
    ["lists nested 30000 deep", `${"91".repeat(30_000)}01`],
    ["lists that each claim 65535 items", "dcffff".repeat(10_000)],
  ])("refuses %s", (_, hex) => {
    expect(() => decodeFrame(Buffer.from(hex, "hex"), "msgpack")).toThrow(InputError);
  });

  it("reads an index that was written in 64 bits, and float32 as IEEE 754 gives it", () => {
    // {"type": "samples", "index": uint64 7, "data": bin [1.5, -2]}
    const frame = Buffer.from(
      "83a474797065a773616d706c6573a5696e646578cf0000000000000007a464617461c4080000c03f000000c0",
      "hex",
    );
    expect(readSamples(decodeFrame(frame, "msgpack"), 2)).toEqual({
      index: 7,
      data: [Float64Array.of(1.5), Float64Array.of(-2)],
    });
  });
});
