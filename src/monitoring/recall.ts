import type { Memory } from "../model/memory.js";

/** Keeps a step's state beside its settings. What was saved under other settings does not fit, and is not used. */
export function recall<State>(
  memory: Memory | undefined,
  name: string,
  settings: object,
  present: () => State,
): State | undefined {
  const written = JSON.stringify(settings);
  const saved = memory?.keep(name, () => ({ settings: written, state: present() }));
  return saved?.settings === written ? saved.state : undefined;
}
