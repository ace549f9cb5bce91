/** Remembers the results for the last few sizes: plans are costly to make, and a run uses few. */
export function keepRecent<Plan>(make: (size: number) => Plan, capacity = 16): (size: number) => Plan {
  const plans = new Map<number, Plan>();
  return (size) => {
    const plan = plans.get(size) ?? make(size);
    plans.delete(size);
    plans.set(size, plan);
    for (const oldest of plans.keys()) {
      if (plans.size <= capacity) break;
      plans.delete(oldest);
    }
    return plan;
  };
}
