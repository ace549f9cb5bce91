import { Subject } from "rxjs";
import { chunkAt } from "../../src/model/chunk.js";
import { labels, RATE } from "./live.js";

/** A live stream of this process on a test server, which goes on until `end` is called. */
export function attachedStream(server, source, channels) {
  const names = Array.isArray(channels) ? channels : labels(channels);
  const stream = { source, live: true, channels: names.map((label) => ({ label, samplingRate: RATE, unit: "uV" })) };
  const chunks = new Subject();
  const done = server.attach(chunks).forEach(() => {});
  let index = 0;
  return {
    send(data) {
      chunks.next(chunkAt(stream, index, data));
      index += data[0].length;
    },
    end() {
      chunks.complete();
      return done;
    },
  };
}

/** The place on the screen of a point in a plot's area, given as shares of its width and height. */
export async function pointIn(plot, across, down) {
  await plot.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await plot.locator(".u-over").boundingBox();
  return [x + across * width, y + down * height];
}

/** The distinct colours, as `red,green,blue,alpha`, of a square of six pixels in a plot's area. */
export function coloursIn(plot, across, down) {
  return plot.evaluate(
    (host, [across, down]) => {
      const { offsetLeft, offsetTop, offsetWidth, offsetHeight } = host.querySelector(".u-over");
      const [x, y] = [offsetLeft + across * offsetWidth - 3, offsetTop + down * offsetHeight - 3];
      const { data } = host.querySelector("canvas").getContext("2d").getImageData(x, y, 6, 6);
      return [...new Set(Array.from({ length: 36 }, (_, n) => data.slice(4 * n, 4 * n + 4).join()))];
    },
    [across, down],
  );
}

/** Of the heat maps: the top of the scale, and the grounds of the hatches. */
export const INKS = { highest: "18,36,98,255", gap: "236,238,241,255", overloaded: "251,227,196,255" };
