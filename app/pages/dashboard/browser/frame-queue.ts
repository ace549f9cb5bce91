/** A frame takes on no further drawing once it has spent this long. */
const FRAME_BUDGET_MS = 4;

/** Gives a function that has something drawn soon: once however often it is asked for, in turn, and few in a frame. */
export function frameQueue(): (draw: () => void) => void {
  const waiting = new Set<() => void>();
  let requested = false;

  async function frame(): Promise<void> {
    const began = performance.now();
    try {
      for (const draw of waiting) {
        waiting.delete(draw);
        draw();
        // uPlot paints in a microtask.
        await Promise.resolve();
        if (performance.now() - began > FRAME_BUDGET_MS) break;
      }
    } finally {
      requested = waiting.size > 0;
      if (requested) requestAnimationFrame(frame);
    }
  }

  return (draw) => {
    waiting.add(draw);
    if (!requested) requestAnimationFrame(frame);
    requested = true;
  };
}
