import { uniqueLabels } from "../model/channel-names.js";
import type { ChannelInfo, StreamInfo } from "../model/chunk.js";
import { InputError } from "../model/errors.js";
import type { StreamHeader } from "./messages.js";

export function channelsOf({ channels, samplingRate, unit, resolution }: StreamHeader): ChannelInfo[] {
  return uniqueLabels(channels).map((label, c) => {
    const step = resolution?.[c] ?? undefined;
    return { label, samplingRate, ...(unit && { unit }), ...(step !== undefined && { resolution: step }) };
  });
}

/** The reverse of `channelsOf`. The unit is left out unless all channels share it. */
export function headerOf({ source, channels }: StreamInfo): StreamHeader {
  const [{ samplingRate, unit }] = channels;
  if (channels.some((channel) => channel.samplingRate !== samplingRate))
    throw new InputError(
      `${source} has channels at different rates, and a live stream has one. Pick those of one rate.`,
    );
  const resolution = channels.map((channel) => channel.resolution ?? null);
  return {
    stream: source,
    samplingRate,
    channels: channels.map(({ label }) => label),
    ...(unit && channels.every((channel) => channel.unit === unit) && { unit }),
    ...(resolution.some((step) => step !== null) && { resolution }),
  };
}
