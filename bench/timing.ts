const BATCHES = 5;
const BATCH_SECONDS = 0.1;

/** The best of a few batches, after a call to warm up: noise only ever adds time. */
export function secondsPerCall(call: () => unknown): number {
  const batch = (calls: number): number => {
    const began = performance.now();
    for (let i = 0; i < calls; i++) call();
    return (performance.now() - began) / 1000 / calls;
  };
  const first = batch(1);
  const calls = Math.max(1, Math.floor(BATCH_SECONDS / first));
  return Math.min(...Array.from({ length: first > 1 ? 1 : BATCHES }, () => batch(calls)));
}

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}
