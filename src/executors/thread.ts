// What a worker thread of the pool runs.
import { parentPort } from "node:worker_threads";
import type { Job } from "../model/job.js";
import { toAnswer } from "./answer.js";
import { compute } from "./compute.js";

parentPort?.on("message", async (job: Job) => parentPort?.postMessage(await toAnswer(compute(job))));
