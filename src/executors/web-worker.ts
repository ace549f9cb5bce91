// What a Web Worker of the pool runs. The build bundles it into a string, so that users' bundlers need no set-up.
import type { Job } from "../model/job.js";
import { toAnswer } from "./answer.js";
import { compute } from "./compute.js";

self.onmessage = async ({ data }: MessageEvent<Job>) => self.postMessage(await toAnswer(compute(data)));
