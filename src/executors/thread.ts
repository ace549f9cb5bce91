import type { Job } from "../model/job.js";
import { type Answer, toAnswer } from "./answer.js";
import { compute } from "./compute.js";

/** What a worker thread of the pool runs. */
export default function runJob(job: Job): Promise<Answer> {
  return toAnswer(compute(job));
}
