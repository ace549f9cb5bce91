import { mean } from "../../signal/moments.js";

/** Most seizures begin in a part of the head. However many channels there are, so many must be enough. */
const [CHANGED_SHARE, MOST_CHANGED] = [0.25, 16];

export interface RisenChannel {
  readonly label: string;
  /** By feature. */
  readonly rises: readonly (number | null)[];
}

/** What one window of a whole montage says. */
export interface Evidence {
  readonly total: number;
  /** For each feature: its mean rise in the channels where it rose most, and those channels. */
  readonly features: readonly { readonly rise: number; readonly channels: readonly string[] }[];
  /** Each channel with its own weighted rise, the greatest first. */
  readonly channels: readonly { readonly label: string; readonly total: number }[];
}

export function weighMontage(channels: readonly RisenChannel[], weights: readonly number[]): Evidence {
  const features = weights.map((_, f) => {
    const risen = channels.flatMap(({ label, rises: { [f]: rise } }) => (rise === null ? [] : [{ label, rise }]));
    const count = Math.min(MOST_CHANGED, Math.max(1, Math.round(CHANGED_SHARE * risen.length)));
    const most = risen.sort((a, b) => b.rise - a.rise).slice(0, count);
    return { rise: most.length > 0 ? mean(most.map(({ rise }) => rise)) : 0, channels: most.map(({ label }) => label) };
  });
  const weighted = (rises: RisenChannel["rises"]): number =>
    weights.reduce((sum, weight, f) => sum + weight * (rises[f] ?? 0), 0);
  return {
    total: weighted(features.map(({ rise }) => rise)),
    features,
    channels: channels.map(({ label, rises }) => ({ label, total: weighted(rises) })).sort((a, b) => b.total - a.total),
  };
}
