import fc from "fast-check";
import { expect, it } from "vitest";
import { fourier, realParts } from "../../src/signal/fft.js";
import { whiteNoise } from "../support/signals.js";

it("gives the defining sum at any length, and inverts it", () => {
  fc.assert(
    fc.property(fc.oneof(fc.integer({ min: 1, max: 300 }), fc.constantFrom(2, 4, 128)), fc.nat(), (length, bin) => {
      const series = whiteNoise(length, bin);
      const k = bin % length;
      const sum = (wave) =>
        series.reduce((total, value, i) => total + value * wave((-2 * Math.PI * k * i) / length), 0);
      const spectrum = fourier(length).forward(series);
      expect([spectrum[2 * k], spectrum[2 * k + 1]]).toEqual([
        expect.closeTo(sum(Math.cos), 9),
        expect.closeTo(sum(Math.sin), 9),
      ]);
      expect(realParts(fourier(length).inverse(spectrum))[k]).toBeCloseTo(series[k], 10);
    }),
  );
});
