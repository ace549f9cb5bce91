import { messageOf, PhasewatchError } from "../model/errors.js";
import type { Job, Outcome } from "../model/job.js";

/** A job's end as plain data, since the class of an error does not survive a thread or a network. */
export type Answer = { readonly outcome: Outcome } | { readonly error: string; readonly endsRun: boolean };

export function toAnswer(work: Promise<Outcome>): Promise<Answer> {
  return work.then(
    (outcome) => ({ outcome }),
    (error: unknown) => ({ error: messageOf(error), endsRun: error instanceof PhasewatchError }),
  );
}

/** Takes jobs as they come, and answers them in that order, even if one has to wait for a module. */
export function answerInTurn(
  compute: (job: Job) => Promise<Outcome>,
  send: (answer: Answer) => void,
): (job: Job) => void {
  let turn = Promise.resolve();
  return (job) => {
    turn = turn.then(() => toAnswer(compute(job))).then(send);
  };
}

export function fromAnswer(answer: Answer): Outcome {
  if ("outcome" in answer) return answer.outcome;
  throw answer.endsRun ? new PhasewatchError(answer.error) : new Error(answer.error);
}
