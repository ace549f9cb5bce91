import type { MonoTypeOperatorFunction } from "rxjs";
import * as z from "zod";
import { pickChannels } from "../src/model/channel-names.js";
import type { Chunk } from "../src/model/chunk.js";
import { checkOptions } from "../src/model/options.js";
import { deriveStream } from "./derive-stream.js";

export interface SelectChannelsOptions {
  /** In any letter case. `Fp1` also finds `EEG Fp1-Ref`. */
  readonly labels: readonly string[];
}

const schema = z.strictObject({ labels: z.array(z.string()).min(1) });

/** Keeps the named channels, in the order given. A stream that lacks one fails with an error that lists its own. */
export function selectChannels(options: SelectChannelsOptions): MonoTypeOperatorFunction<Chunk> {
  const { labels } = checkOptions("selectChannels", schema, options);
  return deriveStream(({ source, channels }) => {
    const present = channels.map(({ label }) => label);
    const picks = pickChannels(source, present, labels);
    return {
      channels: picks.map((c) => channels[c]),
      samples: ({ index, data }) => ({ index: picks.map((c) => index[c]), data: picks.map((c) => data[c]) }),
    };
  });
}
