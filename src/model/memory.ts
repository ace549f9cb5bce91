/**
 * What lets a pipeline go on after a restart. When it is subscribed to, each step with a past calls `keep` once, with
 * its own name and a function that gives its present state, and gets back the state that was saved under that name, if any.
 * States survive JSON unchanged, and are of bounded size. The states taken just after the last output of a window,
 * and then the readings of the later windows, give the same outputs as an unbroken run.
 */
export interface Memory {
  keep<State>(name: string, present: () => State): State | undefined;
}
